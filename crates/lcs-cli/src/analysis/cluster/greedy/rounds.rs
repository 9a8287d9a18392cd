//! Greedy clustering, a round of items at a time.
//!
//! ```text
//! for each round:
//!     compare its items with the centroids so far
//!     compare those still alone with each other, and settle in order which become centroids
//!     compare the rest with those new centroids, in case an earlier one is more similar
//! ```

use super::choices::Choices;
use super::links::Links;
use crate::engine::candidates::Scope;
use crate::engine::{Goal, PairSet, Planner, Store};
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;

/// Rounds start small, as most of the first items have no centroid yet and meet each other.
const FIRST_ROUND: usize = 512;

/// They double up to this size, at which indexing the centroids anew is a small part of a round.
/// They halve again where relatives come together, and so meet each other in vain.
const LARGEST_ROUND: usize = 4096;

/// Gives each item of `order` its centroid in `choices`.
pub fn cluster(
    store: &Store,
    planner: Planner,
    cutoff: Cutoff,
    order: &[ItemId],
    choices: &Choices,
    progress: ProgressSpan,
) -> Result {
    let scope = Scope::within(store, order);
    let plan = planner.plan(&scope, cutoff, Goal::AllPairs, progress)?;
    let (search, progress) = planner.search(plan, &scope, None, progress)?;
    // At worst, all pairs of a round are held at once.
    let largest = (2 * search.memory.free() / Links::BYTES_EACH).isqrt().clamp(1, LARGEST_ROUND);

    let (mut centroids, mut done, mut size) = (Vec::new(), 0, FIRST_ROUND);
    while done < order.len() {
        let round = &order[done..order.len().min(done + size.min(largest))];
        // The centroids grow with the items, so a scan's work grows with their square.
        let power = if search.scans_all { 2 } else { 1 };
        let fraction = |items: usize| (items as f64 / order.len() as f64).powi(power);
        let progress = progress.begin(fraction(done), fraction(done + round.len()));
        search.run(PairSet::Between { rows: round, columns: &centroids }, choices, progress)?;

        let (alone, joined): (Vec<_>, Vec<_>) =
            round.iter().partition(|&&item| choices.is_alone(item));
        let links = Links::new(Vec::new(), usize::MAX);
        search.run(PairSet::Within(&alone), &links, progress.silent())?;
        choices.settle(&mut links.into_hits().expect("it has no limit"));
        let new: Vec<ItemId> =
            alone.iter().copied().filter(|&item| choices.is_alone(item)).collect();
        search.run(
            PairSet::Between { rows: &joined, columns: &new },
            choices,
            progress.silent(),
        )?;

        // Those that were alone but became no centroid have met their relatives for nothing.
        let pairs_in_vain = (alone.len() - new.len()) * alone.len() / 2;
        let is_wasteful = search.scans_all && pairs_in_vain > round.len() * centroids.len();
        centroids.extend(new);
        done += round.len();
        let wanted = if is_wasteful { size / 2 } else { done.min(2 * size) };
        size = wanted.clamp(FIRST_ROUND, LARGEST_ROUND);
    }
    Ok(())
}
