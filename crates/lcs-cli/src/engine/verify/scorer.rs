//! Runs one query against a group.

use super::group::Group;
use super::meter::Meter;
use crate::engine::store::{Side, Store};
use crate::metric::Cutoff;
use crate::model::ids::ItemId;
use lcs_core::{PreparedSymbols, Scanner, SymbolScanner, Threshold, Workspace};
use lcs_seq::Kmers;
use std::ops::Range;

/// Scores one strand of one thread's queries against a group. It learns its bands from them.
pub struct Scorer<'a> {
    store: &'a Store<'a>,
    /// Whether the queries are reverse-complemented. That gives the same scores as doing so to the
    /// members, so one index of their forward strands serves for both.
    pub reverse: bool,
    members: &'a [ItemId],
    lengths: Vec<u32>,
    kernel: Kernel<'a>,
    hits: Vec<(usize, u32)>,
}

enum Kernel<'a> {
    Bytes(Box<Scanner<'a>>),
    Kmers { kmers: Kmers, scanner: Box<SymbolScanner<'a, u128>> },
    KmersOfOne { kmers: Kmers, index: &'a PreparedSymbols<u128>, workspace: Box<Workspace<'a>> },
}

impl<'a> Scorer<'a> {
    /// `group` holds the `members`.
    pub fn new(
        store: &'a Store,
        group: &'a Group,
        members: &'a [ItemId],
        reverse: bool,
        meter: &'a Meter,
    ) -> Self {
        let workspace = Workspace::with_workers(meter);
        let kernel = match *group {
            Group::Bytes(ref batch) => {
                Kernel::Bytes(Box::new(Scanner::with_workspace(batch, workspace)))
            }
            Group::Kmers { kmers, ref batch } => {
                Kernel::Kmers { kmers, scanner: Box::new(batch.scanner(workspace)) }
            }
            Group::KmersOfOne { kmers, ref index } => {
                Kernel::KmersOfOne { kmers, index, workspace: Box::new(workspace) }
            }
        };
        let lengths = members.iter().map(|&member| store.length(member) as u32).collect();
        Self { store, reverse, members, lengths, kernel, hits: Vec::new() }
    }

    /// Raises each of `scores` to the score of `query` with that member, for the first `met`
    /// members of a group of several.
    pub fn raise(&mut self, query: ItemId, met: usize, scores: &mut [u32]) {
        let (store, scores) = (self.store, &mut scores[..met]);
        let reverse = self.reverse;
        match &mut self.kernel {
            Kernel::Bytes(scanner) => {
                scanner.limit(met);
                store.labels.measure.recurrence().raise_scores(
                    scanner,
                    &self.lengths,
                    &store.bytes_on(query, reverse),
                    scores,
                );
            }
            Kernel::Kmers { kmers, scanner } => {
                scanner.restrict(0..met);
                let numbers = store.kmer_numbers(*kmers, query, reverse, Side::Query);
                for hit in scanner.at_least(numbers, Threshold::length(0)) {
                    scores[hit.index] = scores[hit.index].max(hit.length as u32);
                }
            }
            Kernel::KmersOfOne { .. } => unreachable!("the group has several members"),
        }
    }

    /// Calls `found` with each member in these `places` that reaches `cutoff` with `query`, and
    /// with its score.
    pub fn reaching(
        &mut self,
        query: ItemId,
        places: Range<usize>,
        cutoff: &Cutoff,
        mut found: impl FnMut(ItemId, u32),
    ) {
        let (store, members, m) = (self.store, self.members, self.store.length(query));
        let least_score = |member: ItemId| cutoff.least_score(m, store.length(member));
        match &mut self.kernel {
            Kernel::Bytes(scanner) => {
                scanner.restrict(places);
                cutoff.find_hits(
                    scanner,
                    &self.lengths,
                    &store.bytes_on(query, self.reverse),
                    &mut self.hits,
                );
                self.hits.drain(..).for_each(|(member, score)| found(members[member], score));
            }
            Kernel::Kmers { kmers, scanner } => {
                scanner.restrict(places);
                let numbers = store.kmer_numbers(*kmers, query, self.reverse, Side::Query);
                for hit in scanner.at_least(numbers, cutoff.lcs_threshold()) {
                    found(members[hit.index], hit.length as u32);
                }
            }
            Kernel::KmersOfOne { kmers, index, workspace } => {
                let numbers = store.kmer_numbers(*kmers, query, self.reverse, Side::Query);
                if let Some(least) = least_score(members[0]).filter(|_| !places.is_empty())
                    && let Some(length) = index.length_at_least(numbers, least, workspace)
                {
                    found(members[0], length as u32);
                }
            }
        }
    }
}
