//! Single linkage: the hits go into a union-find forest as they are found, and a pair that
//! is connected already is not scored.

use super::turns::StoredPairs;
use crate::engine::candidates::Scope;
use crate::engine::{Goal, Hit, PairSet, PairSink, Planner, Store};
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// For each item, one item that stands for its connected component. Only those that are `compared`
/// can be connected.
pub fn components(
    store: &Store,
    planner: Planner,
    cutoff: Cutoff,
    compared: &[ItemId],
    progress: ProgressSpan,
) -> Result<Vec<ItemId>> {
    let forest = Forest::new(store);
    let scope = Scope::within(store, compared);
    let plan = planner.plan(&scope, cutoff, Goal::Connections, progress)?;
    let (search, progress) = planner.search(plan, &scope, None, progress)?;
    search.run(PairSet::Within(compared), &forest, progress)?;
    Ok(forest.roots())
}

/// The same from stored `pairs`, which are read once.
pub fn components_of_stored<E>(
    store: &Store,
    pairs: &mut StoredPairs<E>,
    progress: ProgressSpan,
) -> std::result::Result<Vec<ItemId>, E> {
    let forest = Forest::new(store);
    progress.note("strategy: read the stored pairs once");
    pairs(&mut |hit| forest.unite(hit.a.index(), hit.b.index()), progress)?;
    Ok(forest.roots())
}

/// A parent's number is never above its child's, so threads can link trees and shorten paths
/// without a lock.
struct Forest {
    parents: Vec<AtomicU32>,
}

impl Forest {
    fn new(store: &Store) -> Self {
        Self { parents: (0..store.labels.rows.len() as u32).map(AtomicU32::new).collect() }
    }

    fn roots(&self) -> Vec<ItemId> {
        (0..self.parents.len()).map(|item| ItemId::new(self.root(item))).collect()
    }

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

    fn gives_feedback(&self) -> bool {
        true
    }

    fn wants(&self, a: ItemId, others: &[ItemId]) -> bool {
        let root = self.root(a.index());
        others.iter().any(|other| self.root(other.index()) != root)
    }
}
