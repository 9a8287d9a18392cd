//! One query against many sequences, with one of them in each lane of a vector.
//!
//! The sequences of a batch are its *members*, and a member's *place* is its number in order of
//! length. [`plan`] divides the places into *groups* that share vectors. For each query, the
//! [`scanner`] visits the groups, and [`group`] gets exact lengths from one or two [`pass`]es over
//! a [`region`] of the members' tables. [`fit_scan`] and [`fit_pass`] do the same for the fit, on the
//! same [`frontier`]. [`symbols`] has all this for symbols that are no bytes.

mod fit_pass;
mod fit_scan;
mod frontier;
mod group;
mod guess;
mod layout;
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
