//! A lossless index of whole pieces, for cutoffs that allow few differences.
//!
//! Cut each member into disjoint *pieces* of k residues, and look up every word of the query. A
//! difference spoils at most one piece. So the more of a member's pieces are missing from the query,
//! the more differences the pair has, and the count of those that are found gives a lower [`bound`].
//! Most members are never touched, and are ruled out without any work.
//!
//! The [`seeds`](super::seeds) also find words that hold an indel, and so serve lower cutoffs. But
//! pieces take one lookup for each position on both strands, where seeds take eight. They also tell
//! which candidate is likely to be the best, and that the others cannot beat it.

mod bound;
mod finder;

pub use bound::Pieces;

use super::budgets::Budgets;
use super::words::Words;
use crate::engine::job::{Index, Indexer, Roles};
use crate::engine::store::{Distinct, Store};
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use finder::PieceIndex;
use std::sync::Arc;

/// Indexes pieces of one length.
pub struct PieceIndexer<'a> {
    store: &'a Store<'a>,
    budgets: Arc<Budgets>,
    pieces: Pieces,
    words: Words,
}

impl<'a> PieceIndexer<'a> {
    pub fn new(store: &'a Store, budgets: Arc<Budgets>, length: usize) -> Self {
        Self {
            store,
            budgets,
            pieces: Pieces::new(store, length),
            words: Words::new(store, length),
        }
    }
}

impl Indexer for PieceIndexer<'_> {
    fn suits(&self, item: ItemId) -> bool {
        self.pieces.hits_needed(self.store, &self.budgets, item) > 0
    }

    fn entries(&self, item: ItemId) -> usize {
        self.store.length(item) / self.words.length
    }

    fn index(
        &self,
        members: &[Distinct],
        _: Roles,
        progress: ProgressSpan,
    ) -> Result<Box<dyn Index + '_>> {
        let Self { store, ref budgets, pieces, ref words } = *self;
        Ok(Box::new(PieceIndex::new(store, budgets, pieces, words, members, progress)?))
    }
}
