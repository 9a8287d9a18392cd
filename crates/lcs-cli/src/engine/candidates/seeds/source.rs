//! The seed index as a source of candidates.

use super::join::Join;
use super::limits::SeedLimits;
use super::prefilter::{Prefiltered, prefilter};
use super::route::{Route, Routes};
use crate::engine::candidates::adjacency::Adjacency;
use crate::engine::candidates::scope::Scope;
use crate::engine::job::{CandidateSource, Job, PairSet};
use crate::engine::store::{SeqId, Store};
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;

/// All candidate pairs are found when this is made, and the index itself is then dropped.
/// Duplicates share their route and their candidates, so both are kept by sequence.
pub struct SeedCandidates<'a> {
    store: &'a Store<'a>,
    routes: Routes,
    /// The candidate pairs, each in both orders.
    partners: Adjacency<SeqId, SeqId>,
    /// The items of the scope that have each sequence.
    items: Adjacency<SeqId, ItemId>,
}

impl<'a> SeedCandidates<'a> {
    pub fn new(
        store: &'a Store,
        scope: &Scope,
        joins: &[Join],
        limits: SeedLimits,
        progress: ProgressSpan,
    ) -> Result<Self> {
        let Prefiltered { routes, pairs, .. } = prefilter(store, joins, limits, progress)?;
        let items = scope.items().map(|item| (store.seq_id(item), item));
        let sequences = pairs.into_iter().map(|pair| pair.map(|item| store.seq_id(item)));
        let partners = Adjacency::new(sequences.flat_map(|[a, b]| [(a, b), (b, a)]).collect());
        Ok(Self { store, routes, partners, items: Adjacency::new(items.collect()) })
    }

    /// The candidates of `item`, its duplicates included, without those that are left to the scan.
    fn partners_of(&self, item: ItemId) -> impl Iterator<Item = ItemId> {
        let own = self.store.seq_id(item);
        let sequences = self.partners.neighbours(own).chain([own]);
        sequences
            .filter(move |&other| !self.routes.is_scanned([own, other]))
            .flat_map(|other| self.items.neighbours(other))
    }

    fn by_route(&self, items: &[ItemId]) -> ByRoute {
        let route = |item: &&ItemId| self.routes.of(self.store.seq_id(**item));
        let (unindexed, seeded) = items.iter().partition(|item| route(item) == Route::Unindexed);
        let repetitive = items.iter().filter(|item| route(item) == Route::Repetitive);
        ByRoute { unindexed, seeded, repetitive: repetitive.copied().collect() }
    }
}

struct ByRoute {
    unindexed: Vec<ItemId>,
    /// All the other items, the repetitive ones included.
    seeded: Vec<ItemId>,
    repetitive: Vec<ItemId>,
}

impl CandidateSource for SeedCandidates<'_> {
    fn jobs(&self, pairs: PairSet) -> Vec<Job<'_>> {
        let lists = |pairs: PairSet| Job::of_partners(pairs, |item| self.partners_of(item));
        match pairs {
            PairSet::Within(items) => {
                let ByRoute { unindexed, seeded, repetitive } = self.by_route(items);
                vec![
                    lists(PairSet::Within(&seeded)),
                    Job::Triangle(repetitive),
                    Job::Triangle(unindexed.clone()),
                    Job::Rectangle { rows: unindexed, columns: seeded },
                ]
            }
            PairSet::Between { rows, columns: all_columns } => {
                let (rows, columns) = (self.by_route(rows), self.by_route(all_columns));
                vec![
                    lists(PairSet::Between { rows: &rows.seeded, columns: &columns.seeded }),
                    Job::Rectangle { rows: rows.repetitive, columns: columns.repetitive },
                    Job::Rectangle { rows: rows.unindexed, columns: all_columns.to_vec() },
                    Job::Rectangle { rows: rows.seeded, columns: columns.unindexed },
                ]
            }
        }
    }

    fn bytes(&self) -> usize {
        self.routes.bytes() + self.partners.bytes() + self.items.bytes()
    }
}
