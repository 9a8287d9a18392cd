//! A duplicate joins the cluster of its first occurrence, so it need not be compared.

use crate::engine::{Engine, Search};
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;

/// An item whose sequence an earlier item has too.
#[derive(Clone, Copy)]
pub struct Duplicate {
    pub item: ItemId,
    /// The earliest item with that sequence.
    pub first: ItemId,
    /// Whether the two reach the cutoff. Letters that match nothing can keep them from it.
    pub is_similar: bool,
}

/// The duplicates among the items of `order`, unless the search tells them apart.
pub fn find(
    engine: &Engine,
    search: &Search,
    order: &[ItemId],
    progress: ProgressSpan,
) -> Result<Vec<Duplicate>> {
    if !search.treats_duplicates_alike {
        return Ok(Vec::new());
    }
    let (store, cutoff) = (engine.store, search.cutoff);
    let is_similar_to_itself = |item: ItemId| match store.has_unmatchable(item) {
        true => matches!(engine.score_pair([item; 2], cutoff, progress), Ok(Some(_))),
        false => cutoff.least_score(store.length(item), store.length(item)).is_some(),
    };
    let mut items = order.to_vec();
    items.par_sort_by_key(|&item| store.seq_id(item));
    let runs = items.par_chunk_by(|&a, &b| store.seq_id(a) == store.seq_id(b));
    let duplicates = runs.filter(|run| run.len() > 1).flat_map_iter(|run| {
        let (first, is_similar) = (run[0], is_similar_to_itself(run[0]));
        run[1..].iter().map(move |&item| Duplicate { item, first, is_similar })
    });
    let duplicates = duplicates.collect();
    progress.check().map(|()| duplicates)
}
