//! Greedy centroid clustering, a round of items at a time, with the result of taking them singly.
//!
//! ```text
//! for each round:
//!     compare its items with the centroids so far
//!     a few times, if the filter has few candidates:
//!         make centroids of those that joined none and have no candidate before them
//!         compare the rest with these
//!     compare those still alone with each other, and settle in order which become centroids
//!     compare the rest with those new centroids, in case an earlier one is more similar
//! ```

use crate::engine::{Engine, Filter};
use crate::model::error::Result;
use crate::model::labels::Pair;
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
    fn offer_all(&self, items: &[u32], centroids: &[u32], progress: ProgressSpan) -> Result {
        let receiver = |pairs: &[Pair]| {
            pairs.iter().for_each(|&pair| self.offer(pair));
            ControlFlow::Continue(())
        };
        self.engine.similar_between(
            items.to_vec(),
            centroids.to_vec(),
            self.filter,
            progress,
            receiver,
        )
    }

    /// Divides `items` into those that have joined a centroid, and those that are alone.
    fn joined_and_alone(&self, items: &[u32]) -> (Vec<u32>, Vec<u32>) {
        items.iter().partition(|&&item| self.centroid(item).is_some())
    }

    /// The centroids of a `round`, in no order, once it has met all earlier ones.
    fn new_centroids(&self, round: &[u32], progress: ProgressSpan) -> Result<Vec<u32>> {
        let (mut centroids, mut others) = (Vec::new(), round.to_vec());
        for _ in 0..WAVES {
            let wave = self.engine.unpreceded(&self.joined_and_alone(&others).1, self.filter);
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
    fn settle(&self, mut items: Vec<u32>, progress: ProgressSpan) -> Result<Vec<u32>> {
        let links = Mutex::new(Vec::new());
        let later_first = |&pair: &Pair| {
            if self.turn(pair.a) < self.turn(pair.b) { pair.swapped() } else { pair }
        };
        self.engine.similar_within(items.clone(), self.filter, progress, |pairs: &[Pair]| {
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

/// Each item's centroid. One that is not in `order` is its own.
pub fn centroids(
    engine: &Engine,
    order: &[u32],
    filter: &Filter,
    progress: ProgressSpan,
) -> Result<Vec<u32>> {
    let items = 0..engine.labels.rows.len() as u32;
    let mut turns = vec![0; items.len()];
    order.iter().zip(0..).for_each(|(&item, turn)| turns[item as usize] = turn);
    let best = items.clone().map(|_| Mutex::default()).collect();
    let state = State { engine, filter, turns, best };
    // At worst, all pairs of a round are held at once.
    let largest = (filter.memory.free() / size_of::<Pair>()).isqrt().clamp(1, LARGEST_ROUND);

    let (mut centroids, mut done, mut size) = (Vec::new(), 0, FIRST_ROUND);
    while done < order.len() {
        let round = &order[done..order.len().min(done + size.min(largest))];
        // The centroids grow with the items, so a scan's work grows with their square.
        let power = if filter.scans_all() { 2 } else { 1 };
        let fraction = |items: usize| (items as f64 / order.len() as f64).powi(power);
        let progress = progress.begin(fraction(done), fraction(done + round.len()));
        state.offer_all(round, &centroids, progress)?;
        let alone = state.joined_and_alone(round).1.len();
        let new = state.new_centroids(round, progress.silent())?;
        // Those that were alone but became no centroid have met their relatives for nothing.
        let pairs_in_vain = (alone - new.len()) * alone / 2;
        let is_wasteful = filter.scans_all() && pairs_in_vain > round.len() * centroids.len();
        centroids.extend(new);
        done += round.len();
        let wanted = if is_wasteful { size / 2 } else { done.min(2 * size) };
        size = wanted.clamp(FIRST_ROUND, LARGEST_ROUND);
    }
    Ok(items.map(|item| state.centroid(item).unwrap_or(item)).collect())
}
