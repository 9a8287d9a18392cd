//! What passes between the stages of the engine.
//!
//! The stages never import each other. A [`CandidateSource`] turns the [`PairSet`] that is asked for
//! into [`Job`]s, the verifier scores those, and a [`PairSink`] takes the [`Hit`]s.
//!
//! A job is a whole set of pairs and never a single one, because the kernels get their speed from
//! scoring one query against hundreds of sequences at once, and an index from serving many queries.

use super::store::{Distinct, Store};
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::model::ids::{ItemId, ItemSet};
use crate::model::labels::Pair;
use crate::resources::progress::ProgressSpan;
use std::ops::{ControlFlow, Deref, Range};
use std::sync::Arc;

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
    /// Each query with those members that an index of them finds for it. Both lists are
    /// [sorted](Store::sorted). The index lives only as long as the job runs.
    Lookups { queries: SharedItems, members: Vec<ItemId>, roles: Roles, indexer: &'a dyn Indexer },
}

/// A part of a list of items. The jobs of many index chunks have nearly the same queries.
pub struct SharedItems {
    pub all: Arc<[ItemId]>,
    pub range: Range<usize>,
}

impl Deref for SharedItems {
    type Target = [ItemId];

    fn deref(&self) -> &[ItemId] {
        &self.all[self.range.clone()]
    }
}

/// How the rows and the columns of some pairs become *members*, which are indexed, and *queries*.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Roles {
    /// The lists are the same, and a query meets only the members before it.
    Triangle,
    /// Every query meets every member.
    RowsAreQueries,
    RowsAreMembers,
}

/// A way to index sequences, for one cutoff.
pub trait Indexer: Sync {
    /// Whether it is worth giving this item to it, as a member and as a query.
    fn suits(&self, item: ItemId) -> bool;

    /// The number of entries that an index has for this item.
    fn entries(&self, item: ItemId) -> usize;

    /// Indexes `members`, which are sorted and distinct, for queries that have these `roles`.
    fn index(
        &self,
        members: &[Distinct],
        roles: Roles,
        progress: ProgressSpan,
    ) -> Result<Box<dyn Index + '_>>;
}

/// An index of some members, which all threads share.
pub trait Index: Sync {
    fn finder(&self) -> Box<dyn Finder + '_>;
}

/// One thread's way into an index.
pub trait Finder {
    /// Fills `candidates` with each of the first `met` members that could reach the cutoff with
    /// `query`, once. Returns the number of hits that it has counted, which is a measure of its work.
    ///
    /// In an index that was made for a [triangle](Roles::Triangle), `query` must be member `met`.
    fn find(&mut self, query: Distinct, met: usize, candidates: &mut Vec<Candidate>) -> usize;
}

/// A member that an index has found for a query.
#[derive(Clone, Copy)]
pub struct Candidate {
    /// Its place among the members.
    pub member: u32,
    /// The pair has at least this many differences on the forward strand, and on the reverse one.
    /// Where that is more than the cutoff allows, it may be any number that is.
    pub least_differences: [u32; 2],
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
/// A source is made for one cutoff and one *scope* of pairs. Of any pairs from that scope:
///
/// - It never misses one that reaches the cutoff, on either strand. This keeps results exact.
/// - It may propose pairs that fail. They cost only time.
/// - It proposes no pair twice, and none that it was not asked about.
///
/// An item that is among both the rows and the columns may or may not be paired with itself. The
/// one exception to the first rule is the source of pairs that the caller has listed.
///
/// [`jobs`](Self::jobs) may be called many times, with any subsets of the scope. A source must keep
/// to the memory of its plan's request by itself, since [`bytes`](Self::bytes) is asked afterwards.
pub trait CandidateSource: Sync {
    fn jobs(&self, pairs: PairSet) -> Vec<Job<'_>>;

    /// The most memory that it holds, or that one of its jobs takes.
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

    /// Whether it has broken a search off, so that no further job need start.
    fn is_full(&self) -> bool {
        false
    }

    /// Whether the methods below depend on the hits so far, so that it wants each hit at once.
    /// They are the only things that flow back up the pipeline. The verifier is free to ignore
    /// them, so the sink may still get hits that it has no use for.
    fn gives_feedback(&self) -> bool {
        false
    }

    /// What a further hit of this row must reach, if the sink keeps only each row's best.
    ///
    /// A sink gives a cutoff for every row or for none. It is at least as strict as the search's
    /// own, and during one call of `Search::run` it may only tighten.
    fn cutoff(&self, row: ItemId) -> Option<Cutoff> {
        let _ = row;
        None
    }

    /// Whether a hit of this row with any of these sorted columns could still change the result.
    fn wants(&self, row: ItemId, columns: &[ItemId]) -> bool {
        let _ = (row, columns);
        true
    }

    /// The strand, if any, on which it has this pair's score already: `true` for the reverse one.
    fn known_strand(&self, row: ItemId, column: ItemId) -> Option<bool> {
        let _ = (row, column);
        None
    }
}

/// Takes every score of a triangle or a rectangle, from all threads.
pub trait ScoreSink: Sync {
    /// Stores the `scores` of consecutive columns of one row. Rows and columns are named by their
    /// places in the lists that the verifier was given.
    fn store(&self, row: usize, first_column: usize, scores: impl Iterator<Item = u32>);
}
