//! All that a writer knows of a comparison: who is in it, and what its values mean.

use super::ids::{Column, ItemId};
use super::settings::Strand;
use crate::metric::{Measure, Quantity};
use lcs_core::Ratio;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Item {
    pub id: String,
    /// In residues, or in k-mers.
    pub length: u32,
}

pub fn ids(items: &[Item]) -> impl Iterator<Item = &str> + Clone {
    items.iter().map(|item| item.id.as_str())
}

/// The settings that change a score, as JSON output records them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rules {
    pub alphabet: String,
    pub ambiguity: String,
    pub strand: Strand,
    pub kmer: Option<usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Labels {
    pub measure: Measure,
    pub options: Rules,
    pub rows: Vec<Item>,
    /// The columns, unless the rows are compared with each other.
    pub against: Option<Vec<Item>>,
}

/// Two items that have been compared. [`Comparison::similarity`](crate::Comparison::similarity)
/// gives their value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pair {
    pub(crate) a: ItemId,
    pub(crate) b: Column,
    /// On the better strand. [`crate::metric`] says what it means.
    pub(crate) score: u32,
    pub(crate) reverse: bool,
}

impl Pair {
    /// A pair on the forward strand, whose score is left to its alignment.
    pub(crate) fn unscored(row: usize, column: usize) -> Self {
        Self { a: ItemId::new(row), b: Column::new(column), score: 0, reverse: false }
    }

    /// The index of the first item among the rows.
    pub fn a(self) -> usize {
        self.a.index()
    }

    /// The index of the second item among the columns.
    pub fn b(self) -> usize {
        self.b.index()
    }

    /// Whether the second item's reverse complement was the better strand.
    pub fn is_reverse(self) -> bool {
        self.reverse
    }
}

impl Labels {
    pub fn columns(&self) -> &[Item] {
        self.against.as_deref().unwrap_or(&self.rows)
    }

    pub fn is_symmetric(&self) -> bool {
        self.against.is_none()
    }

    pub fn has_strands(&self) -> bool {
        self.options.strand == Strand::Both
    }

    /// The number of distinct pairs.
    pub fn pairs(&self) -> u64 {
        let (rows, columns) = (self.rows.len() as u64, self.columns().len() as u64);
        if self.is_symmetric() { rows * rows.saturating_sub(1) / 2 } else { rows * columns }
    }

    /// A row against itself, which it matches all along under every setting.
    pub fn own_pair(&self, row: usize) -> Pair {
        Pair { score: self.rows[row].length, ..Pair::unscored(row, row) }
    }

    #[inline]
    pub fn items(&self, pair: Pair) -> (&Item, &Item) {
        (&self.rows[pair.a.index()], &self.columns()[pair.b.index()])
    }

    #[inline(always)]
    pub fn value(&self, quantity: Quantity, pair: Pair) -> Ratio {
        let (a, b) = self.items(pair);
        self.measure.value(quantity, pair.score, a.length, b.length)
    }

    #[inline(always)]
    pub fn similarity(&self, pair: Pair) -> Ratio {
        self.value(Quantity::Similarity, pair)
    }

    pub fn distance(&self, pair: Pair) -> Ratio {
        self.value(Quantity::Distance, pair)
    }

    pub fn differences(&self, pair: Pair) -> usize {
        let (a, b) = self.items(pair);
        self.measure.differences(pair.score, a.length, b.length)
    }

    /// The longest row and the longest column.
    pub fn longest(&self) -> (u32, u32) {
        let longest = |items: &[Item]| items.iter().map(|item| item.length).max().unwrap_or(0);
        (longest(&self.rows), longest(self.columns()))
    }
}
