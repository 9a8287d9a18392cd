//! Equal sequences, which need comparing only once.

use super::Engine;
use super::filter::Filter;
use crate::model::error::Result;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;

/// An item, and the first of those with its sequence.
#[derive(Clone, Copy)]
pub struct Repeat {
    pub item: u32,
    pub first: u32,
    /// Whether the two pass the filter. Letters that match nothing can keep them from it.
    pub is_similar: bool,
}

/// Rows and columns without the copies that would tell nothing new.
pub struct Thinned {
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    pub followers: Vec<Follower>,
}

/// A row that is left out, as it has just the same partners as its `model`.
pub struct Follower {
    pub row: u32,
    pub model: u32,
}

impl Engine<'_> {
    /// Keeps the first `kept` copies among the columns. Both lists are [`sorted`](super::Store::sorted).
    pub(super) fn thinned(&self, rows: &[u32], columns: &[u32], kept: usize) -> Thinned {
        let columns: Vec<u32> =
            self.duplicates(columns).flat_map(|copies| copies.iter().take(kept)).copied().collect();
        let key = |&item: &u32| (self.seq_id(item), item);
        let is_column = |row: &&u32| columns.binary_search_by_key(&key(row), key).is_ok();
        let (mut computed, mut followers) = (Vec::new(), Vec::new());
        for copies in self.duplicates(rows) {
            // A row that is also a column is no partner of its own, so its partners differ.
            let (also_columns, alike) =
                copies.split_at(copies.iter().take_while(is_column).count());
            computed.extend(also_columns);
            if let Some((&model, others)) = alike.split_first() {
                computed.push(model);
                followers.extend(others.iter().map(|&row| Follower { row, model }));
            }
        }
        Thinned { rows: computed, columns, followers }
    }

    /// The items that repeat a sequence that comes earlier in `order`, as far as `filter` treats
    /// them alike.
    pub fn repeats(
        &self,
        order: &[u32],
        filter: &Filter,
        progress: ProgressSpan,
    ) -> Result<Vec<Repeat>> {
        if !filter.treats_copies_alike() {
            return Ok(Vec::new());
        }
        let mut items = order.to_vec();
        items.par_sort_by_key(|&item| self.seq_id(item));
        let copies = items.par_chunk_by(|&a, &b| self.seq_id(a) == self.seq_id(b));
        let repeats = copies.filter(|copies| copies.len() > 1).flat_map_iter(|copies| {
            let (first, is_similar) =
                (copies[0], self.passes_with_a_copy(copies[0], filter, progress));
            copies[1..].iter().map(move |&item| Repeat { item, first, is_similar })
        });
        let repeats = repeats.collect();
        progress.check().map(|()| repeats)
    }

    fn passes_with_a_copy(&self, item: u32, filter: &Filter, progress: ProgressSpan) -> bool {
        if self.has_unmatchable(item) {
            self.against_one(item, &[item], progress.silent(), |task| {
                !task.hits(0, filter.cutoff).is_empty()
            })
        } else {
            filter.cutoff.least_score(self.length(item), self.length(item)).is_some()
        }
    }
}
