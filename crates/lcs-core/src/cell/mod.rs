//! The recurrences, each as the bit logic of one cell of its table.
//!
//! All of them maximise a sum S along a path through the table, in which a gap is worth nothing:
//!
//! | Cell | A match | A mismatch | S is |
//! |---|---|---|---|
//! | [`Lcs`] | 1 | 0 | the LCS length |
//! | [`Indel`] | 2 | 0 | i + j − the indels |
//! | [`Edit`] | 2 | 1 | i + j − the edits |
//!
//! So S never falls along a row or a column, and one step adds at most the worth of a match. The
//! kernels hold only these differences, and are written once against [`Cell`].

mod edit;
mod indel;
mod lcs;
mod logic;

pub(crate) use edit::Edit;
pub(crate) use indel::{EvenIndel, Indel};
pub(crate) use lcs::Lcs;
pub(crate) use logic::{Bits, Cell, PACKED_COLUMNS, load, store};
