//! Where scores come from. This is the only file that asks lcs-core's kernels for one.

use super::dataset::GROUP_MEMBERS;
use super::meter::Meter;
use super::{Engine, Symbols};
use crate::model::cutoff::Cutoff;
use crate::model::measure::{Recurrence, fit_score};
use lcs_core::{
    Batch, PreparedSymbols, Scanner, SymbolBatch, SymbolScanner, Threshold, Workers, Workspace,
};
use lcs_seq::Kmers;
use std::ops::Range;

/// Some members with their index, the paper's L_Y. It is built once, and threads share it.
pub enum Group<'a> {
    Bytes(Batch<'a>),
    /// K-mers that are not bytes, of several members.
    Kmers {
        kmers: Kmers,
        batch: Box<SymbolBatch<u128>>,
    },
    /// Those of one member, whose pairs can then use all threads.
    KmersOfOne {
        kmers: Kmers,
        index: Box<PreparedSymbols<u128>>,
    },
}

impl Engine<'_> {
    /// Divides sorted `members` into groups. `queries` is as for [`Batch::partition`].
    pub(super) fn partition(
        &self,
        members: &[u32],
        queries: impl Fn(usize) -> f64,
    ) -> Vec<Range<usize>> {
        if let Symbols::Kmers { per_group, .. } = self.symbols {
            return self.partition_kmers(members, per_group);
        }
        let lengths: Vec<usize> = members.iter().map(|&item| self.length(item)).collect();
        Batch::partition(&lengths, &self.options, queries)
    }

    /// A query is looked up once for each group, so the groups are as large as they may be.
    fn partition_kmers(&self, members: &[u32], per_group: usize) -> Vec<Range<usize>> {
        let (mut groups, mut kmers) = (Vec::<Range<usize>>::new(), 0);
        for (place, &member) in members.iter().enumerate() {
            kmers += self.length(member);
            match groups.last_mut() {
                Some(last) if last.len() < GROUP_MEMBERS && kmers <= per_group => last.end += 1,
                _ => {
                    groups.push(place..place + 1);
                    kmers = self.length(member);
                }
            }
        }
        groups
    }

    /// The places of the sorted `members` whose lengths are within the cutoff's ratio of `m`.
    fn within_ratio(&self, members: &[u32], m: usize, cutoff: &Cutoff) -> Range<usize> {
        if !cutoff.has_min_ratio() {
            return 0..members.len();
        }
        let is_near = |member: u32| cutoff.admits_ratio(m, self.length(member));
        let start = members.partition_point(|&member| self.length(member) < m && !is_near(member));
        start..start + members[start..].partition_point(|&member| is_near(member))
    }

    /// Indexes the forward strands of one part of a [`partition`](Self::partition).
    pub(super) fn group(&self, members: &[u32], meter: &Meter) -> Group<'_> {
        match self.symbols {
            Symbols::Kmers { kmers, .. } => {
                let numbers =
                    |&item: &u32| until_cancelled(kmers.numbers(self.residues(item, false)), meter);
                if let [only] = members {
                    let index = Box::new(PreparedSymbols::new(numbers(only), &self.options));
                    return Group::KmersOfOne { kmers, index };
                }
                let batch = Box::new(SymbolBatch::new(members.iter().map(numbers), &self.options));
                Group::Kmers { kmers, batch }
            }
            _ => {
                let members = members.iter().map(|&item| self.bytes(item, false));
                Group::Bytes(Batch::new(members, &self.options))
            }
        }
    }
}

/// Indexing a chromosome's k-mers takes seconds, so they end early once the call is cancelled.
pub fn until_cancelled<T>(
    symbols: impl Iterator<Item = T>,
    meter: &Meter,
) -> impl Iterator<Item = T> {
    /// Keeps the size hint, which `take_while` would drop, and by which the index is sized.
    struct Until<'m, I> {
        symbols: I,
        taken: usize,
        workers: &'m dyn Workers,
    }
    impl<I: Iterator> Iterator for Until<'_, I> {
        type Item = I::Item;

        fn next(&mut self) -> Option<I::Item> {
            const SYMBOLS_PER_POLL: usize = 1 << 16;
            if self.taken.is_multiple_of(SYMBOLS_PER_POLL) && self.workers.is_cancelled() {
                return None;
            }
            self.taken += 1;
            self.symbols.next()
        }

        fn size_hint(&self) -> (usize, Option<usize>) {
            self.symbols.size_hint()
        }
    }
    Until { symbols, taken: 0, workers: meter }
}

