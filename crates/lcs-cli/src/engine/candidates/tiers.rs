//! A source that gives each pair to the most selective index that suits both its items.
//!
//! Short sequences need shorter pieces than long ones, and some suit no index at all. An item's
//! *tier* is the first indexer that suits it, or else the scan, and a pair goes to the later tier of
//! its two items. No index is built until its job runs, and each keeps to the memory by taking the
//! members in chunks. So this source holds nothing between calls.

use super::per_member::PerMember;
use super::table::{BYTES_PER_ENTRY, MOST_ENTRIES, MOST_MEMBERS};
use crate::engine::job::{CandidateSource, Indexer, Job, PairSet, Roles, SharedItems};
use crate::engine::store::Store;
use crate::metric::Cutoff;
use crate::model::ids::ItemId;
use std::ops::Range;
use std::sync::Arc;

/// What an index and its job take for a member, besides its entries and each thread's notes.
const BYTES_PER_MEMBER: usize = 48;

pub struct Tiers<'a> {
    pub store: &'a Store<'a>,
    pub cutoff: Cutoff,
    /// The most selective comes first. Each must be lossless for every item that it or an earlier
    /// one suits.
    pub indexers: Vec<Box<dyn Indexer + 'a>>,
    /// The most memory of one index.
    pub bytes: usize,
    /// Whether the rows must be the queries, so that each can take its best candidates first.
    /// Otherwise the side with fewer entries is indexed.
    pub rows_are_queries: bool,
}

