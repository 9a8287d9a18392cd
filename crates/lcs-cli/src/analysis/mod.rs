//! What is made of scores: clusters and trees.

pub mod cluster;
pub mod dendrogram;
pub mod distances;
