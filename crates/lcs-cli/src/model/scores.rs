//! The scores of some rows of the matrix.

use super::block::Block;
use super::labels::Labels;
use std::sync::atomic::{AtomicU16, AtomicU32, Ordering::Relaxed};

/// Scores that many threads can store at once, in two bytes each where that is enough.
pub enum Cells {
    Narrow(Vec<AtomicU16>),
    Wide(Vec<AtomicU32>),
}

impl Cells {
    /// The bytes that any score of this comparison fits in.
    pub fn size(labels: &Labels) -> usize {
        let (rows, columns) = labels.longest();
        if rows.min(columns) <= u32::from(u16::MAX) { 2 } else { 4 }
    }

    /// Stores consecutive cells.
    #[inline]
    pub fn store(&self, start: usize, scores: impl Iterator<Item = u32>) {
        match self {
            Self::Narrow(cells) => scores
                .zip(&cells[start..])
                .for_each(|(score, cell)| cell.store(score as u16, Relaxed)),
            Self::Wide(cells) => {
                scores.zip(&cells[start..]).for_each(|(score, cell)| cell.store(score, Relaxed))
            }
        }
    }
}

/// The scores of one block, as a writer reads them.
///
/// The cells are in the order that they were computed in, and duplicates share theirs. So a row and
/// a column find their cell through two tables.
pub struct Scores<'a> {
    pub labels: &'a Labels,
    pub block: &'a Block,
    pub cells: &'a Cells,
    /// The cells in a row.
    pub stride: usize,
    /// For each of the block's rows, where its cells start.
    pub row_starts: Vec<usize>,
    /// For each of the block's columns, its place within a row's cells.
    pub column_slots: Vec<u32>,
}

impl Scores<'_> {
    /// Replaces `scores` with those of the row's wanted columns.
    pub fn read(&self, row: usize, scores: &mut Vec<u32>) {
        let (columns, first) = (self.block.columns_of(row), self.block.columns.start);
        let slots = self.column_slots[columns.start - first..columns.end - first].iter();
        let start = self.row_starts[row - self.block.rows.start];
        scores.clear();
        match self.cells {
            Cells::Narrow(cells) => {
                let cells = &cells[start..][..self.stride];
                scores.extend(slots.map(|&slot| u32::from(cells[slot as usize].load(Relaxed))));
            }
            Cells::Wide(cells) => {
                let cells = &cells[start..][..self.stride];
                scores.extend(slots.map(|&slot| cells[slot as usize].load(Relaxed)));
            }
        }
        if self.labels.is_symmetric() && columns.contains(&row) {
            scores[row - columns.start] = self.labels.rows[row].length;
        }
    }
}
