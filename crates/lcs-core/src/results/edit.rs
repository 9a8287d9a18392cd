//! What an edit distance is asked for, and what it returns.

use crate::{Alignment, Measure, Ratio};
use std::ops::Range;

/// How much of the longer sequence is compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Both sequences from end to end: the Levenshtein distance.
    Global,
    /// All of the shorter sequence against its best stretch of the longer. Of two equally long
    /// sequences either may be taken as the shorter, and the distance is the lesser.
    SemiGlobal,
}

impl Mode {
    /// The most edits that sequences of lengths `m` and `n` can need: the longer length if the mode
    /// is global, and otherwise the shorter.
    #[inline]
    pub fn max_edits(self, m: usize, n: usize) -> usize {
        match self {
            Self::Global => m.max(n),
            Self::SemiGlobal => m.min(n),
        }
    }

    /// One minus the `edits` over [`max_edits`](Self::max_edits).
    ///
    /// As under a [`Measure`], two empty sequences have similarity 1, and an empty and another
    /// have 0.
    ///
    /// ```
    /// use lcs_core::edit::Mode;
    ///
    /// assert_eq!(Mode::Global.similarity(4, 4, 8).to_f64(), 0.5);
    /// assert_eq!(Mode::SemiGlobal.similarity(1, 4, 8).to_f64(), 0.75);
    /// ```
    #[inline]
    pub fn similarity(self, edits: usize, m: usize, n: usize) -> Ratio {
        self.measure().similarity(self.max_edits(m, n).saturating_sub(edits), m, n)
    }

    /// One minus the [`similarity`](Self::similarity).
    #[inline]
    pub fn distance(self, edits: usize, m: usize, n: usize) -> Ratio {
        self.measure().distance(self.max_edits(m, n).saturating_sub(edits), m, n)
    }

    #[inline]
    fn measure(self) -> Measure {
        match self {
            Self::Global => Measure::Longer,
            Self::SemiGlobal => Measure::Shorter,
        }
    }
}

/// An alignment of two sequences, `a` and `b`, with the fewest edits.
///
/// In the semi-global mode the stretch is chosen as for a [`Fit`](crate::fit::Fit): of equally good
/// ones the one that ends first, and of those the shortest.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Aligned {
    /// The insertions, deletions and substitutions between the two stretches.
    pub edits: usize,
    /// The stretch of `a`: all of it, unless it is the longer one in the semi-global mode.
    pub a: Range<usize>,
    /// The stretch of `b`.
    pub b: Range<usize>,
    /// The matches of the stretches, counted from their starts. Its steps include mismatches.
    pub alignment: Alignment,
}

/// A member of a [`Batch`](crate::Batch) that is within a number of edits of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hit {
    /// The member's index among the sequences that the batch was made from.
    pub index: usize,
    /// Its edit distance from the query.
    pub edits: usize,
}
