//! The pairs that a source of candidates is made for.

use crate::engine::store::Store;
use crate::model::block::Block;
use crate::model::ids::{ItemId, ItemSet};

/// Every pair of a row and another item, and perhaps every pair of two rows.
pub struct Scope {
    /// Both lists are [sorted](Store::sorted), and no item is in both.
    pub rows: Vec<ItemId>,
    pub others: Vec<ItemId>,
    pub rows_meet: bool,
}

impl Scope {
    /// Every pair of two of these items.
    pub fn within(store: &Store, items: &[ItemId]) -> Self {
        Self { rows: store.sorted(items.to_vec()), others: Vec::new(), rows_meet: true }
    }

    /// Every pair of a row and a column. If any row is a column too, all rows meet each other.
    pub fn between(store: &Store, rows: &[ItemId], columns: &[ItemId]) -> Self {
        let row_set = ItemSet::of(rows);
        let others: Vec<ItemId> =
            columns.iter().copied().filter(|&column| !row_set.contains(column)).collect();
        let rows_meet = others.len() < columns.len();
        Self { rows: store.sorted(rows.to_vec()), others: store.sorted(others), rows_meet }
    }

    pub fn of_block(store: &Store, block: &Block) -> Self {
        // This drops the columns that lie before the diagonal of every row.
        let Block { rows, columns, .. } = block.with_rows(block.rows.clone());
        let (rows, columns) = (store.rows(rows), store.columns(columns));
        Self { rows_meet: store.labels.is_symmetric(), ..Self::between(store, &rows, &columns) }
    }

    pub fn items(&self) -> impl Iterator<Item = ItemId> + Clone {
        self.rows.iter().chain(&self.others).copied()
    }
}
