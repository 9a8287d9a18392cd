//! The second stage: says which pairs are worth scoring.
//!
//! Scoring all pairs takes quadratic time. An index can rule out most of them in about linear time,
//! as long as it is *lossless*: it never rules out a pair that would pass. Each way to choose pairs
//! implements [`CandidateSource`](super::job::CandidateSource), which states that contract. No
//! source computes a score, so a faulty one could lose a pair but never report a wrong value.
//!
//! | Source | It serves |
//! |---|---|
//! | [`all`], [`listed`] | the scan, and the pairs that a caller names |
//! | [`pieces`], through [`tiers`] | few differences, as under `identity` at 0.95, and each row's best |
//! | [`deletions`], through [`tiers`] | short sequences within a few differences |
//! | [`seeds`] | about twice as many indels as pieces can, as under `fit` at 0.95 |
//!
//! # To add an index
//!
//! 1. Give it a folder here. If it can find one query's candidates at a time, follow [`deletions`]:
//!    it implements [`Indexer`](super::job::Indexer), and [`tiers`] makes a source of that, with
//!    chunks that keep to the memory. Otherwise implement the source itself, as [`seeds`] does.
//! 2. Add a variant to `Strategy`, in `plan/strategy.rs`. The compiler then asks for its description
//!    and its source there, and for a case in `src/differential`, which compares it with the scan.
//! 3. Estimate its cost in a file like `plan/deletion_cost.rs`, and offer that in `plan/choose.rs`,
//!    which takes the cheapest offer.

mod adjacency;
mod all;
mod budgets;
pub mod deletions;
mod listed;
mod per_member;
pub mod pieces;
mod scope;
pub mod seeds;
mod sketches;
mod table;
mod tiers;
mod words;

pub use all::AllPairs;
pub use budgets::{Budget, Budgets};
pub use listed::ListedPairs;
pub use scope::Scope;
pub use sketches::{Guess, Sketches};
pub use tiers::Tiers;
