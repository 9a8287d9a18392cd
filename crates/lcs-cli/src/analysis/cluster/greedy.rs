//! Greedy centroid clustering, a round of items at a time, with the result of taking them singly.
//!
//! ```text
//! for each round:
//!     compare its items with the centroids so far
//!     compare those that joined none with each other, and settle in order which become centroids
//!     compare the rest with those new centroids, in case an earlier one is more similar
//! ```

use crate::engine::Engine;
use crate::model::labels::Pair;
use crate::resources::progress::Share;
use lcs_core::Threshold;
use std::cmp::Reverse;
use std::sync::Mutex;

/// The first round's size and the greatest. Rounds start small because most of the first items
/// have no centroid yet, and are compared with each other.
const ROUND: (usize, usize) = (512, 4096);

struct State<'a> {
    engine: &'a Engine<'a>,
    /// Each item's place in the order.
    places: Vec<u32>,
    /// Each item, as `a`, with the best centroid before it so far.
    best: Vec<Mutex<Option<Pair>>>,
}

impl State<'_> {
    fn place(&self, item: u32) -> u32 {
        self.places[item as usize]
    }

    fn centroid(&self, item: u32) -> Option<u32> {
        self.best[item as usize].lock().expect("no thread panics").map(|pair| pair.b)
    }

    /// Lets item `a` consider the centroid `b`.
    fn offer(&self, pair: Pair) {
        let merit = |pair: Pair| (self.engine.labels.similarity(pair), Reverse(self.place(pair.b)));
        let best = &mut *self.best[pair.a as usize].lock().expect("no thread panics");
        if self.place(pair.b) < self.place(pair.a)
            && best.is_none_or(|best| merit(pair) > merit(best))
        {
            *best = Some(pair);
        }
    }
}

/// Each item's centroid.
pub fn centroids(engine: &Engine, order: &[u32], threshold: Threshold, share: Share) -> Vec<u32> {
    let mut places = vec![0; order.len()];
    order.iter().zip(0..).for_each(|(&item, place)| places[item as usize] = place);
    let state = State { engine, places, best: order.iter().map(|_| Mutex::default()).collect() };
    let offer_all = |pairs: &[Pair]| {
        pairs.iter().for_each(|&pair| state.offer(pair));
        true
    };
    // At worst, all pairs of a round are held at once.
    let most = (engine.memory.free() / size_of::<Pair>()).isqrt().clamp(1, ROUND.1);

    let (mut centroids, mut done) = (Vec::new(), 0);
    while done < order.len() {
        let round = &order[done..order.len().min(done + done.max(ROUND.0).min(most))];
        // The centroids grow with the items, so the work grows with their square.
        let fraction = |items: usize| (items as f64 / order.len() as f64).powi(2);
        let share = share.begin(fraction(done), fraction(done + round.len()));
        engine.similar_between((round.to_vec(), centroids.clone()), threshold, share, offer_all);

        let (joined, candidates): (Vec<u32>, Vec<u32>) =
            round.iter().partition(|&&item| state.centroid(item).is_some());
        let links = Mutex::new(Vec::new());
        engine.similar_within(candidates.clone(), threshold, Share::NONE, |pairs: &[Pair]| {
            let later_first = |&pair: &Pair| {
                if state.place(pair.a) < state.place(pair.b) {
                    Pair { a: pair.b, b: pair.a, ..pair }
                } else {
                    pair
                }
            };
            links.lock().expect("no thread panics").extend(pairs.iter().map(later_first));
            true
        });
        let mut links = links.into_inner().expect("no thread panics");
        // In this order, whether `b` is a centroid is settled before any `a` asks.
        links.sort_unstable_by_key(|link| state.place(link.a));
        links
            .into_iter()
            .filter(|link| state.centroid(link.b).is_none())
            .for_each(|link| state.offer(link));

        let new: Vec<u32> =
            candidates.into_iter().filter(|&item| state.centroid(item).is_none()).collect();
        engine.similar_between((joined, new.clone()), threshold, Share::NONE, offer_all);
        centroids.extend(new);
        done += round.len();
    }
    (0..order.len() as u32).map(|item| state.centroid(item).unwrap_or(item)).collect()
}
