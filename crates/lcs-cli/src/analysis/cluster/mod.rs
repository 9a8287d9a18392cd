//! Groups at a threshold. Both methods are exact, and keep no more than a few numbers an item.

mod greedy;
mod single;

use crate::cli::console;
use crate::engine::Engine;
use crate::model::labels::Item;
use crate::resources::progress::Share;
use clap::ValueEnum;
use lcs_core::Threshold;
use std::cmp::Reverse;

#[derive(Clone, Copy, ValueEnum)]
pub enum Method {
    /// An item joins its most similar centroid, or else becomes one
    Greedy,
    /// The connected components of the similar pairs
    Single,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Order {
    /// The longest first
    Length,
    /// The most abundant first, by the ;size=N in the id
    Size,
    /// As given
    Input,
}

impl Order {
    pub fn of(self, items: &[Item]) -> Vec<u32> {
        let keys: Vec<u64> = match self {
            Self::Length => items.iter().map(|item| item.length.into()).collect(),
            Self::Size => sizes(items),
            Self::Input => vec![0; items.len()],
        };
        let mut order: Vec<u32> = (0..items.len() as u32).collect();
        order.sort_by_key(|&item| Reverse(keys[item as usize]));
        order
    }
}

fn sizes(items: &[Item]) -> Vec<u64> {
    let size = |item: &Item| {
        let field = item.id.split(';').find_map(|field| field.strip_prefix("size="))?;
        // A repeated id has gained a suffix.
        field.split('_').next()?.parse().ok()
    };
    let mut unsized_items = items.iter().filter(|item| size(item).is_none());
    if let Some(first) = unsized_items.next() {
        let count = console::counted(1 + unsized_items.count(), "id");
        console::warning(&format!(
            "{count} without ';size=N' counted as size 1 (first: '{}')",
            first.id
        ));
    }
    items.iter().map(|item| size(item).unwrap_or(1)).collect()
}

pub struct Clustering {
    /// Each cluster's items in the order that they were taken, so its centroid first.
    pub clusters: Vec<Vec<u32>>,
    pub cluster_of: Vec<u32>,
}

impl Clustering {
    pub fn new(
        engine: &Engine,
        method: Method,
        order: &[u32],
        threshold: Threshold,
        share: Share,
    ) -> Self {
        let leaders = match method {
            Method::Greedy => greedy::centroids(engine, order, threshold, share),
            Method::Single => single::components(engine, threshold, share),
        };
        let (mut clusters, mut numbers) = (Vec::new(), vec![None; order.len()]);
        let mut cluster_of = vec![0; order.len()];
        for &item in order {
            let number = *numbers[leaders[item as usize] as usize].get_or_insert_with(|| {
                clusters.push(Vec::new());
                clusters.len() - 1
            });
            clusters[number].push(item);
            cluster_of[item as usize] = number as u32;
        }
        Self { clusters, cluster_of }
    }

    pub fn centroid_of(&self, item: u32) -> u32 {
        self.clusters[self.cluster_of[item as usize] as usize][0]
    }
}
