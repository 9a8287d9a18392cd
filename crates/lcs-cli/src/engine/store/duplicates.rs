//! Dereplication for a search of each row's best partners.

use super::sequences::Store;
use crate::model::ids::ItemId;

/// Rows and columns without the duplicates that would tell nothing new.
pub struct Dereplicated {
    pub rows: Vec<ItemId>,
    pub columns: Vec<ItemId>,
    pub left_out: Vec<LeftOut>,
}

/// A row that need not be searched, because it has just the same partners as the row `like`.
pub struct LeftOut {
    pub row: ItemId,
    pub like: ItemId,
}

impl Dereplicated {
    /// Keeps the first `kept` duplicates of each column. Both lists are [sorted](Store::sorted).
    pub fn new(store: &Store, rows: &[ItemId], columns: &[ItemId], kept: usize) -> Self {
        let first_few = store.duplicates(columns).flat_map(|all| all.iter().take(kept));
        let columns: Vec<ItemId> = first_few.copied().collect();
        let key = |&item: &ItemId| (store.seq_id(item), item);
        let is_column = |row: &&ItemId| columns.binary_search_by_key(&key(row), key).is_ok();
        let (mut searched, mut left_out) = (Vec::new(), Vec::new());
        for duplicates in store.duplicates(rows) {
            // A row that is also a column is no partner of its own, so its partners differ.
            let (also_columns, alike) =
                duplicates.split_at(duplicates.iter().take_while(is_column).count());
            searched.extend(also_columns);
            if let Some((&like, others)) = alike.split_first() {
                searched.push(like);
                left_out.extend(others.iter().map(|&row| LeftOut { row, like }));
            }
        }
        Self { rows: searched, columns, left_out }
    }
}
