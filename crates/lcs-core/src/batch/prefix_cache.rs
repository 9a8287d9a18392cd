//! The prefix cache: checkpoints along the previous query, from which a query with the same prefix
//! can resume.
//!
//! Sorted amplicons share half their length with their neighbours. Before a pass, the cache has to
//! [`follow`](PrefixCache::follow) the query and then [`enter`](PrefixCache::enter) the region.
//! Each of the two calls drops the checkpoints that are no longer valid.

use super::frontier::{Frontier, Position};
use super::goal::Allowance;
use super::guess::margin;
use super::layout::Layout;
use super::region::{ROW_STEP, Region, STAGES};
use crate::band::Band;
use crate::cell::Cell;
use crate::matching::Code;
use crate::simd::{Buffer, Vector};
use std::ops::Range;

/// The most bytes of checkpoints, which should stay in the second-level cache.
const CAPACITY: usize = 384 << 10;

/// The mean of the shared prefixes covers about this number of queries: enough to ride out one that
/// shares nothing, and few enough to notice when sharing ends.
const MEAN_OVER: usize = 8;

/// Checkpoints slow a pass a little. They are taken to pay once the rows that they save are the
/// query's length divided by this number.
const PAYS_FROM_ONE_IN: usize = 12;

/// Checkpoints are kept while their band is at most this much wider than the one wanted. Resuming
/// saves rows, but the rest of the stage then has to be done in the wider band.
const EXCESS_WIDTH_PERCENT: usize = 50;

/// By this `row` of the query, every member had skipped more than its `allowance`.
#[derive(Clone, Copy, Debug)]
struct DeadEnd {
    row: usize,
    allowance: Allowance,
}

#[derive(Debug)]
struct Checkpoint {
    at: Position,
    /// Where its vectors lie in [`PrefixCache::saved`].
    vectors: Range<usize>,
}

#[derive(Debug, Default)]
pub(super) struct PrefixCache<C> {
    query: Vec<C>,
    region: Region,
    /// Whether `region` was entered for this query, and not for an earlier one.
    has_entered: bool,
    /// In ascending order of rows, each a frontier of `query` in `region`.
    checkpoints: Vec<Checkpoint>,
    saved: Buffer,
    /// The checkpoints lack the diagonals that this allowance rules out.
    pruned_by: Option<Allowance>,
    dead_end: Option<DeadEnd>,
    /// A running mean of the prefix that queries have shared.
    mean_shared: usize,
}

impl<C: Code> PrefixCache<C> {
    /// Moves on to `query`, keeping what holds for it too.
    pub fn follow(&mut self, query: &[C]) {
        let steps =
            self.query.as_chunks::<ROW_STEP>().0.iter().zip(query.as_chunks::<ROW_STEP>().0);
        let shared = ROW_STEP * steps.take_while(|(a, b)| a == b).count();
        self.forget_after(shared);
        debug_assert_eq!(self.query[..self.spared()], query[..self.spared()]);
        self.query.truncate(shared);
        self.query.extend_from_slice(&query[shared..]);
        self.has_entered = false;
        self.dead_end = self.dead_end.filter(|dead_end| dead_end.row <= shared);
        self.mean_shared = ((MEAN_OVER - 1) * self.mean_shared + shared) / MEAN_OVER;
    }

    /// Moves on to a region that is as good as `wanted`. Its first stages are those of the last
    /// region, for as long as they serve and have checkpoints.
    ///
    /// `pruned_by` is the allowance by which the pass will drop diagonals, if it will.
    pub fn enter(&mut self, wanted: Region, pruned_by: Option<Allowance>) {
        if let Some(last) = std::mem::replace(&mut self.pruned_by, pruned_by)
            && !pruned_by.is_some_and(|next| last.contains(next))
        {
            self.checkpoints.clear();
        }
        let last = self.region;
        if let Some(stage) = (0..STAGES).find(|&stage| !serves(&last, &wanted, stage)) {
            self.forget_after(last.starts[stage].min(wanted.starts[stage]));
        }
        let mut region = wanted;
        for stage in (0..STAGES).filter(|&stage| last.starts[stage] < self.spared()) {
            (region.bands[stage], region.columns) = (last.bands[stage], last.columns);
        }
        (self.region, self.has_entered, self.dead_end) = (region.nested(), true, None);
        debug_assert!(self.region.is_sound(self.query.len()));
        debug_assert!(self.region.columns >= wanted.columns);
        // No proof will check a region that is not a guess, so it must not have shrunk.
        debug_assert!(
            wanted.is_guess
                || (0..STAGES).all(|stage| self.region.bands[stage].contains(wanted.bands[stage]))
        );
    }

