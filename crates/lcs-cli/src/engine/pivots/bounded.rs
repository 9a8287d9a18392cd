//! Applies the pivots' bounds to a search for each row's best partners.

use super::table::{COLUMNS_PER_BLOCK, FAR, Pivots, Place};
use crate::engine::job::{Hit, PairSink};
use crate::engine::sink::TopK;
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;
use std::ops::ControlFlow;

/// A sink for each row's best, which wants no pair that the pivots rule out.
pub struct Bounded<'a> {
    pivots: &'a Pivots<'a>,
    top_k: &'a TopK<'a>,
    /// All columns in their sorted order, and each item's position among them.
    columns: &'a [ItemId],
    positions: Vec<u32>,
    /// For each block of columns and each pivot, the fewest differences that they could have.
    least_in_block: Vec<u16>,
    /// For each row, the most differences that its first cutoff allows with any column. Most blocks
    /// are ruled out by this, without a look at the row's present cutoff.
    first_budgets: Vec<u32>,
}

impl<'a> Bounded<'a> {
    /// Also raises the cutoffs of the `rows`, which must have no partner yet.
    pub fn new(
        pivots: &'a Pivots,
        top_k: &'a TopK,
        rows: &[ItemId],
        columns: &'a [ItemId],
        progress: ProgressSpan,
    ) -> Result<Self> {
        let store = pivots.store;
        raise_cutoffs(pivots, rows, columns, top_k, progress)?;
        let lengths: Vec<usize> =
            store.classes(columns).map(|alike| store.length(alike[0])).collect();
        let budget = |&row: &ItemId| {
            let (m, cutoff) = (store.length(row), top_k.cutoff_of(row));
            let (shorter, longer) = lengths.split_at(lengths.partition_point(|&n| n < m));
            let most = |&n: &usize| cutoff.max_differences(m, n);
            let reachable =
                shorter.iter().rev().map_while(most).chain(longer.iter().map_while(most));
            reachable.max().unwrap_or(0) as u32
        };
        let [mut first_budgets, mut positions] = [(); 2].map(|()| vec![0; pivots.places.len()]);
        let budgets: Vec<u32> = rows.par_iter().map(budget).collect();
        rows.iter().zip(budgets).for_each(|(row, budget)| first_budgets[row.index()] = budget);
        columns.iter().zip(0..).for_each(|(column, position)| positions[column.index()] = position);

        let mut least_in_block =
            vec![FAR; columns.len().div_ceil(COLUMNS_PER_BLOCK) * pivots.count()];
        let blocks = least_in_block
            .par_chunks_mut(pivots.count())
            .zip(columns.par_chunks(COLUMNS_PER_BLOCK));
        blocks.try_for_each(|(least, block)| {
            for Place { pivot, radius } in block.iter().map(|column| pivots.places[column.index()])
            {
                let radius = radius.min(FAR.into()) as u16;
                for (least, between) in least.iter_mut().zip(pivots.row_of(pivot)) {
                    *least = between.saturating_sub(radius).min(*least);
                }
            }
            progress.check()
        })?;
        Ok(Self { pivots, top_k, columns, positions, least_in_block, first_budgets })
    }
}

