//! What all threads need in order to score pairs.

use super::kmer_limits::KmerLimits;
use crate::engine::store::{Distinct, Store};
use crate::model::ids::ItemId;
use crate::model::settings::Settings;
use lcs_core::{Algorithm, Batch, Options};
use std::ops::Range;

/// The sequences, and the options of the kernels. It never changes, so all threads share it.
pub struct Verifier<'a> {
    pub store: &'a Store<'a>,
    pub(super) options: Options,
    /// The same, for symbols that match by equality. Its kernels are the fastest.
    equality_options: Options,
    pub(super) algorithm: Algorithm,
    /// Present if the symbols are k-mers that do not fit in bytes.
    kmer_limits: Option<KmerLimits>,
}

impl<'a> Verifier<'a> {
    /// Its groups of k-mers may take up to `bytes`.
    pub fn new(store: &'a Store, settings: &Settings, bytes: usize) -> Self {
        let Settings { algorithm, simd, measure, .. } = *settings;
        assert!(
            store.compares_residues() || measure.traits().is_lcs,
            "k-mers are only for the LCS"
        );
        let equality_options = Options::new().algorithm(algorithm).simd(simd);
        let options = equality_options.clone().matching(store.matching.clone());
        let kmer_limits =
            store.wide_kmers().map(|kmers| KmerLimits::new(store, kmers, algorithm, bytes));
        Self { store, options, equality_options, algorithm, kmer_limits }
    }

    /// The options for one pair of residues.
    pub(super) fn options_for(&self, pair: [Distinct; 2]) -> &Options {
        if self.store.match_by_equality(pair) { &self.equality_options } else { &self.options }
    }

    /// The memory that its groups of k-mers take, beyond what every thread has for a group.
    pub fn kmer_index_bytes(&self) -> usize {
        self.kmer_limits.map_or(0, |limits| limits.bytes)
    }

    /// Divides [sorted](Store::sorted) `members` into groups. `queries` is as for
    /// [`Batch::partition`].
    pub(super) fn partition(
        &self,
        members: &[ItemId],
        queries: impl Fn(usize) -> f64,
    ) -> Vec<Range<usize>> {
        let lengths: Vec<usize> = members.iter().map(|&item| self.store.length(item)).collect();
        match self.kmer_limits {
            Some(limits) => limits.partition(&lengths),
            None => Batch::partition(&lengths, &self.options, queries),
        }
    }
}
