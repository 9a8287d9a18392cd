//! Keeps the K best partners of each of some rows.

use crate::engine::job::{Hit, PairSink};
use crate::engine::store::Store;
use crate::metric::Cutoff;
use crate::model::ids::ItemId;
use crate::model::labels::Pair;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard};

/// How many partners a row keeps.
#[derive(Clone, Copy)]
pub struct Quota {
    /// It is at least 1.
    pub k: usize,
    pub with_ties: bool,
    /// The most ties, beyond each row's k partners, that all rows together may hold.
    pub room_for_ties: usize,
}

/// A row's partners so far, and what another must reach.
struct Best {
    pairs: Vec<Pair>,
    cutoff: Cutoff,
}

pub struct TopK<'a> {
    store: &'a Store<'a>,
    quota: Quota,
    cutoff: Cutoff,
    first_row: usize,
    rows: Vec<Mutex<Best>>,
    ties: AtomicUsize,
    /// Whether the ties have outgrown their room, so that the search was broken off.
    overflowed: AtomicBool,
}

impl<'a> TopK<'a> {
    pub fn new(store: &'a Store, rows: Range<usize>, quota: Quota, cutoff: Cutoff) -> Self {
        let first_row = rows.start;
        let rows = rows.map(|_| Mutex::new(Best { pairs: Vec::new(), cutoff })).collect();
        Self { store, quota, cutoff, first_row, rows, ties: 0.into(), overflowed: false.into() }
    }

    pub fn rows(&self) -> Range<usize> {
        self.first_row..self.first_row + self.rows.len()
    }

    /// What every partner must reach.
    pub fn least_cutoff(&self) -> Cutoff {
        self.cutoff
    }

    /// What a further partner of this row must reach.
    pub fn cutoff_of(&self, row: ItemId) -> Cutoff {
        self.of(row).cutoff
    }

    /// How many partners a row keeps, without ties.
    pub fn k(&self) -> usize {
        self.quota.k
    }

    /// Raises the cutoff of a row that has no partner yet, since it will get `hits` or better ones.
    pub fn expect(&self, row: ItemId, hits: impl Iterator<Item = Hit>) {
        let is_partner = |&Hit { a, b, score, .. }: &Hit| {
            let (m, n) = (self.store.length(a), self.store.length(b));
            let passes = self.cutoff.least_score(m, n).is_some_and(|least| score as usize >= least);
            a != b && passes && n >= self.cutoff.shortest_column(m)
        };
        let similarity = |hit: Hit| self.store.labels.similarity(hit.to_pair(self.store));
        let mut similarities: Vec<_> = hits.filter(is_partner).map(similarity).collect();
        similarities.sort_unstable_by_key(|&similarity| Reverse(similarity));
        if let Some(&kth) = similarities.get(self.quota.k - 1) {
            self.of(row).cutoff = self.cutoff.raised_to(kth);
        }
    }

    fn of(&self, row: ItemId) -> MutexGuard<'_, Best> {
        self.rows[row.index() - self.first_row].lock().expect("no thread panics")
    }

    /// How many duplicates of one sequence can be among a row's best, if there is a limit. The earliest
    /// win, but the row itself may be one of them.
    pub fn duplicates_that_count(&self) -> Option<usize> {
        (!self.quota.with_ties).then(|| self.quota.k.saturating_add(1))
    }

    /// Gives `row` the partners of the row `like`.
    pub fn copy(&self, like: ItemId, row: ItemId) {
        let pairs = self.of(like).pairs.iter().map(|&pair| Pair { a: row, ..pair }).collect();
        self.of(row).pairs = pairs;
    }

    /// Sorts the best first, and of equal ones the earliest column.
    fn order(&self, pair: &Pair) -> impl Ord + use<> {
        (Reverse(self.store.labels.similarity(*pair)), pair.b)
    }

    /// Considers some `hits` of one row.
    fn offer(&self, hits: &[Hit]) {
        let best = &mut *self.of(hits[0].a);
        let ties_before = best.pairs.len().saturating_sub(self.quota.k);
        let with_others = hits.iter().filter(|hit| hit.a != hit.b);
        best.pairs.extend(with_others.map(|hit| hit.to_pair(self.store)));
        self.trim(best);
        if self.quota.with_ties {
            self.ties.fetch_add(best.pairs.len().saturating_sub(self.quota.k), Relaxed);
            let all_ties = self.ties.fetch_sub(ties_before, Relaxed) - ties_before;
            if all_ties > self.quota.room_for_ties {
                self.overflowed.store(true, Relaxed);
            }
        }
    }

    /// Drops the partners that k others beat, and makes the k-th the cutoff.
    fn trim(&self, best: &mut Best) {
        let (Quota { k, with_ties, .. }, labels) = (self.quota, self.store.labels);
        if best.pairs.len() < k {
            return;
        }
        let (_, &mut kth, _) =
            best.pairs.select_nth_unstable_by_key(k - 1, |pair| self.order(pair));
        let least = labels.similarity(kth);
        if !best.cutoff.is_above(least) {
            best.cutoff = best.cutoff.raised_to(least);
        }
        match with_ties {
            true => best.pairs.retain(|&pair| labels.similarity(pair) >= least),
            false => best.pairs.truncate(k),
        }
        best.pairs.shrink_to(2 * best.pairs.len());
    }

    /// Makes `rows`, which have no partner yet, ask for the stricter cutoff of a `trial`.
    pub fn begin_trial(&self, rows: &[ItemId], trial: Cutoff) {
        rows.iter().for_each(|&row| self.of(row).cutoff = trial);
    }

    /// Whether a row has got its k partners in a trial. If not, it starts afresh.
    pub fn end_trial(&self, row: ItemId) -> bool {
        let best = &mut *self.of(row);
        // After an overflow no result is used, so no row is searched further.
        let is_settled = best.pairs.len() >= self.quota.k || self.overflowed.load(Relaxed);
        if !is_settled {
            *best = Best { pairs: Vec::new(), cutoff: self.cutoff };
        }
        is_settled
    }

    /// Each row's partners, best first, unless their ties did not fit.
    pub fn into_pairs(mut self) -> Option<Vec<Pair>> {
        let rows = std::mem::take(&mut self.rows);
        let sorted = |row: Mutex<Best>| {
            let mut pairs = row.into_inner().expect("no thread panics").pairs;
            pairs.sort_unstable_by_key(|pair| self.order(pair));
            pairs
        };
        (!self.overflowed.load(Relaxed))
            .then(|| rows.into_par_iter().flat_map_iter(sorted).collect())
    }
}

impl PairSink for TopK<'_> {
    fn accept(&self, hits: &[Hit]) -> ControlFlow<()> {
        hits.chunk_by(|x, y| x.a == y.a).for_each(|of_one_row| self.offer(of_one_row));
        if self.overflowed.load(Relaxed) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn is_full(&self) -> bool {
        self.overflowed.load(Relaxed)
    }

    fn gives_feedback(&self) -> bool {
        true
    }

    fn cutoff(&self, row: ItemId) -> Option<Cutoff> {
        Some(self.cutoff_of(row))
    }

    fn wants(&self, row: ItemId, columns: &[ItemId]) -> bool {
        columns != [row]
    }
}
