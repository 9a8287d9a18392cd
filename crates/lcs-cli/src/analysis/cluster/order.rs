//! The order in which items are clustered.

use crate::model::ids::ItemId;
use crate::model::labels::Item;
use crate::model::monitor::Monitor;
use crate::model::warning::Warning;
use lcs_seq::annotations;
use std::cmp::Reverse;

/// The order in which items are taken into clusters. Ties go by the order given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// The longest first.
    #[default]
    Length,
    /// The most abundant first, by the `;size=N` in the id, or 1 where there is none.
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

    /// The numbers of `items`, in this order.
    pub(crate) fn of(self, items: &[Item], monitor: &dyn Monitor) -> Vec<ItemId> {
        self.by(items, || sizes(items, monitor))
    }

    /// The same, where the items have these `sizes`.
    pub(crate) fn by(self, items: &[Item], sizes: impl FnOnce() -> Vec<u64>) -> Vec<ItemId> {
        let keys: Vec<u64> = match self {
            Self::Length => items.iter().map(|item| item.length.into()).collect(),
            Self::Size => sizes(),
            Self::Input => vec![0; items.len()],
        };
        let mut order: Vec<ItemId> = (0..items.len()).map(ItemId::new).collect();
        order.sort_by_key(|&item| Reverse(keys[item.index()]));
        order
    }
}

fn sizes(items: &[Item], monitor: &dyn Monitor) -> Vec<u64> {
    let size = |item: &Item| annotations::size(&item.id);
    let mut missing = items.iter().filter(|item| size(item).is_none());
    if let Some(first) = missing.next() {
        let (count, first) = (1 + missing.count(), first.id.clone());
        monitor.warning(&Warning::MissingSizes { count, first });
    }
    items.iter().map(|item| size(item).unwrap_or(1)).collect()
}
