//! Diagonal transitions (Ukkonen, 1985): the distance of a close pair, in about O(n + d²).
//!
//! The distance never falls along a diagonal. So it is enough to know, for each number of
//! differences, the furthest row that each diagonal reaches: a *front*. The next front is one
//! difference further, and then as far as the symbols go on matching. Diagonal k holds the cells
//! (i, j) with j − i = k.

use super::context::Context;
use super::ends::equal_run;
use crate::cell::{Cell, Edit};
use crate::matching::Code;
use crate::{Alignment, Matching};
use std::ops::RangeInclusive;

/// The row of a diagonal that no path has reached. It stays negative when 1 is added.
const UNREACHED: i32 = i32::MIN / 2;

/// A sweep takes about as long as this number of transitions for each row, and a few to set up.
const TRANSITIONS_PER_ROW: usize = 4;
const TRANSITIONS_PER_SWEEP: usize = 64;

/// The fronts between two looks at how far the search has come, and two polls for cancellation.
const FRONTS_PER_LOOK: usize = 8;

/// The search is abandoned if, at its pace so far, it would need this many times its limit.
const ABANDON_FACTOR: u64 = 2;

/// Under a relation, a run of wildcards matches on every diagonal, one symbol at a time. The search
/// is abandoned once it has compared this many times the rows.
const COMPARISONS_PER_ROW: usize = 4;

/// The most edits of a table that is aligned from its fronts, which then take 132 KiB.
pub(super) const MOST_ALIGNED: usize = 128;

/// A number of differences, and the column at which the path that has them ends.
#[derive(Clone, Copy)]
pub(super) struct Ending {
    pub differences: usize,
    pub end: usize,
}

pub(super) enum Searched {
    Found(Ending),
    /// No path is within the limit.
    BeyondLimit,
    /// The pair does not look close, or the work is cancelled.
    Abandoned,
}

/// The highest limit at which a search beats a sweep, for `rows` rows and this number of `starts`.
pub(super) fn affordable_limit(rows: usize, starts: usize) -> usize {
    // The search takes up to limit × (limit + starts) transitions.
    let budget = (TRANSITIONS_PER_ROW as u64 * rows as u64 + TRANSITIONS_PER_SWEEP as u64) as f64;
    let half = starts as f64 / 2.0;
    ((half * half + budget).sqrt() - half) as usize
}

/// A search for the cheapest path that takes in all of X.
pub(super) struct Search<'a, C> {
    x: &'a [C],
    y: &'a [C],
    limit: usize,
    /// The diagonals that a path may use.
    diagonals: RangeInclusive<isize>,
    /// Whether a path may start and end at any column, and not only in the corners.
    has_free_ends: bool,
}

impl<'a, C: Code> Search<'a, C> {
    /// From corner to corner. The lengths must differ by no more than `limit`.
    pub fn global(x: &'a [C], y: &'a [C], limit: usize) -> Self {
        debug_assert!(x.len().abs_diff(y.len()) <= limit);
        let diagonals = -(limit as isize)..=limit as isize;
        Self { x, y, limit, diagonals, has_free_ends: false }
    }

    /// For the best stretch of `text` that ends first, among those on these `diagonals`.
    pub fn semi_global(
        pattern: &'a [C],
        text: &'a [C],
        diagonals: RangeInclusive<isize>,
        limit: usize,
    ) -> Self {
        debug_assert!(*diagonals.end() >= 0, "no path can start on these diagonals");
        Self { x: pattern, y: text, limit, diagonals, has_free_ends: true }
    }

    #[inline]
    pub fn run<R: Cell>(&self, context: Context, fronts: &mut Vec<i32>) -> Searched {
        let (width, m) = (self.width(), self.x.len() as u64);
        fronts.clear();
        fronts.resize(2 * width, UNREACHED);
        let (mut last, mut next) = fronts.split_at_mut(width);
        let mut budget = COMPARISONS_PER_ROW.saturating_mul(self.x.len());
        for differences in 0..=self.limit {
            let end = self.advance::<R>(context.matching, differences, last, next, &mut budget);
            if budget == 0 && m > 0 {
                return Searched::Abandoned;
            }
            if let Some(end) = end {
                return Searched::Found(Ending { differences, end });
            }
            if differences > 0 && differences.is_multiple_of(FRONTS_PER_LOOK) {
                let is_early = 2 * differences < self.limit;
                let furthest = next.iter().fold(0, |furthest, &row| row.max(furthest)) as u64;
                let is_slow =
                    ABANDON_FACTOR * self.limit as u64 * furthest < m * differences as u64;
                if (is_early && is_slow) || context.workers.is_cancelled() {
                    return Searched::Abandoned;
                }
            }
            (last, next) = (next, last);
        }
        Searched::BeyondLimit
    }

