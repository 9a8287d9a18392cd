//! The order in which items are clustered.

use crate::model::ids::ItemId;
use crate::model::labels::Item;
use crate::model::monitor::Monitor;
use crate::model::warning::Warning;
use lcs_seq::{Sequence, annotations};
use std::cmp::Reverse;
use std::collections::HashMap;

/// The order in which items are taken into clusters. Ties go by the order given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// The longest first.
    #[default]
    Length,
    /// The most abundant first, by the `;size=N` in the id, or 1 where there is none.
    /// [`Clustering::sizes`](crate::Clustering::sizes) can give the sizes instead.
    Size,
    /// As given.
    Input,
}

impl Order {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Length => "length",
            Self::Size => "size",
            Self::Input => "input",
        }
    }

    /// The numbers of `items`: the first `fixed` as they are, and then the rest in this order.
    /// `sizes` gives the sizes of that rest.
    pub(crate) fn of(
        self,
        items: &[Item],
        fixed: usize,
        sizes: impl FnOnce() -> Vec<u64>,
    ) -> Vec<ItemId> {
        let keys: Vec<u64> = match self {
            Self::Length => items[fixed..].iter().map(|item| item.length.into()).collect(),
            Self::Size => sizes(),
            Self::Input => vec![0; items.len() - fixed],
        };
        let mut order: Vec<ItemId> = (0..items.len()).map(ItemId::new).collect();
        order[fixed..].sort_by_key(|&item| Reverse(keys[item.index() - fixed]));
        order
    }
}

/// For each of the `sequences`, the sum of the `sizes` of all that equal it.
pub fn pooled_sizes(sequences: &[&Sequence], sizes: &[u64]) -> Vec<u64> {
    let mut sums: HashMap<_, u64> = HashMap::new();
    for (sequence, &size) in sequences.iter().zip(sizes) {
        let sum = sums.entry(sequence.coded()).or_default();
        *sum = sum.saturating_add(size);
    }
    sequences.iter().map(|sequence| sums[&sequence.coded()]).collect()
}

/// The size in each item's id. It warns of the ids that have none.
pub fn sizes_in_ids(items: &[Item], monitor: &dyn Monitor) -> Vec<u64> {
    let size = |item: &Item| annotations::size(&item.id);
    let mut missing = items.iter().filter(|item| size(item).is_none());
    if let Some(first) = missing.next() {
        let (count, first) = (1 + missing.count(), first.id.clone());
        monitor.warning(&Warning::MissingSizes { count, first });
    }
    items.iter().map(|item| size(item).unwrap_or(1)).collect()
}
