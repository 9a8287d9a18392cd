//! Greedy centroid clustering, a round of items at a time, with the result of taking them singly.
//!
//! ```text
//! for each round:
//!     compare its items with the centroids so far
//!     compare those that joined none with each other, and settle in order which become centroids
//!     compare the rest with those new centroids, in case an earlier one is more similar
//! ```

use crate::engine::{Engine, Filter};
use crate::model::error::Result;
use crate::model::labels::Pair;
use crate::resources::progress::Share;
use std::cmp::Reverse;
use std::ops::ControlFlow;
use std::sync::Mutex;

/// Rounds start small, as most of the first items have no centroid yet and meet each other.
const FIRST_ROUND: usize = 512;

/// They double up to this size, at which indexing the centroids anew is a small part of a round.
const LARGEST_ROUND: usize = 4096;

struct State<'a> {
    engine: &'a Engine<'a>,
    filter: &'a Filter,
    /// When each item is taken.
    turns: Vec<u32>,
    /// Each item, as `a`, with the best centroid before it so far.
    best: Vec<Mutex<Option<Pair>>>,
}

impl State<'_> {
    fn turn(&self, item: u32) -> u32 {
        self.turns[item as usize]
    }

    fn centroid(&self, item: u32) -> Option<u32> {
        self.best[item as usize].lock().expect("no thread panics").map(|pair| pair.b)
    }

    /// Lets item `a` consider the centroid `b`.
    fn offer(&self, pair: Pair) {
        let merit = |pair: Pair| (self.engine.labels.similarity(pair), Reverse(self.turn(pair.b)));
        let best = &mut *self.best[pair.a as usize].lock().expect("no thread panics");
        if self.turn(pair.b) < self.turn(pair.a)
            && best.is_none_or(|best| merit(pair) > merit(best))
        {
            *best = Some(pair);
        }
    }

    /// Lets each of `items` consider each of `centroids`.
    fn offer_all(&self, items: &[u32], centroids: &[u32], share: Share) -> Result {
        let receiver = |pairs: &[Pair]| {
            pairs.iter().for_each(|&pair| self.offer(pair));
            ControlFlow::Continue(())
        };
        self.engine.similar_between(
            items.to_vec(),
            centroids.to_vec(),
            self.filter,
            share,
            receiver,
        )
    }

    /// Of `items` that have joined no earlier centroid, those that become centroids themselves.
    fn settle(&self, mut items: Vec<u32>, share: Share) -> Result<Vec<u32>> {
        let links = Mutex::new(Vec::new());
        let later_first = |&pair: &Pair| {
            if self.turn(pair.a) < self.turn(pair.b) { pair.swapped() } else { pair }
        };
        self.engine.similar_within(items.clone(), self.filter, share, |pairs: &[Pair]| {
            links.lock().expect("no thread panics").extend(pairs.iter().map(later_first));
            ControlFlow::Continue(())
        })?;
        let mut links = links.into_inner().expect("no thread panics");
        // In this order, whether `b` is a centroid is settled before any `a` asks.
        links.sort_unstable_by_key(|link| self.turn(link.a));
        for link in links.into_iter().filter(|link| self.centroid(link.b).is_none()) {
            self.offer(link);
        }
        items.retain(|&item| self.centroid(item).is_none());
        Ok(items)
    }
}

/// Each item's centroid.
pub fn centroids(
    engine: &Engine,
    order: &[u32],
    filter: &Filter,
    share: Share,
) -> Result<Vec<u32>> {
    let mut turns = vec![0; order.len()];
    order.iter().zip(0..).for_each(|(&item, turn)| turns[item as usize] = turn);
    let best = order.iter().map(|_| Mutex::default()).collect();
    let state = State { engine, filter, turns, best };
    // At worst, all pairs of a round are held at once.
    let largest = (engine.memory.free() / size_of::<Pair>()).isqrt().clamp(1, LARGEST_ROUND);

    let (mut centroids, mut done) = (Vec::new(), 0);
    while done < order.len() {
        let round = &order[done..order.len().min(done + done.max(FIRST_ROUND).min(largest))];
        // The centroids grow with the items, so the work grows with their square.
        let fraction = |items: usize| (items as f64 / order.len() as f64).powi(2);
        let share = share.begin(fraction(done), fraction(done + round.len()));
        state.offer_all(round, &centroids, share)?;
        let (joined, alone): (Vec<u32>, _) =
            round.iter().partition(|&&item| state.centroid(item).is_some());
        let new = state.settle(alone, share.unseen())?;
        state.offer_all(&joined, &new, share.unseen())?;
        centroids.extend(new);
        done += round.len();
    }
    Ok((0..order.len() as u32).map(|item| state.centroid(item).unwrap_or(item)).collect())
}
