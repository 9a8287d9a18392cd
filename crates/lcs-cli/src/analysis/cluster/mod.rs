//! Groups at a threshold. Both methods are exact, and keep no more than a few numbers an item.

mod greedy;
mod order;
mod single;

pub use order::Order;

use crate::engine::{Engine, Repeat, Scored};
use crate::model::block::Block;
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

/// A division of items into clusters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clusters {
    /// Each cluster's items in the order that they were taken, so its centroid first.
    members: Vec<Vec<usize>>,
    cluster_of: Vec<u32>,
}

impl Clusters {
    /// `order` lists all items.
    pub(crate) fn compute(
        engine: &Engine,
        selection: &Selection,
        method: Method,
        order: &[u32],
        progress: ProgressSpan,
    ) -> Result<Self> {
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
        let (mut members, mut numbers) = (Vec::new(), vec![None; order.len()]);
        let mut cluster_of = vec![0; order.len()];
        for item in order.iter().map(|&item| item as usize) {
            let number = *numbers[centroids[item] as usize].get_or_insert_with(|| {
                members.push(Vec::new());
                members.len() - 1
            });
            members[number].push(item);
            cluster_of[item] = number as u32;
        }
        Ok(Self { members, cluster_of })
    }

    /// Each item, as `a`, compared with its centroid.
    pub(crate) fn pairs(&self, engine: &Engine, progress: ProgressSpan) -> Result<Vec<Pair>> {
        let with_centroid = |a: u32| match self.centroid_of(a as usize) as u32 {
            b if a == b => Ok(engine.labels.own_pair(a)),
            b => engine.compare(a, b, progress),
        };
        (0..self.cluster_of.len() as u32).into_par_iter().map(with_centroid).collect()
    }

    /// The items of each cluster, with its centroid first. Both come in the order taken.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[usize]> {
        self.members.iter().map(Vec::as_slice)
    }

    /// The place of an item's cluster in [`iter`](Self::iter).
    ///
    /// # Panics
    ///
    /// There is no such item.
    pub fn cluster_of(&self, item: usize) -> usize {
        self.cluster_of[item] as usize
    }

    /// The centroid of an item's cluster.
    ///
    /// # Panics
    ///
    /// There is no such item.
    pub fn centroid_of(&self, item: usize) -> usize {
        self.members[self.cluster_of(item)][0]
    }
}
