//! Keeps the hits among items of which it is not yet known whether they are centroids.

use crate::engine::{Hit, PairSink};
use std::ops::ControlFlow;
use std::sync::Mutex;

/// The links take at most the free memory over this number.
pub const LINKS_ONE_IN: usize = 2;

/// A sink that breaks its search off once it has more than its capacity.
pub struct Links {
    hits: Mutex<Vec<Hit>>,
    capacity: usize,
}

impl Links {
    /// A growing list may take twice its length.
    pub const BYTES_EACH: usize = 2 * size_of::<Hit>();

    /// It starts with the `known` links.
    pub fn new(known: Vec<Hit>, capacity: usize) -> Self {
        Self { hits: Mutex::new(known), capacity }
    }

    /// All the links, unless they were too many.
    pub fn into_hits(self) -> Option<Vec<Hit>> {
        let hits = self.hits.into_inner().expect("no thread panics");
        (hits.len() <= self.capacity).then_some(hits)
    }
}

impl PairSink for Links {
    fn is_full(&self) -> bool {
        self.hits.lock().expect("no thread panics").len() > self.capacity
    }

    fn accept(&self, more: &[Hit]) -> ControlFlow<()> {
        let hits = &mut *self.hits.lock().expect("no thread panics");
        if hits.len() <= self.capacity {
            hits.extend(more);
        }
        if hits.len() <= self.capacity { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}
