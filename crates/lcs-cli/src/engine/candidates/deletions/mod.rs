//! A lossless index of short sequences, by their deletion neighbourhoods.
//!
//! Under a global measure, the matches of a pair are a subsequence of both. If the pair has few
//! differences, deleting a few residues from each gives that subsequence. So each member is indexed
//! under all its *variants*, which are what such deletions leave, and a query looks its own up. Where
//! the members are the queries too, their equal variants are found all at once.
//!
//! The places of the deletions tell what the alignment costs, so nearly every candidate is a hit. The
//! variants grow fast with the length and the limit: a receptor of 15 residues has 16 at one edit,
//! 121 at two and 576 at three.

mod patterns;

pub use patterns::variants;

use super::budgets::Budgets;
use super::per_member::PerMember;
use super::table::{Collisions, Key, Table};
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
    difference: Difference,
}

/// What two equal variants tell of a pair.
#[derive(Clone, Copy)]
struct Alignment {
    differences: u32,
    /// Whether the member's variant is of its reverse strand.
    reverse: bool,
}

impl Alignment {
    fn to_note(self) -> u16 {
        2 * self.differences as u16 + u16::from(self.reverse)
    }

    fn from_note(note: u16) -> Self {
        Self { differences: u32::from(note / 2), reverse: note % 2 == 1 }
    }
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
        let difference = store.labels.measure.traits().difference;
        Self { store, patterns: Patterns::new(deletions), budgets, difference }
    }

    fn entries_of_length(&self, length: usize) -> usize {
        self.store.strands_compared().len() * variants(length, self.budgets.of(length).unmatched)
    }

    /// What it costs to align a query and a member by the variants with these tags.
    #[inline(always)]
    fn alignment(&self, own: u16, other: u16) -> Alignment {
        let ((own, _), (other, reverse)) = (self.patterns.of_tag(own), self.patterns.of_tag(other));
        let differences = match self.difference {
            Difference::Indel => own.count + other.count,
            Difference::Edit => own.edits_with(other),
        };
        Alignment { differences, reverse }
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
        let entries = by_length
            .clone()
            .map(|alike| alike.len() * self.entries_of_length(alike[0].codes.len()))
            .sum();
        let budget = |alike: &[Distinct]| self.budgets.of(alike[0].codes.len()).differences;
        let most_differences = by_length.map(budget).max().unwrap_or(0) as u32;
        let judge = |own: u16| {
            // A query is read only forwards, and meets both strands of the members.
            let (_, is_reversed) = self.patterns.of_tag(own);
            (!is_reversed).then_some(move |other: u16| {
                let alignment = self.alignment(own, other);
                (alignment.differences <= most_differences).then(|| alignment.to_note())
            })
        };
        let collisions = match roles {
            Roles::Triangle => Collisions::new(members.len(), entries, keys_of, judge, progress)?,
            Roles::RowsAreQueries | Roles::RowsAreMembers => None,
        };
        let variants = match collisions {
            Some(collisions) => Variants::Joined(collisions),
            None => Variants::Indexed(Table::new(members.len(), entries, keys_of, progress)?),
        };
        Ok(Box::new(DeletionIndex { indexer: self, variants, members: members.len() }))
    }
}

struct DeletionIndex<'a> {
    indexer: &'a DeletionIndexer<'a>,
    variants: Variants,
    members: usize,
}

enum Variants {
    Indexed(Table),
    /// Where the members are the queries too, their equal variants are found ahead, if they fit.
    Joined(Collisions),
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
        let Self { index: DeletionIndex { indexer, variants, .. }, keys, spare } = self;
        let too_many = indexer.budgets.of(query.codes.len()).differences as u32 + 1;
        let mut hits = 0;
        let mut meet = |member: usize, Alignment { differences, reverse }| {
            if differences < too_many {
                let best = &mut spare.touch(member)[usize::from(reverse)];
                *best = (too_many - differences).max(*best);
            }
            hits += 1;
        };
        match variants {
            Variants::Joined(collisions) => collisions
                .of(met)
                .for_each(|(member, note)| meet(member, Alignment::from_note(note))),
            Variants::Indexed(table) => {
                keys.clear();
                indexer.patterns.append_keys(query.codes, false, keys);
                table.retain_likely(keys);
                for &key in &*keys {
                    let meet = |member, tag| meet(member, indexer.alignment(key.tag(), tag));
                    table.for_each(key, met, meet);
                }
            }
        }
        candidates.clear();
        candidates.extend(spare.drain().map(|(member, spare)| Candidate {
            member,
            least_differences: spare.map(|spare| too_many - spare),
        }));
        hits
    }
}
