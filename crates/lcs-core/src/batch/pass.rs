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
//!
//! With free ends, the members may fit on diagonals that lie far apart. The pass then forks, and
//! follows one narrow band after the other.

use super::cutoff::{self, Branch, Live};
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
    /// Given if the pass may leave a few members out, to be compared on their own.
    pub outliers: Option<Outliers<'a>>,
    /// Receives, for each member, the best score found.
    pub scores: &'a mut Counts,
    pub workers: &'a dyn Workers,
}

/// Members that fit on diagonals far from those of the rest.
pub(super) struct Outliers<'a> {
    /// The diagonals of a pass that cost as much as one member on its own.
    pub diagonals_each: usize,
    /// Receives 1 for each member that was left out, and whose score may therefore be too low.
    pub left_out: &'a mut Counts,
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
        let Self {
            ends,
            profile,
            query,
            cache,
            scratch,
            allowance,
            evidence,
            outliers,
            scores,
            workers,
        } = self;
        let region = *cache.region();
        let mut frontier =
            Frontier::<V, L, R, TILE>::new(profile, ends, region.columns, region.bands[0], scratch);
        cache.resume(&mut frontier);
        let mut descent = Descent {
            query,
            region,
            allowance,
            evidence,
            cache: Some(cache),
            outlier_diagonals: outliers.as_ref().map(|outliers| outliers.diagonals_each),
            left_out: V::splat(0),
            workers,
        };
        let mut outcome = Outcome::RuledOut;
        loop {
            match descent.follow(&mut frontier) {
                Outcome::Finished => {
                    raise_scores(&mut frontier, outcome == Outcome::RuledOut, scores);
                    outcome = Outcome::Finished;
                }
                Outcome::RuledOut => {}
                Outcome::Cancelled => return Outcome::Cancelled,
            }
            if frontier.ends() == Ends::Fixed || !frontier.unpark() {
                break;
            }
        }
        if let Some(outliers) = outliers.filter(|_| R::BITS == 2) {
            L::read(&[descent.left_out], outliers.left_out);
        }
        outcome
    }
}

/// A pass on its way down.
struct Descent<'a, V, C> {
    query: &'a [C],
    region: Region,
    allowance: Option<Allowance>,
    evidence: Option<&'a mut Evidence>,
    /// It can speak only of a frontier that holds every path, so a pass lets go of it when it forks.
    cache: Option<&'a mut PrefixCache<C>>,
    outlier_diagonals: Option<usize>,
    left_out: V,
    workers: &'a dyn Workers,
}

impl<V: Vector, C: Code> Descent<'_, V, C> {
    /// Takes `frontier` down to the last row, or for as long as it has paths of interest.
    #[inline(always)]
    fn follow<L: Layout, R: Cell, const TILE: usize>(
        &mut self,
        frontier: &mut Frontier<V, L, R, TILE>,
    ) -> Outcome {
        let (query, region, ends) = (self.query, self.region, frontier.ends());
        while frontier.position().row < query.len() {
            let first = frontier.position().row;
            debug_assert!(first.is_multiple_of(ROW_STEP));
            let stage = region.stage(first);
            if first == region.starts[stage] {
                if let Some(evidence) = &mut self.evidence {
                    note_edges(frontier, &region, evidence);
                }
                frontier.narrow(region.bands[stage].into());
            }

            let height = self.segment_height(ends, stage, first).min(SEGMENT / R::BITS);
            let end = region.end(stage, query.len()).min(first + height);
            frontier.descend(&query[first..end]);

            if let Some(allowance) = self.allowance {
                match cutoff::look(allowance, self.left_out, frontier) {
                    Live::Unchanged => {}
                    Live::Within(Branch { band, members }) => {
                        frontier.narrow(band);
                        frontier.make_even_but_for(members);
                    }
                    Live::Apart(branches) => self.fork(frontier, branches),
                    Live::Nowhere if frontier.position().has_endings => break,
                    Live::Nowhere => {
                        if let Some(cache) = &mut self.cache {
                            cache.give_up(end, allowance);
                        }
                        return Outcome::RuledOut;
                    }
                }
            }
            if ends == Ends::FreeRows && frontier.has_left_table() {
                break;
            }
            if let Some(cache) = &mut self.cache
                && cache.pays()
                && end.is_multiple_of(ROW_STEP)
            {
                cache.save(frontier);
            }
            if first / ROWS_PER_POLL < end / ROWS_PER_POLL && self.workers.is_cancelled() {
                return Outcome::Cancelled;
            }
        }
        Outcome::Finished
    }

    /// The most rows from `row` on before the pass should stop for a checkpoint or a look.
    #[inline(always)]
    fn segment_height(&self, ends: Ends, stage: usize, row: usize) -> usize {
        let short = short_segment(self.region.bands[stage], self.region.columns);
        let until_look = match self.allowance {
            None => usize::MAX,
            Some(_) if ends == Ends::Fixed => short,
            Some(allowance) => rows_until_look(allowance.band, row),
        };
        let leaves_checkpoints = self.cache.as_ref().is_some_and(|cache| cache.pays());
        if leaves_checkpoints { until_look.min(short) } else { until_look }
    }

    /// Goes on in one of the two `branches`. The other is parked, unless it has so few members that
    /// they are cheaper to compare on their own.
    #[inline(always)]
    fn fork<L: Layout, R: Cell, const TILE: usize>(
        &mut self,
        frontier: &mut Frontier<V, L, R, TILE>,
        branches: [Branch<V>; 2],
    ) {
        self.cache = None;
        let [left, right] = branches;
        let (lesser, greater) = if left.members.count_ones() <= right.members.count_ones() {
            (left, right)
        } else {
            (right, left)
        };
        // Where paths can still start, members are live that will not fit there.
        let has_starts = frontier.position().row as isize + lesser.band.lowest <= 0;
        let width = lesser.band.highest.abs_diff(lesser.band.lowest);
        let is_few = |each: usize| lesser.members.count_ones() * each < width;
        if !has_starts && self.outlier_diagonals.is_some_and(is_few) {
            self.left_out = self.left_out.or(lesser.members);
        } else {
            frontier.park(lesser.band);
        }
        frontier.narrow(greater.band);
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

/// Raises each member's score to that of a frontier that has come to its end. The scores of the
/// first such frontier are simply written.
#[inline(always)]
fn raise_scores<V: Vector, L: Layout, R: Cell, const TILE: usize>(
    frontier: &mut Frontier<V, L, R, TILE>,
    is_first: bool,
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
            for (sum, &n) in sums.iter_mut().zip(&frontier.profile().sizes).take(L::members::<V>())
            {
                *sum -= i32::from(n).min(m as i32);
            }
            sums
        }
        Ends::FreeColumns => frontier.best_among(columns, 0),
        Ends::FreeRows => frontier.best_ending(),
    };
    for (score, &sum) in scores.iter_mut().zip(&sums).take(L::members::<V>()) {
        *score = saturate(sum).max(if is_first { 0 } else { *score });
    }
}

#[inline(always)]
fn saturate(sum: i32) -> u16 {
    sum.clamp(0, u16::MAX.into()) as u16
}
