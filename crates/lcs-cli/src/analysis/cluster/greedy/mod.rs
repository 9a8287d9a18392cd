//! Greedy centroid clustering, with the result of taking the items one at a time.
//!
//! The centroids are the one set of items in which no two reach the cutoff, and every other item
//! reaches an earlier one. Three ways lead to it. [`graph`] proposes the centroids, and then proves
//! them with a few large searches, which an index can serve. [`rounds`] needs no proposals and next
//! to no memory, and suits a scan with few centroids. [`stored`] reads pairs that were listed before.
//!
//! Fixed centroids come before all else. An item that reaches one is no centroid, so the others can
//! be clustered as if they were alone.

mod choices;
mod graph;
mod links;
mod rivals;
mod rounds;
mod stored;

pub use stored::centroids as centroids_of_stored;

use super::turns::Turns;
use crate::engine::{Engine, Planner};
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use choices::Choices;

/// With fixed centroids, where the search of those ends on the progress bar, and where the
/// clustering of the other items does.
const FIXED_SEARCHED: f64 = 0.6;
const OTHERS_CLUSTERED: f64 = 0.9;

/// Each item's centroid. One that has no turn is its own.
pub fn centroids(
    engine: &Engine,
    planner: Planner,
    cutoff: Cutoff,
    turns: Turns,
    progress: ProgressSpan,
) -> Result<Vec<ItemId>> {
    let (store, (fixed, inputs)) = (engine.store, turns.order.split_at(turns.fixed));
    let choices = Choices::new(store, turns.order);
    let cluster = |order: &[ItemId], progress| -> Result {
        if !order.is_empty() && !graph::cluster(engine, planner, cutoff, order, &choices, progress)?
        {
            order.iter().for_each(|&item| choices.forget(item));
            rounds::cluster(store, planner, cutoff, order, &choices, progress)?;
        }
        Ok(())
    };
    if fixed.is_empty() {
        cluster(inputs, progress)?;
    } else if turns.is_closed {
        rivals::find_from_scratch(store, planner, cutoff, inputs, fixed, &choices, progress)?;
    } else {
        let searching = progress.between(0.0, FIXED_SEARCHED);
        rivals::find_from_scratch(store, planner, cutoff, inputs, fixed, &choices, searching)?;
        let (mut alone, joined): (Vec<ItemId>, Vec<ItemId>) =
            inputs.iter().partition(|&&item| choices.is_alone(item));
        cluster(&alone, progress.between(FIXED_SEARCHED, OTHERS_CLUSTERED))?;

        // A new centroid may be more similar to an item than its fixed one is.
        alone.retain(|&item| choices.is_alone(item));
        let cutoff = rivals::for_earlier_centroids(store, cutoff, inputs);
        let progress = progress.begin(OTHERS_CLUSTERED, 1.0);
        rivals::find_best(store, planner, cutoff, &joined, &alone, &choices, progress)?;
    }
    Ok(choices.into_centroids())
}
