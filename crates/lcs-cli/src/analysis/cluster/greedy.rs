//! Greedy centroid clustering, a round of items at a time, with the result of taking them singly.
//!
//! ```text
//! for each round:
//!     compare its items with the centroids so far
//!     a few times, if an index proposes the pairs:
//!         make centroids of those that joined none and have no candidate before them
//!         compare the rest with these
//!     compare those still alone with each other, and settle in order which become centroids
//!     compare the rest with those new centroids, in case an earlier one is more similar
//! ```

use super::unrivalled::without_earlier_candidates;
use crate::engine::{Hit, PairSet, PairSink, Search, Store};
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use std::cmp::Reverse;
use std::ops::ControlFlow;
use std::sync::Mutex;

/// Rounds start small, as most of the first items have no centroid yet and meet each other.
const FIRST_ROUND: usize = 512;

/// They double up to this size, at which indexing the centroids anew is a small part of a round.
/// They halve again where relatives come together, and so meet each other in vain.
const LARGEST_ROUND: usize = 4096;

/// Each wave finds a centroid in every family. Few families have more than this in one round.
const WAVES: usize = 16;

struct State<'a> {
    store: &'a Store<'a>,
    search: &'a Search<'a>,
    /// When each item is taken.
    turns: Vec<u32>,
    /// Each item, as `a`, with the best centroid before it so far.
    best: Vec<Mutex<Option<Hit>>>,
}

impl State<'_> {
    fn turn(&self, item: ItemId) -> u32 {
        self.turns[item.index()]
    }

    fn centroid(&self, item: ItemId) -> Option<ItemId> {
        self.best[item.index()].lock().expect("no thread panics").map(|hit| hit.b)
    }

    /// Lets item `a` consider the centroid `b`.
    fn offer(&self, hit: Hit) {
        let merit = |hit: Hit| {
            (self.store.labels.similarity(hit.to_pair(self.store)), Reverse(self.turn(hit.b)))
        };
        let best = &mut *self.best[hit.a.index()].lock().expect("no thread panics");
        if self.turn(hit.b) < self.turn(hit.a) && best.is_none_or(|best| merit(hit) > merit(best)) {
            *best = Some(hit);
        }
    }

    /// Lets each of `items` consider each of `centroids`.
    fn offer_all(&self, items: &[ItemId], centroids: &[ItemId], progress: ProgressSpan) -> Result {
        self.search.run(PairSet::Between { rows: items, columns: centroids }, self, progress)
    }

    /// Divides `items` into those that have joined a centroid, and those that are alone.
    fn joined_and_alone(&self, items: &[ItemId]) -> (Vec<ItemId>, Vec<ItemId>) {
        items.iter().partition(|&&item| self.centroid(item).is_some())
    }

    /// The centroids of a `round`, in no order, once it has met all earlier ones.
    fn new_centroids(&self, round: &[ItemId], progress: ProgressSpan) -> Result<Vec<ItemId>> {
        let (mut centroids, mut others) = (Vec::new(), round.to_vec());
        for _ in 0..WAVES {
            let wave = without_earlier_candidates(self.search, &self.joined_and_alone(&others).1);
            if wave.is_empty() {
                break;
            }
            let mut next = wave.iter().peekable();
            others.retain(|item| next.next_if_eq(&item).is_none());
            self.offer_all(&others, &wave, progress)?;
            centroids.extend(wave);
        }
        let (joined, alone) = self.joined_and_alone(&others);
        let last = self.settle(alone, progress)?;
        self.offer_all(&joined, &last, progress)?;
        centroids.extend(last);
        Ok(centroids)
    }

    /// Of `items` that have joined no earlier centroid, those that become centroids themselves.
    fn settle(&self, mut items: Vec<ItemId>, progress: ProgressSpan) -> Result<Vec<ItemId>> {
        let sink = Links::default();
        self.search.run(PairSet::Within(&items), &sink, progress)?;
        let mut links = sink.0.into_inner().expect("no thread panics");
        for link in links.iter_mut().filter(|link| self.turn(link.a) < self.turn(link.b)) {
            *link = link.swapped();
        }
        // In this order, whether `b` is a centroid is settled before any `a` asks.
        links.sort_unstable_by_key(|link| self.turn(link.a));
        for link in links.into_iter().filter(|link| self.centroid(link.b).is_none()) {
            self.offer(link);
        }
        items.retain(|&item| self.centroid(item).is_none());
        Ok(items)
    }
}

/// Takes the hits of items, as `a`, with centroids, as `b`.
impl PairSink for State<'_> {
    fn accept(&self, hits: &[Hit]) -> ControlFlow<()> {
        hits.iter().for_each(|&hit| self.offer(hit));
        ControlFlow::Continue(())
    }
}

/// Keeps the hits among items of which it is not yet known whether they are centroids.
#[derive(Default)]
struct Links(Mutex<Vec<Hit>>);

impl PairSink for Links {
    fn accept(&self, hits: &[Hit]) -> ControlFlow<()> {
        self.0.lock().expect("no thread panics").extend(hits);
        ControlFlow::Continue(())
    }
}

/// Each item's centroid. One that is not in `order` is its own.
pub fn centroids(
    store: &Store,
    search: &Search,
    order: &[ItemId],
    progress: ProgressSpan,
) -> Result<Vec<ItemId>> {
    let items = (0..store.labels.rows.len()).map(ItemId::new);
    let mut turns = vec![0; items.len()];
    order.iter().zip(0..).for_each(|(&item, turn)| turns[item.index()] = turn);
    let best = items.clone().map(|_| Mutex::default()).collect();
    let state = State { store, search, turns, best };
    // At worst, all pairs of a round are held at once.
    let largest = (search.memory.free() / size_of::<Hit>()).isqrt().clamp(1, LARGEST_ROUND);

    let (mut centroids, mut done, mut size) = (Vec::new(), 0, FIRST_ROUND);
    while done < order.len() {
        let round = &order[done..order.len().min(done + size.min(largest))];
        // The centroids grow with the items, so a scan's work grows with their square.
        let power = if search.scans_all { 2 } else { 1 };
        let fraction = |items: usize| (items as f64 / order.len() as f64).powi(power);
        let progress = progress.begin(fraction(done), fraction(done + round.len()));
        state.offer_all(round, &centroids, progress)?;
        let alone = state.joined_and_alone(round).1.len();
        let new = state.new_centroids(round, progress.silent())?;
        // Those that were alone but became no centroid have met their relatives for nothing.
        let pairs_in_vain = (alone - new.len()) * alone / 2;
        let is_wasteful = search.scans_all && pairs_in_vain > round.len() * centroids.len();
        centroids.extend(new);
        done += round.len();
        let wanted = if is_wasteful { size / 2 } else { done.min(2 * size) };
        size = wanted.clamp(FIRST_ROUND, LARGEST_ROUND);
    }
    Ok(items.map(|item| state.centroid(item).unwrap_or(item)).collect())
}
