//! Which members share an index, and that index.

use super::Engine;
use super::demand::{GROUP_LENGTH, GROUP_MEMBERS};
use super::meter::Meter;
use super::store::Side;
use lcs_core::{Algorithm, Batch, PreparedSymbols, SymbolBatch, Workers};
use lcs_seq::{Alphabet, Kmers};
use std::ops::Range;

/// What a group takes for each of its k-mers: its index, and the sets or tables of a query.
const BYTES_PER_KMER: usize = 80;

/// A group of long sequences may have this many k-mers even if that leaves some threads none to
/// build, and never more than that many, which take seconds.
const ENOUGH_KMERS: usize = 1 << 24;
const MOST_KMERS: usize = 1 << 25;

/// How large the groups of k-mers may be. A query is looked up once for each, so larger is faster.
#[derive(Clone, Copy)]
pub struct KmerLimits {
    /// The k-mers of all members together.
    per_group: usize,
    /// A longer member goes alone, as its pairs gain more from bands, threads and cutoffs.
    per_member: usize,
    /// What all threads' groups take, beyond the room that each has for one of short sequences.
    pub bytes: usize,
}

impl KmerLimits {
    /// For items of these `lengths`, within `bytes`.
    pub fn new(
        lengths: &[u32],
        kmers: Kmers,
        alphabet: Alphabet,
        algorithm: Algorithm,
        bytes: usize,
    ) -> Self {
        // In a sequence longer than there are k-mers, every k-mer matches many by chance.
        let per_member = match algorithm {
            Algorithm::BitParallel => GROUP_LENGTH,
            _ => crate::model::dataset::usual_letters(alphabet)
                .saturating_pow(kmers.k() as u32)
                .max(GROUP_LENGTH),
        };
        let lengths = lengths.iter().map(|&length| length as usize);
        let mut short: Vec<usize> = lengths.clone().filter(|&one| one <= GROUP_LENGTH).collect();
        short.sort_unstable();
        let of_short: usize = short.iter().rev().take(GROUP_MEMBERS).sum();
        let long: usize = lengths.filter(|&one| GROUP_LENGTH < one && one <= per_member).sum();

        let threads = rayon::current_num_threads();
        let wanted = (long / threads).clamp(ENOUGH_KMERS, MOST_KMERS).min(long);
        let more = wanted.saturating_sub(of_short).min(bytes / threads / BYTES_PER_KMER);
        Self { per_group: of_short + more, per_member, bytes: more * threads * BYTES_PER_KMER }
    }

    /// Divides members of these ascending `lengths` into groups.
    fn partition(self, lengths: &[usize]) -> Vec<Range<usize>> {
        let (mut groups, mut kmers) = (Vec::<Range<usize>>::new(), 0);
        for (place, &length) in lengths.iter().enumerate() {
            kmers += length;
            let fits = kmers <= self.per_group && length <= self.per_member;
            match groups.last_mut() {
                Some(last) if fits && last.len() < GROUP_MEMBERS => last.end += 1,
                _ => {
                    groups.push(place..place + 1);
                    kmers = length;
                }
            }
        }
        groups
    }
}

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
        let lengths: Vec<usize> = members.iter().map(|&item| self.length(item)).collect();
        match self.kmer_limits {
            Some(limits) => limits.partition(&lengths),
            None => Batch::partition(&lengths, &self.options, queries),
        }
    }

    /// Indexes the forward strands of one part of a [`partition`](Self::partition).
    pub(super) fn group(&self, members: &[u32], meter: &Meter) -> Group<'_> {
        match self.wide_kmers() {
            Some(kmers) => {
                let numbers = |&item: &u32| {
                    until_cancelled(self.kmer_numbers(kmers, item, false, Side::Member), meter)
                };
                if let [only] = members {
                    let index = Box::new(PreparedSymbols::new(numbers(only), &self.options));
                    return Group::KmersOfOne { kmers, index };
                }
                let batch = Box::new(SymbolBatch::new(members.iter().map(numbers), &self.options));
                Group::Kmers { kmers, batch }
            }
            None => {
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
