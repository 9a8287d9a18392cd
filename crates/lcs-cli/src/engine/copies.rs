//! Equal sequences, which need comparing only once.

use super::Engine;
use super::filter::Filter;
use crate::model::error::Result;
use crate::resources::progress::Share;
use lcs_seq::Ambiguity;
use rayon::prelude::*;

/// An item, and the first of those with its sequence.
#[derive(Clone, Copy)]
pub struct Repeat {
    pub item: u32,
    pub first: u32,
    /// Whether the two pass the filter. Letters that match nothing can keep them from it.
    pub is_similar: bool,
}

impl Engine<'_> {
    /// The runs of equal sequences in [`sorted`](Self::sorted) items.
    pub(super) fn copies<'i>(&self, sorted: &'i [u32]) -> impl Iterator<Item = &'i [u32]> {
        sorted.chunk_by(|&a, &b| self.sort_key(a) == self.sort_key(b))
    }

    /// The items that repeat a sequence that comes earlier in `order`, as far as `filter` treats
    /// them alike.
    pub fn repeats(&self, order: &[u32], filter: &Filter, share: Share) -> Result<Vec<Repeat>> {
        if !filter.treats_copies_alike() {
            return Ok(Vec::new());
        }
        let mut items = order.to_vec();
        items.par_sort_by_key(|&item| self.sort_key(item));
        let copies = items.par_chunk_by(|&a, &b| self.sort_key(a) == self.sort_key(b));
        let repeats = copies.filter(|copies| copies.len() > 1).flat_map_iter(|copies| {
            let (first, is_similar) =
                (copies[0], self.passes_with_a_copy(copies[0], filter, share));
            copies[1..].iter().map(move |&item| Repeat { item, first, is_similar })
        });
        let repeats = repeats.collect();
        share.check().map(|()| repeats)
    }

    fn passes_with_a_copy(&self, item: u32, filter: &Filter, share: Share) -> bool {
        if self.ambiguity == Ambiguity::Mismatch && self.residues(item, false).is_ambiguous() {
            self.against_one(item, &[item], share.unseen(), |task| {
                !task.hits(0, filter.cutoff).is_empty()
            })
        } else {
            filter.cutoff.least_score(self.length(item), self.length(item)).is_some()
        }
    }
}
