//! What a fit returns.

use crate::Alignment;
use std::ops::Range;

/// The best fit of two sequences, `a` and `b`.
///
/// Of equally good stretches it has the one that ends first, and of those the shortest. If the
/// lengths are equal and either way round is as good, `a` is the pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fit {
    /// The insertions and deletions between the two stretches.
    pub indels: usize,
    /// The stretch of `a`: all of it, if it is the pattern.
    pub a: Range<usize>,
    /// The stretch of `b`.
    pub b: Range<usize>,
    /// A longest common subsequence of the stretches. Its positions count from their starts.
    pub alignment: Alignment,
}

/// A member of a [`Batch`](crate::Batch) that fits a query well enough.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hit {
    /// The member's index among the sequences that the batch was made from.
    pub index: usize,
    /// Its indels with the query.
    pub indels: usize,
}
