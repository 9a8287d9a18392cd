//! The one source of scores. It knows no flag, file or terminal.
//!
//! ```text
//! select: the listed pairs --> top: each row's best ----------------.
//!    |                            |                                 |
//!    '--> similar: the pairs that pass a filter <-- (the clusters)  |
//!            |                    |                                 |
//!         candidates: only     scan: all pairs, <-------------------'
//!         those proposed       a group at a time <-- dense: every score
//!         (or by the seeds)       |
//!            |                    |
//!         task: one thread's queries against one group (group; strand)
//!            |
//!         scorer: the kernels of lcs-core          align: the subsequences of listed pairs
//! ```
//!
//! The engine numbers its *items* through the rows, and then through the columns if they differ.

mod align;
mod candidates;
mod copies;
mod demand;
mod dense;
mod filter;
mod group;
mod leaders;
mod meter;
mod pairing;
mod scan;
mod scorer;
mod seeds;
mod select;
mod similar;
mod store;
mod strand;
mod task;
mod top;

pub use align::Aligner;
pub use copies::Repeat;
pub use demand::{copied_bytes, demand};
pub use filter::Filter;
pub use seeds::Scored;
#[cfg(fuzzing)]
pub use seeds::differential;
pub use select::Purpose;
pub use store::Store;

use crate::model::error::Result;
use crate::model::settings::Settings;
use crate::resources::memory::Memory;
use lcs_core::{Algorithm, Options, Simd};

pub struct Engine<'a> {
    pub store: &'a Store<'a>,
    /// What is left for results.
    pub memory: Memory,
    /// The same, at times when no group is built.
    memory_without_groups: Memory,
    options: Options,
    algorithm: Algorithm,
    simd: Simd,
    kmer_limits: Option<group::KmerLimits>,
    #[cfg(any(test, fuzzing))]
    forced: Option<seeds::differential::Forced>,
}

impl<'a> Engine<'a> {
    pub fn new(store: &'a Store, settings: &Settings, memory: Memory) -> Result<Self> {
        let Settings { algorithm, simd, .. } = *settings;
        let options =
            Options::new().algorithm(algorithm).simd(simd).matching(store.matching.clone());
        let limits = |kmers| {
            group::KmerLimits::new(
                store.lengths(),
                kmers,
                store.alphabet(),
                algorithm,
                memory.free() / 2,
            )
        };
        let kmer_limits = store.wide_kmers().map(limits);
        Ok(Self {
            store,
            memory: memory
                .reserve(kmer_limits.map_or(0, |limits| limits.bytes), "the index of k-mers")?,
            memory_without_groups: memory,
            options,
            algorithm,
            simd,
            kmer_limits,
            #[cfg(any(test, fuzzing))]
            forced: None,
        })
    }
}

impl<'a> std::ops::Deref for Engine<'a> {
    type Target = Store<'a>;

    fn deref(&self) -> &Store<'a> {
        self.store
    }
}
