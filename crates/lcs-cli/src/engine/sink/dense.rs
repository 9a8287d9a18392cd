//! Keeps every score of a block of the matrix.

use crate::engine::job::ScoreSink;
use crate::engine::store::Store;
use crate::model::block::Block;
use crate::model::ids::ItemId;
use crate::model::scores::{Cells, Scores};
use rayon::prelude::*;

/// The cells of a block. They have a row and a column for each distinct sequence, which all its
/// duplicates share.
///
/// If the block's rows are among its columns, a row's cells start with that *square*, of which
/// only a triangle needs computing. The cells of the other columns follow.
pub struct DenseRows<'a> {
    store: &'a Store<'a>,
    block: &'a Block,
    cells: &'a Cells,
    /// One item of each sequence among the rows, sorted.
    pub rows: Vec<ItemId>,
    has_square: bool,
    /// The same for the columns that are not in the square.
    pub other_columns: Vec<ItemId>,
    /// For each of the block's columns, its place within a row's cells.
    column_slots: Vec<u32>,
}

impl<'a> DenseRows<'a> {
    pub fn new(store: &'a Store, block: &'a Block, cells: &'a Cells) -> Self {
        let rows = store.distinct(store.rows(block.rows.clone()));
        let columns = store.columns(block.columns.clone());
        let has_square = store.labels.is_symmetric() && block.columns.contains(&block.rows.start);
        let square = if has_square { &rows[..] } else { &[] };
        let is_other = |&item: &ItemId| place_of(store, square, item).is_none();
        let other_columns = store.distinct(columns.iter().copied().filter(is_other).collect());
        let slot = |item| {
            let after_square = || Some(square.len() + place_of(store, &other_columns, item)?);
            place_of(store, square, item).or_else(after_square).expect("it has a cell") as u32
        };
        let column_slots = columns.into_par_iter().map(slot).collect();
        Self { store, block, cells, rows, has_square, other_columns, column_slots }
    }

    /// The items of the square, which are all the rows or none.
    pub fn square(&self) -> &[ItemId] {
        if self.has_square { &self.rows } else { &[] }
    }

    /// The places in the square of the sequences that several columns have.
    pub fn duplicated_in_square(&self) -> Vec<usize> {
        let mut counts = vec![0u32; self.stride()];
        self.column_slots.iter().for_each(|&slot| counts[slot as usize] += 1);
        (0..self.square().len()).filter(|&place| counts[place] > 1).collect()
    }

    pub fn square_sink(&self) -> impl ScoreSink {
        Columns { cells: self.cells, stride: self.stride(), first_slot: 0 }
    }

    pub fn other_columns_sink(&self) -> impl ScoreSink {
        Columns { cells: self.cells, stride: self.stride(), first_slot: self.square().len() }
    }

    /// The cells in a row.
    fn stride(&self) -> usize {
        self.square().len() + self.other_columns.len()
    }

    pub fn into_scores(self) -> Scores<'a> {
        let stride = self.stride();
        let Self { store, block, cells, rows, column_slots, .. } = self;
        let start = |item| stride * place_of(store, &rows, item).expect("every row has cells");
        let row_starts = store.rows(block.rows.clone()).into_iter().map(start).collect();
        Scores { labels: store.labels, block, cells, stride, row_starts, column_slots }
    }
}

/// The place of `item`, or of a duplicate, among some distinct and sorted `items`.
fn place_of(store: &Store, items: &[ItemId], item: ItemId) -> Option<usize> {
    items.binary_search_by_key(&store.seq_id(item), |&other| store.seq_id(other)).ok()
}

/// The cells of every row from one slot on.
struct Columns<'a> {
    cells: &'a Cells,
    stride: usize,
    first_slot: usize,
}

impl ScoreSink for Columns<'_> {
    #[inline]
    fn store(&self, row: usize, first_column: usize, scores: impl Iterator<Item = u32>) {
        self.cells.store(row * self.stride + self.first_slot + first_column, scores);
    }
}
