//! What a pass looks for, on a scale that all recurrences share.
//!
//! A member's *score* is its LCS length, or else the most differences that its pair could have less
//! those that it has. So a higher score is better, none is negative, and none exceeds the shorter
//! length. The bands, the guesses and their proof know nothing else of a recurrence.

use crate::Threshold;
use crate::band::Band;
use crate::cell::Cell;

/// Where a path through the table may start and end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ends {
    /// In the corners.
    Fixed,
    /// At any column: the query is the pattern, and the members are texts.
    FreeColumns,
    /// In any row: the query is the text, and the members are patterns.
    FreeRows,
}

impl Ends {
    /// The most differences that a query of length `m` and a member of length `n` can have.
    #[inline]
    pub fn max_differences(self, m: usize, n: usize) -> usize {
        match self {
            Self::Fixed => m.max(n),
            Self::FreeColumns => m,
            Self::FreeRows => n,
        }
    }

    /// Whether a path's *length* is half of its S, and not its score.
    ///
    /// A path's length grows by at most 1 with each step that takes both a row and a column, and
    /// with no other step. So it sets a [`Band`] just as the length of a common subsequence does.
    #[inline(always)]
    pub fn counts_halves<R: Cell>(self) -> bool {
        R::BITS == 2 && self == Self::Fixed
    }

    /// The band of all paths that reach `score`.
    #[inline]
    pub fn band<R: Cell>(self, m: usize, n: usize, score: usize) -> Band {
        let length = if self.counts_halves::<R>() { (m.min(n) + score).div_ceil(2) } else { score };
        Band::for_length(m, n, length)
    }
}

/// Which members are of interest.
#[derive(Clone, Copy)]
pub(super) enum Cutoff {
    /// Those whose LCS reaches this threshold.
    Length(Threshold),
    /// Those with at most this number of differences.
    Differences(usize),
}

impl Cutoff {
    /// The least score of interest.
    #[inline]
    pub fn least_score(self, ends: Ends, m: usize, n: usize) -> usize {
        match self {
            Self::Length(threshold) => threshold.min_length(m, n),
            Self::Differences(most) => ends.max_differences(m, n).saturating_sub(most),
        }
    }
}

/// Only the lanes below `members` are of interest, and only while their paths fall short of the
/// rows and the columns that they have taken by no more than `band` allows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance {
    pub band: Band,
    pub members: usize,
    /// With free ends, a path of a member of length n keeps within `spare` − n diagonals below the
    /// main one if the rows are free, and within `spare` + n above it if the columns are.
    pub spare: isize,
}

impl Allowance {
    /// Whether every path that `other` allows is allowed by this too.
    pub fn contains(self, other: Self) -> bool {
        self.band.contains(other.band) && self.members >= other.members && self.spare >= other.spare
    }
}
