//! The ways to make a tree from distances.

use super::neighbours;
use crate::model::dendrogram::{Dendrogram, Linkage};
use crate::model::tree::{Branch, Tree};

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

/// The tree of `count` items, one or more, from their `condensed` distances. `decimals` is the
/// precision with which its branch lengths will be written.
pub fn tree(condensed: Vec<f64>, count: usize, joining: Joining, decimals: u32) -> Tree {
    match joining {
        Joining::Neighbours => neighbours::join(condensed, count),
        Joining::Linkage(linkage) => {
            of_dendrogram(&Dendrogram::new(condensed, count, linkage), decimals)
        }
    }
}

/// A node lies at half the distance of its merge, so the path between two leaves is that distance.
fn of_dendrogram(dendrogram: &Dendrogram, decimals: u32) -> Tree {
    // Heights are rounded before they are subtracted, so that errors do not add up along a path.
    let scale = 10f64.powi(decimals as i32);
    let height = |node| (dendrogram.distance(node) / 2.0 * scale).round() / scale;
    let branches = |parent| {
        let children = dendrogram.children(parent).into_iter().flatten();
        children.map(|node| Branch { node, length: height(parent) - height(node) }).collect()
    };
    Tree { children: (0..=dendrogram.root()).map(branches).collect() }
}
