//! What is made of scores: whole matrices, clusters and trees. And when they will mislead.

pub mod cluster;
#[cfg(feature = "cli")]
pub mod joining;
pub mod matrix;
#[cfg(feature = "cli")]
mod neighbours;
pub mod pitfalls;
