//! The symbols, lengths and identities of all items.

use super::identity::{SeqId, identify};
use super::kmers::{self, Side};
use super::reverse::ReverseStrands;
use super::wildcards::Wildcards;
use crate::model::block::Work;
use crate::model::dataset::Dataset;
use crate::model::error::Result;
use crate::model::ids::{Column, ItemId};
use crate::model::labels::Labels;
use crate::resources::progress::ProgressSpan;
use lcs_core::Matching;
use lcs_seq::{Alphabet, Ambiguity, Codes, Kmers};
use rayon::prelude::*;
use std::borrow::Cow;
use std::ops::Range;

pub struct Store<'a> {
    pub labels: &'a Labels,
    /// Which codes match each other.
    pub matching: Matching,
    ambiguity: Ambiguity,
    residues: Vec<Codes<'a>>,
    reverse_strands: ReverseStrands,
    wildcards: Wildcards,
    symbols: Symbols,
    /// A bit for each code that occurs and matches nothing, and so spoils its k-mers.
    unmatchable_codes: u32,
    /// Each item's length in symbols.
    lengths: Vec<u32>,
    seq_ids: Vec<SeqId>,
    distinct_count: usize,
}

/// What the kernels compare.
enum Symbols {
    Residues,
    /// K-mers of which there are few enough to be numbered in a byte: those of each item, and then,
    /// if both strands count, those of each one's reverse complement.
    ByteKmers(Vec<Vec<u8>>),
    /// K-mers of which there are more. They are numbered when they are needed.
    WideKmers(Kmers),
}

impl<'a> Store<'a> {
    pub fn new(dataset: &'a Dataset, progress: ProgressSpan) -> Result<Self> {
        let Dataset { ref labels, ref sequences, ambiguity, kmers } = *dataset;
        let residues: Vec<Codes> = sequences.iter().map(|sequence| sequence.coded()).collect();
        let reverse_strands = ReverseStrands::new(dataset);
        let has_unmatchable = kmers.is_some()
            && ambiguity == Ambiguity::Mismatch
            && residues.par_iter().any(Codes::is_ambiguous);
        let unmatchable_codes =
            if has_unmatchable { kmers::ambiguous_codes(residues[0].alphabet()) } else { 0 };
        let symbols = match kmers {
            None => Symbols::Residues,
            Some(kmers) if has_unmatchable => Symbols::WideKmers(kmers),
            Some(kmers) => {
                let stranded = residues.iter().enumerate().filter(|_| labels.has_strands());
                let reverse = stranded.map(|(item, codes)| reverse_strands.kept(item, codes));
                let strands = residues
                    .iter()
                    .map(|codes| codes as &Codes)
                    .chain(reverse.map(|codes| codes as &Codes));
                kmers
                    .as_bytes(strands.take_while(|_| !progress.is_cancelled()))
                    .map_or(Symbols::WideKmers(kmers), Symbols::ByteKmers)
            }
        };
        progress.check()?;
        let items = labels.rows.iter().chain(labels.against.iter().flatten());
        let (seq_ids, distinct_count) = identify(&residues);
        Ok(Self {
            labels,
            matching: ambiguity.matching(&residues),
            ambiguity,
            wildcards: Wildcards::new(&residues, ambiguity),
            residues,
            reverse_strands,
            symbols,
            unmatchable_codes,
            lengths: items.map(|item| item.length).collect(),
            seq_ids,
            distinct_count,
        })
    }

    pub fn alphabet(&self) -> Alphabet {
        self.residues[0].alphabet()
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
        self.distinct_count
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

    /// Whether any item has [wildcards](Self::wildcard_runs).
    pub fn has_any_wildcards(&self) -> bool {
        !self.wildcards.is_empty()
    }

    /// The lengths of an item's runs of *wildcards*: residues that match others than their equals.
    pub fn wildcard_runs(&self, item: ItemId) -> &[u32] {
        self.wildcards.runs(item.index())
    }

    pub fn has_wildcards(&self, item: ItemId) -> bool {
        !self.wildcard_runs(item).is_empty()
    }

    /// Whether some of an item's residues match nothing, not even those of a duplicate.
    pub fn has_unmatchable(&self, item: ItemId) -> bool {
        self.ambiguity == Ambiguity::Mismatch && self.residues(item).is_ambiguous()
    }

    /// Whether the residues of two items match just where they are equal.
    pub fn match_by_equality(&self, items: [ItemId; 2]) -> bool {
        self.ambiguity != Ambiguity::Mismatch && !items.iter().any(|&item| self.has_wildcards(item))
    }

    /// The forward strand.
    pub fn residues(&self, item: ItemId) -> &Codes<'a> {
        &self.residues[item.index()]
    }

    /// Either strand, for one use. The reverse one is made anew.
    pub fn strand(&self, item: ItemId, reverse: bool) -> Cow<'_, [u8]> {
        let forward = self.residues(item);
        if reverse { ReverseStrands::fresh(forward).into() } else { forward.as_bytes().into() }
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
    pub fn bytes(&self, item: ItemId) -> &[u8] {
        match &self.symbols {
            Symbols::Residues => self.residues(item).as_bytes(),
            Symbols::ByteKmers(strands) => &strands[item.index()],
            Symbols::WideKmers(_) => unreachable!("these k-mers are not bytes"),
        }
    }

    /// The same on either strand, for an item that will be asked for again and again.
    pub fn bytes_on(&self, item: ItemId, reverse: bool) -> Cow<'_, [u8]> {
        match &self.symbols {
            Symbols::Residues if reverse => {
                self.reverse_strands.cached(item.index(), self.residues(item))
            }
            Symbols::ByteKmers(strands) if reverse => {
                strands[self.lengths.len() + item.index()][..].into()
            }
            _ => self.bytes(item).into(),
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
        let forward = self.residues(item);
        let codes =
            if reverse { self.reverse_strands.kept(item.index(), forward) } else { forward };
        kmers::numbers(kmers, codes, self.unmatchable_codes, side)
    }

    /// The items by length and then by content, which is the order that the kernels run fastest in.
    pub fn sorted(&self, mut items: Vec<ItemId>) -> Vec<ItemId> {
        let key =
            |item: ItemId| (self.seq_id(item).index() as u64) << u32::BITS | item.index() as u64;
        let mut keys: Vec<u64> = items.iter().map(|&item| key(item)).collect();
        keys.par_sort_unstable();
        items.iter_mut().zip(keys).for_each(|(item, key)| *item = ItemId::new(key as u32 as usize));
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