    /// The region last entered.
    pub fn region(&self) -> &Region {
        &self.region
    }

    /// Whether a pass over `query` may resume here.
    pub fn is_ready_for(&self, query: &[C]) -> bool {
        self.query == query
            && self.has_entered
            && self.checkpoints.is_sorted_by(|a, b| a.at.row < b.at.row)
            && self.spared() <= query.len()
    }

    /// Whether recent queries have shared enough to pay for checkpoints.
    pub fn pays(&self) -> bool {
        self.mean_shared > self.query.len() / PAYS_FROM_ONE_IN
    }

    /// Notes that by `row` every member has skipped more than its `allowance`.
    pub fn give_up(&mut self, row: usize, allowance: Allowance) {
        self.dead_end = Some(DeadEnd { row, allowance });
    }

    /// Whether the shared prefix alone has shown that no member keeps within `wanted`.
    pub fn rules_out(&self, wanted: Allowance) -> bool {
        self.dead_end.is_some_and(|dead_end| dead_end.allowance.contains(wanted))
    }

    /// Leaves a checkpoint, if there is room.
    #[inline(always)]
    pub fn save<V: Vector, L: Layout, R: Cell, const TILE: usize>(
        &mut self,
        frontier: &Frontier<V, L, R, TILE>,
    ) {
        let at = frontier.position();
        debug_assert!(at.row > self.spared() && at.row.is_multiple_of(ROW_STEP));
        let start = self.checkpoints.last().map_or(0, |last| last.vectors.end);
        let end = start + frontier.saved_size();
        if end * size_of::<V>() <= CAPACITY {
            frontier.save(&mut self.saved.vectors_mut(end)[start..]);
            self.checkpoints.push(Checkpoint { at, vectors: start..end });
        }
    }

    /// Moves `frontier` to the last checkpoint, if there is one.
    #[inline(always)]
    pub fn resume<V: Vector, L: Layout, R: Cell, const TILE: usize>(
        &self,
        frontier: &mut Frontier<V, L, R, TILE>,
    ) {
        if let Some(Checkpoint { at, vectors }) = self.checkpoints.last() {
            frontier.restore(*at, &self.saved.vectors()[vectors.clone()]);
        }
    }

    /// The rows that the next pass is spared.
    fn spared(&self) -> usize {
        self.checkpoints.last().map_or(0, |last| last.at.row)
    }

    fn forget_after(&mut self, row: usize) {
        let kept = self.checkpoints.partition_point(|checkpoint| checkpoint.at.row <= row);
        self.checkpoints.truncate(kept);
    }
}

/// Whether a `stage` of the `last` region can stand in for that of the `wanted` one.
fn serves(last: &Region, wanted: &Region, stage: usize) -> bool {
    let (have, want) = (last.bands[stage], wanted.bands[stage]);
    // A guess can do without its margin, since its results are checked.
    let least =
        |skips: usize| if wanted.is_guess { skips.saturating_sub(margin(skips)) } else { skips };
    let widest = want.width() + want.width() * EXCESS_WIDTH_PERCENT / 100 + ROW_STEP;
    last.is_guess == wanted.is_guess
        && last.starts[stage] == wanted.starts[stage]
        && last.columns >= wanted.columns
        && have.contains(Band { below: least(want.below), above: least(want.above) })
        && have.width() <= widest
}
