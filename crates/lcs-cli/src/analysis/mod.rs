//! What is made of scores: matrices, clusters and trees, and warnings where the scores will mislead.

pub mod cluster;
#[cfg(feature = "cli")]
pub mod joining;
pub mod matrix;
#[cfg(feature = "cli")]
mod neighbours;
pub mod pitfalls;
