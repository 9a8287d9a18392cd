//! The result of clustering.

use super::ids::ItemId;

/// In place of the cluster of an item that is in none.
const NO_CLUSTER: u32 = u32::MAX;

/// A division of items into clusters. Only a [closed](crate::Clustering::closed) clustering can
/// leave an item out.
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

    /// Leaves out the clusters whose items fail `keep`, and numbers the rest anew.
    pub(crate) fn retain(&mut self, keep: impl Fn(&[usize]) -> bool) {
        self.members.retain(|items| keep(items));
        self.cluster_of.fill(NO_CLUSTER);
        for (items, number) in self.members.iter().zip(0..) {
            items.iter().for_each(|&item| self.cluster_of[item] = number);
        }
    }

    /// The items of each cluster, with its centroid first. Both come in the order taken.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[usize]> + Clone {
        self.members.iter().map(Vec::as_slice)
    }

    /// The place of an item's cluster in [`iter`](Self::iter).
    ///
    /// # Panics
    ///
    /// There is no such item, or it is in no cluster.
    pub fn cluster_of(&self, item: usize) -> usize {
        assert!(self.cluster_of[item] != NO_CLUSTER, "item {item} is in no cluster");
        self.cluster_of[item] as usize
    }

    /// The centroid of an item's cluster.
    ///
    /// # Panics
    ///
    /// There is no such item, or it is in no cluster.
    pub fn centroid_of(&self, item: usize) -> usize {
        self.members[self.cluster_of(item)][0]
    }

    /// The same, unless the item is in no cluster.
    pub fn find_centroid(&self, item: usize) -> Option<usize> {
        Some(self.members.get(*self.cluster_of.get(item)? as usize)?[0])
    }
}
