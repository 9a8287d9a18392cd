//! The symbols, lengths and identities of all items.

use super::kmers::{self, Side};
use crate::model::block::Work;
use crate::model::dataset::Dataset;
use crate::model::error::Result;
use crate::model::ids::{Column, ItemId};
use crate::model::labels::Labels;
use crate::resources::progress::ProgressSpan;
use lcs_core::Matching;
use lcs_seq::{Alphabet, Ambiguity, Codes, Kmers};
use rayon::prelude::*;
use std::ops::Range;

/// The identity of a sequence, which all its duplicates share. Identities count from 0, in order of
/// length and then of content.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SeqId(u32);

impl SeqId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub struct Store<'a> {
    pub labels: &'a Labels,
    /// Which codes match each other.
    pub matching: Matching,
    ambiguity: Ambiguity,
    /// Each item's residues; then, if both strands count, each one's reverse complement.
    strands: Vec<Codes<'a>>,
    symbols: Symbols,
    /// A bit for each code that occurs and matches nothing, and so spoils its k-mers.
    unmatchable_codes: u32,
    /// Each item's length in symbols.
    lengths: Vec<u32>,
    seq_ids: Vec<SeqId>,
}

/// What the kernels compare.
enum Symbols {
    Residues,
    /// K-mers of which there are few enough to be numbered in a byte, for each of the strands.
    ByteKmers(Vec<Vec<u8>>),
    /// K-mers of which there are more. They are numbered when they are needed.
    WideKmers(Kmers),
}

impl<'a> Store<'a> {
    pub fn new(dataset: &'a Dataset, progress: ProgressSpan) -> Result<Self> {
        let Dataset { ref labels, ref sequences, ambiguity, kmers } = *dataset;
        let mut strands: Vec<Codes> = sequences.iter().map(|sequence| sequence.coded()).collect();
        let matching = ambiguity.matching(&strands);
        if labels.has_strands() {
            let reverse = sequences.par_iter().filter(|_| !progress.is_cancelled());
            strands.par_extend(reverse.filter_map(|one| one.coded().reverse_complement()));
        }
        let has_unmatchable = kmers.is_some()
            && ambiguity == Ambiguity::Mismatch
            && strands.par_iter().any(Codes::is_ambiguous);
        let unmatchable_codes =
            if has_unmatchable { kmers::ambiguous_codes(strands[0].alphabet()) } else { 0 };
        let symbols = match kmers {
            None => Symbols::Residues,
            Some(kmers) if has_unmatchable => Symbols::WideKmers(kmers),
            Some(kmers) => kmers
                .as_bytes(strands.iter().take_while(|_| !progress.is_cancelled()))
                .map_or(Symbols::WideKmers(kmers), Symbols::ByteKmers),
        };
        progress.check()?;
        let items = labels.rows.iter().chain(labels.against.iter().flatten());
        let lengths = items.map(|item| item.length).collect();
        let seq_ids = identify(&strands[..sequences.len()]);
        Ok(Self {
            labels,
            matching,
            ambiguity,
            strands,
            symbols,
            unmatchable_codes,
            lengths,
            seq_ids,
        })
    }

    pub fn alphabet(&self) -> Alphabet {
        self.strands[0].alphabet()
    }

