//! What a score is: how it is computed, what it means, and what a threshold asks of it.
//!
//! The rest of the crate gives each pair a *score*: a whole number from 0 to the shorter length,
//! higher for a better pair, and the length itself for an item against itself. That is why one
//! engine, one format of parts and one set of writers serve every measure. The engine also assumes:
//!
//! - The score is the same if the two sequences are swapped, or both are reverse-complemented.
//! - A pair that fails on its lengths alone still fails if they differ more.
//! - A [`Difference`] touches one residue of either sequence, or the gap between two. The indexes
//!   count on that.
//!
//! All that differs between two dynamic programmes is behind the [`Recurrence`] trait, with a file
//! for each. The formulas and the calls of the kernels stand together in that file, because they
//! must agree on what the score is. So this folder lies below everything else: the writers need the
//! formulas, and the engine and Python's single pair need the kernels. K-mers too wide for a byte
//! are the exception: only the LCS has them, and `engine/verify` calls its kernels directly.
//!
//! # To add a measure
//!
//! 1. Write a file like [`fit`] that implements the trait. No method has a default.
//! 2. Add a variant to [`Measure`]. The compiler then asks for its recurrence.
//! 3. If it counts another kind of difference, add a variant to [`Difference`]. The compiler then
//!    names the selection, the indexes and the writers that must follow.
//!
//! The flags, Python's keywords and the tests take the new measure from [`Measure::ALL`]. Other
//! code asks only for its [`Traits`].

mod cutoff;
mod edit;
mod fit;
mod lcs;
mod measure;
mod quantity;
mod recurrence;

pub use cutoff::Cutoff;
pub use measure::Measure;
pub use quantity::Quantity;
#[cfg(feature = "python")]
pub use recurrence::ForSymbols;
#[cfg(feature = "cli")]
pub use recurrence::Recurrence;
pub use recurrence::{Difference, Extent, Located, NotAligned, Traits};
