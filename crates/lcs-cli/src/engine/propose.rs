//! Proposes, in about linear time, which items of a greedy clustering will join an earlier one.
//!
//! It is greedy clustering with a heuristic: an item is compared only with the few earlier *heads*
//! that its sketch points to, and becomes a head if it reaches none. The result depends on how the
//! threads interleave. Each hit reaches the cutoff, but is scored only on the likelier strand, and a
//! head may have a partner that was missed.

use super::candidates::{Guess, Sketches};
use super::job::Hit;
use super::run::{Heuristics, Planner};
use super::store::Distinct;
use super::verify::{Meter, PairScorer, Scored};
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use crate::resources::queue::Queue;
use crate::resources::tally::Phase;
use std::ops::ControlFlow;

/// An item becomes a head once this many guesses have failed.
const MOST_GUESSES: usize = 8;

/// Items that threads take at the same time cannot join each other, so each takes only a few.
const ITEMS_PER_TASK: usize = 8;

/// The sketches take at most the free memory over this number.
const SKETCHES_ONE_IN: usize = 4;

/// Whether most of these `items` can be sketched.
pub fn can_propose(planner: Planner, items: &[ItemId]) -> bool {
    let store = planner.verifier.store;
    let least = Sketches::least_length(store.alphabet());
    planner.heuristics != Heuristics::Never
        && store.compares_residues()
        && planner.treats_duplicates_alike()
        && 2 * items.iter().filter(|&&item| store.length(item) >= least).count() > items.len()
}

/// Calls `found`, on any thread, with a hit for each of `items` that does not become a head. Its `a`
/// is that item, and its `b` a head before it.
pub fn propose(
    planner: Planner,
    items: &[ItemId],
    cutoff: Cutoff,
    found: impl Fn(Hit) + Sync,
    progress: ProgressSpan,
) -> Result {
    let (verifier, store) = (planner.verifier, planner.verifier.store);
    let sketches = Sketches::new(store, items.len(), planner.memory.free() / SKETCHES_ONE_IN)?;
    let on_one_thread = |queue: &Queue| {
        let meter = Meter::new(progress.silent());
        let (mut scorer, mut sketch) = (PairScorer::new(verifier, &meter), Vec::new());
        while let Some(places) = queue.next_task().filter(|_| !progress.is_cancelled()) {
            progress.advance(places.len() as f64 / items.len() as f64);
            for place in places {
                let a = items[place];
                sketches.sketch(a, &mut sketch);
                let hit_with = |Guess { number, reverse }| {
                    let b = items[number];
                    let least_score = cutoff.least_score(store.length(a), store.length(b))?;
                    let pair = [place, number].map(|at| Distinct {
                        items: &items[at..=at],
                        codes: store.bytes(items[at]),
                    });
                    let only_this_strand =
                        [false, true].map(|strand| if strand == reverse { 0 } else { u32::MAX });
                    let Scored { score, reverse } =
                        scorer.score(pair, least_score, only_this_strand)?;
                    Some(Hit { a, b, score, reverse })
                };
                let guesses = sketches.guesses(&sketch).filter(|guess| guess.number < place);
                match guesses.take(MOST_GUESSES).find_map(hit_with) {
                    Some(hit) => found(hit),
                    None => sketches.enter(&sketch, place),
                }
            }
        }
        ControlFlow::Continue(())
    };
    let queue = Queue::new(items.len(), ITEMS_PER_TASK);
    progress.tally().time(Phase::Proposing, || queue.on_every_thread(on_one_thread));
    progress.check()
}
