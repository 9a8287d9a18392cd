//! Groups at a threshold. Both methods are exact.

mod duplicates;
mod greedy;
mod order;
mod single;

pub use order::Order;

use crate::engine::{Engine, Hit};
use crate::metric::Cutoff;
use crate::model::clusters::Clusters;
use crate::model::error::{Error, Result};
use crate::model::ids::ItemId;
use crate::model::labels::Pair;
use crate::model::selection::Selection;
use crate::resources::progress::ProgressSpan;
use duplicates::Duplicate;
use rayon::prelude::*;

/// How clusters form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Each item in turn joins the most similar of the centroids so far that it is selected with,
    /// and of equal ones the earliest. If there is none, it becomes a centroid. But a duplicate
    /// joins the cluster of its first occurrence, if it is selected with that centroid, and unless
    /// [`Selection::among`] tells them apart.
    #[default]
    Greedy,
    /// The connected components of the selected pairs. Each one's first item is its centroid.
    Single,
}

impl Method {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Greedy => "greedy",
            Self::Single => "single",
        }
    }
}

/// Clusters all items, which are taken in this `order`.
pub fn compute(
    engine: &Engine,
    selection: &Selection,
    method: Method,
    order: &[ItemId],
    progress: ProgressSpan,
) -> Result<Clusters> {
    if !engine.labels.is_symmetric() {
        return Err(Error::Conflict { setting: "clusters", with: "two sets" });
    }
    if selection.top.is_some() {
        return Err(Error::Conflict { setting: "top", with: "clusters" });
    }
    let (planner, cutoff) = (engine.planner(selection), selection.cutoff(engine.labels.measure)?);
    let duplicates = match planner.treats_duplicates_alike() {
        true => duplicates::find(engine, cutoff, order, progress)?,
        false => Vec::new(),
    };
    let mut is_compared = vec![true; order.len()];
    duplicates.iter().for_each(|one| is_compared[one.item.index()] = !one.is_similar);
    let compared: Vec<ItemId> =
        order.iter().copied().filter(|&item| is_compared[item.index()]).collect();
    let mut centroids = match method {
        Method::Greedy => greedy::centroids(engine, planner, cutoff, &compared, progress)?,
        Method::Single => single::components(engine.store, planner, cutoff, &compared, progress)?,
    };
    for Duplicate { item, first, is_similar } in duplicates {
        if is_similar || centroids[first.index()] != first {
            centroids[item.index()] = centroids[first.index()];
        }
    }
    Ok(Clusters::new(order, &centroids))
}

/// Each item, as `a`, compared with its centroid.
pub fn pairs_with_centroids(
    engine: &Engine,
    clusters: &Clusters,
    progress: ProgressSpan,
) -> Result<Vec<Pair>> {
    let no_cutoff = Cutoff::none(engine.labels.measure);
    let with_centroid = |item: usize| {
        let centroid = clusters.centroid_of(item);
        if centroid == item {
            return Ok(engine.labels.own_pair(item));
        }
        let hit = engine.score_pair([item, centroid].map(ItemId::new), no_cutoff, progress)?;
        Ok(hit.expect("without a cutoff, every pair is a hit").to_pair(engine.store))
    };
    (0..engine.labels.rows.len()).into_par_iter().map(with_centroid).collect()
}

/// The same pairs in this `order`, as far as aligning them needs: an alignment gives its own score,
/// but has to be told its strand.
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
