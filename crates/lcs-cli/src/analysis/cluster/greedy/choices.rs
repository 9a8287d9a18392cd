//! The best centroid that each item has been offered so far.

use crate::engine::{Hit, PairSink, Store};
use crate::model::ids::ItemId;
use lcs_core::Ratio;
use std::cmp::Reverse;
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard};

pub struct Choices<'a> {
    store: &'a Store<'a>,
    /// When each item is taken.
    turns: Vec<u32>,
    /// Each item, as `a`, with its centroid.
    best: Vec<Mutex<Option<Hit>>>,
}

impl<'a> Choices<'a> {
    pub fn new(store: &'a Store, order: &[ItemId]) -> Self {
        let mut turns = vec![0; store.labels.rows.len()];
        order.iter().zip(0..).for_each(|(&item, turn)| turns[item.index()] = turn);
        Self { store, best: turns.iter().map(|_| Mutex::default()).collect(), turns }
    }

    pub fn turn(&self, item: ItemId) -> u32 {
        self.turns[item.index()]
    }

    fn of(&self, item: ItemId) -> MutexGuard<'_, Option<Hit>> {
        self.best[item.index()].lock().expect("no thread panics")
    }

    pub fn hit(&self, item: ItemId) -> Option<Hit> {
        *self.of(item)
    }

    pub fn centroid(&self, item: ItemId) -> Option<ItemId> {
        self.hit(item).map(|hit| hit.b)
    }

    /// Each item's centroid, or else the item itself.
    pub fn into_centroids(self) -> Vec<ItemId> {
        let items = (0..self.best.len()).map(ItemId::new);
        items.map(|item| self.centroid(item).unwrap_or(item)).collect()
    }

    /// Whether an item has joined no centroid.
    pub fn is_alone(&self, item: ItemId) -> bool {
        self.hit(item).is_none()
    }

    pub fn forget(&self, item: ItemId) {
        *self.of(item) = None;
    }

    pub fn similarity(&self, hit: Hit) -> Ratio {
        let [m, n] = [hit.a, hit.b].map(|item| self.store.length(item) as u32);
        self.store.labels.measure.similarity(hit.score, m, n)
    }

    /// Lets item `a` consider the centroid `b`. Only one that comes before it counts.
    pub fn offer(&self, hit: Hit) {
        let merit = |hit: Hit| (self.similarity(hit), Reverse(self.turn(hit.b)));
        let best = &mut *self.of(hit.a);
        if self.turn(hit.b) < self.turn(hit.a) && best.is_none_or(|best| merit(hit) > merit(best)) {
            *best = Some(hit);
        }
    }

    /// Settles which of some items are centroids, given all `links` among them. Each of them must
    /// have been offered every other centroid, and the links are left with the later item as `a`.
    pub fn settle(&self, links: &mut [Hit]) {
        for link in links.iter_mut().filter(|link| self.turn(link.a) < self.turn(link.b)) {
            *link = link.swapped();
        }
        // In this order, whether `b` is a centroid is settled before any `a` asks.
        links.sort_unstable_by_key(|link| self.turn(link.a));
        for &link in links.iter().filter(|link| self.is_alone(link.b)) {
            self.offer(link);
        }
    }
}

/// Takes the hits of items, as `a`, with centroids, as `b`.
impl PairSink for Choices<'_> {
    fn accept(&self, hits: &[Hit]) -> ControlFlow<()> {
        hits.iter().for_each(|&hit| self.offer(hit));
        ControlFlow::Continue(())
    }
}
