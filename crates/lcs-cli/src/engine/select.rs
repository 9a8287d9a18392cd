//! The pairs that a selection lists, in their order, a block of rows at a time.

use super::leaders::{Leaders, Quota};
use super::{Engine, Filter, Scored};
use crate::model::block::{Block, Work};
use crate::model::error::{Error, Result};
use crate::model::labels::Pair;
use crate::model::selection::Selection;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;
use std::ops::{ControlFlow, Range};
use std::sync::Mutex;

/// Holding more pairs than this at once is no faster.
const ENOUGH_PAIRS: usize = 6 << 20;

/// Nor is taking more rows at once, and the first output would be late.
const ENOUGH_ROWS: usize = 16_384;

/// A row's best pairs stand in a list with room for as many again, and then in the block's list.
const COPIES_OF_THE_BEST: usize = 3;

/// What a row's lock, list and cutoff take beside those, counted in pairs.
const ROW_OVERHEAD: usize = 8;

/// Rows differ, so a block aims at only this share of the pairs that would fit.
const AIMED_FILL: f64 = 2.0 / 3.0;

/// A block whose pairs did not fit is tried again with this many times fewer rows.
const BACK_OFF: usize = 4;

/// The first block has fewer, as nothing is known yet of how many pairs a row has.
const FIRST_ROWS: usize = ENOUGH_ROWS / 2;

/// Where pairs are first scored and then aligned, the scoring is shown as this share of the work.
const SCORING_BEFORE_ALIGNING: f64 = 0.5;

/// What the selected pairs are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Listing,
    /// An alignment gives its own score. So unless scores choose the pairs or their strands, none
    /// is computed, and the pairs come [unscored](Pair::unscored).
    Aligning,
}

