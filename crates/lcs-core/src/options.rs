//! The choices that a caller can make.

use crate::{Matching, Simd};

/// An LCS algorithm. All give the same length.
///
/// In the bounds, m and n are the sequence lengths, L is the LCS length and R is the number of
/// matching pairs of positions. The three sparse algorithms are from Zhu, Wang, Wu and Wang, "A
/// Practical O(R log log n + n) time Algorithm for Computing the Longest Common Subsequence".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The one that should be fastest. For bytes that is always the bit-parallel one; for other
    /// symbols it is chosen pair by pair, from R and the lengths.
    #[default]
    Auto,
    /// The sparse algorithm on a van Emde Boas tree: O(R log log n + n).
    VanEmdeBoas,
    /// The sparse algorithm on a red-black tree: O(R log L + n).
    RedBlack,
    /// The sparse algorithm on an ordered vector: O(R + mL).
    Vector,
    /// The SIMD kernels: O(mn / w) for vectors of w bits, and less for similar sequences.
    BitParallel,
}

/// How to compare sequences.
///
/// ```
/// use lcs_core::{Algorithm, Options, Prepared, Workspace};
///
/// let options = Options::new().algorithm(Algorithm::VanEmdeBoas);
/// assert_eq!(Prepared::new(b"GATTACA", &options).length(b"TACT", &mut Workspace::new()), 3);
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) algorithm: Algorithm,
    pub(crate) simd: Simd,
    pub(crate) matching: Matching,
    pub(crate) link_memory: usize,
}

impl Options {
    /// The automatic algorithm, the fastest back end, equality, and 1 GiB for links.
    pub fn new() -> Self {
        Self {
            algorithm: Algorithm::Auto,
            simd: Simd::detect(),
            matching: Matching::default(),
            link_memory: 1 << 30,
        }
    }

    /// Sets the algorithm.
    #[must_use]
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Sets the back end of the bit-parallel kernels.
    #[must_use]
    pub fn simd(self, simd: Simd) -> Self {
        Self { simd, ..self }
    }

    /// Sets which bytes match. Symbols other than bytes always match by equality.
    #[must_use]
    pub fn matching(self, matching: Matching) -> Self {
        Self { matching, ..self }
    }

    /// Sets how many bytes a sparse algorithm may spend on the predecessor links of one alignment.
    ///
    /// [`Algorithm::Auto`] drops the links that lead nowhere. If that is not enough, it turns to the
    /// bit-parallel alignment, which needs linear space. An algorithm chosen by name fails with
    /// [`TooManyLinks`](crate::Error).
    #[must_use]
    pub fn link_memory(self, bytes: usize) -> Self {
        Self { link_memory: bytes, ..self }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
