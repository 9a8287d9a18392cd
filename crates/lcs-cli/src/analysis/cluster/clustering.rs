//! How a caller asks for clusters.

use super::order::{Order, pooled_sizes, sizes_in_ids};
use crate::model::dataset::Dataset;
use crate::model::error::{Error, Result};
use crate::model::ids::ItemId;
use crate::model::monitor::Monitor;

/// How clusters form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Each item in turn joins the most similar of the centroids so far that it is selected with,
    /// and of equal ones the earliest. If there is none, it becomes a centroid. But a duplicate
    /// joins the cluster of its first occurrence, if it is selected with that centroid, and unless
    /// [`Selection::among`](crate::Selection::among) tells them apart.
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

/// How to cluster, for [`Comparison::clusters_by`](crate::Comparison::clusters_by).
///
/// ```
/// let by_abundance = lcs_cli::Clustering::new().order(lcs_cli::Order::Size).sizes([90, 4, 700]);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Clustering {
    pub(crate) method: Method,
    pub(crate) order: Order,
    pub(crate) fixed: usize,
    pub(crate) is_closed: bool,
    pub(crate) sizes: Option<Vec<u64>>,
}

impl Clustering {
    /// Greedy clustering, with the longest first.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how clusters form.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the order in which the items are taken, after any fixed centroids.
    pub fn order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// Makes the first `count` items centroids, for the greedy method. They come before all others
    /// in their own order, and never join each other.
    pub fn fixed(self, count: usize) -> Self {
        Self { fixed: count, ..self }
    }

    /// With [`fixed`](Self::fixed) centroids, lets no other item become one. An item that joins
    /// none is then in no cluster.
    pub fn closed(self, is_closed: bool) -> Self {
        Self { is_closed, ..self }
    }

    /// Gives [`Order::Size`] the abundance of each item after the fixed ones. Equal sequences are
    /// taken by the sum of theirs.
    pub fn sizes(self, sizes: impl IntoIterator<Item = u64>) -> Self {
        Self { sizes: Some(sizes.into_iter().collect()), ..self }
    }

    /// Refuses what does not go together, and otherwise gives all items in their order.
    pub(crate) fn order_of(&self, dataset: &Dataset, monitor: &dyn Monitor) -> Result<Vec<ItemId>> {
        let (items, fixed) = (&dataset.labels.rows, self.fixed);
        let conflict = |setting, with| Err(Error::Conflict { setting, with });
        if !dataset.labels.is_symmetric() {
            return conflict("clusters", "two sets");
        } else if fixed > items.len() {
            return conflict("fixed", "fewer items than that");
        } else if fixed > 0 && self.method != Method::Greedy {
            return conflict("fixed", "single linkage");
        } else if fixed == 0 && self.is_closed {
            return conflict("closed", "a clustering that has no fixed centroids");
        } else if self.sizes.as_ref().is_some_and(|sizes| sizes.len() != items.len() - fixed) {
            return conflict("sizes", "a different number of sequences; give one size for each");
        }
        Ok(self.order.of(items, fixed, || match &self.sizes {
            Some(sizes) => pooled_sizes(&dataset.sequences[fixed..], sizes),
            None => sizes_in_ids(&items[fixed..], monitor),
        }))
    }
}
