//! A van Emde Boas tree: every operation is O(log log n), in O(n) space.
//!
//! A node splits a key into a cluster number and an offset, each of about half its bits. It keeps
//! its minimum outside the clusters, so each operation recurses in earnest only once. The
//! recursion ends in 64-bit words.

use super::set::OrderedSet;

const LEAF_BITS: u32 = 6;

enum Node {
    Leaf(u64),
    Branch(Box<Branch>),
}

struct Branch {
    /// The least and the greatest key. Only the greatest is also in a cluster.
    ends: Option<(u32, u32)>,
    offset_bits: u32,
    /// The numbers of the clusters that hold a key.
    summary: Node,
    clusters: Vec<Node>,
}

impl Node {
    /// An empty node for the keys up to `greatest`.
    fn new(greatest: u32) -> Self {
        let bits = u32::BITS - greatest.leading_zeros();
        if bits <= LEAF_BITS {
            return Self::Leaf(0);
        }
        // A multiple of the leaf size, so that no leaf is left partly unused.
        let offset_bits = (bits / 2).next_multiple_of(LEAF_BITS);
        let last = greatest >> offset_bits;
        let clusters = (0..=last).map(|_| Self::new((1 << offset_bits) - 1)).collect();
        Self::Branch(Box::new(Branch {
            ends: None,
            offset_bits,
            summary: Self::new(last),
            clusters,
        }))
    }

    #[inline]
    fn ends(&self) -> Option<(u32, u32)> {
        match self {
            Self::Leaf(0) => None,
            Self::Leaf(word) => Some((word.trailing_zeros(), word.ilog2())),
            Self::Branch(branch) => branch.ends,
        }
    }

    #[inline]
    fn succ(&self, x: u32) -> Option<u32> {
        match self {
            Self::Leaf(word) => Self::Leaf(word & (!1 << x)).ends().map(|(min, _)| min),
            Self::Branch(branch) => branch.succ(x),
        }
    }

    #[inline]
    fn pred(&self, x: u32) -> Option<u32> {
        match self {
            Self::Leaf(word) => (word & ((1 << x) - 1)).checked_ilog2(),
            Self::Branch(branch) => branch.pred(x),
        }
    }

    /// Adds a key that is not a member.
    #[inline]
    fn insert(&mut self, x: u32) {
        match self {
            Self::Leaf(word) => *word |= 1 << x,
            Self::Branch(branch) => branch.insert(x),
        }
    }

    /// Removes a key that is a member.
    #[inline]
    fn delete(&mut self, x: u32) {
        match self {
            Self::Leaf(word) => *word &= !(1 << x),
            Self::Branch(branch) => branch.delete(x),
        }
    }

    /// Removes every key, visiting only the clusters in use.
    fn clear(&mut self) {
        match self {
            Self::Leaf(word) => *word = 0,
            Self::Branch(branch) => {
                while let Some((cluster, _)) = branch.summary.ends() {
                    branch.clusters[cluster as usize].clear();
                    branch.summary.delete(cluster);
                }
                branch.ends = None;
            }
        }
    }
}

impl Branch {
    fn split(&self, x: u32) -> (u32, u32) {
        (x >> self.offset_bits, x & ((1 << self.offset_bits) - 1))
    }

    fn join(&self, cluster: u32, offset: u32) -> u32 {
        cluster << self.offset_bits | offset
    }

    /// The least and the greatest key of a cluster.
    fn cluster_ends(&self, cluster: u32) -> Option<(u32, u32)> {
        let (min, max) = self.clusters[cluster as usize].ends()?;
        Some((self.join(cluster, min), self.join(cluster, max)))
    }

    fn succ(&self, x: u32) -> Option<u32> {
        let (min, max) = self.ends?;
        if x < min || x >= max {
            return (x < min).then_some(min);
        }
        let (cluster, offset) = self.split(x);
        // This call descends only if it is going to succeed.
        match self.clusters[cluster as usize].succ(offset) {
            Some(offset) => Some(self.join(cluster, offset)),
            None => Some(self.cluster_ends(self.summary.succ(cluster)?)?.0),
        }
    }

