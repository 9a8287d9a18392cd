//! Exact longest common subsequences (LCS), as fast as the CPU allows.
//!
//! ```
//! assert_eq!(lcs_core::length(b"GATTACA", b"ATTGAC"), 5);
//! assert_eq!(lcs_core::align(b"GATTACA", b"ATTGAC").cigar(), "1I3=1D2=1I");
//! assert_eq!(lcs_core::length_of(&["to", "be", "or", "not"], &["not", "to", "be"]), 2);
//! ```
//!
//! | To compare | Bytes | Any hashable symbol |
//! |---|---|---|
//! | one pair | [`length`], [`length_at_least`], [`align`] | [`length_of`], [`align_of`] |
//! | one sequence with many, or with [`Options`] | [`Prepared`] | [`PreparedSymbols`] |
//! | many with many | [`Batch`] | [`SymbolBatch`] |
//!
//! A [`Measure`] turns a length into a similarity, and a [`Threshold`] a similarity into a length.
//! For a fragment within a longer sequence, see [`fit`]. To count substitutions as well as indels,
//! see [`edit`].
//!
//! The crate does no I/O and starts no threads. To spread one long pair over
//! yours, or to cancel it, implement [`Workers`]. SIMD instructions are chosen at run time.
//!
//! # Limits
//!
//! A sequence may have up to [`MAX_LENGTH`] symbols, and so may a whole [`SymbolBatch`]. More cause
//! a panic, and no other input does.

mod alignment;
mod band;
mod batch;
mod cell;
mod choice;
pub mod edit;
mod error;
pub mod fit;
mod indexed;
mod interner;
mod limit;
mod matching;
mod measure;
mod method;
mod options;
mod pair;
mod paper;
mod prepared;
mod ranks;
mod results;
mod simd;
mod symbols;
mod threshold;
mod tidy;
mod workers;
mod workspace;

pub use alignment::{Alignment, Run};
pub use batch::{Batch, Hit, Scanner, SymbolBatch, SymbolScanner};
pub use error::Error;
pub use limit::MAX_LENGTH;
pub use matching::Matching;
pub use measure::{Measure, Ratio};
pub use options::{Algorithm, Options};
pub use prepared::Prepared;
pub use simd::Simd;
pub use symbols::PreparedSymbols;
pub use threshold::Threshold;
pub use workers::Workers;
pub use workspace::Workspace;

use limit::check_length;
use std::hash::Hash;

/// The LCS length of two byte strings.
///
/// It takes O(mn / w) time for vectors of w bits, and less the more alike they are.
#[inline]
pub fn length(a: &[u8], b: &[u8]) -> usize {
    length_at_least(a, b, 0).unwrap_or(0)
}

/// The LCS length of two byte strings, if it is `cutoff` or more. A higher cutoff is faster.
///
/// ```
/// assert_eq!(lcs_core::length_at_least(b"GATTACA", b"ATTGAC", 5), Some(5));
/// assert_eq!(lcs_core::length_at_least(b"GATTACA", b"ATTGAC", 6), None);
/// ```
#[inline]
pub fn length_at_least(a: &[u8], b: &[u8], cutoff: usize) -> Option<usize> {
    check_length(a.len().max(b.len()));
    (cutoff <= a.len().min(b.len()))
        .then(|| pair::length_once(a, b, cutoff))
        .filter(|&length| length >= cutoff)
}

/// A longest common subsequence of two byte strings, in linear space and a few times the time of
/// [`length`].
pub fn align(a: &[u8], b: &[u8]) -> Alignment {
    Prepared::new(b, &Options::new()).align(a, &mut Workspace::new()).expect("Auto never fails")
}

/// The LCS length of two slices of any hashable symbol.
pub fn length_of<T: Hash + Eq>(a: &[T], b: &[T]) -> usize {
    PreparedSymbols::new(b, &Options::new()).length(a, &mut Workspace::new())
}

/// A longest common subsequence of two slices of any hashable symbol.
///
/// ```
/// let alignment = lcs_core::align_of(&[10, 20, 30], &[20, 30, 40]);
/// assert_eq!(alignment.pairs().collect::<Vec<_>>(), [(1, 0), (2, 1)]);
/// ```
pub fn align_of<T: Hash + Eq>(a: &[T], b: &[T]) -> Alignment {
    PreparedSymbols::new(b, &Options::new())
        .align(a, &mut Workspace::new())
        .expect("Auto never fails")
}
