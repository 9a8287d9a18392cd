//! The sparse algorithms of Zhu, Wang, Wu and Wang: their driver and its three ordered sets.
//! [`many`] has the same loop for a whole group.
//!
//! ```text
//! S = {}
//! for each symbol c of X:
//!     for each position j in L_Y(c), from the last to the first:
//!         Update(S, j)
//! L = Size(S)
//! ```
//!
//! The t-th member of S is always the shortest prefix of Y that has an LCS of length t with the
//! part of X seen so far. `docs/algorithms.md` lists where the code departs from the printed
//! pseudocode, and `tests/paper.rs` has a case for each.

mod driver;
mod finger;
mod links;
mod lists;
mod many;
mod red_black;
mod set;
mod veb;
mod vector;

pub(crate) use driver::{SetKind, Sets, Sparse};
pub(crate) use links::{Room, max_links};
pub(crate) use lists::MatchLists;
pub(crate) use many::{SharedKind, SharedLists, SharedSets};