    /// For each strand of a query, whether it is the reverse one.
    pub fn strands_compared(&self) -> &'static [bool] {
        if self.labels.has_strands() { &[false, true] } else { &[false] }
    }

    /// The length of every item.
    pub fn lengths(&self) -> &[u32] {
        &self.lengths
    }

    /// The number of distinct sequences.
    pub fn distinct_count(&self) -> usize {
        self.seq_ids.iter().max().map_or(0, |&last| last.index() + 1)
    }

    /// The number of items that come before the first column.
    fn before_columns(&self) -> usize {
        self.lengths.len() - self.labels.columns().len()
    }

    /// The item in a column.
    pub fn item_in(&self, column: Column) -> ItemId {
        ItemId::new(self.before_columns() + column.index())
    }

    /// The column of an item that is among the columns.
    pub fn column_of(&self, item: ItemId) -> Column {
        Column::new(item.index() - self.before_columns())
    }

    /// The items in these rows.
    pub fn rows(&self, rows: Range<usize>) -> Vec<ItemId> {
        rows.map(ItemId::new).collect()
    }

    /// The items in these columns.
    pub fn columns(&self, columns: Range<usize>) -> Vec<ItemId> {
        columns.map(|column| self.item_in(Column::new(column))).collect()
    }

    pub fn all_columns(&self) -> Vec<ItemId> {
        self.columns(0..self.labels.columns().len())
    }

    /// An item's length in the symbols that are compared.
    pub fn length(&self, item: ItemId) -> usize {
        self.lengths[item.index()] as usize
    }

    /// How much work an item is, for dividing tasks and progress.
    pub fn weight(&self, item: ItemId) -> f64 {
        Work::weight(self.lengths[item.index()]) as f64
    }

    pub fn seq_id(&self, item: ItemId) -> SeqId {
        self.seq_ids[item.index()]
    }

    /// Whether some of an item's residues match others than their equals.
    pub fn has_wildcards(&self, item: ItemId) -> bool {
        self.ambiguity == Ambiguity::Iupac && self.residues(item, false).is_ambiguous()
    }

    /// Whether some of an item's residues match nothing, not even those of a duplicate.
    pub fn has_unmatchable(&self, item: ItemId) -> bool {
        self.ambiguity == Ambiguity::Mismatch && self.residues(item, false).is_ambiguous()
    }

    fn strand_index(&self, item: ItemId, reverse: bool) -> usize {
        item.index() + if reverse { self.lengths.len() } else { 0 }
    }

    pub fn residues(&self, item: ItemId, reverse: bool) -> &Codes<'a> {
        &self.strands[self.strand_index(item, reverse)]
    }

    pub fn compares_residues(&self) -> bool {
        matches!(self.symbols, Symbols::Residues)
    }

    /// The k-mers that are compared, if they are too many to be bytes.
    pub fn wide_kmers(&self) -> Option<Kmers> {
        match self.symbols {
            Symbols::WideKmers(kmers) => Some(kmers),
            Symbols::Residues | Symbols::ByteKmers(_) => None,
        }
    }

    /// An item's symbols, unless they are [wide k-mers](Self::wide_kmers).
    pub fn bytes(&self, item: ItemId, reverse: bool) -> &[u8] {
        match &self.symbols {
            Symbols::Residues => self.residues(item, reverse).as_bytes(),
            Symbols::ByteKmers(strands) => &strands[self.strand_index(item, reverse)],
            Symbols::WideKmers(_) => unreachable!("these k-mers are not bytes"),
        }
    }

    /// An item's wide k-mers, as numbers.
    pub fn kmer_numbers(
        &self,
        kmers: Kmers,
        item: ItemId,
        reverse: bool,
        side: Side,
    ) -> impl Iterator<Item = u128> {
        kmers::numbers(kmers, self.residues(item, reverse), self.unmatchable_codes, side)
    }

    /// The items by length and then by content, which is the order that the kernels run fastest in.
    pub fn sorted(&self, mut items: Vec<ItemId>) -> Vec<ItemId> {
        items.par_sort_unstable_by_key(|&item| (self.seq_id(item), item));
        items
    }

    /// The same, with only the first item of each sequence.
    pub fn distinct(&self, items: Vec<ItemId>) -> Vec<ItemId> {
        let mut items = self.sorted(items);
        items.dedup_by_key(|item| self.seq_id(*item));
        items
    }

    /// The runs of duplicates in [`sorted`](Self::sorted) items. A run may have just one item.
    pub fn duplicates<'i>(&self, sorted: &'i [ItemId]) -> impl Iterator<Item = &'i [ItemId]> {
        sorted.chunk_by(|&a, &b| self.seq_id(a) == self.seq_id(b))
    }
}

/// The identity of each of the `sequences`.
fn identify(sequences: &[Codes]) -> Vec<SeqId> {
    let content =
        |item: ItemId| (sequences[item.index()].len(), sequences[item.index()].as_bytes());
    let mut order: Vec<ItemId> = (0..sequences.len()).map(ItemId::new).collect();
    order.par_sort_unstable_by_key(|&item| content(item));
    let mut ids = vec![SeqId(0); order.len()];
    for (duplicates, id) in order.chunk_by(|&a, &b| content(a) == content(b)).zip(0..) {
        duplicates.iter().for_each(|&item| ids[item.index()] = SeqId(id));
    }
    ids
}
