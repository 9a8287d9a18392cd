//! What a plan is made for.

use crate::engine::store::Store;
use crate::model::block::Block;
use crate::resources::memory::Memory;
use lcs_core::Simd;

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub store: &'a Store<'a>,
    /// The pairs that may be asked about.
    pub block: &'a Block,
    pub goal: Goal,
    pub simd: Simd,
    pub memory: Memory,
}

/// Which of the candidate pairs the caller goes on to score.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    AllPairs,
    /// Of each set of duplicates, only one is compared.
    DistinctPairs,
    /// Only the pairs with a centroid of a greedy clustering are compared.
    Centroids,
}
