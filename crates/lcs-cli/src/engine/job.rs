//! What passes between the stages of the engine.
//!
//! The stages never import each other. A [`CandidateSource`] turns the [`PairSet`] that is asked for
//! into [`Job`]s, the verifier scores those, and a [`PairSink`] takes the [`Hit`]s.
//!
//! A job is a whole set of pairs and never a single one, because the kernels get their speed from
//! scoring one query against hundreds of sequences at once.

use super::store::Store;
use crate::metric::Cutoff;
use crate::model::ids::{ItemId, ItemSet};
use crate::model::labels::Pair;
use std::ops::ControlFlow;

/// The pairs that a search is asked about.
#[derive(Clone, Copy)]
pub enum PairSet<'a> {
    /// Every pair of two of these items. Either of them may be a hit's `a`.
    Within(&'a [ItemId]),
    /// Every pair of a row, which is a hit's `a`, and a column, which is its `b`.
    Between { rows: &'a [ItemId], columns: &'a [ItemId] },
}

/// Some pairs that are to be scored.
pub enum Job<'a> {
    /// Every pair of two of these items.
    Triangle(Vec<ItemId>),
    /// Every pair of a row and a column.
    Rectangle { rows: Vec<ItemId>, columns: Vec<ItemId> },
    /// Each query, as a hit's `a`, with each of its candidates. The lists are made on demand, since
    /// all of them together might not fit in memory.
    Lists { queries: Vec<ItemId>, candidates: Box<dyn Fn(ItemId) -> Vec<ItemId> + Sync + 'a> },
}

impl<'a> Job<'a> {
    /// The lists of those `pairs` in which one item is among the `partners` of the other. Within one
    /// set, `partners` must name every pair from both its ends.
    pub fn of_partners<P: Iterator<Item = ItemId>>(
        pairs: PairSet,
        partners: impl Fn(ItemId) -> P + Sync + 'a,
    ) -> Self {
        let (queries, wanted, is_within) = match pairs {
            PairSet::Within(items) => (items, ItemSet::of(items), true),
            PairSet::Between { rows, columns } => (rows, ItemSet::of(columns), false),
        };
        let candidates = move |a: ItemId| {
            let is_listed_here = |b: ItemId| if is_within { a < b } else { a != b };
            partners(a).filter(|&b| is_listed_here(b) && wanted.contains(b)).collect()
        };
        Self::Lists { queries: queries.to_vec(), candidates: Box::new(candidates) }
    }
}

/// Says which pairs are worth scoring.
///
/// # Contract
///
/// A source is made for one cutoff and one block of the matrix. Of any pairs from that block:
///
/// - It never misses one that reaches the cutoff, on either strand. This keeps results exact.
/// - It may propose pairs that fail. They cost only time.
/// - It proposes no pair twice, and none that it was not asked about.
///
/// An item that is among both the rows and the columns may or may not be paired with itself.
pub trait CandidateSource: Sync {
    fn jobs(&self, pairs: PairSet) -> Vec<Job<'_>>;

    /// Promises that only these `items` will be asked about. A source can then forget the others,
    /// which may be a million duplicates.
    fn restrict_to(&mut self, items: &ItemSet) {
        let _ = items;
    }

    /// The memory that it holds.
    fn bytes(&self) -> usize;
}

/// Two items whose score reaches a cutoff.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hit {
    pub a: ItemId,
    pub b: ItemId,
    /// The score on the better strand.
    pub score: u32,
    /// Whether the two lie on opposite strands.
    pub reverse: bool,
}

impl Hit {
    pub fn swapped(self) -> Self {
        Self { a: self.b, b: self.a, ..self }
    }

    /// The hit as a row and a column, which is how results name their items.
    pub fn to_pair(self, store: &Store) -> Pair {
        Pair { a: self.a, b: store.column_of(self.b), score: self.score, reverse: self.reverse }
    }
}

/// Takes the hits of a search. They come from all threads, in no particular order.
pub trait PairSink: Sync {
    /// Takes some hits. If it breaks, the search ends soon, though a few more hits may still come.
    fn accept(&self, hits: &[Hit]) -> ControlFlow<()>;

    /// What a further hit of this row must reach, if the sink keeps only each row's best.
    ///
    /// This is the only thing that flows back up the pipeline. A sink gives a cutoff for every row
    /// or for none. It is at least as strict as the search's own, and during a search it may only
    /// tighten. The verifier is free to ignore it, so the sink may still get hits below it.
    fn cutoff(&self, row: ItemId) -> Option<Cutoff> {
        let _ = row;
        None
    }
}

/// Takes every score of a triangle or a rectangle, from all threads.
pub trait ScoreSink: Sync {
    /// Stores the `scores` of consecutive columns of one row. Rows and columns are named by their
    /// places in the lists that the verifier was given.
    fn store(&self, row: usize, first_column: usize, scores: impl Iterator<Item = u32>);
}
