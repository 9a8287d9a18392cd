//! A pass: one query against every member of a group at once, over one region of their tables.
//!
//! ```text
//! resume from the prefix cache's last checkpoint
//! for each segment of the query's rows:
//!     at the start of a stage, note F at the edges of its band, and narrow the frontier to it
//!     take the frontier down the segment
//!     give up if every member has skipped more than is allowed
//!     leave a checkpoint
//! read the lengths off the frontier
//! ```

use super::frontier::{Frontier, SEGMENT, Scratch};
use super::layout::{Counts, Layout, Packed, Sliced};
use super::plan::Shape;
use super::prefix_cache::{Allowance, PrefixCache};
use super::profile::Profile;
use super::proof::Evidence;
use super::region::{Edges, ROW_STEP, Region, STAGES};
use crate::Workers;
use crate::band::Band;
use crate::matching::Code;
use crate::simd::{Kernel, Vector};

/// The rows between two polls for cancellation: tens of milliseconds against the longest members.
pub(super) const ROWS_PER_POLL: usize = 1024;

/// A checkpoint, or a test for giving up, costs in proportion to the band's width. So a pass that
/// makes them takes a segment as high as that width over this. Shorter segments resume nearer to
/// the end of a shared prefix and give up sooner, but load each tile more often.
const WIDTH_PER_SEGMENT_ROW: usize = 6;

pub(super) struct Pass<'a, C> {
    pub profile: &'a Profile,
    pub query: &'a [C],
    /// It must have followed the query, and then entered the region to be covered.
    pub cache: &'a mut PrefixCache<C>,
    pub scratch: &'a mut Scratch,
    /// What a member may skip and still be of interest, if the pass is free to give up.
    pub allowance: Option<Allowance>,
    /// Where to note what the proof needs, if the region is a guess.
    pub evidence: Option<&'a mut Evidence>,
    /// Receives, for each member, the length of the longest subsequence found.
    pub lengths: &'a mut Counts,
    pub workers: &'a dyn Workers,
}

/// How work on a group has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(super) enum Outcome {
    /// The lengths are written. After the other two they are unspecified.
    Finished,
    /// No member reaches the threshold.
    RuledOut,
    Cancelled,
}

impl<C: Code> Pass<'_, C> {
    pub fn run(self) -> Outcome {
        debug_assert!(self.cache.is_ready_for(self.query));
        debug_assert_eq!(self.evidence.is_some(), self.cache.region().is_guess);
        debug_assert!(self.allowance.is_none_or(|allowance| {
            self.cache.region().bands.iter().all(|band| band.contains(allowance.band))
        }));
        match self.profile.shape {
            Shape::HalfSliced => self.profile.simd.run_half(self),
            _ => self.profile.simd.run(self),
        }
    }

    #[inline(always)]
    fn run_as<V: Vector, L: Layout, const TILE: usize>(self) -> Outcome {
        let Self { profile, query, cache, scratch, allowance, mut evidence, lengths, workers } =
            self;
        let (region, leaves_checkpoints) = (*cache.region(), cache.pays());
        let stops_often = leaves_checkpoints || allowance.is_some();
        let mut frontier = Frontier::<V, L, TILE>::new(profile, region.columns, scratch);
        cache.resume(&mut frontier);
        while frontier.position().row < query.len() {
            let first = frontier.position().row;
            debug_assert!(first.is_multiple_of(ROW_STEP));
            let stage = region.stage(first);
            let band = region.bands[stage];
            if first == region.starts[stage] {
                if let Some(evidence) = &mut evidence {
                    note_edges(&mut frontier, &region, evidence);
                }
                frontier.narrow(band.into());
            }

            let height = if stops_often { short_segment(band, region.columns) } else { SEGMENT };
            let end = region.end(stage, query.len()).min(first + height);
            frontier.descend(band.into(), &query[first..end]);

            if let Some(allowance) = allowance
                && is_spent(allowance, &mut frontier)
            {
                cache.give_up(end, allowance);
                return Outcome::RuledOut;
            }
            if leaves_checkpoints && end.is_multiple_of(ROW_STEP) {
                cache.save(&frontier);
            }
            if first / ROWS_PER_POLL < end / ROWS_PER_POLL && workers.is_cancelled() {
                return Outcome::Cancelled;
            }
        }
        L::read(frontier.finish(), lengths);
        Outcome::Finished
    }
}

impl<C: Code> Kernel for Pass<'_, C> {
    type Output = Outcome;

    #[inline(always)]
    fn run<V: Vector>(self) -> Outcome {
        match self.profile.shape {
            Shape::Sliced | Shape::HalfSliced => self.run_as::<V, Sliced, { Sliced::TILE }>(),
            Shape::Packed => self.run_as::<V, Packed, { Packed::TILE }>(),
        }
    }
}

/// The rows in a segment of a pass that leaves checkpoints or may give up.
#[inline(always)]
fn short_segment(band: Band, columns: usize) -> usize {
    let rows = band.width().min(columns) / WIDTH_PER_SEGMENT_ROW;
    rows.next_multiple_of(ROW_STEP).clamp(ROW_STEP, SEGMENT)
}

/// Notes F at both edges of each stage that starts at the frontier. Several do if some are empty.
#[inline(always)]
fn note_edges<V: Vector, L: Layout, const TILE: usize>(
    frontier: &mut Frontier<V, L, TILE>,
    region: &Region,
    evidence: &mut Evidence,
) {
    let row = frontier.position().row;
    // In the first stage F is 0, which is what the evidence starts as.
    for stage in (1..STAGES).filter(|&stage| region.starts[stage] == row) {
        let columns = region.bands[stage].columns(row..row);
        let Edges { left, right } = &mut evidence[stage];
        for (noted, column) in [(left, columns.start), (right, columns.end)] {
            L::read(frontier.count_before(column), noted);
        }
    }
}

/// Whether every path of every member of interest has skipped more than it may.
///
/// A path that has skipped few enough rows has at least `needed` matches by now. If it has skipped
/// few enough columns too, it made the first `needed` of them within `needed + above` columns. So
/// F at that one column tells.
#[inline(always)]
fn is_spent<V: Vector, L: Layout, const TILE: usize>(
    allowance: Allowance,
    frontier: &mut Frontier<V, L, TILE>,
) -> bool {
    let Allowance { band, members } = allowance;
    let needed = frontier.position().row.saturating_sub(band.below);
    needed > 0 && !L::any_at_least(frontier.count_before(needed + band.above), needed, members)
}
