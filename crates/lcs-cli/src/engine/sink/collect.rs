//! Keeps every hit, as far as there is room.

use crate::engine::job::{Hit, PairSink};
use crate::engine::store::Store;
use crate::model::labels::Pair;
use rayon::prelude::*;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Appends the hits to a list, each with its earlier item as the row.
pub struct Collect<'a> {
    store: &'a Store<'a>,
    pairs: Mutex<&'a mut Vec<Pair>>,
    capacity: usize,
    overflowed: AtomicBool,
}

impl<'a> Collect<'a> {
    /// It breaks the search off if `pairs` would have to hold more than `capacity`.
    pub fn new(store: &'a Store, pairs: &'a mut Vec<Pair>, capacity: usize) -> Self {
        Self { store, pairs: Mutex::new(pairs), capacity, overflowed: false.into() }
    }

    /// Sorts the list by row and column, unless some hits did not fit. Returns whether all did.
    pub fn finish(self) -> bool {
        let is_whole = !self.is_full();
        if is_whole {
            let pairs = self.pairs.into_inner().expect("no thread panics");
            pairs.par_sort_unstable_by_key(|pair| (pair.a() as u64) << 32 | pair.b() as u64);
        }
        is_whole
    }
}

impl PairSink for Collect<'_> {
    fn is_full(&self) -> bool {
        self.overflowed.load(Relaxed)
    }

    fn accept(&self, hits: &[Hit]) -> ControlFlow<()> {
        let pairs = &mut *self.pairs.lock().expect("no thread panics");
        if self.is_full() || pairs.len() + hits.len() > self.capacity {
            self.overflowed.store(true, Relaxed);
            return ControlFlow::Break(());
        }
        let earlier_first = |&hit: &Hit| if hit.a > hit.b { hit.swapped() } else { hit };
        pairs.extend(hits.iter().map(earlier_first).map(|hit| hit.to_pair(self.store)));
        ControlFlow::Continue(())
    }
}
