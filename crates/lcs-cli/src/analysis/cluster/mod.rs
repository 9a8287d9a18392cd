//! Groups at a threshold. Both methods are exact, and keep no more than a few numbers an item.

mod greedy;
mod order;
mod single;

pub use order::Order;

use crate::engine::{Engine, Repeat, Scored};
use crate::model::block::Block;
use crate::model::clusters::Clusters;
use crate::model::error::{Error, Result};
use crate::model::labels::Pair;
use crate::model::selection::Selection;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;

/// How clusters form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Each item in turn joins the most similar of the centroids so far that it is selected with,
    /// and of equal ones the earliest. If there is none, it becomes a centroid. But a copy of an
    /// earlier sequence goes where that went, if it is selected with that centroid, and unless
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
    order: &[u32],
    progress: ProgressSpan,
) -> Result<Clusters> {
    if !engine.labels.is_symmetric() {
        return Err(Error::Conflict { setting: "clusters", with: "two sets" });
    }
    if selection.top.is_some() {
        return Err(Error::Conflict { setting: "top", with: "clusters" });
    }
    let scored = match method {
        Method::Greedy => Scored::WithCentroids,
        Method::Single => Scored::DistinctPairs,
    };
    let whole = Block::of_selection(selection, engine.labels);
    let (mut filter, progress) = engine.filter(selection, &whole, scored, progress)?;
    // A copy goes where the first of its kind goes, so it need not be compared with anything.
    let repeats = engine.repeats(order, &filter, progress)?;
    let mut is_compared = vec![true; order.len()];
    repeats.iter().for_each(|repeat| is_compared[repeat.item as usize] = !repeat.is_similar);
    let compared: Vec<u32> =
        order.iter().copied().filter(|&item| is_compared[item as usize]).collect();
    filter.keep_only(|item| is_compared[item as usize]);
    let mut centroids = match method {
        Method::Greedy => greedy::centroids(engine, &compared, &filter, progress)?,
        Method::Single => single::components(engine, &compared, &filter, progress)?,
    };
    for Repeat { item, first, is_similar } in repeats {
        if is_similar || centroids[first as usize] != first {
            centroids[item as usize] = centroids[first as usize];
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
    let with_centroid = |a: u32| match clusters.centroid_of(a as usize) as u32 {
        b if a == b => Ok(engine.labels.own_pair(a)),
        b => engine.compare(a, b, progress),
    };
    (0..engine.labels.rows.len() as u32).into_par_iter().map(with_centroid).collect()
}

/// The same pairs in this `order`, as far as aligning them needs: an alignment gives its own score,
/// but has to be told its strand.
pub fn pairs_to_align(
    engine: &Engine,
    clusters: &Clusters,
    order: &[u32],
    progress: ProgressSpan,
) -> Result<Vec<Pair>> {
    if engine.labels.has_strands() {
        let scored = pairs_with_centroids(engine, clusters, progress)?;
        return Ok(order.iter().map(|&item| scored[item as usize]).collect());
    }
    let unscored = |&item: &u32| Pair::unscored(item, clusters.centroid_of(item as usize) as u32);
    Ok(order.iter().map(unscored).collect())
}
