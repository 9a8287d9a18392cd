//! The index of some members, which queries are run against.

use super::meter::Meter;
use super::verifier::Verifier;
use crate::engine::store::Side;
use crate::model::ids::ItemId;
use lcs_core::{Batch, PreparedSymbols, SymbolBatch, Workers};
use lcs_seq::Kmers;

/// Some members with their index, the paper's L_Y. It is built once, and threads share it.
pub enum Group<'a> {
    Bytes(Batch<'a>),
    /// K-mers that are not bytes, of several members.
    Kmers {
        kmers: Kmers,
        batch: Box<SymbolBatch<u128>>,
    },
    /// The k-mers of one member, whose pairs can then use all threads.
    KmersOfOne {
        kmers: Kmers,
        index: Box<PreparedSymbols<u128>>,
    },
}

impl<'a> Group<'a> {
    /// Indexes the forward strands of one part of a [partition](Verifier::partition).
    pub fn new(verifier: &'a Verifier, members: &[ItemId], meter: &Meter) -> Self {
        let Verifier { store, options, .. } = verifier;
        match store.wide_kmers() {
            Some(kmers) => {
                let numbers = |&item: &ItemId| {
                    until_cancelled(store.kmer_numbers(kmers, item, false, Side::Member), meter)
                };
                if let [only] = members {
                    let index = Box::new(PreparedSymbols::new(numbers(only), options));
                    return Self::KmersOfOne { kmers, index };
                }
                let batch = Box::new(SymbolBatch::new(members.iter().map(numbers), options));
                Self::Kmers { kmers, batch }
            }
            None => {
                let members = members.iter().map(|&item| store.bytes(item));
                Self::Bytes(Batch::new(members, options))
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
