//! Exact all-vs-all comparison of DNA or protein sequences, in parallel and within a memory budget.
//! It is the engine of the `lcs` command.
//!
//! ```
//! use lcs_cli::{Comparison, Method, Order, Selection, Settings};
//!
//! # std::env::set_current_dir("../..")?;
//! let genes = lcs_seq::load("data/16s.fa")?.sequences;
//! let comparison = Comparison::new(&genes, &Settings::new())?;
//!
//! let matrix = comparison.matrix()?;
//! assert!(matrix.similarity(0, 1) > 0.7);
//!
//! let near = Selection::new().min(0.95);
//! for pair in comparison.pairs(&near)? {
//!     println!("{} {} {}", genes[pair.a()].id(), genes[pair.b()].id(), comparison.similarity(pair));
//! }
//! let clusters = comparison.clusters(&near, Method::Greedy, Order::Length)?;
//! assert!(clusters.iter().len() < genes.len());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | get sequences from a file or from text | [`lcs_seq::load`], [`lcs_seq::Sequence::from_texts`] |
//! | say how they are compared | [`Settings`] |
//! | say which pairs are wanted | [`Selection`] |
//! | fix centroids, or give abundances | [`Clustering`] |
//! | get a [`Matrix`], [`Pair`]s, [`Aligned`] pairs or [`Clusters`] | [`Comparison`] |
//! | follow progress, hear [`Warning`]s, or cancel | [`Monitor`] |
//!
//! To compare single pairs, or symbols other than residues, [`lcs_core`] is enough.
//!
//! # Features
//!
//! The default feature `cli` builds the `lcs` command. With `default-features = false` this crate is
//! the library alone, without the crates for flags, progress bars, PNG and fonts.

#![cfg_attr(
    not(feature = "cli"),
    allow(dead_code, reason = "the shared layers also hold what only the command calls")
)]

mod analysis;
#[cfg(feature = "cli")]
mod cli;
mod comparison;
#[cfg(any(test, fuzzing))]
mod differential;
mod engine;
#[cfg(feature = "cli")]
mod format;
mod metric;
mod model;
#[cfg(feature = "python")]
mod python;
mod resources;

pub use analysis::cluster::{Clustering, Method, Order};
pub use analysis::matrix::Matrix;
pub use comparison::Comparison;
pub use metric::Measure;
pub use model::aligned::Aligned;
pub use model::clusters::Clusters;
pub use model::error::Error;
pub use model::labels::Pair;
pub use model::monitor::Monitor;
pub use model::selection::Selection;
pub use model::settings::{Settings, Strand};
pub use model::warning::Warning;
// So that a dependency on this crate alone gives the types that its API names.
pub use {lcs_core, lcs_seq};

#[cfg(all(fuzzing, feature = "cli"))]
pub use cli::fuzz;
#[cfg(feature = "cli")]
pub use cli::main;