impl Tiers<'_> {
    /// The memory that an index takes for one member with this many `entries`.
    pub fn member_bytes(entries: usize) -> usize {
        entries * BYTES_PER_ENTRY
            + BYTES_PER_MEMBER
            + rayon::current_num_threads() * PerMember::BYTES
    }

    /// The sorted items of each indexer, and then those of the scan.
    fn by_tier(&self, items: &[ItemId]) -> Vec<Vec<ItemId>> {
        let mut tiers = vec![Vec::new(); self.indexers.len() + 1];
        for class in self.store.classes(&self.store.sorted(items.to_vec())) {
            let tier = self.indexers.iter().position(|indexer| indexer.suits(class[0]));
            tiers[tier.unwrap_or(self.indexers.len())].extend(class);
        }
        tiers
    }

    fn joined(&self, tiers: &[Vec<ItemId>]) -> Vec<ItemId> {
        if let [only] = tiers { only.clone() } else { self.store.sorted(tiers.concat()) }
    }

    /// Cuts the sorted `members` into chunks whose indexes fit. One sequence is never cut.
    fn chunks<'i>(&self, indexer: &dyn Indexer, members: &'i [ItemId]) -> Vec<&'i [ItemId]> {
        let limit = self.bytes.min(MOST_ENTRIES * BYTES_PER_ENTRY);
        let (mut chunks, mut start, mut end, mut used) = (Vec::new(), 0, 0, 0);
        for class in self.store.classes(members) {
            let bytes = Self::member_bytes(indexer.entries(class[0]));
            for duplicates in self.store.duplicates(class) {
                if end > start && (used + bytes > limit || end - start >= MOST_MEMBERS) {
                    chunks.push(&members[start..end]);
                    (start, used) = (end, 0);
                }
                (end, used) = (end + duplicates.len(), used + bytes);
            }
        }
        chunks.extend((end > start).then(|| &members[start..end]));
        chunks
    }

    fn triangle<'s>(&'s self, tier: usize, items: &[ItemId], jobs: &mut Vec<Job<'s>>) {
        let Some(indexer) = self.indexers.get(tier).map(|indexer| &**indexer) else {
            return jobs.push(Job::Triangle(items.to_vec()));
        };
        let (all, mut start): (Arc<[ItemId]>, _) = (items.into(), 0);
        for chunk in self.chunks(indexer, items) {
            let end = start + chunk.len();
            let (queries, members) =
                (SharedItems { all: all.clone(), range: start..end }, chunk.to_vec());
            jobs.push(Job::Lookups { queries, members, roles: Roles::Triangle, indexer });
            let later = SharedItems { all: all.clone(), range: end..all.len() };
            self.lookups(indexer, later, chunk, Roles::RowsAreQueries, jobs);
            start = end;
        }
    }

    fn rectangle<'s>(
        &'s self,
        tier: usize,
        rows: &[ItemId],
        columns: &[ItemId],
        jobs: &mut Vec<Job<'s>>,
    ) {
        let Some(&longest_column) = columns.last() else { return };
        let is_covered = |&row: &ItemId| {
            self.cutoff.shortest_column(self.store.length(row)) <= self.store.length(longest_column)
        };
        let rows = &rows[self.within_reach(&rows[..rows.partition_point(is_covered)], columns)];
        let columns = &columns[self.within_reach(columns, rows)];
        let Some(indexer) = self.indexers.get(tier).map(|indexer| &**indexer) else {
            return jobs.push(Job::Rectangle { rows: rows.to_vec(), columns: columns.to_vec() });
        };
        let entries = |items| -> usize {
            self.store.classes(items).map(|class| class.len() * indexer.entries(class[0])).sum()
        };
        let (queries, members, roles) =
            if self.rows_are_queries || entries(columns) <= entries(rows) {
                (rows, columns, Roles::RowsAreQueries)
            } else {
                (columns, rows, Roles::RowsAreMembers)
            };
        let all: Arc<[ItemId]> = queries.into();
        for chunk in self.chunks(indexer, members) {
            let queries = SharedItems { all: all.clone(), range: 0..all.len() };
            self.lookups(indexer, queries, chunk, roles, jobs);
        }
    }

    fn lookups<'s>(
        &self,
        indexer: &'s dyn Indexer,
        mut queries: SharedItems,
        members: &[ItemId],
        roles: Roles,
        jobs: &mut Vec<Job<'s>>,
    ) {
        let (first, near) = (queries.range.start, self.within_reach(&queries, members));
        queries.range = first + near.start..first + near.end;
        if !queries.is_empty() {
            jobs.push(Job::Lookups { queries, members: members.to_vec(), roles, indexer });
        }
    }

    /// The places of the sorted `items` that are neither too short nor too long for all the sorted `others`.
    fn within_reach(&self, items: &[ItemId], others: &[ItemId]) -> Range<usize> {
        let (Some(&first), Some(&last)) = (others.first(), others.last()) else { return 0..0 };
        let [shortest, longest] = [first, last].map(|item| self.store.length(item));
        let is_beyond = |m: usize, n: usize| self.cutoff.least_score(m, n).is_none();
        let is_too_short = |m: usize| m < shortest && is_beyond(m, shortest);
        let is_too_long = |m: usize| m > longest && is_beyond(m, longest);
        let start = items.partition_point(|&item| is_too_short(self.store.length(item)));
        start..start + items[start..].partition_point(|&item| !is_too_long(self.store.length(item)))
    }
}

impl CandidateSource for Tiers<'_> {
    fn jobs(&self, pairs: PairSet) -> Vec<Job<'_>> {
        let mut jobs = Vec::new();
        match pairs {
            PairSet::Within(items) => {
                let items = self.by_tier(items);
                for (tier, own) in items.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
                    self.triangle(tier, own, &mut jobs);
                    self.rectangle(tier, own, &self.joined(&items[..tier]), &mut jobs);
                }
            }
            PairSet::Between { rows, columns } => {
                if rows.is_empty() || columns.is_empty() {
                    return jobs;
                }
                let (rows, columns) = (self.by_tier(rows), self.by_tier(columns));
                for tier in 0..rows.len() {
                    if !rows[tier].is_empty() {
                        self.rectangle(
                            tier,
                            &rows[tier],
                            &self.joined(&columns[..=tier]),
                            &mut jobs,
                        );
                    }
                    if !columns[tier].is_empty() {
                        self.rectangle(
                            tier,
                            &self.joined(&rows[..tier]),
                            &columns[tier],
                            &mut jobs,
                        );
                    }
                }
            }
        }
        jobs
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}
