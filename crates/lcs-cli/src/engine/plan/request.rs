//! What a plan is made for.

use crate::engine::candidates::Scope;
use crate::engine::store::Store;
use crate::metric::Cutoff;
use crate::resources::memory::Memory;
use lcs_core::Simd;

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub store: &'a Store<'a>,
    /// The pairs that may be asked about.
    pub scope: &'a Scope,
    pub cutoff: Cutoff,
    pub goal: Goal,
    pub simd: Simd,
    pub memory: Memory,
}

/// Which of the passing pairs the sink has a use for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    AllPairs,
    /// Only the best few of each row.
    Best,
    /// Only those that connect items which are not yet connected.
    Connections,
}
