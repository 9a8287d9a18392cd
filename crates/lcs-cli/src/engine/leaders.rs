//! The best partners so far of some rows, which all threads add to.

use super::Engine;
use crate::metric::Cutoff;
use crate::model::labels::Pair;
use lcs_core::Ratio;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard};

/// How many partners a row keeps.
#[derive(Clone, Copy)]
pub struct Quota {
    /// At least 1.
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

pub struct Leaders<'a> {
    engine: &'a Engine<'a>,
    quota: Quota,
    /// What every partner must reach.
    cutoff: Cutoff,
    first_row: u32,
    rows: Vec<Mutex<Best>>,
    ties: AtomicUsize,
    /// Whether the ties have outgrown their room, so that the search was broken off.
    overflowed: AtomicBool,
}

impl<'a> Leaders<'a> {
    pub fn new(engine: &'a Engine, rows: Range<usize>, quota: Quota, cutoff: Cutoff) -> Self {
        let first_row = rows.start as u32;
        let rows = rows.map(|_| Mutex::new(Best { pairs: Vec::new(), cutoff })).collect();
        Self { engine, quota, cutoff, first_row, rows, ties: 0.into(), overflowed: false.into() }
    }

    pub fn rows(&self) -> Range<u32> {
        self.first_row..self.first_row + self.rows.len() as u32
    }

    fn of(&self, row: u32) -> MutexGuard<'_, Best> {
        self.rows[(row - self.first_row) as usize].lock().expect("no thread panics")
    }

    /// How many copies of one sequence can be among a row's best, if there is a limit. The earliest
    /// win, but the row itself may be one of them.
    pub fn copies_that_count(&self) -> Option<usize> {
        (!self.quota.with_ties).then(|| self.quota.k.saturating_add(1))
    }

    /// Gives `row` the partners of `model`.
    pub fn copy(&self, model: u32, row: u32) {
        let pairs = self.of(model).pairs.iter().map(|&pair| Pair { a: row, ..pair }).collect();
        self.of(row).pairs = pairs;
    }

    /// What a further partner of `row` must reach.
    pub fn cutoff(&self, row: u32) -> Cutoff {
        self.of(row).cutoff
    }

    /// Sorts the best first, and of equal ones the earliest column.
    fn order(&self, pair: &Pair) -> impl Ord + use<> {
        (Reverse(self.engine.labels.similarity(*pair)), pair.b)
    }

    /// Considers some `hits` of one row, which are pairs of items.
    pub fn offer(&self, hits: &[Pair]) -> ControlFlow<()> {
        if let Some(first) = hits.first() {
            let best = &mut *self.of(first.a);
            let ties_before = best.pairs.len().saturating_sub(self.quota.k);
            let as_column = |&hit: &Pair| Pair { b: hit.b - self.engine.first_column(), ..hit };
            best.pairs.extend(hits.iter().filter(|hit| hit.a != hit.b).map(as_column));
            self.trim(best);
            if self.quota.with_ties {
                self.ties.fetch_add(best.pairs.len().saturating_sub(self.quota.k), Relaxed);
                let all_ties = self.ties.fetch_sub(ties_before, Relaxed) - ties_before;
                if all_ties > self.quota.room_for_ties {
                    self.overflowed.store(true, Relaxed);
                }
            }
        }
        if self.overflowed.load(Relaxed) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    /// Drops the partners that k others beat, and makes the k-th the cutoff.
    fn trim(&self, best: &mut Best) {
        let (Quota { k, with_ties, .. }, labels) = (self.quota, self.engine.labels);
        if best.pairs.len() < k {
            return;
        }
        let (_, &mut kth, _) =
            best.pairs.select_nth_unstable_by_key(k - 1, |pair| self.order(pair));
        let least = labels.similarity(kth);
        best.cutoff = best.cutoff.raised_to(least);
        match with_ties {
            true => best.pairs.retain(|&pair| labels.similarity(pair) >= least),
            false => best.pairs.truncate(k),
        }
        best.pairs.shrink_to(2 * best.pairs.len());
    }

    /// Makes `rows`, which have no partner yet, ask for `similarity`, unless they ask for as
    /// much already. Returns whether they do so now.
    pub fn begin_trial(&self, rows: &[u32], similarity: Ratio) -> bool {
        let trial = self.cutoff.raised_to(similarity);
        let is_stricter = self.cutoff.is_below(similarity);
        if is_stricter {
            rows.iter().for_each(|&row| self.of(row).cutoff = trial);
        }
        is_stricter
    }

    /// Whether a row has got its k partners in a trial. If not, it starts afresh.
    pub fn end_trial(&self, row: u32) -> bool {
        let best = &mut *self.of(row);
        let is_settled = best.pairs.len() >= self.quota.k;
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
