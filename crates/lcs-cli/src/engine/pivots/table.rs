//! Finds the pivots, and the differences between each two of them.

use crate::engine::job::{Hit, ScoreSink};
use crate::engine::propose::{can_propose, propose};
use crate::engine::run::{Heuristics, Planner};
use crate::engine::store::Store;
use crate::engine::verify::score_triangle;
use crate::metric::{Cutoff, Extent};
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::memory::zeroed;
use crate::resources::progress::ProgressSpan;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU16, Ordering::Relaxed};

/// An item lies within this many differences of its pivot, for a thousand residues of a usual item.
const RADIUS_PER_THOUSAND: usize = 50;

/// Finding an item's pivot costs about as much as scanning this many pairs, and two pivots as much
/// as that many. Pivots must promise to cost less than the scan.
const PAIRS_PER_ITEM: usize = 1000;
const PAIRS_PER_PIVOT_PAIR: usize = 12;

/// The share of the time that goes to finding the pivots. The rest is for comparing them.
const PROPOSING_SHARE: f64 = 0.2;

/// Stands for this number of differences or more.
pub const FAR: u16 = u16::MAX;

/// The bounds of this many neighbouring columns are also kept as one.
pub const COLUMNS_PER_BLOCK: usize = 32;

/// Where an item lies.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// The number of its pivot.
    pub pivot: u32,
    /// It has at most this many differences with that.
    pub radius: u32,
}

pub struct Pivots<'a> {
    pub(super) store: &'a Store<'a>,
    /// It is indexed by item.
    pub(super) places: Vec<Place>,
    count: usize,
    /// The differences between each two pivots, row by row.
    differences: Vec<u16>,
}

impl<'a> Pivots<'a> {
    /// The pivots of the sorted `rows` and `columns`, unless they would not pay, or not fit.
    pub fn new(
        planner: Planner<'a>,
        rows: &[ItemId],
        columns: &[ItemId],
        progress: ProgressSpan,
    ) -> Result<Option<Self>> {
        let (store, pairs) = (planner.verifier.store, rows.len() * columns.len());
        let measure = store.labels.measure;
        let mut items = [rows, columns].concat();
        items.sort_unstable();
        items.dedup();
        // A wildcard matches two residues that do not match each other, which breaks the inequality.
        let is_metric = measure.traits().extent == Extent::Global && !store.has_any_wildcards();
        let pays = |cost: usize| cost < pairs || planner.heuristics == Heuristics::Always;
        if !is_metric || !pays(PAIRS_PER_ITEM * items.len()) || !can_propose(planner, &items) {
            return Ok(None);
        }
        let usual_length = store.length(columns[columns.len() / 2]);
        let radius =
            Cutoff::none(measure).with_max_differences(usual_length * RADIUS_PER_THOUSAND / 1000);
        let hits = Mutex::new(vec![None; store.lengths().len()]);
        let found = |hit: Hit| hits.lock().expect("no thread panics")[hit.a.index()] = Some(hit);
        propose(planner, &items, radius, found, progress.between(0.0, PROPOSING_SHARE))?;
        let hits = hits.into_inner().expect("no thread panics");

        let pivots = store
            .sorted(items.iter().copied().filter(|item| hits[item.index()].is_none()).collect());
        let cells = pivots.len() * pivots.len();
        if !pays(PAIRS_PER_PIVOT_PAIR * cells / 2)
            || (cells + pivots.len() * columns.len() / COLUMNS_PER_BLOCK) * size_of::<u16>()
                > planner.memory.free() / 2
        {
            return Ok(None);
        }
        let mut places = vec![Place::default(); hits.len()];
        pivots.iter().zip(0..).for_each(|(item, pivot)| places[item.index()].pivot = pivot);
        for Hit { a, b, score, .. } in hits.into_iter().flatten() {
            let radius = measure.differences(score, store.length(a) as u32, store.length(b) as u32);
            places[a.index()] = Place { pivot: places[b.index()].pivot, radius: radius as u32 };
        }
        let table = Table { store, pivots: &pivots, cells: zeroed(cells)? };
        score_triangle(planner.verifier, &pivots, &table, progress.between(PROPOSING_SHARE, 1.0))?;
        let differences = table.cells.into_iter().map(AtomicU16::into_inner).collect();
        Ok(Some(Self { store, places, count: pivots.len(), differences }))
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The differences of one pivot with each.
    pub(super) fn row_of(&self, pivot: u32) -> &[u16] {
        &self.differences[pivot as usize * self.count()..][..self.count()]
    }
}

/// The differences between the pivots, while all threads fill them in.
struct Table<'a> {
    store: &'a Store<'a>,
    pivots: &'a [ItemId],
    cells: Vec<AtomicU16>,
}

impl ScoreSink for Table<'_> {
    fn store(&self, row: usize, first_column: usize, scores: impl Iterator<Item = u32>) {
        let (measure, m) = (self.store.labels.measure, self.store.length(self.pivots[row]) as u32);
        let cells =
            self.cells[row * self.pivots.len()..].iter().zip(self.pivots).skip(first_column);
        for ((cell, &column), score) in cells.zip(scores) {
            let differences = measure.differences(score, m, self.store.length(column) as u32);
            cell.store(differences.min(FAR.into()) as u16, Relaxed);
        }
    }
}
