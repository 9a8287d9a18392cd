//! Adds up the weights of a text's seed hits for each pattern, and proposes the heavy pairs.

use super::chunk::{IndexChunk, Owners, Pattern};
use super::index::{Index, REPETITIVE};
use super::limits::SeedLimits;
use super::lookup::Lookup;
use super::route::{Route, Routes};
use crate::engine::store::Store;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use std::ops::ControlFlow;

/// What all threads share while they look texts up in one index chunk.
#[derive(Clone, Copy)]
pub struct HitCounter<'a> {
    pub store: &'a Store<'a>,
    pub limits: SeedLimits,
    pub routes: &'a Routes,
    pub chunk: &'a IndexChunk<'a>,
    pub index: &'a Index,
    pub owners: &'a Owners,
}

/// What some texts have found.
#[derive(Default)]
pub struct Counted {
    /// Each candidate pair is a pattern and a text.
    pub pairs: Vec<[ItemId; 2]>,
    /// The number of hits between different sequences.
    pub hits: usize,
}

impl HitCounter<'_> {
    /// A text that has too many hits or candidates is left to the scan.
    pub fn count(&self, texts: &[ItemId], progress: ProgressSpan) -> Counted {
        let Self { store, limits, routes, .. } = *self;
        let (mut lookup, mut counted) = (Lookup::default(), Counted::default());
        for &text in texts.iter().filter(|&&one| routes.of(store.seq_id(one)) != Route::Unindexed) {
            let before = counted.pairs.len();
            let flow = store.strands_compared().iter().try_for_each(|&reverse| {
                lookup.find(self.index, &store.strand(text, reverse), limits.hits, progress)?;
                self.count_strand(text, &mut lookup, &mut counted);
                ControlFlow::Continue(())
            });
            if flow.is_break() {
                routes.divert(store.seq_id(text), Route::Unindexed);
                counted.pairs.truncate(before);
            } else if counted.pairs.len() - before > limits.family {
                self.leave_to_scan(&counted.pairs[before..]);
                counted.pairs.truncate(before);
            }
        }
        counted
    }

    /// Makes the scan find these pairs, by calling all their items repetitive.
    pub fn leave_to_scan(&self, pairs: &[[ItemId; 2]]) {
        for &item in pairs.as_flattened() {
            self.routes.divert(self.store.seq_id(item), Route::Repetitive);
        }
    }

    /// Counts the hits that `lookup` has just found in one strand of `text`.
    fn count_strand(&self, text: ItemId, lookup: &mut Lookup, counted: &mut Counted) {
        let Self { store, chunk, owners, .. } = *self;
        lookup.hits.sort_unstable();
        let mut hits = &lookup.hits[..];
        while let Some(first) = hits.first() {
            if first.seed() == REPETITIVE {
                self.routes.divert(store.seq_id(text), Route::Repetitive);
                break;
            }
            let owner = owners.of(first.seed());
            let count = hits.iter().take_while(|hit| hit.seed() < owners.ends[owner]).count();
            let seeds = hits[..count].chunk_by(|x, y| x.seed() == y.seed());
            let weight: u32 = seeds.map(|same| same[same.len() - 1].weight()).sum();
            let Pattern { item, class } = chunk.patterns[owner];
            if store.seq_id(item) != store.seq_id(text) {
                counted.hits += count;
                let is_heavy = weight as usize >= class.least_weight(chunk.shape);
                if is_heavy && class.partners.contains(&store.length(text)) {
                    counted.pairs.push([item, text]);
                }
            }
            hits = &hits[count..];
        }
    }
}
