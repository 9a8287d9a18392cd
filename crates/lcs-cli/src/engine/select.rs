//! The pairs that a selection lists, in their order.
//!
//! A search gives its hits in no order, and all of them might not fit in memory. So the rows are
//! searched in blocks, each of which is sorted and handed on before the next begins.

use super::best::find_best;
use super::candidates::Scope;
use super::job::PairSet;
use super::plan::Goal;
use super::run::{Planner, Search};
use super::sink::{Collect, Quota, TopK};
use super::store::Store;
use crate::model::block::{Block, Work};
use crate::model::error::{Error, Result};
use crate::model::labels::{Labels, Pair};
use crate::model::selection::Selection;
use crate::resources::memory::Memory;
use crate::resources::progress::ProgressSpan;
use crate::resources::tally::Phase;

/// Holding more pairs than this at once is no faster.
const ENOUGH_PAIRS: usize = 6 << 20;

/// The same where each block builds an index. Writing this many pairs takes longer than that does.
const ENOUGH_INDEXED_PAIRS: usize = 24 << 20;

/// Taking more rows at once is no faster either, and the first output would be late.
const ENOUGH_ROWS: usize = 16_384;

/// A row's best pairs stand in a list with room for as many again, and then in the block's list.
const COPIES_OF_THE_BEST: usize = 3;

/// What a row's lock, list and cutoff take beside those, counted in pairs.
const ROW_OVERHEAD: usize = 8;

/// Rows differ, so a block aims at only this share of the pairs that would fit.
const AIMED_FILL: f64 = 2.0 / 3.0;

/// A block whose pairs did not fit is tried again with this many times fewer rows.
const BACK_OFF: usize = 4;

/// Where pairs are first scored and then aligned, the scoring is shown as this share of the work.
const SCORING_BEFORE_ALIGNING: f64 = 0.5;

/// What the selected pairs are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Scores,
    /// An alignment gives its own score. So unless scores choose the pairs or their strands, none
    /// is computed, and the pairs come [unscored](Pair::unscored).
    Alignments,
}

/// Which pairs are to be listed.
#[derive(Clone, Copy)]
pub struct Listing<'a> {
    pub selection: &'a Selection,
    /// The pairs to select from. A shard has only some of the rows.
    pub block: &'a Block,
    pub purpose: Purpose,
}

impl Listing<'_> {
    /// Refuses a listing that makes no sense, or of which not even one row fits in `memory`.
    fn check(&self, labels: &Labels, memory: Memory) -> Result {
        if self.selection.include_self && !labels.is_symmetric() {
            return Err(Error::Conflict { setting: "include_self", with: "two sets" });
        }
        let longest_row =
            if self.selection.with_ties { self.block.columns.len() + 1 } else { self.row_size() };
        let bytes = (COPIES_OF_THE_BEST + 1) * longest_row * size_of::<Pair>();
        memory.reserve(bytes, "one item's pairs").map(drop)
    }

    /// The most pairs of one row, without ties but with the row against itself.
    fn row_size(&self) -> usize {
        self.block.columns.len().min(self.selection.top.unwrap_or(usize::MAX)) + 1
    }
}

/// How the pairs of each block are found.
enum Route<'a> {
    /// Every pair is listed, and left to its alignment to score.
    Unscored,
    /// Each block plans its own searches for its rows' best partners.
    Best(usize),
    /// One search serves all blocks.
    Passing(Box<Search<'a>>),
}