impl PairSink for Bounded<'_> {
    fn accept(&self, hits: &[Hit]) -> ControlFlow<()> {
        self.top_k.accept(hits)
    }

    fn gives_feedback(&self) -> bool {
        true
    }

    fn cutoff(&self, row: ItemId) -> Option<Cutoff> {
        self.top_k.cutoff(row)
    }

    /// It answers for all columns from the first of these to the last.
    fn wants(&self, row: ItemId, columns: &[ItemId]) -> bool {
        let Pivots { store, places, .. } = self.pivots;
        let (own, m) = (places[row.index()], store.length(row));
        let ends = [columns[0], columns[columns.len() - 1]];
        let budget = self.first_budgets[row.index()] as usize;
        if store.length(ends[0]) > m + budget || store.length(ends[1]) + budget < m {
            return false;
        }
        let [first, last] = ends.map(|column| self.positions[column.index()] as usize);
        let is_near = |&block: &usize| {
            let least = self.least_in_block[block * self.pivots.count() + own.pivot as usize];
            usize::from(least) <= budget + own.radius as usize
        };
        let mut blocks =
            (first / COLUMNS_PER_BLOCK..=last / COLUMNS_PER_BLOCK).filter(is_near).peekable();
        if blocks.peek().is_none() {
            return false;
        }
        let cutoff = self.top_k.cutoff_of(row);
        let could_pass = |&column: &ItemId| {
            let Place { pivot, radius } = places[column.index()];
            let between = usize::from(self.pivots.row_of(pivot)[own.pivot as usize]);
            let least = between.saturating_sub(own.radius as usize + radius as usize);
            least <= budget
                && column != row
                && cutoff.max_differences(m, store.length(column)).is_some_and(|most| least <= most)
        };
        blocks.any(|block| {
            let start = block * COLUMNS_PER_BLOCK;
            self.columns[start.max(first)..(start + COLUMNS_PER_BLOCK).min(last + 1)]
                .iter()
                .any(could_pass)
        })
    }
}

/// Gives each of the `rows` the cutoff that its K-th best of the `columns` is sure to reach.
fn raise_cutoffs(
    pivots: &Pivots,
    rows: &[ItemId],
    columns: &[ItemId],
    top_k: &TopK,
    progress: ProgressSpan,
) -> Result {
    // One of a row's nearest columns may be the row itself.
    let (store, wanted) = (pivots.store, top_k.k().saturating_add(1));
    let place = |item: ItemId| pivots.places[item.index()];
    let mut placed: Vec<(Place, ItemId)> = columns.iter().map(|&one| (place(one), one)).collect();
    placed.par_sort_unstable();
    let by_pivot = placed.chunk_by(|a, b| a.0.pivot == b.0.pivot);
    let central: Vec<_> = by_pivot.map(|own| &own[..own.len().min(wanted)]).collect();

    let mut rows = rows.to_vec();
    rows.par_sort_unstable_by_key(|&row| place(row).pivot);
    rows.par_chunk_by(|&a, &b| place(a).pivot == place(b).pivot).try_for_each(|rows| {
        let differences = pivots.row_of(place(rows[0]).pivot);
        let to_pivot = |pivot: u32| differences[pivot as usize];
        // Each pivot's most central column shows how far the nearest can lie.
        let mut bounds: Vec<u32> = central
            .iter()
            .map(|own| u32::from(to_pivot(own[0].0.pivot)) + own[0].0.radius)
            .collect();
        let furthest = match bounds.len() > wanted {
            true => *bounds.select_nth_unstable(wanted).1,
            false => u32::MAX,
        };
        let near = central.iter().filter(|own| u32::from(to_pivot(own[0].0.pivot)) <= furthest);
        let with_bound = |&(Place { pivot, radius }, column): &(Place, ItemId)| {
            (to_pivot(pivot) < FAR).then(|| (u32::from(to_pivot(pivot)) + radius, column))
        };
        let mut nearest: Vec<(u32, ItemId)> =
            near.copied().flatten().filter_map(with_bound).collect();
        if nearest.len() > wanted {
            nearest.select_nth_unstable(wanted);
            nearest.truncate(wanted);
        }
        for &row in rows {
            let at_worst = |&(bound, column): &(u32, ItemId)| {
                let limit = (bound + place(row).radius) as usize;
                let limited = Cutoff::none(store.labels.measure).with_max_differences(limit);
                let score = limited.least_score(store.length(row), store.length(column))?;
                Some(Hit { a: row, b: column, score: score as u32, reverse: false })
            };
            top_k.expect(row, nearest.iter().filter_map(at_worst));
        }
        progress.check()
    })
}
