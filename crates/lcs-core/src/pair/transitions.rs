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
const TRANSITIONS_PER_ROW: usize = 3;
const TRANSITIONS_PER_SWEEP: usize = 64;

/// The fronts between two looks at how far the search has come, and two polls for cancellation.
const FRONTS_PER_LOOK: usize = 8;

/// The search is abandoned if, at its pace so far, it would need this many times its limit.
const ABANDON_FACTOR: u64 = 2;

/// The most edits of a table that is aligned from its fronts, which then take 66 KiB.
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
    /// The columns at which a path may start.
    starts: RangeInclusive<usize>,
    /// Whether a path may end at any column, and not only at the last.
    has_free_end: bool,
}

impl<'a, C: Code> Search<'a, C> {
    /// From corner to corner. The lengths must differ by no more than `limit`.
    pub fn global(x: &'a [C], y: &'a [C], limit: usize) -> Self {
        debug_assert!(x.len().abs_diff(y.len()) <= limit);
        Self { x, y, limit, starts: 0..=0, has_free_end: false }
    }

    /// For the best stretch of `text` that ends first, among those with one of these `starts`.
    pub fn semi_global(
        pattern: &'a [C],
        text: &'a [C],
        starts: RangeInclusive<usize>,
        limit: usize,
    ) -> Self {
        Self { x: pattern, y: text, limit, starts, has_free_end: true }
    }

    #[inline]
    pub fn run<R: Cell>(&self, context: Context, fronts: &mut Vec<i32>) -> Searched {
        let (width, m) = (self.width(), self.x.len() as u64);
        fronts.clear();
        fronts.resize(2 * width, UNREACHED);
        let (mut last, mut next) = fronts.split_at_mut(width);
        for differences in 0..=self.limit {
            if let Some(end) = self.advance::<R>(context.matching, differences, last, next) {
                return Searched::Found(Ending { differences, end });
            }
            let is_early = differences > 0 && 2 * differences < self.limit;
            if is_early && differences.is_multiple_of(FRONTS_PER_LOOK) {
                let furthest = next.iter().fold(0, |furthest, &row| row.max(furthest)) as u64;
                let is_slow =
                    ABANDON_FACTOR * self.limit as u64 * furthest < m * differences as u64;
                if is_slow || context.workers.is_cancelled() {
                    return Searched::Abandoned;
                }
            }
            (last, next) = (next, last);
        }
        Searched::BeyondLimit
    }

    /// The diagonals in a front, with a spare one on each side.
    fn width(&self) -> usize {
        self.starts.end() - self.starts.start() + 2 * self.limit + 3
    }

    /// Where a diagonal lies in a front.
    fn slot(&self, diagonal: isize) -> usize {
        (diagonal - *self.starts.start() as isize + self.limit as isize + 1) as usize
    }

    /// Writes the front of this number of `differences` to `next`. If a path is complete, it stops
    /// there and returns the column.
    #[inline(always)]
    fn advance<R: Cell>(
        &self,
        matching: &Matching,
        differences: usize,
        last: &[i32],
        next: &mut [i32],
    ) -> Option<usize> {
        let Self { x, y, .. } = *self;
        if matching.is_equality() {
            self.advance_by::<R>(differences, last, next, |i, j| equal_run(&x[i..], &y[j..]))
        } else {
            self.advance_by::<R>(differences, last, next, |i, j| matching.run(&x[i..], &y[j..]))
        }
    }

    /// As [`Self::advance`], where `run` counts the matches from a cell on.
    #[inline(always)]
    fn advance_by<R: Cell>(
        &self,
        differences: usize,
        last: &[i32],
        next: &mut [i32],
        run: impl Fn(usize, usize) -> usize,
    ) -> Option<usize> {
        let (m, n) = (self.x.len() as isize, self.y.len() as isize);
        let (spent, left) = (differences as isize, (self.limit - differences) as isize);
        // A path needs a difference for each diagonal that lies between it and its end.
        let lowest_useful = if self.has_free_end { -m } else { (n - m - left).max(-m) };
        let lowest = (*self.starts.start() as isize - spent).max(lowest_useful);
        let highest = (*self.starts.end() as isize + spent).min(n - m + left).min(n);
        if lowest > highest {
            return None;
        }
        let (first, end) = (self.slot(lowest), self.slot(highest) + 1);
        let neighbours = last[first - 1..end + 1].windows(3);
        for ((furthest, before), diagonal) in
            next[first..end].iter_mut().zip(neighbours).zip(lowest..)
        {
            let [skips_column, substitutes, skips_row] = [0, 1, 2].map(|at| before[at] as isize);
            let row =
                skips_column.max(substitutes + R::SCORES_MISMATCH as isize).max(skips_row + 1);
            let row = if differences == 0 { 0 } else { row.min(m).min(n - diagonal) };
            let row = row + run(row as usize, (row + diagonal) as usize) as isize;
            *furthest = row as i32;
            if row == m && (self.has_free_end || diagonal == n - m) {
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
    let edits = (0..=most).find(|&edits| {
        fronts.resize((edits + 2) * width, UNREACHED);
        let (last, next) = fronts[edits * width..].split_at_mut(width);
        search.advance::<Edit>(matching, edits, last, next).is_some()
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
