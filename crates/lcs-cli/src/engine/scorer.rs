//! Where scores come from. This is the only file that asks lcs-core's kernels for one.

use super::meter::Meter;
use super::{Engine, Symbols};
use crate::model::cutoff::Cutoff;
use lcs_core::{Batch, PreparedSymbols, Scanner, Workers, Workspace};
use lcs_seq::Kmers;
use std::ops::Range;

/// Some members with their index, the paper's L_Y. It is built once, and threads share it.
pub enum Group<'a> {
    Bytes(Batch<'a>),
    /// K-mers that are not bytes, of one member only.
    Kmers {
        member: u32,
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
        if let Symbols::Kmers(_) = self.symbols {
            return (0..members.len()).map(|member| member..member + 1).collect();
        }
        let lengths: Vec<usize> = members.iter().map(|&item| self.length(item)).collect();
        Batch::partition(&lengths, &self.options, queries)
    }

    /// Indexes the forward strands of one part of a [`partition`](Self::partition).
    pub(super) fn group(&self, members: &[u32], meter: &Meter) -> Group<'_> {
        match self.symbols {
            Symbols::Kmers(kmers) => {
                let numbers =
                    until_cancelled(kmers.numbers(self.residues(members[0], false)), meter);
                let index = Box::new(PreparedSymbols::new(numbers, &self.options));
                Group::Kmers { member: members[0], kmers, index }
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
    kernel: Kernel<'a>,
}

enum Kernel<'a> {
    Bytes(Box<Scanner<'a>>),
    Kmers {
        member: u32,
        kmers: Kmers,
        index: &'a PreparedSymbols<u128>,
        workspace: Box<Workspace<'a>>,
    },
}

impl<'a> Scorer<'a> {
    pub fn new(engine: &'a Engine, group: &'a Group, reverse: bool, meter: &'a Meter) -> Self {
        let workspace = Workspace::with_workers(meter);
        let kernel = match *group {
            Group::Bytes(ref batch) => {
                Kernel::Bytes(Box::new(Scanner::with_workspace(batch, workspace)))
            }
            Group::Kmers { member, kmers, ref index } => {
                Kernel::Kmers { member, kmers, index, workspace: Box::new(workspace) }
            }
        };
        Self { engine, reverse, kernel }
    }

    /// The score of `query` with each member, of a group of several. Only the first `met` count.
    pub fn all(&mut self, query: u32, met: usize) -> &[u32] {
        let Kernel::Bytes(scanner) = &mut self.kernel else {
            unreachable!("k-mers go one to a group")
        };
        scanner.limit(met);
        scanner.lengths(self.engine.bytes(query, self.reverse))
    }

    /// Calls `found` with the place and the score of each of the first `met` members that reaches
    /// `cutoff` with `query`.
    pub fn reaching(
        &mut self,
        query: u32,
        met: usize,
        cutoff: &Cutoff,
        mut found: impl FnMut(usize, u32),
    ) {
        let engine = self.engine;
        match &mut self.kernel {
            Kernel::Bytes(scanner) => {
                scanner.limit(met);
                for hit in scanner.at_least(engine.bytes(query, self.reverse), cutoff.threshold()) {
                    found(hit.index, hit.length as u32);
                }
            }
            Kernel::Kmers { member, kmers, index, workspace } => {
                let numbers = kmers.numbers(engine.residues(query, self.reverse));
                if let Some(least) =
                    cutoff.least_score(engine.length(query), engine.length(*member))
                    && let Some(length) = index.length_at_least(numbers, least, workspace)
                {
                    found(0, length as u32);
                }
            }
        }
    }
}
