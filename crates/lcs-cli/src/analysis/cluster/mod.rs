//! Groups at a threshold. Both methods are exact.

mod clustering;
mod duplicates;
mod greedy;
mod order;
mod single;
mod turns;

pub use clustering::{Clustering, Method};
pub use order::Order;
#[cfg(feature = "cli")]
pub use order::sizes_in_ids;
pub use turns::{StoredPairs, Turns};

use crate::engine::{Engine, Hit};
use crate::metric::Cutoff;
use crate::model::clusters::Clusters;
use crate::model::error::{Error, Result};
use crate::model::ids::{ItemId, ItemSet};
use crate::model::labels::Pair;
use crate::model::selection::Selection;
use crate::resources::progress::ProgressSpan;
use duplicates::Duplicate;
use rayon::prelude::*;

/// Clusters all items of one set.
pub fn compute(
    engine: &Engine,
    selection: &Selection,
    method: Method,
    turns: Turns,
    progress: ProgressSpan,
) -> Result<Clusters> {
    let (planner, cutoff) = (engine.planner(selection), selection.cutoff(engine.labels.measure)?);
    without_duplicates(engine, selection, turns, progress, |turns| match method {
        Method::Greedy => greedy::centroids(engine, planner, cutoff, turns, progress),
        Method::Single => single::components(engine.store, planner, cutoff, turns.order, progress),
    })
}

/// The same from the stored `pairs` of `selection`, without a search.
pub fn compute_from_stored<E: From<Error>>(
    engine: &Engine,
    selection: &Selection,
    method: Method,
    turns: Turns,
    pairs: &mut StoredPairs<E>,
    progress: ProgressSpan,
) -> std::result::Result<Clusters, E> {
    without_duplicates(engine, selection, turns, progress, |turns| {
        let compared = ItemSet::of(turns.order);
        let counts =
            |hit: Hit| hit.a != hit.b && compared.contains(hit.a) && compared.contains(hit.b);
        let pairs = &mut |take: &mut dyn FnMut(Hit), progress: ProgressSpan| {
            pairs(
                &mut |hit| {
                    if counts(hit) {
                        take(hit)
                    }
                },
                progress,
            )
        };
        match method {
            Method::Greedy => {
                greedy::centroids_of_stored(engine.store, turns, pairs, engine.memory, progress)
            }
            Method::Single => single::components_of_stored(engine.store, pairs, progress),
        }
    })
}

/// Has `cluster` find an item that stands for each item's cluster. It is not given the duplicates,
/// which follow their first occurrences.
fn without_duplicates<E: From<Error>>(
    engine: &Engine,
    selection: &Selection,
    turns: Turns,
    progress: ProgressSpan,
    cluster: impl FnOnce(Turns) -> std::result::Result<Vec<ItemId>, E>,
) -> std::result::Result<Clusters, E> {
    if selection.top.is_some() {
        return Err(Error::Conflict { setting: "top", with: "clusters" }.into());
    }
    let cutoff = selection.cutoff(engine.labels.measure)?;
    let duplicates = match engine.planner(selection).treats_duplicates_alike() {
        true => duplicates::find(engine, cutoff, turns, progress)?,
        false => Vec::new(),
    };
    let mut is_compared = vec![true; turns.order.len()];
    duplicates.iter().for_each(|one| is_compared[one.item.index()] = !one.is_similar);
    let compared: Vec<ItemId> =
        turns.order.iter().copied().filter(|&item| is_compared[item.index()]).collect();
    let mut centroids = cluster(Turns { order: &compared, ..turns })?;
    for Duplicate { item, first, is_similar } in duplicates {
        if is_similar || centroids[first.index()] != first {
            centroids[item.index()] = centroids[first.index()];
        }
    }
    let mut clusters = Clusters::new(turns.order, &centroids);
    if turns.is_closed {
        clusters.retain(|items| items[0] < turns.fixed);
    }
    Ok(clusters)
}

/// Each item, as `a`, compared with its centroid, or with itself if it is in no cluster.
pub fn pairs_with_centroids(
    engine: &Engine,
    clusters: &Clusters,
    progress: ProgressSpan,
) -> Result<Vec<Pair>> {
    let no_cutoff = Cutoff::none(engine.labels.measure);
    let with_centroid = |item: usize| {
        let centroid = clusters.find_centroid(item).unwrap_or(item);
        if centroid == item {
            return Ok(engine.labels.own_pair(item));
        }
        let hit = engine.score_pair([item, centroid].map(ItemId::new), no_cutoff, progress)?;
        Ok(hit.expect("without a cutoff, every pair is a hit").to_pair(engine.store))
    };
    (0..engine.labels.rows.len()).into_par_iter().map(with_centroid).collect()
}

/// The same pairs for the items of `order`, which are in clusters, as far as aligning them needs: an
/// alignment gives its own score, but has to be told its strand.
pub fn pairs_to_align(
    engine: &Engine,
    clusters: &Clusters,
    order: &[ItemId],
    progress: ProgressSpan,
) -> Result<Vec<Pair>> {
    if engine.labels.has_strands() {
        let scored = pairs_with_centroids(engine, clusters, progress)?;
        return Ok(order.iter().map(|&item| scored[item.index()]).collect());
    }
    let unscored = |&a: &ItemId| {
        let b = ItemId::new(clusters.centroid_of(a.index()));
        Hit { a, b, score: 0, reverse: false }.to_pair(engine.store)
    };
    Ok(order.iter().map(unscored).collect())
}
