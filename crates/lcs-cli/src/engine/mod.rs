//! The one source of LCS lengths, for every command.
//!
//! [`tiles`] cuts a set of pairs into balanced tiles and runs them on rayon. On top of it,
//! [`dense`] keeps every length, [`sparse`] those that reach a threshold, and [`top`] each row's
//! best. The engine numbers its items through the rows and then through any `--against` columns.

mod align;
mod block;
mod dense;
mod grid;
mod select;
mod slab;
mod sparse;
mod tile;
mod tiles;
mod top;

pub use align::{Aligned, Aligner};
pub use block::{Block, Cells};
pub use select::Selection;
pub use slab::{Slab, Span, Work};

use crate::model::dataset::Dataset;
use crate::model::labels::Labels;
use crate::resources::memory::Memory;
use lcs_core::Options;
use lcs_seq::Kmers;
use rayon::prelude::*;
use std::borrow::Cow;

pub struct Engine<'a> {
    pub labels: &'a Labels,
    /// What is left for results.
    pub memory: Memory,
    dataset: &'a Dataset,
    options: Options,
    /// Each item's symbols; then, with `--strand both`, each one's reverse complement.
    strands: Vec<Cow<'a, [u8]>>,
    /// Set if the symbols are residues whose k-mers are too many to be bytes themselves.
    kmers: Option<Kmers>,
    lengths: Vec<u32>,
    /// Each item's place in order of length, then of content. Equal sequences share one.
    ranks: Vec<u32>,
}

impl<'a> Engine<'a> {
    pub fn new(dataset: &'a Dataset, options: Options, memory: Memory) -> Self {
        let Dataset { labels, sequences, alphabet, ambiguity, .. } = dataset;
        let mut strands: Vec<Cow<[u8]>> =
            sequences.iter().map(|sequence| sequence.codes().into()).collect();
        let options =
            options.matching(alphabet.matching(*ambiguity, strands.iter().map(AsRef::as_ref)));
        if labels.has_strands() {
            strands.par_extend(
                sequences
                    .par_iter()
                    .filter_map(|sequence| alphabet.reverse_complement(sequence.codes()))
                    .map(Cow::from),
            );
        }
        let mut kmers = dataset.kmers;
        if let Some(bytes) =
            kmers.and_then(|kmers| kmers.to_bytes(strands.iter().map(AsRef::as_ref)))
        {
            (strands, kmers) = (bytes.into_iter().map(Cow::from).collect(), None);
        }
        let lengths = labels
            .rows
            .iter()
            .chain(labels.against.iter().flatten())
            .map(|item| item.length)
            .collect();
        let ranks = rank(&strands[..sequences.len()]);
        Self { labels, memory, dataset, options, strands, kmers, lengths, ranks }
    }

    /// The item that is column 0.
    fn first_column(&self) -> u32 {
        (self.lengths.len() - self.labels.columns().len()) as u32
    }

    fn strand(&self, item: u32, reverse: bool) -> &[u8] {
        &self.strands[item as usize + if reverse { self.lengths.len() } else { 0 }]
    }

    fn length(&self, item: u32) -> usize {
        self.lengths[item as usize] as usize
    }

    fn rank(&self, item: u32) -> u32 {
        self.ranks[item as usize]
    }

    /// The items in order of rank, which is the order that the kernels run fastest in.
    fn sorted(&self, items: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let mut items: Vec<u32> = items.into_iter().collect();
        items.par_sort_unstable_by_key(|&item| (self.rank(item), item));
        items
    }
}

fn rank(sequences: &[Cow<[u8]>]) -> Vec<u32> {
    let key = |item: u32| (sequences[item as usize].len(), &sequences[item as usize]);
    let mut order: Vec<u32> = (0..sequences.len() as u32).collect();
    order.par_sort_unstable_by_key(|&item| key(item));
    let mut ranks = vec![0; order.len()];
    for (equals, rank) in order.chunk_by(|&a, &b| key(a) == key(b)).zip(0..) {
        equals.iter().for_each(|&item| ranks[item as usize] = rank);
    }
    ranks
}

/// An upper estimate of the bytes that an engine takes, apart from its results.
pub struct Needs {
    pub shared: usize,
    pub per_thread: usize,
}

impl Needs {
    pub fn of(dataset: &Dataset) -> Self {
        let mut lengths: Vec<usize> =
            dataset.sequences.iter().map(|sequence| sequence.codes().len()).collect();
        lengths.sort_unstable();
        let (strands, has_kmers) =
            (1 + usize::from(dataset.labels.has_strands()), dataset.kmers.is_some());
        let copies = strands - 1 + if has_kmers { strands } else { 0 };
        let shared = (lengths.iter().sum::<usize>() + 48 * lengths.len()) * copies;

        // A group has a bit for each symbol at each position, and is at least a third full.
        let symbols = if has_kmers { 257 } else { dataset.alphabet.letters().len() + 1 };
        let grouped: usize =
            lengths.iter().rev().filter(|&&length| length < 1 << 16).take(512).sum();
        let pair = lengths.last().unwrap_or(&0) * if has_kmers { 96 } else { 40 };
        Self { shared, per_thread: grouped * symbols * 3 / 8 + pair }
    }
}
