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
mod kmers;
mod leaders;
mod meter;
mod pairing;
mod scan;
mod scorer;
mod seeds;
mod select;
mod similar;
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

use crate::model::block::Work;
use crate::model::dataset::Dataset;
use crate::model::error::Result;
use crate::model::labels::Labels;
use crate::model::settings::Settings;
use crate::resources::memory::Memory;
use crate::resources::progress::ProgressSpan;
use lcs_core::{Algorithm, Options, Simd};
use lcs_seq::{Alphabet, Ambiguity, Codes, Kmers};
use rayon::prelude::*;

pub struct Engine<'a> {
    pub labels: &'a Labels,
    /// What is left for results.
    pub memory: Memory,
    /// The same, at times when no group is built.
    memory_without_groups: Memory,
    options: Options,
    algorithm: Algorithm,
    simd: Simd,
    ambiguity: Ambiguity,
    /// Each item's residues; then, if both strands count, each one's reverse complement.
    strands: Vec<Codes<'a>>,
    symbols: Symbols,
    /// A bit for each code that occurs and matches nothing, and so spoils its k-mers.
    blanks: u32,
    /// Each item's length in symbols.
    lengths: Vec<u32>,
    /// Numbers that sort the items by length, then by content. Equal sequences have the same.
    sort_keys: Vec<u32>,
    #[cfg(any(test, fuzzing))]
    forced: Option<seeds::differential::Forced>,
}

/// What the kernels compare.
enum Symbols {
    Residues,
    /// K-mers of which there are few enough to be numbered in a byte, for each of the strands.
    KmerBytes(Vec<Vec<u8>>),
    /// K-mers of which there are more.
    Kmers {
        kmers: Kmers,
        limits: group::KmerLimits,
    },
}

impl<'a> Engine<'a> {
    pub fn new(
        dataset: &'a Dataset,
        settings: &Settings,
        mut memory: Memory,
        progress: ProgressSpan,
    ) -> Result<Self> {
        let Dataset { labels, sequences, ambiguity, kmers } = dataset;
        let mut strands: Vec<Codes> = sequences.iter().map(|sequence| sequence.coded()).collect();
        let (simd, ambiguity) = (settings.simd, *ambiguity);
        let options = Options::new()
            .algorithm(settings.algorithm)
            .simd(simd)
            .matching(ambiguity.matching(&strands));
        if labels.has_strands() {
            let reverse = sequences.par_iter().filter(|_| !progress.is_cancelled());
            strands.par_extend(reverse.filter_map(|one| one.coded().reverse_complement()));
        }
        let items = labels.rows.iter().chain(labels.against.iter().flatten());
        let lengths: Vec<u32> = items.map(|item| item.length).collect();
        let memory_without_groups = memory;
        let has_blanks = kmers.is_some()
            && ambiguity == Ambiguity::Mismatch
            && strands.par_iter().any(Codes::is_ambiguous);
        let blanks =
            if has_blanks { self::kmers::ambiguous_codes(strands[0].alphabet()) } else { 0 };
        let wanted = strands.iter().take_while(|_| !progress.is_cancelled());
        let as_bytes = |kmers: Kmers| if has_blanks { None } else { kmers.as_bytes(wanted) };
        let symbols = match kmers.map(|kmers| (kmers, as_bytes(kmers))) {
            None => Symbols::Residues,
            Some((_, Some(bytes))) => Symbols::KmerBytes(bytes),
            Some((kmers, None)) => {
                let (alphabet, room) = (strands[0].alphabet(), memory.free() / 2);
                let limits =
                    group::KmerLimits::new(&lengths, kmers, alphabet, settings.algorithm, room);
                memory = memory.reserve(limits.bytes, "the index of k-mers")?;
                Symbols::Kmers { kmers, limits }
            }
        };
        progress.check()?;
        let sort_keys = sort_keys(&strands[..sequences.len()]);
        Ok(Self {
            labels,
            memory,
            memory_without_groups,
            options,
            algorithm: settings.algorithm,
            simd,
            ambiguity,
            strands,
            symbols,
            blanks,
            lengths,
            sort_keys,
            #[cfg(any(test, fuzzing))]
            forced: None,
        })
    }

    /// The item that is column 0.
    fn first_column(&self) -> u32 {
        (self.lengths.len() - self.labels.columns().len()) as u32
    }

    pub fn alphabet(&self) -> Alphabet {
        self.strands[0].alphabet()
    }

    /// For each strand of a query, whether it is the reverse one.
    fn strands_compared(&self) -> &'static [bool] {
        if self.labels.has_strands() { &[false, true] } else { &[false] }
    }

    /// Whether some of an item's residues match others than their equals.
    fn has_wildcards(&self, item: u32) -> bool {
        self.ambiguity == Ambiguity::Iupac && self.residues(item, false).is_ambiguous()
    }

    fn strand_index(&self, item: u32, reverse: bool) -> usize {
        item as usize + if reverse { self.lengths.len() } else { 0 }
    }

    fn residues(&self, item: u32, reverse: bool) -> &Codes<'a> {
        &self.strands[self.strand_index(item, reverse)]
    }

    /// An item's symbols, where they are bytes.
    fn bytes(&self, item: u32, reverse: bool) -> &[u8] {
        match &self.symbols {
            Symbols::Residues => self.residues(item, reverse).as_bytes(),
            Symbols::KmerBytes(strands) => &strands[self.strand_index(item, reverse)],
            Symbols::Kmers { .. } => unreachable!("these k-mers are not bytes"),
        }
    }

    fn length(&self, item: u32) -> usize {
        self.lengths[item as usize] as usize
    }

    fn weight(&self, item: u32) -> f64 {
        Work::weight(self.lengths[item as usize]) as f64
    }

    fn sort_key(&self, item: u32) -> u32 {
        self.sort_keys[item as usize]
    }

    /// The items by length and then by content, which is the order that the kernels run fastest in.
    fn sorted(&self, items: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let mut items: Vec<u32> = items.into_iter().collect();
        items.par_sort_unstable_by_key(|&item| (self.sort_key(item), item));
        items
    }

    /// The same, with only the first of each sequence.
    fn distinct(&self, items: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let mut items = self.sorted(items);
        items.dedup_by_key(|item| self.sort_key(*item));
        items
    }
}

fn sort_keys(sequences: &[Codes]) -> Vec<u32> {
    let content = |item: u32| (sequences[item as usize].len(), sequences[item as usize].as_bytes());
    let mut order: Vec<u32> = (0..sequences.len() as u32).collect();
    order.par_sort_unstable_by_key(|&item| content(item));
    let mut keys = vec![0; order.len()];
    for (equals, key) in order.chunk_by(|&a, &b| content(a) == content(b)).zip(0..) {
        equals.iter().for_each(|&item| keys[item as usize] = key);
    }
    keys
}
