//! A duplicate joins the cluster of its first occurrence, so it need not be compared.

use super::turns::Turns;
use crate::engine::Engine;
use crate::metric::Cutoff;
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

/// The duplicates among the items of `turns`. A fixed centroid is never one.
pub fn find(
    engine: &Engine,
    cutoff: Cutoff,
    turns: Turns,
    progress: ProgressSpan,
) -> Result<Vec<Duplicate>> {
    let store = engine.store;
    let is_similar_to_itself = |item: ItemId| match store.has_unmatchable(item) {
        true => matches!(engine.score_pair([item; 2], cutoff, progress), Ok(Some(_))),
        false => cutoff.least_score(store.length(item), store.length(item)).is_some(),
    };
    let (mut firsts, mut duplicates) = (vec![None; store.distinct_count()], Vec::new());
    for &item in turns.order {
        match &mut firsts[store.seq_id(item).index()] {
            Some(_) if item.index() < turns.fixed => {}
            Some(first) => duplicates.push(Duplicate { item, first: *first, is_similar: false }),
            unseen => *unseen = Some(item),
        }
    }
    duplicates.par_sort_unstable_by_key(|duplicate| duplicate.first);
    duplicates.par_chunk_by_mut(|a, b| a.first == b.first).for_each(|of_one| {
        let is_similar = is_similar_to_itself(of_one[0].first);
        of_one.iter_mut().for_each(|duplicate| duplicate.is_similar = is_similar);
    });
    progress.check().map(|()| duplicates)
}
