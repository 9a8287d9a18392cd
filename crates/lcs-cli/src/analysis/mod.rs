//! What is made of scores: whole matrices, clusters and trees.

pub mod cluster;
pub mod dendrogram;
pub mod distances;
pub mod matrix;
