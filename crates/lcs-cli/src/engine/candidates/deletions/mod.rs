//! A lossless index of short sequences, by their deletion neighbourhoods.
//!
//! Under a global measure, the matches of a pair are a subsequence of both. If the pair has few
//! differences, deleting a few residues from each gives that subsequence. So each member is indexed
//! under all its *variants*, which are what such deletions leave, and a query looks its own up.
//!
//! The places of the deletions tell what the alignment costs, so nearly every candidate is a hit. The
//! variants grow fast with the length and the limit: a receptor of 15 residues has 16 at one edit,
//! 121 at two and 576 at three.

mod patterns;

pub use patterns::variants;

use super::budgets::Budgets;
use super::per_member::PerMember;
use super::table::{Key, Lookups, Table};
use crate::engine::job::{Candidate, Finder, Index, Indexer, Roles};
use crate::engine::store::{Distinct, Store};
use crate::metric::Difference;
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::memory::prefetch;
use crate::resources::progress::ProgressSpan;
use patterns::{MOST_DELETIONS, Patterns};
use std::sync::Arc;

/// A member's residues are fetched this many members before they are needed.
const MEMBERS_AHEAD: usize = 8;

/// Indexes the variants of sequences up to some length.
pub struct DeletionIndexer<'a> {
    store: &'a Store<'a>,
    budgets: Arc<Budgets>,
    patterns: Patterns,
}

impl<'a> DeletionIndexer<'a> {
    /// The longest length of the `budgets` that it can take with all shorter ones, if there is any.
    pub fn longest(budgets: &Budgets) -> Option<usize> {
        let mut deletions = 0;
        let fitting = budgets.iter().take_while(|(length, budget)| {
            deletions = deletions.max(budget.unmatched);
            budget.differences <= 2 * MOST_DELETIONS && Patterns::can_hold(*length, deletions)
        });
        fitting.last().map(|(length, _)| length)
    }

    /// `longest` must be no more than [`Self::longest`] gives.
    pub fn new(store: &'a Store, budgets: Arc<Budgets>, longest: usize) -> Self {
        let fitting = budgets.iter().take_while(|&(length, _)| length <= longest);
        let mut deletions = vec![0; longest + 1];
        fitting.for_each(|(length, budget)| deletions[length] = budget.unmatched);
        Self { store, patterns: Patterns::new(deletions), budgets }
    }

    fn entries_of_length(&self, length: usize) -> usize {
        self.store.strands_compared().len() * variants(length, self.budgets.of(length).unmatched)
    }
}

impl Indexer for DeletionIndexer<'_> {
    fn suits(&self, item: ItemId) -> bool {
        self.store.length(item) <= self.patterns.longest() && !self.store.has_wildcards(item)
    }

    fn entries(&self, item: ItemId) -> usize {
        self.entries_of_length(self.store.length(item))
    }

    fn index(
        &self,
        members: &[Distinct],
        roles: Roles,
        progress: ProgressSpan,
    ) -> Result<Box<dyn Index + '_>> {
        let keys_of = |member: usize, keys: &mut Vec<Key>| {
            if let Some(ahead) =
                members.get(member + MEMBERS_AHEAD).and_then(|one| one.codes.first())
            {
                prefetch(ahead);
            }
            self.patterns.append_keys(members[member].codes, false, keys);
            if self.store.labels.has_strands() {
                self.patterns.append_keys(
                    &self.store.strand(members[member].item(), true),
                    true,
                    keys,
                );
            }
        };
        let by_length = members.chunk_by(|a, b| a.codes.len() == b.codes.len());
        let entries =
            by_length.map(|alike| alike.len() * self.entries_of_length(alike[0].codes.len())).sum();
        let lookups = if roles == Roles::Triangle { Lookups::OwnKeys } else { Lookups::AnyKeys };
        let table = Table::new(members.len(), entries, lookups, keys_of, progress)?;
        Ok(Box::new(DeletionIndex { indexer: self, table, members: members.len() }))
    }
}

struct DeletionIndex<'a> {
    indexer: &'a DeletionIndexer<'a>,
    table: Table,
    members: usize,
}

impl Index for DeletionIndex<'_> {
    fn finder(&self) -> Box<dyn Finder + '_> {
        Box::new(DeletionFinder {
            index: self,
            keys: Vec::new(),
            spare: PerMember::new(self.members),
        })
    }
}

struct DeletionFinder<'a> {
    index: &'a DeletionIndex<'a>,
    keys: Vec<Key>,
    /// On each strand, by how much a member's cheapest alignment stays below the budget plus 1.
    spare: PerMember,
}

impl Finder for DeletionFinder<'_> {
    fn find(&mut self, query: Distinct, met: usize, candidates: &mut Vec<Candidate>) -> usize {
        let Self { index: DeletionIndex { indexer, table, .. }, keys, spare } = self;
        let DeletionIndexer { store, budgets, patterns } = indexer;
        let too_many = budgets.of(query.codes.len()).differences as u32 + 1;
        let difference = store.labels.measure.traits().difference;
        keys.clear();
        patterns.append_keys(query.codes, false, keys);
        table.retain_likely(keys);

        let mut hits = 0;
        for &key in &*keys {
            let (own, _) = patterns.of_tag(key.tag());
            table.for_each(key, met, |member, tag| {
                let (other, reverse) = patterns.of_tag(tag);
                let cost = match difference {
                    Difference::Indel => own.count + other.count,
                    Difference::Edit => own.edits_with(other),
                };
                if cost < too_many {
                    let best = &mut spare.touch(member)[usize::from(reverse)];
                    *best = (too_many - cost).max(*best);
                }
                hits += 1;
            });
        }
        candidates.clear();
        candidates.extend(spare.drain().map(|(member, spare)| Candidate {
            member,
            least_differences: spare.map(|spare| too_many - spare),
        }));
        hits
    }
}
