//! Where scores come from. An engine asks lcs-core's kernels for one nowhere else.

use super::Engine;
use super::group::Group;
use super::meter::Meter;
use super::store::Side;
use crate::metric::Cutoff;
use lcs_core::{PreparedSymbols, Scanner, SymbolScanner, Threshold, Workspace};
use lcs_seq::Kmers;
use std::ops::Range;

/// Scores one strand of one thread's queries against a group. It learns its bands from them.
pub struct Scorer<'a> {
    engine: &'a Engine<'a>,
    /// The members are indexed only forwards, as a against reversed b scores as reversed a against b.
    pub reverse: bool,
    members: &'a [u32],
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
        engine: &'a Engine,
        group: &'a Group,
        members: &'a [u32],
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
        let lengths = members.iter().map(|&member| engine.length(member) as u32).collect();
        Self { engine, reverse, members, lengths, kernel, hits: Vec::new() }
    }

    /// Raises each of `scores` to the score of `query` with that member, for the first `met`
    /// members of a group of several.
    pub fn raise(&mut self, query: u32, met: usize, scores: &mut [u32]) {
        let (engine, scores) = (self.engine, &mut scores[..met]);
        let reverse = self.reverse;
        match &mut self.kernel {
            Kernel::Bytes(scanner) => {
                scanner.limit(met);
                engine.labels.measure.recurrence().raise_scores(
                    scanner,
                    &self.lengths,
                    engine.bytes(query, reverse),
                    scores,
                );
            }
            Kernel::Kmers { kmers, scanner } => {
                scanner.restrict(0..met);
                let numbers = engine.kmer_numbers(*kmers, query, reverse, Side::Query);
                for hit in scanner.at_least(numbers, Threshold::length(0)) {
                    scores[hit.index] = scores[hit.index].max(hit.length as u32);
                }
            }
            Kernel::KmersOfOne { .. } => unreachable!("the group has several members"),
        }
    }

    /// Calls `found` with each of the first `met` members that reaches `cutoff` with `query`, and
    /// with its score.
    pub fn reaching(
        &mut self,
        query: u32,
        met: usize,
        cutoff: &Cutoff,
        mut found: impl FnMut(u32, u32),
    ) {
        let (engine, members, m) = (self.engine, &self.members[..met], self.engine.length(query));
        let least_score = |member: u32| cutoff.least_score(m, engine.length(member));
        match &mut self.kernel {
            Kernel::Bytes(scanner) => {
                scanner.restrict(engine.within_ratio(members, m, cutoff));
                cutoff.find_hits(
                    scanner,
                    &self.lengths,
                    engine.bytes(query, self.reverse),
                    &mut self.hits,
                );
                self.hits.drain(..).for_each(|(member, score)| found(members[member], score));
            }
            Kernel::Kmers { kmers, scanner } => {
                scanner.restrict(engine.within_ratio(members, m, cutoff));
                let numbers = engine.kmer_numbers(*kmers, query, self.reverse, Side::Query);
                for hit in scanner.at_least(numbers, cutoff.lcs_threshold()) {
                    found(members[hit.index], hit.length as u32);
                }
            }
            Kernel::KmersOfOne { kmers, index, workspace } => {
                let numbers = engine.kmer_numbers(*kmers, query, self.reverse, Side::Query);
                if let Some(least) = least_score(members[0])
                    && let Some(length) = index.length_at_least(numbers, least, workspace)
                {
                    found(members[0], length as u32);
                }
            }
        }
    }
}

impl Engine<'_> {
    /// The places of the sorted `members` whose lengths are within the cutoff's ratio of `m`.
    fn within_ratio(&self, members: &[u32], m: usize, cutoff: &Cutoff) -> Range<usize> {
        if !cutoff.has_min_ratio() {
            return 0..members.len();
        }
        let is_near = |member: u32| cutoff.admits_ratio(m, self.length(member));
        let start = members.partition_point(|&member| self.length(member) < m && !is_near(member));
        start..start + members[start..].partition_point(|&member| is_near(member))
    }
}