    /// The diagonals in a front, with a spare one on each side.
    fn width(&self) -> usize {
        self.slot(*self.diagonals.end()) + 2
    }

    /// Where a diagonal lies in a front.
    fn slot(&self, diagonal: isize) -> usize {
        (diagonal - self.diagonals.start() + 1) as usize
    }

    /// Writes the front of this number of `differences` to `next`. If a path is complete, it stops
    /// there and returns the column. The front is wrong if it uses up the `budget` of comparisons.
    #[inline(always)]
    fn advance<R: Cell>(
        &self,
        matching: &Matching,
        differences: usize,
        last: &[i32],
        next: &mut [i32],
        budget: &mut usize,
    ) -> Option<usize> {
        let Self { x, y, .. } = *self;
        if matching.is_equality() {
            return self.advance_by::<R>(differences, last, next, |i, j| equal_run(x, i, y, j));
        }
        self.advance_by::<R>(differences, last, next, |i, j| {
            let affordable = (x.len() - i).min(*budget);
            let run = matching.run(&x[i..i + affordable], &y[j..]);
            *budget -= run;
            run
        })
    }

    /// As [`Self::advance`], where `run` counts the matches from a cell on.
    #[inline(always)]
    fn advance_by<R: Cell>(
        &self,
        differences: usize,
        last: &[i32],
        next: &mut [i32],
        mut run: impl FnMut(usize, usize) -> usize,
    ) -> Option<usize> {
        let (m, n) = (self.x.len() as isize, self.y.len() as isize);
        let (spent, left) = (differences as isize, (self.limit - differences) as isize);
        // A path needs a difference for each diagonal that lies between it and its start or end.
        let (mut lowest, mut highest) = ((-spent).max(-m), (n - m + left).min(n));
        if !self.has_free_ends {
            (lowest, highest) = (lowest.max(n - m - left), highest.min(spent));
        }
        let (lowest, highest) =
            (lowest.max(*self.diagonals.start()), highest.min(*self.diagonals.end()));
        if lowest > highest {
            return None;
        }
        let (first, end) = (self.slot(lowest), self.slot(highest) + 1);
        let next = &mut next[first..end];
        if differences == 0 {
            next.fill(0);
        } else {
            // This loop has no branches, and the compiler vectorises it.
            let befores = last[first - 1..].iter().zip(&last[first..]).zip(&last[first + 1..]);
            for (row, ((&skips_column, &same), &skips_row)) in next.iter_mut().zip(befores) {
                *row = skips_column.max(same + i32::from(R::SCORES_MISMATCH)).max(skips_row + 1);
            }
        }
        for (furthest, diagonal) in next.iter_mut().zip(lowest..) {
            let row = (*furthest as isize).min(m.min(n - diagonal));
            let row = row + run(row as usize, (row + diagonal) as usize) as isize;
            *furthest = row as i32;
            if row == m && (self.has_free_ends || diagonal == n - m) {
                return Some((row + diagonal) as usize);
            }
        }
        None
    }
}

/// Appends to `out` the matches of a global alignment of `x` and `y`, which are within `most` edits
/// of each other. `origin` is their row and column in the whole table.
pub(super) fn align<C: Code>(
    matching: &Matching,
    [x, y]: [&[C]; 2],
    most: usize,
    origin: [usize; 2],
    fronts: &mut Vec<i32>,
    out: &mut Alignment,
) {
    let search = Search::global(x, y, most);
    let width = search.width();
    fronts.clear();
    fronts.resize(width, UNREACHED);
    let mut budget = usize::MAX;
    let edits = (0..=most).find(|&edits| {
        fronts.resize((edits + 2) * width, UNREACHED);
        let (last, next) = fronts[edits * width..].split_at_mut(width);
        search.advance::<Edit>(matching, edits, last, next, &mut budget).is_some()
    });
    let edits = edits.expect("the sequences are within the limit");

    // Walk back from the last cell. Of equally good steps a substitution is taken first.
    let (mut row, mut diagonal) = (x.len() as isize, y.len() as isize - x.len() as isize);
    let mut runs = Vec::with_capacity(edits + 1);
    for last in fronts.chunks_exact(width).take(edits + 1).skip(1).rev() {
        let reached = |step: isize| last[search.slot(diagonal + step)] as isize;
        let ways = [(reached(-1), -1), (reached(1) + 1, 1), (reached(0) + 1, 0)];
        let (start, step) = ways.into_iter().max_by_key(|&(start, _)| start).expect("it has three");
        let start = start.min(row);
        runs.push([start, start + diagonal, row - start]);
        (row, diagonal) = (start - isize::from(step >= 0), diagonal + step);
    }
    runs.push([0, 0, row]);
    for [row, column, length] in runs.into_iter().rev() {
        out.push(origin[0] + row as usize, origin[1] + column as usize, length as usize);
    }
}
