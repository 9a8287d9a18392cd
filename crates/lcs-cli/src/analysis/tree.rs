//! A tree with branch lengths, however it was made.

use super::dendrogram::{Dendrogram, Linkage};
use super::neighbours;

/// How a tree is made.
#[derive(Clone, Copy)]
pub enum Joining {
    Linkage(Linkage),
    Neighbours,
}

impl Joining {
    pub fn name(self) -> &'static str {
        match self {
            Self::Linkage(linkage) => linkage.name(),
            Self::Neighbours => "nj",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Branch {
    pub node: usize,
    pub length: f64,
}

/// The leaves are the first nodes, and the root is the last.
pub struct Tree {
    pub children: Vec<Vec<Branch>>,
}

impl Tree {
    /// Of `count` items, one or more, whose lengths will be written with so many `decimals`.
    pub fn new(condensed: Vec<f64>, count: usize, joining: Joining, decimals: u32) -> Self {
        match joining {
            Joining::Neighbours => neighbours::join(condensed, count),
            Joining::Linkage(linkage) => {
                Self::of(&Dendrogram::new(condensed, count, linkage), decimals)
            }
        }
    }

    /// A node lies at half the distance of its merge, so the path between two leaves is that distance.
    fn of(dendrogram: &Dendrogram, decimals: u32) -> Self {
        // Heights are rounded before they are subtracted, so that errors do not add up along a path.
        let scale = 10f64.powi(decimals as i32);
        let height = |node| (dendrogram.distance(node) / 2.0 * scale).round() / scale;
        let branches = |parent| {
            let children = dendrogram.children(parent).into_iter().flatten();
            children.map(|node| Branch { node, length: height(parent) - height(node) }).collect()
        };
        Self { children: (0..=dendrogram.root()).map(branches).collect() }
    }
}
