//! Blocks of the matrix of pairs, and how much work they hold.

use super::labels::{Item, Labels};
use super::selection::Selection;
use std::ops::Range;

/// Which columns of a row are wanted, when the rows are compared with each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Span {
    All,
    /// Those before the diagonal.
    Lower,
    /// Those after the diagonal.
    Upper,
}

/// The cells of a rectangle that lie within a span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
    pub span: Span,
}

impl Block {
    /// All rows. Between two sets there is no diagonal, so every column is wanted.
    pub fn whole(labels: &Labels, span: Span) -> Self {
        let span = if labels.is_symmetric() { span } else { Span::All };
        Self { rows: 0..labels.rows.len(), columns: 0..labels.columns().len(), span }
    }

    /// All the pairs that `selection` has to look at.
    pub fn of_selection(selection: &Selection, labels: &Labels) -> Self {
        Self::whole(labels, if selection.top.is_some() { Span::All } else { Span::Upper })
    }

    /// The wanted columns of one row.
    pub fn columns_of(&self, row: usize) -> Range<usize> {
        let Range { start, end } = self.columns;
        match self.span {
            Span::All => start..end,
            Span::Lower => start..row.clamp(start, end),
            Span::Upper => (row + 1).clamp(start, end)..end,
        }
    }

    /// Some of the rows, without the columns that lie wholly beyond their diagonal.
    pub fn with_rows(&self, rows: Range<usize>) -> Self {
        let Range { start, end } = self.columns;
        let columns = match self.span {
            Span::All => start..end,
            Span::Lower => start..rows.end.clamp(start, end),
            Span::Upper => rows.start.clamp(start, end)..end,
        };
        Self { rows, columns, span: self.span }
    }

    /// The number of wanted cells.
    pub fn cells(&self) -> u64 {
        self.rows.clone().map(|row| self.columns_of(row).len() as u64).sum()
    }

    /// Consecutive blocks, each of as many rows as fit in a rectangle of `cells`, or else one.
    pub fn split(&self, cells: usize) -> Vec<Self> {
        let (mut blocks, mut start) = (Vec::new(), self.rows.start);
        while start < self.rows.end {
            let fits = |end: &usize| {
                (end - start).saturating_mul(self.with_rows(start..*end).columns.len()) <= cells
            };
            let end = (start + 2..=self.rows.end).take_while(fits).last().unwrap_or(start + 1);
            blocks.push(self.with_rows(start..end));
            start = end;
        }
        blocks
    }
}

/// How much work some pairs are. The work of a pair is the product of its items' weights.
///
/// Weights are whole numbers that do not depend on the machine, so that all machines cut a job into
/// the same shards.
pub struct Work<'a> {
    rows: &'a [Item],
    /// The weight of all columns before each.
    before: Vec<u128>,
}

impl<'a> Work<'a> {
    /// A sequence weighs its length, and a little for what any pair costs.
    pub fn weight(length: u32) -> u64 {
        /// Shard bounds depend on it. If it changed, the parts of two releases would not merge.
        const OVERHEAD: u64 = 16;
        u64::from(length) + OVERHEAD
    }

    pub fn new(labels: &'a Labels) -> Self {
        let mut before = vec![0];
        for item in labels.columns() {
            before.push(before[before.len() - 1] + u128::from(Self::weight(item.length)));
        }
        Self { rows: &labels.rows, before }
    }

    pub fn of_row(&self, row: usize, columns: Range<usize>) -> u128 {
        u128::from(Self::weight(self.rows[row].length))
            * (self.before[columns.end] - self.before[columns.start])
    }

    pub fn of(&self, block: &Block) -> u128 {
        block.rows.clone().map(|row| self.of_row(row, block.columns_of(row))).sum()
    }

    /// Where each of `blocks` starts and ends, as fractions of the work in all of them.
    pub fn fractions(&self, blocks: &[Block]) -> Vec<Range<f64>> {
        let works: Vec<f64> = blocks.iter().map(|block| self.of(block) as f64).collect();
        let (total, mut done) = (works.iter().sum::<f64>().max(1.0), 0.0);
        let stretch = |work: &f64| {
            done += work;
            (done - work) / total..done / total
        };
        works.iter().map(stretch).collect()
    }
}
