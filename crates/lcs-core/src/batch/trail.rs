//! Checkpoints along the previous query, from which one with the same prefix can resume.
//!
//! Sorted amplicons share half their length with their neighbours.

use super::guess::margin;
use super::region::{ROW_STEP, Region, STAGES};
use crate::band::Band;
use crate::simd::{Buffer, Vector};

/// The most bytes of checkpoints, which should stay in the second-level cache.
const CAPACITY: usize = 384 << 10;

/// How far a pass has come.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Position {
    pub row: usize,
    /// The vectors of `v` before this one have left the band, and are counted in the tally.
    pub retired: usize,
    /// The band has not yet reached the vectors from this one on.
    pub reached: usize,
}

#[derive(Debug, Default)]
pub(super) struct Trail {
    query: Vec<u8>,
    pub region: Region,
    /// Each checkpoint, and where its tally and its `v` end in `saved`.
    marks: Vec<(Position, usize)>,
    saved: Buffer,
    /// A row by which more than a band allows had been skipped by each of the first so many members.
    pub abandoned: Option<(usize, Band, usize)>,
    /// A running mean of the prefix that queries have shared.
    mean_shared: usize,
}

impl Trail {
    /// Moves on to `query`, keeping what holds for it too.
    pub fn follow(&mut self, query: &[u8]) {
        let blocks =
            self.query.as_chunks::<ROW_STEP>().0.iter().zip(query.as_chunks::<ROW_STEP>().0);
        let shared = ROW_STEP * blocks.take_while(|(a, b)| a == b).count();
        self.query.truncate(shared);
        self.query.extend_from_slice(&query[shared..]);
        self.forget_after(shared);
        self.abandoned = self.abandoned.filter(|&(row, ..)| row <= shared);
        self.mean_shared = (7 * self.mean_shared + shared) / 8;
    }

    /// Whether recent queries have shared enough to pay for checkpoints.
    pub fn pays(&self) -> bool {
        self.mean_shared > self.query.len() / 12
    }

    /// Whether the shared prefix alone has shown that none of the first `members` keeps to `band`.
    pub fn rules_out(&self, band: Band, members: usize) -> bool {
        self.abandoned.is_some_and(|(_, wider, more)| wider.contains(band) && more >= members)
    }

    /// The rows that the next pass is spared.
    pub fn spared(&self) -> usize {
        self.marks.last().map_or(0, |(mark, _)| mark.row)
    }

    fn forget_after(&mut self, row: usize) {
        self.marks.truncate(self.marks.partition_point(|(mark, _)| mark.row <= row));
    }

    /// Moves on to `region`, but keeps the stages already done for as long as they are as good.
    pub fn enter(&mut self, mut region: Region) {
        let last = self.region;
        let serves = |stage: usize| {
            let (have, want) = (last.bands[stage], region.bands[stage]);
            // A guess can do without its margin, since its results are checked.
            let least = |skips: usize| {
                if region.is_guess { skips.saturating_sub(margin(skips)) } else { skips }
            };
            (last.is_guess, last.starts[stage]) == (region.is_guess, region.starts[stage])
                && last.columns >= region.columns
                && have.contains(Band { below: least(want.below), above: least(want.above) })
                && have.width() <= want.width() * 3 / 2 + ROW_STEP
        };
        if let Some(stage) = (0..STAGES).find(|&stage| !serves(stage)) {
            self.forget_after(last.starts[stage].min(region.starts[stage]));
        }
        for stage in (0..STAGES).filter(|&stage| last.starts[stage] < self.spared()) {
            (region.bands[stage], region.columns) = (last.bands[stage], last.columns);
        }
        (self.region, self.abandoned) = (region.nested(), None);
    }

    #[inline(always)]
    pub fn save<V: Vector>(&mut self, at: Position, tally: &[V], v: &[V]) {
        let start = self.marks.last().map_or(0, |&(_, end)| end);
        let end = start + tally.len() + at.reached - at.retired;
        if end * size_of::<V>() <= CAPACITY {
            let (saved_tally, saved_v) =
                self.saved.vectors_mut(end)[start..].split_at_mut(tally.len());
            saved_tally.copy_from_slice(tally);
            saved_v.copy_from_slice(&v[at.retired..at.reached]);
            self.marks.push((at, end));
        }
    }

    /// Restores the last checkpoint, or the start.
    #[inline(always)]
    pub fn resume<V: Vector>(&self, tally: &mut [V], v: &mut [V]) -> Position {
        let Some(&(at, end)) = self.marks.last() else {
            tally.fill(V::splat(0));
            return Position::default();
        };
        let saved = &self.saved.vectors()[..end];
        let (saved, saved_v) = saved.split_at(end - (at.reached - at.retired));
        tally.copy_from_slice(&saved[saved.len() - tally.len()..]);
        v[at.retired..at.reached].copy_from_slice(saved_v);
        at
    }
}
