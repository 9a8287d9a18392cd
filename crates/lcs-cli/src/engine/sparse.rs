//! The pairs that reach a threshold, in no particular order.

use super::Engine;
use super::grid::Grid;
use crate::model::labels::Pair;
use crate::resources::progress::Share;
use lcs_core::Threshold;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Pairs that a thread gathers before it hands them over.
const BATCH: usize = 2048;

/// Takes some pairs of items, on any thread. It returns false to call the search off.
pub trait Sink: Fn(&[Pair]) -> bool + Sync {}
impl<F: Fn(&[Pair]) -> bool + Sync> Sink for F {}

impl Engine<'_> {
    /// Finds the pairs among `items`, each with the earlier item as `a`.
    pub fn similar_within(
        &self,
        items: impl IntoIterator<Item = u32>,
        threshold: Threshold,
        share: Share,
        sink: impl Sink,
    ) {
        let items = self.sorted(items);
        self.search(Grid::triangle(&items), threshold, share, |pair| pair.a > pair.b, sink);
    }

    /// Finds the pairs of an `a` and a `b`.
    pub fn similar_between(
        &self,
        (a, b): (impl IntoIterator<Item = u32>, impl IntoIterator<Item = u32>),
        threshold: Threshold,
        share: Share,
        sink: impl Sink,
    ) {
        let (a, b) = (self.sorted(a), self.sorted(b));
        let (grid, a_are_members) = Grid::rectangle(&a, &b);
        self.search(grid, threshold, share, |_| a_are_members, sink);
    }

    fn search(
        &self,
        grid: Grid,
        threshold: Threshold,
        share: Share,
        is_swapped: impl Fn(&Pair) -> bool + Sync,
        sink: impl Sink,
    ) {
        let called_off = AtomicBool::new(false);
        self.scan(grid, &self.stripes(grid), share, |tile| {
            let mut pairs = Vec::new();
            for query in tile.queries.clone().take_while(|_| !called_off.load(Relaxed)) {
                let orient = |&hit: &Pair| {
                    if is_swapped(&hit) { Pair { a: hit.b, b: hit.a, ..hit } } else { hit }
                };
                pairs.extend(tile.hits(query, threshold).iter().map(orient));
                if pairs.len() >= BATCH || query + 1 == tile.queries.end {
                    if !sink(&pairs) {
                        called_off.store(true, Relaxed);
                    }
                    pairs.clear();
                }
            }
        });
    }
}
