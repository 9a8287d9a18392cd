//! The memory and the threads that comparisons work with.

use crate::workers::Alone;
use crate::{Workers, pair, paper};
use std::fmt;

/// Scratch memory for one thread's comparisons, reused from one to the next.
///
/// Once it has grown to fit the sequences, computing a length allocates nothing. (A pair of more
/// than 8,000 symbols, or of more than 1,024 over a large alphabet, may allocate a little, which is
/// lost in the time it takes.)
pub struct Workspace<'w> {
    pub(crate) workers: &'w dyn Workers,
    pub(crate) pair: pair::Scratch,
    pub(crate) sets: paper::Sets,
    /// A query of arbitrary symbols, as codes.
    pub(crate) codes: Vec<u32>,
}

impl<'w> Workspace<'w> {
    /// A workspace that works on the calling thread.
    pub fn new() -> Self {
        Self::with_workers(&Alone)
    }

    /// A workspace that spreads a long pair over `workers`, and reports its progress to them.
    pub fn with_workers(workers: &'w dyn Workers) -> Self {
        Self {
            workers,
            pair: pair::Scratch::default(),
            sets: paper::Sets::default(),
            codes: Vec::new(),
        }
    }
}

impl Default for Workspace<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Workspace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace").finish_non_exhaustive()
    }
}
