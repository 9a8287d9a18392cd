//! What is made of scores: whole matrices, clusters and trees. And when they will mislead.

pub mod cluster;
pub mod joining;
pub mod matrix;
mod neighbours;
pub mod pitfalls;
