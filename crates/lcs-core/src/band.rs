//! The diagonals that a long enough common subsequence cannot leave.
//!
//! X runs down the rows and Y along the columns. A common subsequence of length T skips m − T
//! rows and n − T columns, so all its matches lie that close to the main diagonal. A kernel that
//! ignores the other cells finds a true common subsequence, and the longest if that has length T
//! or more.

use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Band {
    /// How many rows may be skipped: cell (i, j) needs i − j ≤ `below`.
    pub below: usize,
    /// How many columns may be skipped: cell (i, j) needs j − i ≤ `above`.
    pub above: usize,
}

impl Band {
    /// The band of all common subsequences of at least `length` in an `m` × `n` table.
    pub fn for_length(m: usize, n: usize, length: usize) -> Self {
        Self { below: m.saturating_sub(length), above: n.saturating_sub(length) }
    }

    pub fn contains(self, other: Self) -> bool {
        self.below >= other.below && self.above >= other.above
    }

    pub fn union(self, other: Self) -> Self {
        Self { below: self.below.max(other.below), above: self.above.max(other.above) }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { below: self.below.min(other.below), above: self.above.min(other.above) }
    }

    /// The number of diagonals.
    pub fn width(self) -> usize {
        self.below + self.above + 1
    }

    /// The rows in which the band meets `columns`, not clipped to the table's height.
    #[inline]
    pub fn rows(self, columns: Range<usize>) -> Range<usize> {
        columns.start.saturating_sub(self.above)..columns.end + self.below
    }

    /// The columns in which the band meets `rows`, not clipped to the table's width.
    #[inline]
    pub fn columns(self, rows: Range<usize>) -> Range<usize> {
        rows.start.saturating_sub(self.below)..rows.end + self.above
    }

    /// About how many cells of an `m` × `n` table a kernel visits, `width` columns at a time.
    pub fn cells(self, m: usize, n: usize, width: usize) -> f64 {
        let triangle = |side: usize| (side as f64).powi(2) / 2.0;
        // A corner of the table lies outside the band. Taking whole tiles or strips widens the
        // band by half their width on each side.
        let corner = |along: usize, across: usize, skip: usize| {
            let side = along.saturating_sub(skip + width / 2);
            triangle(side) - triangle(side.saturating_sub(across))
        };
        m as f64 * n as f64 - corner(m, n, self.below) - corner(n, m, self.above)
    }
}