impl Engine<'_> {
    /// Calls `take` with the selected pairs of `whole`, some at a time, and with the share of the
    /// progress that is left for aligning them.
    pub fn select<E: From<Error>>(
        &self,
        selection: &Selection,
        purpose: Purpose,
        whole: &Block,
        progress: ProgressSpan,
        mut take: impl FnMut(&[Pair], ProgressSpan) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        if selection.include_self && !self.labels.is_symmetric() {
            return Err(Error::Conflict { setting: "include_self", with: "two sets" }.into());
        }
        let needs_scores =
            purpose == Purpose::Listing || !selection.keeps_all() || self.labels.has_strands();
        let scoring_fraction = match (purpose, needs_scores) {
            (Purpose::Listing, _) => 1.0,
            (Purpose::Aligning, true) => SCORING_BEFORE_ALIGNING,
            (Purpose::Aligning, false) => 0.0,
        };

        // Half of the memory is for the filter and the pairs, and the rest for whatever `take` makes of them.
        let columns = whole.columns.len();
        let per_row = columns.min(selection.top.unwrap_or(usize::MAX)) + 1;
        let longest_row = if selection.with_ties { columns + 1 } else { per_row };
        self.memory.reserve(
            (COPIES_OF_THE_BEST + 1) * longest_row * size_of::<Pair>(),
            "one item's pairs",
        )?;
        let (filter, progress) = self.filter(selection, whole, Scored::AllPairs, progress)?;
        let capacity = ((filter.memory.free().saturating_sub(self.memory.free() / 2))
            / size_of::<Pair>())
        .min(ENOUGH_PAIRS);
        let room_for_best = if selection.with_ties { capacity / 2 } else { capacity };
        let room_for_ties = ((capacity - room_for_best) / COPIES_OF_THE_BEST).max(columns);
        let mut rows = match selection.top {
            Some(_) => room_for_best / (COPIES_OF_THE_BEST * per_row + ROW_OVERHEAD),
            None if selection.keeps_all() => capacity / per_row,
            None => FIRST_ROWS,
        };

        let work = Work::new(self.labels);
        let (total, mut done) = (work.of(whole).max(1) as f64, 0.0);
        let (mut start, mut pairs) = (whole.rows.start, Vec::new());
        while start < whole.rows.end {
            let block = whole.with_rows(start..whole.rows.end.min(start + rows.max(1)));
            let done_after = done + work.of(&block) as f64 / total;
            let progress = progress.begin(done, done_after);
            let scoring = progress.between(0.0, scoring_fraction);
            pairs.clear();
            let had_room = match selection.top {
                Some(0) => true,
                Some(k) => {
                    let quota = Quota { k, with_ties: selection.with_ties, room_for_ties };
                    let leaders = Leaders::new(self, block.rows.clone(), quota, filter.cutoff);
                    self.top(&leaders, &filter, scoring)?;
                    let best = leaders.into_pairs();
                    let had_room = best.is_some();
                    pairs = best.unwrap_or_default();
                    had_room
                }
                None if needs_scores => {
                    self.gather(&block, &filter, scoring, capacity, &mut pairs)?.is_continue()
                }
                None => {
                    let row =
                        |a| block.columns_of(a).map(move |b| Pair::unscored(a as u32, b as u32));
                    pairs.extend(block.rows.clone().flat_map(row));
                    true
                }
            };
            if !had_room {
                rows = block.rows.len() / BACK_OFF;
                continue;
            }
            if selection.top.is_none() && needs_scores {
                let pairs_per_row = (pairs.len() + 1) as f64 / block.rows.len() as f64;
                rows = ((AIMED_FILL * capacity as f64 / pairs_per_row) as usize).min(ENOUGH_ROWS);
            }
            if selection.include_self {
                self.insert_selves(&block, &mut pairs);
            }
            take(&pairs, progress.between(scoring_fraction, 1.0))?;
            (start, done) = (block.rows.end, done_after);
        }
        Ok(())
    }

    /// Fills `pairs` with those of `block` that pass `filter`, in order. It breaks off if they
    /// prove to be more than `capacity`, which one row's never are.
    fn gather(
        &self,
        block: &Block,
        filter: &Filter,
        progress: ProgressSpan,
        capacity: usize,
        pairs: &mut Vec<Pair>,
    ) -> Result<ControlFlow<()>> {
        let (rows, offset) = (block.rows.start as u32..block.rows.end as u32, self.first_column());
        let capacity = capacity.max(block.columns.len());
        pairs.reserve_exact(capacity.min(block.cells() as usize) + rows.len());
        let found = Mutex::new((pairs, ControlFlow::Continue(())));
        let receiver = |more: &[Pair]| {
            let (pairs, flow) = &mut *found.lock().expect("no thread panics");
            if pairs.len() + more.len() > capacity {
                *flow = ControlFlow::Break(());
            } else {
                pairs.extend(more.iter().map(|&pair| Pair { b: pair.b - offset, ..pair }));
            }
            *flow
        };

        // Within one set, a block is a triangle of its own rows, and the rectangle to its right.
        let Range { start, end } = block.columns_of(block.rows.end - 1);
        let later = offset + start as u32..offset + end as u32;
        let mut triangle = 0.0;
        if self.labels.is_symmetric() {
            triangle = (rows.len() - 1) as f64 / (rows.len() + 2 * later.len()) as f64;
            self.similar_within(rows.clone(), filter, progress.between(0.0, triangle), receiver)?;
        }
        if receiver(&[]).is_continue() {
            self.similar_between(rows, later, filter, progress.between(triangle, 1.0), receiver)?;
        }
        let (pairs, flow) = found.into_inner().expect("no thread panics");
        if flow.is_continue() {
            pairs.par_sort_unstable_by_key(|pair| u64::from(pair.a) << 32 | u64::from(pair.b));
        }
        Ok(flow)
    }

    /// Puts each row against itself before its other pairs. It works from the back, in place.
    fn insert_selves(&self, block: &Block, pairs: &mut Vec<Pair>) {
        let own = |row: usize| self.labels.own_pair(row as u32);
        let selves: Vec<Pair> =
            block.rows.clone().filter(|row| block.columns.contains(row)).map(own).collect();
        let mut end = pairs.len();
        pairs.extend(&selves);
        for (earlier, &own) in selves.iter().enumerate().rev() {
            let start = pairs[..end].partition_point(|pair| pair.a < own.a);
            pairs.copy_within(start..end, start + earlier + 1);
            pairs[start + earlier] = own;
            end = start;
        }
    }
}
