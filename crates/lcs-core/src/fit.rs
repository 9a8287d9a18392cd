//! How well the shorter of two sequences fits anywhere in the longer.
//!
//! Call the shorter one the *pattern*, of length m, and the longer the *text*. Their **indels** d
//! are the least number of insertions and deletions that turn the pattern into some stretch w of
//! the text: the least m + |w| − 2 · LCS(pattern, w). So the text's overhangs are free, a
//! substitution counts two, and a substring has d = 0. Of two equally long sequences either may be
//! the pattern, and d is the lesser.
//!
//! ```
//! use lcs_core::fit;
//!
//! assert_eq!(fit::indels(b"ACGT", b"TTACGTTT"), 0);
//! assert_eq!(fit::indels(b"ACGGTA", b"TTACCGTATT"), 2);
//!
//! let found = fit::align(b"ACGGTA", b"TTACCGTATT");
//! assert_eq!((found.a, found.b, found.alignment.len()), (0..6, 4..8, 4));
//! ```
//!
//! For many pairs, or other [`Options`], see [`Prepared::fit_indels_at_most`], [`Prepared::fit`],
//! [`Scanner::fit_indels`](crate::Scanner::fit_indels) and
//! [`Scanner::fit_at_most`](crate::Scanner::fit_at_most). All are bit-parallel, whichever
//! [`Algorithm`](crate::Algorithm) is set, and take O(mn / w) time at worst.
//!
//! # The recurrence
//!
//! Let D be the least indels between the first i symbols of one sequence and the first j of the
//! other, where a prefix of the text may be dropped for free. Then S = i + j − D follows the LCS
//! recurrence, with a match worth 2:
//!
//! ```text
//! S(i, j) = max(S(i − 1, j), S(i, j − 1), S(i − 1, j − 1) + 2 if they match)
//! ```
//!
//! Along the table's border, S grows by 1 with each symbol of the text, and is 0 along the pattern.

pub use crate::results::fit::{Fit, Hit};

use crate::{Measure, Options, Prepared, Ratio, Workspace};

/// The indels of two byte strings.
pub fn indels(a: &[u8], b: &[u8]) -> usize {
    let found =
        Prepared::new(b, &Options::new()).fit_indels_at_most(a, usize::MAX, &mut Workspace::new());
    found.expect("there is no limit")
}

/// Where and how two byte strings fit best, in linear space.
pub fn align(a: &[u8], b: &[u8]) -> Fit {
    Prepared::new(b, &Options::new()).fit(a, &mut Workspace::new())
}

/// 1 − d / 2m, for sequences of lengths `m` and `n` with these `indels`.
///
/// As under a [`Measure`], two empty sequences have similarity 1, and an empty and another have 0.
///
/// ```
/// assert_eq!(lcs_core::fit::similarity(2, 10, 500).to_f64(), 0.9);
/// ```
#[inline]
pub fn similarity(indels: usize, m: usize, n: usize) -> Ratio {
    Measure::Shorter.similarity((2 * m.min(n)).saturating_sub(indels), 2 * m, 2 * n)
}

/// One minus the [`similarity`].
#[inline]
pub fn distance(indels: usize, m: usize, n: usize) -> Ratio {
    Measure::Shorter.distance((2 * m.min(n)).saturating_sub(indels), 2 * m, 2 * n)
}
