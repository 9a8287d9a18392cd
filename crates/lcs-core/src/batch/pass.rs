//! A pass: one query against every member of a group at once, over one region of their tables.
//!
//! ```text
//! resume from the prefix cache's last checkpoint
//! for each segment of the query's rows:
//!     at the start of a stage, note F at the edges of its band, and narrow the frontier to it
//!     take the frontier down the segment
//!     under a threshold, drop the diagonals that are past it, and give up if none is left
//!     leave a checkpoint
//! read the scores off the frontier
//! ```

use super::cutoff;
use super::frontier::{Frontier, SEGMENT, Scratch};
use super::goal::{Allowance, Ends};
use super::layout::{Counts, Layout, Packed, Sliced, Sums};
use super::plan::Shape;
use super::prefix_cache::PrefixCache;
use super::profile::Profile;
use super::proof::Evidence;
use super::region::{Edges, ROW_STEP, Region, STAGES};
use crate::Workers;
use crate::band::Band;
use crate::cell::Cell;
use crate::matching::Code;
use crate::simd::{Kernel, Vector};
use std::marker::PhantomData;

/// The rows between two polls for cancellation: tens of milliseconds against the longest members.
pub(super) const ROWS_PER_POLL: usize = 1024;

/// A checkpoint, or a test for giving up, costs in proportion to the band's width. So a pass that
/// makes them takes a segment as high as that width over this. Shorter segments resume nearer to
/// the end of a shared prefix and give up sooner, but load each tile more often.
const WIDTH_PER_SEGMENT_ROW: usize = 6;

/// With free ends, a look at the diagonals costs as much as a few rows. Nothing can be dropped until
/// there have been more rows than differences allowed. From then on, a segment is the rows so far
/// over this number.
const ROWS_PER_SEGMENT_ROW: usize = 6;

pub(super) struct Pass<'a, C> {
    pub ends: Ends,
    pub profile: &'a Profile,
    pub query: &'a [C],
    /// It must have followed the query, and then entered the region to be covered.
    pub cache: &'a mut PrefixCache<C>,
    pub scratch: &'a mut Scratch,
    /// What a member may skip and still be of interest, if the pass is free to give up.
    pub allowance: Option<Allowance>,
    /// Where to note what the proof needs, if the region is a guess.
    pub evidence: Option<&'a mut Evidence>,
    /// Receives, for each member, the best score found.
    pub scores: &'a mut Counts,
    pub workers: &'a dyn Workers,
}

/// How work on a group has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(super) enum Outcome {
    /// The scores are written. After the other two they are unspecified.
    Finished,
    /// No member reaches the threshold.
    RuledOut,
    Cancelled,
}

impl<C: Code> Pass<'_, C> {
    pub fn run<R: Cell>(self) -> Outcome {
        debug_assert!(self.cache.is_ready_for(self.query));
        debug_assert_eq!(self.evidence.is_some(), self.cache.region().is_guess);
        debug_assert!(self.allowance.is_none_or(|allowance| {
            self.cache.region().bands.iter().all(|band| band.contains(allowance.band))
        }));
        let (simd, shape) = (self.profile.simd, self.profile.shape);
        let kernel = PassOf::<R, C>(self, PhantomData);
        if shape == Shape::HalfSliced { simd.run_half(kernel) } else { simd.run(kernel) }
    }

    #[inline(always)]
    fn run_as<V: Vector, L: Layout, R: Cell, const TILE: usize>(self) -> Outcome {
        let Self { ends, profile, query, cache, scratch, allowance, mut evidence, scores, workers } =
            self;
        let (region, leaves_checkpoints) = (*cache.region(), cache.pays());
        let mut frontier =
            Frontier::<V, L, R, TILE>::new(profile, ends, region.columns, region.bands[0], scratch);
        let ends = frontier.ends();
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

            let mut height = SEGMENT / R::BITS;
            if leaves_checkpoints || (allowance.is_some() && ends == Ends::Fixed) {
                height = height.min(short_segment(band, region.columns));
            }
            if let Some(allowance) = allowance.filter(|_| ends != Ends::Fixed) {
                height = height.min(rows_until_look(allowance.band, first));
            }
            let end = region.end(stage, query.len()).min(first + height);
            frontier.descend(&query[first..end]);

            if let Some(allowance) = allowance
                && !cutoff::apply(allowance, &mut frontier)
            {
                if frontier.position().has_endings {
                    break;
                }
                cache.give_up(end, allowance);
                return Outcome::RuledOut;
            }
            if ends == Ends::FreeRows && frontier.has_left_table() {
                break;
            }
            if leaves_checkpoints && end.is_multiple_of(ROW_STEP) {
                cache.save(&frontier);
            }
            if first / ROWS_PER_POLL < end / ROWS_PER_POLL && workers.is_cancelled() {
                return Outcome::Cancelled;
            }
        }
        read_scores(&mut frontier, &profile.sizes, scores);
        Outcome::Finished
    }
}

