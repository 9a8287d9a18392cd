//! What the seed index may take of time and memory. Whatever exceeds a limit is left to the scan.

use super::index::{BYTES_PER_SEED, MOST_SEEDS};
use super::join::Join;
use super::lookup::BYTES_PER_HIT;
use crate::engine::store::Store;
use crate::model::ids::ItemId;
use crate::resources::memory::Memory;
use lcs_seq::Alphabet;

/// A family of fewer sequences would leave most lanes of the scan idle.
const SMALLEST_SCANNED_FAMILY: usize = 64;

/// This many hits of one text cost about as much as scanning it against a gigabase.
const MOST_HITS: usize = 1 << 22;

/// However much memory there is, an index chunk holds only one seed for this many residues of the
/// input. That is all the seeds of DNA. Those of protein take five chunks, which is hardly slower,
/// because fewer of them then share a key.
const BASES_PER_HELD_SEED: usize = 16;
const AMINO_ACIDS_PER_HELD_SEED: usize = 48;

/// An index of this many seeds, or 100 MB, is never worth dividing.
const SMALL_INDEX: usize = 2_000_000;

/// A candidate pair is gathered in a list that may be half empty, and then kept in both orders.
const BYTES_PER_PAIR: usize = 4 * size_of::<[ItemId; 2]>();

#[derive(Clone, Copy, Debug)]
pub struct SeedLimits {
    /// The seeds in one index chunk.
    pub seeds: usize,
    /// The hits of one text.
    pub hits: usize,
    /// The candidate pairs of all texts.
    pub pairs: usize,
    /// The patterns that share a seed, and the candidates of one text. Any more are repetitive.
    pub family: usize,
}

impl SeedLimits {
    /// The index gets a third of the memory, since building it can take as much again if all seeds
    /// are equal. The hits and the candidate pairs get an eighth each.
    pub fn new(store: &Store, joins: &[Join], memory: Memory) -> Self {
        let (free, threads) = (memory.free(), rayon::current_num_threads());
        let items = joins.iter().map(|join| join.texts.len()).max().unwrap_or(0);
        let residues: usize = store.lengths().iter().map(|&length| length as usize).sum();
        let per_seed = match store.alphabet() {
            Alphabet::Dna => BASES_PER_HELD_SEED,
            _ => AMINO_ACIDS_PER_HELD_SEED,
        };
        let enough = (residues / per_seed).clamp(SMALL_INDEX, MOST_SEEDS);
        Self {
            seeds: (free / 3 / BYTES_PER_SEED).min(enough),
            hits: (free / 8 / threads / BYTES_PER_HIT).min(MOST_HITS),
            pairs: free / 8 / BYTES_PER_PAIR,
            // Among n items in families of f, the hits grow as nf, and a clustering's scan as n²/f.
            family: items.isqrt().max(SMALLEST_SCANNED_FAMILY),
        }
    }
}
