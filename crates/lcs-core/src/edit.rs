//! The edit distance: the fewest insertions, deletions and substitutions of one symbol each.
//!
//! ```
//! use lcs_core::edit::{self, Mode};
//!
//! assert_eq!(edit::distance(b"ACGGTA", b"TTACCGTATT", Mode::Global), 5);
//! assert_eq!(edit::distance(b"ACGGTA", b"TTACCGTATT", Mode::SemiGlobal), 1);
//!
//! let found = edit::align(b"ACGGTA", b"TTACCGTATT", Mode::SemiGlobal);
//! assert_eq!((found.b, found.alignment.cigar().as_str()), (2..8, "2=1X3="));
//! ```
//!
//! For many pairs, or other [`Options`], see [`Prepared::edits_at_most`],
//! [`Prepared::align_edits_at_most`], [`Scanner::edits`](crate::Scanner::edits) and
//! [`Scanner::edits_at_most`](crate::Scanner::edits_at_most). None depends on which
//! [`Algorithm`](crate::Algorithm) is set. All take O(mn / w) time at worst, for vectors of w bits,
//! and a close pair at distance d takes about O(n + d²).

pub use crate::results::edit::{Aligned, Hit, Mode};

use crate::{Options, Prepared, PreparedSymbols, Workspace};
use std::hash::Hash;

const NO_LIMIT: &str = "a comparison with no limit and no workers always finds its result";

/// The edit distance of two byte strings.
pub fn distance(a: &[u8], b: &[u8], mode: Mode) -> usize {
    distance_at_most(a, b, mode, usize::MAX).expect(NO_LIMIT)
}

/// The edit distance of two byte strings, if it is `most` or less. A lower limit is faster.
///
/// ```
/// use lcs_core::edit::{self, Mode};
///
/// assert_eq!(edit::distance_at_most(b"CASSLGQF", b"CASSPGQYF", Mode::Global, 2), Some(2));
/// assert_eq!(edit::distance_at_most(b"CASSLGQF", b"CASSPGQYF", Mode::Global, 1), None);
/// ```
pub fn distance_at_most(a: &[u8], b: &[u8], mode: Mode, most: usize) -> Option<usize> {
    Prepared::new(b, &Options::new()).edits_at_most(a, mode, most, &mut Workspace::new())
}

/// An alignment of two byte strings with the fewest edits, in linear space.
pub fn align(a: &[u8], b: &[u8], mode: Mode) -> Aligned {
    Prepared::new(b, &Options::new())
        .align_edits_at_most(a, mode, usize::MAX, &mut Workspace::new())
        .expect(NO_LIMIT)
}

/// The edit distance of two slices of any hashable symbol.
///
/// ```
/// use lcs_core::edit::{self, Mode};
///
/// assert_eq!(edit::distance_of(&["to", "be", "or"], &["to", "see", "or"], Mode::Global), 1);
/// ```
pub fn distance_of<T: Hash + Eq>(a: &[T], b: &[T], mode: Mode) -> usize {
    PreparedSymbols::new(b, &Options::new())
        .edits_at_most(a, mode, usize::MAX, &mut Workspace::new())
        .expect(NO_LIMIT)
}

/// An alignment of two slices of any hashable symbol with the fewest edits.
pub fn align_of<T: Hash + Eq>(a: &[T], b: &[T], mode: Mode) -> Aligned {
    PreparedSymbols::new(b, &Options::new())
        .align_edits_at_most(a, mode, usize::MAX, &mut Workspace::new())
        .expect(NO_LIMIT)
}
