//! Single linkage: the hits go into a union-find forest as they are found.

use crate::engine::{Hit, PairSet, PairSink, Search};
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// For each of `count` items, one item that stands for its connected component. Only those that
/// are `compared` can be connected.
pub fn components(
    search: &Search,
    count: usize,
    compared: &[ItemId],
    progress: ProgressSpan,
) -> Result<Vec<ItemId>> {
    let forest = Forest { parents: (0..count as u32).map(AtomicU32::new).collect() };
    search.run(PairSet::Within(compared), &forest, progress)?;
    Ok((0..count).map(|item| ItemId::new(forest.root(item))).collect())
}

/// A parent's number is never above its child's, so threads can link trees and shorten paths
/// without a lock.
struct Forest {
    parents: Vec<AtomicU32>,
}

impl Forest {
    fn parent(&self, item: usize) -> usize {
        self.parents[item].load(Relaxed) as usize
    }

    fn root(&self, mut item: usize) -> usize {
        loop {
            let parent = self.parent(item);
            let grandparent = self.parent(parent);
            if parent == grandparent {
                return parent;
            }
            self.parents[item].store(grandparent as u32, Relaxed);
            item = grandparent;
        }
    }

    fn unite(&self, a: usize, b: usize) {
        loop {
            let (a, b) = (self.root(a), self.root(b));
            let (low, high) = (a.min(b) as u32, a.max(b) as u32);
            let link = || self.parents[high as usize].compare_exchange(high, low, Relaxed, Relaxed);
            if a == b || link().is_ok() {
                return;
            }
        }
    }
}

impl PairSink for Forest {
    fn accept(&self, hits: &[Hit]) -> ControlFlow<()> {
        hits.iter().for_each(|hit| self.unite(hit.a.index(), hit.b.index()));
        ControlFlow::Continue(())
    }
}
