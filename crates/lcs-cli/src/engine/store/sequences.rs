//! The symbols, lengths and identities of all items.

use super::identity::{SeqId, identify};
use super::kmers::{self, Side};
use super::reverse::ReverseStrands;
use super::wildcards::Wildcards;
use crate::model::block::Work;
use crate::model::dataset::Dataset;
use crate::model::error::Result;
use crate::model::ids::{Column, ItemId, ItemSet};
use crate::model::labels::Labels;
use crate::resources::progress::ProgressSpan;
use lcs_core::Matching;
use lcs_seq::{Alphabet, Ambiguity, Codes, Kmers};
use rayon::prelude::*;
use std::borrow::Cow;
use std::ops::Range;

/// A list with more than one item in this many is sorted fastest by picking it out of all items.
const PICKED_FROM_ONE_IN: usize = 16;

/// A sequence with all the items of some list that have it. It is at hand without a lookup in the
/// store, where each step may have to wait for memory.
#[derive(Clone, Copy)]
pub struct Distinct<'a> {
    pub items: &'a [ItemId],
    pub codes: &'a [u8],
}

impl Distinct<'_> {
    /// One item that stands for all.
    pub fn item(self) -> ItemId {
        self.items[0]
    }
}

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
    all_sorted: Vec<ItemId>,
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
        let (seq_ids, all_sorted) = identify(&residues);
        let distinct_count = seq_ids[all_sorted[all_sorted.len() - 1].index()].index() + 1;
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
            all_sorted,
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

    /// Whether the residues of two sequences match just where they are equal.
    pub fn match_by_equality(&self, pair: [Distinct; 2]) -> bool {
        let is_wild = |one: &Distinct| self.has_any_wildcards() && self.has_wildcards(one.item());
        self.ambiguity != Ambiguity::Mismatch && !pair.iter().any(is_wild)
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
    /// None may come twice.
    pub fn sorted(&self, mut items: Vec<ItemId>) -> Vec<ItemId> {
        if PICKED_FROM_ONE_IN * items.len() > self.all_sorted.len() {
            let wanted = ItemSet::of(&items);
            items.clear();
            items.extend(self.all_sorted.iter().filter(|&&item| wanted.contains(item)));
        } else {
            items.par_sort_unstable_by_key(|&item| (self.seq_id(item), item));
        }
        items
    }

    /// The same, with only the first item of each sequence.
    pub fn distinct(&self, items: Vec<ItemId>) -> Vec<ItemId> {
        let mut items = self.sorted(items);
        items.dedup_by_key(|item| self.seq_id(*item));
        items
    }

    /// The runs of [`sorted`](Self::sorted) items that have the same length and wildcards. An index
    /// treats those alike.
    pub fn classes<'i>(&self, sorted: &'i [ItemId]) -> impl Iterator<Item = &'i [ItemId]> {
        let mut rest = sorted;
        let of_one_length = std::iter::from_fn(move || {
            let length = self.length(*rest.first()?);
            rest.split_off(..rest.partition_point(|&item| self.length(item) == length))
        });
        of_one_length.flat_map(|items| {
            let are_alike =
                |&a: &ItemId, &b: &ItemId| self.wildcard_runs(a) == self.wildcard_runs(b);
            let (plain, wild) =
                if self.has_any_wildcards() { (None, items) } else { (Some(items), &[][..]) };
            plain.into_iter().chain(wild.chunk_by(are_alike))
        })
    }

    /// The sequences of some [`sorted`](Self::sorted) items of residues.
    pub fn sequences<'s>(&'s self, sorted: &'s [ItemId]) -> Vec<Distinct<'s>> {
        let mut all: Vec<_> =
            self.duplicates(sorted).map(|items| Distinct { items, codes: &[] }).collect();
        all.par_iter_mut().for_each(|one| one.codes = self.residues(one.item()).as_bytes());
        all
    }

    /// The runs of duplicates in [`sorted`](Self::sorted) items. A run may have just one item.
    pub fn duplicates<'i>(&self, sorted: &'i [ItemId]) -> impl Iterator<Item = &'i [ItemId]> {
        let has_any = self.distinct_count < self.lengths.len();
        sorted.chunk_by(move |&a, &b| has_any && self.seq_id(a) == self.seq_id(b))
    }
}