/// A pass with its recurrence.
struct PassOf<'a, R, C>(Pass<'a, C>, PhantomData<R>);

impl<R: Cell, C: Code> Kernel for PassOf<'_, R, C> {
    type Output = Outcome;

    #[inline(always)]
    fn run<V: Vector>(self) -> Outcome {
        let pass = self.0;
        match pass.profile.shape {
            Shape::Sliced | Shape::HalfSliced => pass.run_as::<V, Sliced, R, { Sliced::TILE }>(),
            Shape::Packed => pass.run_as::<V, Packed, R, { Packed::TILE }>(),
        }
    }
}

/// The rows in a segment of a pass that leaves checkpoints or may give up.
#[inline(always)]
fn short_segment(band: Band, columns: usize) -> usize {
    let rows = band.width().min(columns) / WIDTH_PER_SEGMENT_ROW;
    rows.next_multiple_of(ROW_STEP).max(ROW_STEP)
}

/// The rows in the segment from `row` on, where the ends are free and `allowed` is the allowance.
#[inline(always)]
fn rows_until_look(allowed: Band, row: usize) -> usize {
    let differences = allowed.below.min(allowed.above);
    let rows = differences.saturating_sub(row) + row.max(differences) / ROWS_PER_SEGMENT_ROW;
    rows.next_multiple_of(ROW_STEP).max(ROW_STEP)
}

/// Notes F at both edges of each stage that starts at the frontier. Several do if some are empty.
#[inline(always)]
fn note_edges<V: Vector, L: Layout, R: Cell, const TILE: usize>(
    frontier: &mut Frontier<V, L, R, TILE>,
    region: &Region,
    evidence: &mut Evidence,
) {
    let row = frontier.position().row;
    let before = frontier.position().band.columns(row..row);
    // In the first stage F is 0, which is what the evidence starts as.
    for stage in (1..STAGES).filter(|&stage| region.starts[stage] == row) {
        let columns = region.bands[stage].columns(row..row);
        let Edges { left, right } = &mut evidence[stage];
        for (noted, column, is_left) in [(left, columns.start, true), (right, columns.end, false)] {
            if R::BITS == 1 {
                L::read(frontier.count_before(column), noted);
                continue;
            }
            // On the side of a free end, a path that is cut off need not come back. So the best of
            // those that are cut off stands for the edge.
            let (i, j) = (row as isize, column as isize);
            let (sums, halvings) = match (frontier.ends(), is_left) {
                (Ends::FreeColumns, true) | (Ends::FreeRows, false) => {
                    let (cut_off, offset) = if is_left {
                        (before.start..column, 0)
                    } else {
                        (column..before.end, j - i)
                    };
                    (frontier.best_among(cut_off, offset), 0)
                }
                (ends, _) => {
                    let (offset, halvings) = match ends {
                        Ends::Fixed => (1, 1),
                        Ends::FreeColumns => (-j, 0),
                        Ends::FreeRows => (-i, 0),
                    };
                    (frontier.sums_at(column, offset), halvings)
                }
            };
            for (noted, &sum) in noted.iter_mut().zip(&sums).take(L::members::<V>()) {
                *noted = saturate(sum >> halvings);
            }
        }
    }
}

/// Reads each member's score off the frontier at the end of a pass.
#[inline(always)]
fn read_scores<V: Vector, L: Layout, R: Cell, const TILE: usize>(
    frontier: &mut Frontier<V, L, R, TILE>,
    sizes: &Counts,
    scores: &mut Counts,
) {
    let (columns, m) = (frontier.columns(), frontier.position().row);
    if R::BITS == 1 {
        return L::read(frontier.count_before(columns.end), scores);
    }
    let sums: Sums = match frontier.ends() {
        Ends::Fixed => {
            // S is m + n − d, and the score is the longer length less d.
            let mut sums = frontier.sums_at(columns.end, 0);
            for (sum, &n) in sums.iter_mut().zip(sizes).take(L::members::<V>()) {
                *sum -= i32::from(n).min(m as i32);
            }
            sums
        }
        Ends::FreeColumns => frontier.best_among(columns, 0),
        Ends::FreeRows => frontier.best_ending(),
    };
    for (score, &sum) in scores.iter_mut().zip(&sums).take(L::members::<V>()) {
        *score = saturate(sum);
    }
}

#[inline(always)]
fn saturate(sum: i32) -> u16 {
    sum.clamp(0, u16::MAX.into()) as u16
}