    fn pred(&self, x: u32) -> Option<u32> {
        let (min, max) = self.ends?;
        if x > max || x <= min {
            return (x > max).then_some(max);
        }
        let (cluster, offset) = self.split(x);
        match self.clusters[cluster as usize].pred(offset) {
            Some(offset) => Some(self.join(cluster, offset)),
            None => match self.summary.pred(cluster) {
                Some(cluster) => Some(self.cluster_ends(cluster)?.1),
                None => Some(min),
            },
        }
    }

    fn insert(&mut self, x: u32) {
        let Some((min, max)) = self.ends else {
            self.ends = Some((x, x));
            return;
        };
        self.ends = Some((min.min(x), max.max(x)));
        let (cluster, offset) = self.split(x.max(min));
        if self.clusters[cluster as usize].ends().is_none() {
            self.summary.insert(cluster);
        }
        self.clusters[cluster as usize].insert(offset);
    }

    fn delete(&mut self, mut x: u32) {
        let Some((mut min, mut max)) = self.ends else { return };
        if x == min {
            // The next key leaves its cluster to become the minimum.
            let first = self.summary.ends().and_then(|(first, _)| self.cluster_ends(first));
            let Some((next, _)) = first else {
                self.ends = None;
                return;
            };
            (min, x) = (next, next);
        }
        let (cluster, offset) = self.split(x);
        self.clusters[cluster as usize].delete(offset);
        if self.clusters[cluster as usize].ends().is_none() {
            self.summary.delete(cluster);
        }
        if x == max {
            let last = self.summary.ends().and_then(|(_, last)| self.cluster_ends(last));
            max = last.map_or(min, |(_, max)| max);
        }
        self.ends = Some((min, max));
    }
}

pub(super) struct VebTree {
    root: Node,
    greatest: u32,
    size: usize,
}

impl Default for VebTree {
    fn default() -> Self {
        Self { root: Node::new(0), greatest: 0, size: 0 }
    }
}

impl OrderedSet for VebTree {
    fn reset(&mut self, n: u32) {
        if n > self.greatest {
            (self.root, self.greatest) = (Node::new(n), n);
        }
        self.root.clear();
        self.size = 0;
    }

    fn size(&self) -> usize {
        self.size
    }

    #[inline]
    fn succ(&mut self, x: u32) -> u32 {
        self.root.succ(x).unwrap_or(0)
    }

    #[inline]
    fn pred(&self, x: u32) -> u32 {
        self.root.pred(x).unwrap_or(0)
    }

    #[inline]
    fn append(&mut self, j: u32) {
        self.root.insert(j);
        self.size += 1;
    }

    #[inline]
    fn replace(&mut self, k: u32, j: u32) {
        self.root.delete(k);
        self.root.insert(j);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn equals_btree_set_under_inserts_and_deletes() {
        let mut rng = fastrand::Rng::with_seed(3);
        for greatest in [1, 63, 64, 127, 4095, 4096, 70_000, (1 << 24) + 5] {
            let (mut node, mut model) = (Node::new(greatest), BTreeSet::new());
            for step in 0..6000 {
                // Keys at every scale, so that clusters fill up as well as empty.
                let x = rng.u32(..=greatest) >> rng.u32(..20);
                let member = model.range(x..).next().copied();
                match member {
                    Some(member) if member == x || rng.u32(..6000) < step => {
                        model.remove(&member);
                        node.delete(member);
                    }
                    _ => {
                        model.insert(x);
                        node.insert(x);
                    }
                }
                let x = rng.u32(..=greatest) >> rng.u32(..20);
                assert_eq!(node.succ(x), model.range(x + 1..).next().copied());
                assert_eq!(node.pred(x), model.range(..x).next_back().copied());
                assert_eq!(node.ends(), model.first().copied().zip(model.last().copied()));
            }
            node.clear();
            assert_eq!((node.ends(), node.succ(0)), (None, None));
        }
    }
}
