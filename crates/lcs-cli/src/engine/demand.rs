//! The memory that an engine needs for a dataset, which is set aside before the engine is made.

use super::store::ReverseStrands;
use super::verify::{GROUP_LENGTH, GROUP_MEMBERS};
use crate::model::dataset::Dataset;
use crate::resources::Demand;

/// The bytes that one more strand of a sequence takes beyond its symbols, the allocator's included.
const STRAND_OVERHEAD: usize = 48;

/// A group's vectors are at least a third full.
const GROUP_WASTE: usize = 3;

/// The scratch memory of one long pair, in bytes for each of its residues or k-mers.
const PAIR_BYTES_PER_RESIDUE: usize = 40;
const PAIR_BYTES_PER_KMER: usize = 96;

/// An upper estimate of the bytes that an engine's copies of the sequences take.
pub fn copied_bytes(dataset: &Dataset) -> usize {
    let strands = 1 + usize::from(dataset.labels.has_strands());
    let kmer_copies = if dataset.kmers.is_some() { strands } else { 0 };
    let copy: usize = dataset.sequences.iter().map(|one| one.len() + STRAND_OVERHEAD).sum();
    kmer_copies * copy + ReverseStrands::most_bytes(dataset)
}

/// An upper estimate of what an engine's threads need: a group each, and one long pair.
pub fn demand(dataset: &Dataset) -> Demand {
    let mut lengths: Vec<usize> = dataset.sequences.iter().map(|one| one.len()).collect();
    lengths.sort_unstable_by(|a, b| b.cmp(a));
    let letters = dataset.sequences[0].alphabet().letters().len();
    let (symbols, per_symbol) = match dataset.kmers {
        Some(_) => (1 << u8::BITS, PAIR_BYTES_PER_KMER),
        None => (letters, dataset.labels.measure.traits().cell_bits * PAIR_BYTES_PER_RESIDUE),
    };
    // At each position, a group has a bit for each symbol and one for "none of them".
    let groupable = lengths.iter().filter(|&&length| length <= GROUP_LENGTH);
    let group_bits = groupable.take(GROUP_MEMBERS).sum::<usize>() * (symbols + 1);
    Demand {
        bytes_per_thread: group_bits * GROUP_WASTE / 8 + lengths[0] * per_symbol,
        threads: usize::try_from(dataset.labels.pairs()).unwrap_or(usize::MAX),
    }
}
