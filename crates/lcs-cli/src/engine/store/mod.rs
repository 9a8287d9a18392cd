//! The sequences, as the rest of the engine reads them.
//!
//! The [`Store`] is made once for a call, and only caches reverse strands after that. So all threads share it without a lock.
//! It settles here, once, what every later stage would otherwise ask: which strands count, whether
//! residues or k-mers are compared, and which items have equal sequences.

mod duplicates;
mod identity;
mod kmers;
mod reverse;
mod sequences;
mod wildcards;

pub use duplicates::{Dereplicated, LeftOut};
pub use identity::SeqId;
pub use kmers::Side;
pub use reverse::ReverseStrands;
pub use sequences::{Distinct, Store};
