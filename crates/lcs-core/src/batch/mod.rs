//! One query against many sequences, with one of them in each lane of a vector.
//!
//! The sequences of a batch are its *members*, and a member's *place* is its number in order of
//! length. [`plan`] divides the places into *groups* that share vectors. For each query, the
//! [`scanner`] visits the groups, and [`group`] gets exact lengths from one or two [`pass`]es over
//! a [`region`] of the members' tables. [`differences`] sends the fit and the edit distance the same
//! way, with another [cell](crate::cell) and [`goal`]. [`symbols`] has the LCS for symbols that are
//! no bytes.

mod cutoff;
mod differences;
mod frontier;
mod goal;
mod group;
mod guess;
mod layout;
mod likely_limit;
mod members;
mod outliers;
mod pass;
mod plan;
mod prefix_cache;
mod profile;
mod proof;
mod region;
mod scanner;
mod symbols;
mod tile;

pub use members::Batch;
pub use scanner::{Hit, Scanner};
pub use symbols::{SymbolBatch, SymbolScanner};
