//! The result of clustering.

use super::ids::ItemId;

/// A division of items into clusters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clusters {
    /// Each cluster's items in the order that they were taken, so its centroid first.
    members: Vec<Vec<usize>>,
    cluster_of: Vec<u32>,
}

impl Clusters {
    /// `order` lists all items, and `representatives` has for each item one that stands for its
    /// cluster.
    pub(crate) fn new(order: &[ItemId], representatives: &[ItemId]) -> Self {
        let (mut members, mut numbers) = (Vec::new(), vec![None; order.len()]);
        let mut cluster_of = vec![0; order.len()];
        for item in order.iter().map(|&item| item.index()) {
            let number = *numbers[representatives[item].index()].get_or_insert_with(|| {
                members.push(Vec::new());
                members.len() - 1
            });
            members[number].push(item);
            cluster_of[item] = number as u32;
        }
        Self { members, cluster_of }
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