/// Calls `take` with the pairs of one block after another. Each block fits in memory, or is one row.
pub fn for_each_block<E: From<Error>>(
    planner: Planner,
    listing: Listing,
    mut progress: ProgressSpan,
    mut take: impl FnMut(&[Pair], ProgressSpan) -> std::result::Result<(), E>,
) -> std::result::Result<(), E> {
    let Listing { selection, block: whole, purpose } = listing;
    let (store, labels) = (planner.verifier.store, planner.verifier.store.labels);
    listing.check(labels, planner.memory)?;
    let cutoff = selection.cutoff(labels.measure)?;
    let needs_scores = purpose == Purpose::Scores || !selection.keeps_all() || labels.has_strands();
    // Half of the memory is for the source and the pairs, and half for what `take` makes of them.
    let half = planner.memory.free() / 2;
    let (route, bytes) = match selection.top {
        Some(k) => (Route::Best(k), half),
        None if needs_scores => {
            let scope = Scope::of_block(store, whole);
            let plan = planner.plan(&scope, cutoff, Goal::AllPairs, progress)?;
            let search;
            (search, progress) = planner.search(plan, &scope, None, progress)?;
            let bytes = search.memory.free().saturating_sub(half);
            (Route::Passing(Box::new(search)), bytes)
        }
        None => {
            progress.note("strategy: align every pair, because nothing selects among them");
            (Route::Unscored, half)
        }
    };
    let scoring_fraction = match (purpose, needs_scores) {
        (Purpose::Scores, _) => 1.0,
        (Purpose::Alignments, true) => SCORING_BEFORE_ALIGNING,
        (Purpose::Alignments, false) => 0.0,
    };
    // An index is built anew for each block, so then the blocks are as large as they can be.
    let may_index = match &route {
        Route::Unscored => false,
        Route::Best(_) => true,
        Route::Passing(search) => search.looks_queries_up,
    };
    let (enough_pairs, enough_rows) =
        if may_index { (ENOUGH_INDEXED_PAIRS, usize::MAX) } else { (ENOUGH_PAIRS, ENOUGH_ROWS) };
    let capacity = (bytes / size_of::<Pair>()).min(enough_pairs);
    let room_for_best = if selection.with_ties { capacity / 2 } else { capacity };
    let room_for_ties = ((capacity - room_for_best) / COPIES_OF_THE_BEST).max(whole.columns.len());
    let mut rows = match route {
        Route::Best(_) => room_for_best / (COPIES_OF_THE_BEST * listing.row_size() + ROW_OVERHEAD),
        _ if selection.keeps_all() => capacity / listing.row_size(),
        // Nothing is known yet of how many pairs a row has.
        _ => enough_rows / 2,
    };

    let work = Work::new(labels);
    let (total, mut done) = (work.of(whole).max(1) as f64, 0.0);
    let (mut start, mut pairs) = (whole.rows.start, Vec::new());
    while start < whole.rows.end {
        let block = whole.with_rows(start..whole.rows.end.min(start.saturating_add(rows.max(1))));
        let done_after = done + work.of(&block) as f64 / total;
        let progress = progress.begin(done, done_after);
        let scoring = progress.between(0.0, scoring_fraction);
        pairs.clear();
        let had_room = match route {
            Route::Best(0) => true,
            Route::Best(k) => {
                let quota = Quota { k, with_ties: selection.with_ties, room_for_ties };
                let top_k = TopK::new(store, block.rows.clone(), quota, cutoff);
                find_best(planner.beside(half, "the best pairs")?, &top_k, scoring)?;
                top_k.into_pairs().map(|best| pairs = best).is_some()
            }
            Route::Passing(ref search) => {
                collect(store, search, &block, capacity, &mut pairs, scoring)?
            }
            Route::Unscored => {
                let row = |a| block.columns_of(a).map(move |b| Pair::unscored(a, b));
                pairs.extend(block.rows.clone().flat_map(row));
                true
            }
        };
        if !had_room {
            rows = block.rows.len() / BACK_OFF;
            continue;
        }
        if matches!(route, Route::Passing(_)) {
            let pairs_per_row = (pairs.len() + 1) as f64 / block.rows.len() as f64;
            rows = ((AIMED_FILL * capacity as f64 / pairs_per_row) as usize).min(enough_rows);
        }
        if selection.include_self {
            insert_selves(labels, &block, &mut pairs);
        }
        let mut take_block = || take(&pairs, progress.between(scoring_fraction, 1.0));
        match purpose {
            Purpose::Scores => take_block()?,
            Purpose::Alignments => progress.tally().time(Phase::Aligning, take_block)?,
        }
        (start, done) = (block.rows.end, done_after);
    }
    Ok(())
}

/// Fills `pairs` with the hits of `block`, in order. Returns false if they prove to be more than
/// `capacity`, which one row's never are.
fn collect(
    store: &Store,
    search: &Search,
    block: &Block,
    capacity: usize,
    pairs: &mut Vec<Pair>,
    progress: ProgressSpan,
) -> Result<bool> {
    let capacity = capacity.max(block.columns.len());
    pairs.reserve_exact(capacity.min(block.cells() as usize) + block.rows.len());
    let sink = Collect::new(store, pairs, capacity);

    // Within one set, a block is a triangle of its own rows, and the rectangle to its right.
    let rows = &store.rows(block.rows.clone());
    let columns = &store.columns(block.columns_of(block.rows.end - 1));
    let mut triangle = 0.0;
    if store.labels.is_symmetric() {
        triangle = (rows.len() - 1) as f64 / (rows.len() + 2 * columns.len()) as f64;
        search.run(PairSet::Within(rows), &sink, progress.between(0.0, triangle))?;
    }
    search.run(PairSet::Between { rows, columns }, &sink, progress.between(triangle, 1.0))?;
    Ok(sink.finish())
}

/// Puts each row against itself before its other pairs. It works from the back, in place.
fn insert_selves(labels: &Labels, block: &Block, pairs: &mut Vec<Pair>) {
    let own_rows = block.rows.clone().filter(|row| block.columns.contains(row));
    let selves: Vec<Pair> = own_rows.map(|row| labels.own_pair(row)).collect();
    let mut end = pairs.len();
    pairs.extend(&selves);
    for (earlier, &own) in selves.iter().enumerate().rev() {
        let start = pairs[..end].partition_point(|pair| pair.a < own.a);
        pairs.copy_within(start..end, start + earlier + 1);
        pairs[start + earlier] = own;
        end = start;
    }
}
