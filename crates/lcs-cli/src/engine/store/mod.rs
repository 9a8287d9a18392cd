//! The sequences, as the rest of the engine reads them.
//!
//! The [`Store`] is made once for a call and never changes, so all threads share it without a lock.
//! It settles here, once, what every later stage would otherwise ask: which strands count, whether
//! residues or k-mers are compared, and which items have equal sequences.

mod duplicates;
mod kmers;
mod sequences;

pub use duplicates::{Dereplicated, LeftOut};
pub use kmers::Side;
pub use sequences::{SeqId, Store};