/// Scores one strand of one thread's queries against a group. It learns its bands from them.
pub struct Scorer<'a> {
    engine: &'a Engine<'a>,
    /// The members are indexed only forwards, as a against reversed b scores as reversed a against b.
    pub reverse: bool,
    members: &'a [u32],
    kernel: Kernel<'a>,
}

enum Kernel<'a> {
    Lcs(Box<Scanner<'a>>),
    Fit(Box<Scanner<'a>>),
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
                let scanner = Box::new(Scanner::with_workspace(batch, workspace));
                match engine.labels.measure.recurrence() {
                    Recurrence::Fit => Kernel::Fit(scanner),
                    Recurrence::Lcs(_) => Kernel::Lcs(scanner),
                }
            }
            Group::Kmers { kmers, ref batch } => {
                Kernel::Kmers { kmers, scanner: Box::new(batch.scanner(workspace)) }
            }
            Group::KmersOfOne { kmers, ref index } => {
                Kernel::KmersOfOne { kmers, index, workspace: Box::new(workspace) }
            }
        };
        Self { engine, reverse, members, kernel }
    }

    /// Raises each of `scores` to the score of `query` with that member, for the first `met`
    /// members of a group of several.
    pub fn raise(&mut self, query: u32, met: usize, scores: &mut [u32]) {
        let (engine, scores) = (self.engine, &mut scores[..met]);
        let reverse = self.reverse;
        match &mut self.kernel {
            Kernel::Lcs(scanner) => {
                scanner.limit(met);
                for (best, &length) in
                    scores.iter_mut().zip(scanner.lengths(engine.bytes(query, reverse)))
                {
                    *best = length.max(*best);
                }
            }
            Kernel::Fit(scanner) => {
                scanner.limit(met);
                let found =
                    scanner.fit_indels(engine.bytes(query, reverse)).iter().zip(self.members);
                for (best, (&indels, &member)) in scores.iter_mut().zip(found) {
                    *best = fit_score(indels as usize, engine.length(query), engine.length(member))
                        .max(*best);
                }
            }
            Kernel::Kmers { kmers, scanner } => {
                scanner.restrict(0..met);
                let numbers = kmers.numbers(engine.residues(query, reverse));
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
            Kernel::Lcs(scanner) => {
                scanner.restrict(engine.within_ratio(members, m, cutoff));
                for hit in
                    scanner.at_least(engine.bytes(query, self.reverse), cutoff.lcs_threshold())
                {
                    found(members[hit.index], hit.length as u32);
                }
            }
            Kernel::Fit(scanner) => {
                scanner.restrict(engine.within_ratio(members, m, cutoff));
                let most = |shorter| cutoff.fit_indels(shorter);
                for hit in scanner.fit_at_most(engine.bytes(query, self.reverse), most) {
                    let member = members[hit.index];
                    let score = fit_score(hit.indels, m, engine.length(member));
                    // The kernel lets every perfect fit through, even where no score would do.
                    if hit.indels > 0 || least_score(member).is_some() {
                        found(member, score);
                    }
                }
            }
            Kernel::Kmers { kmers, scanner } => {
                scanner.restrict(engine.within_ratio(members, m, cutoff));
                let numbers = kmers.numbers(engine.residues(query, self.reverse));
                for hit in scanner.at_least(numbers, cutoff.lcs_threshold()) {
                    found(members[hit.index], hit.length as u32);
                }
            }
            Kernel::KmersOfOne { kmers, index, workspace } => {
                let numbers = kmers.numbers(engine.residues(query, self.reverse));
                if let Some(least) = least_score(members[0])
                    && let Some(length) = index.length_at_least(numbers, least, workspace)
                {
                    found(members[0], length as u32);
                }
            }
        }
    }
}
