//! The second stage: says which pairs are worth scoring.
//!
//! Scoring all pairs takes quadratic time. An index can rule out most of them in about linear time,
//! as long as it is *lossless*: it never rules out a pair that would pass. Each way to choose pairs
//! implements [`CandidateSource`](super::job::CandidateSource), which states that contract. No
//! source computes a score, so a faulty one could lose a pair but never report a wrong value.
//!
//! # To add an index
//!
//! 1. Give it a folder here, like [`seeds`], with a type that implements the trait.
//! 2. Add a variant to `Strategy`, in `plan/strategy.rs`. The compiler then asks for its description
//!    there, and in `run.rs` for the source that it stands for.
//! 3. Estimate its cost in `plan/choose.rs`, which takes the cheapest strategy.
//! 4. Compare it with the scan in `src/differential`, by passing in a plan that names it.

mod adjacency;
mod all;
mod listed;
pub mod seeds;

pub use all::AllPairs;
pub use listed::ListedPairs;
