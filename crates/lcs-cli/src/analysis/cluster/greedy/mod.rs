//! Greedy centroid clustering, with the result of taking the items one at a time.
//!
//! The centroids are the one set of items in which no two reach the cutoff, and every other item
//! reaches an earlier one. Two ways lead to it. [`graph`] proposes the centroids, and then proves them
//! with a few large searches, which an index can serve. [`rounds`] needs no proposals and next to no
//! memory, and suits a scan with few centroids.

mod choices;
mod graph;
mod links;
mod rounds;

use crate::engine::{Engine, Planner};
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use choices::Choices;

/// Each item's centroid. One that is not in `order` is its own.
pub fn centroids(
    engine: &Engine,
    planner: Planner,
    cutoff: Cutoff,
    order: &[ItemId],
    progress: ProgressSpan,
) -> Result<Vec<ItemId>> {
    let choices = Choices::new(engine.store, order);
    if !graph::cluster(engine, planner, cutoff, order, &choices, progress)? {
        order.iter().for_each(|&item| choices.forget(item));
        rounds::cluster(engine.store, planner, cutoff, order, &choices, progress)?;
    }
    let items = (0..engine.labels.rows.len()).map(ItemId::new);
    Ok(items.map(|item| choices.centroid(item).unwrap_or(item)).collect())
}
