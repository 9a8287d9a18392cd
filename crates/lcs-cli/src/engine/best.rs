//! Each row's best partners.
//!
//! A search is fast once a row's cutoff is high, and only then can an index serve it. So a row has
//! *trials* at high cutoffs first, which cost little, and is *settled* as soon as a trial leaves it
//! K partners. Only the other rows are searched under the selection's own cutoff.

use super::candidates::Scope;
use super::job::PairSet;
use super::pivots::{Bounded, Pivots};
use super::plan::{Goal, Plan};
use super::run::{Planner, Search};
use super::sink::TopK;
use super::store::{Dereplicated, LeftOut};
use super::verify::uses_row_cutoffs;
use crate::metric::{Cutoff, Extent};
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::model::words::counted;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;

/// The cutoffs of the trials, as differences in a thousand residues. The first two allow long
/// pieces. In the scan, each takes about twice the time of the one before.
const TRIALS: [Trial; 3] = [
    Trial { per_thousand: 20, may_scan: true },
    Trial { per_thousand: 50, may_scan: false },
    Trial { per_thousand: 80, may_scan: true },
];

struct Trial {
    per_thousand: usize,
    /// Whether it is worth making where no index pays.
    may_scan: bool,
}

/// A trial with an index is made only if it costs at most this share of the search that it may spare.
const MOST_TRIAL_COST: f64 = 0.25;

/// A trial by the scan is first made on a sample, which has one row in this many.
const SAMPLE_ONE_IN: usize = 16;

/// The other rows have that trial only if it settles one row of the sample in this many.
const SETTLED_ONE_IN: usize = 3;

/// The share of a scan's time that goes to its pivots, where it has any.
const PIVOTS_SHARE: f64 = 0.3;

/// Offers `top_k` every column that reaches its cutoff and could be among a row's best.
pub fn find_best(planner: Planner, top_k: &TopK, progress: ProgressSpan) -> Result {
    let store = planner.verifier.store;
    let rows = store.sorted(store.rows(top_k.rows()));
    let columns = store.sorted(store.all_columns());
    let Dereplicated { rows, columns, left_out } =
        match top_k.duplicates_that_count().filter(|_| planner.treats_duplicates_alike()) {
            Some(kept) => Dereplicated::new(store, &rows, &columns, kept),
            None => Dereplicated { rows, columns, left_out: Vec::new() },
        };
    Best { planner, columns: &columns, top_k, all_rows: rows.len(), progress }.search(rows)?;
    left_out.into_par_iter().for_each(|LeftOut { row, like }| top_k.copy(like, row));
    Ok(())
}

struct Best<'a> {
    planner: Planner<'a>,
    columns: &'a [ItemId],
    top_k: &'a TopK<'a>,
    /// The progress counts the rows that are settled, out of this many.
    all_rows: usize,
    progress: ProgressSpan<'a>,
}

impl<'a> Best<'a> {
    fn plan(&self, rows: &[ItemId], cutoff: Cutoff) -> Result<(Plan<'a>, Scope)> {
        let scope = Scope::between(self.planner.verifier.store, rows, self.columns);
        Ok((self.planner.plan(&scope, cutoff, Goal::Best, self.progress)?, scope))
    }

    fn search(&self, mut rows: Vec<ItemId>) -> Result {
        let (verifier, cutoff) = (self.planner.verifier, self.top_k.least_cutoff());
        let (mut last, mut scope) = self.plan(&rows, cutoff)?;
        for Trial { per_thousand, may_scan } in TRIALS {
            let Some(trial) = cutoff.for_close_pairs(per_thousand) else { break };
            if last.looks_queries_up() || !self.planner.treats_duplicates_alike() {
                break;
            }
            // Under a global measure the scan raises a row's cutoff by itself, as it starts with
            // the columns of like length.
            let is_worth_scanning = may_scan
                && last.scans_all()
                && verifier.store.labels.measure.traits().extent == Extent::SemiGlobal
                && uses_row_cutoffs(verifier, &rows, self.columns);
            let plan = self.planner.plan(&scope, trial, Goal::Best, self.progress)?;
            rows = match plan.scans_all() {
                true if is_worth_scanning => self.scan_trial(plan, &scope, rows)?,
                false if plan.cost <= MOST_TRIAL_COST * last.cost => {
                    self.indexed_trial(plan, &scope, rows)?
                }
                _ => continue,
            };
            if rows.is_empty() {
                return Ok(());
            }
            (last, scope) = self.plan(&rows, cutoff)?;
        }
        let progress = self.progress.between(0.0, rows.len() as f64 / self.all_rows as f64);
        let (pairs, top_k) = (PairSet::Between { rows: &rows, columns: self.columns }, self.top_k);
        let (search, progress) = self.planner.search(last, &scope, None, progress)?;
        let pivots = match search.scans_all {
            true => {
                Pivots::new(self.planner, &rows, self.columns, progress.between(0.0, PIVOTS_SHARE))?
            }
            false => None,
        };
        let Some(pivots) = &pivots else { return search.run(pairs, top_k, progress) };
        progress.note(&format!("bounds: from {}", counted(pivots.count(), "pivot")));
        let sink = Bounded::new(pivots, top_k, &rows, self.columns, progress)?;
        search.run(pairs, &sink, progress.between(PIVOTS_SHARE, 1.0))
    }

    /// Returns the rows that a trial with an index leaves unsettled.
    fn indexed_trial(&self, plan: Plan, scope: &Scope, rows: Vec<ItemId>) -> Result<Vec<ItemId>> {
        let (cutoff, purpose) = (plan.cutoff, Some("close partners"));
        let (search, _) = self.planner.search(plan, scope, purpose, self.progress.silent())?;
        self.unsettled(&search, cutoff, rows)
    }

    /// The same for a trial by the scan, which is given up if it settles too few of a sample.
    fn scan_trial(&self, plan: Plan, scope: &Scope, rows: Vec<ItemId>) -> Result<Vec<ItemId>> {
        let (cutoff, purpose) = (plan.cutoff, Some("close partners"));
        let (search, _) = self.planner.search(plan, scope, purpose, self.progress.silent())?;
        let sample: Vec<ItemId> = rows.iter().copied().step_by(SAMPLE_ONE_IN).collect();
        let others = rows.chunks(SAMPLE_ONE_IN).flat_map(|chunk| &chunk[1..]).copied().collect();
        let (tried, mut left) = (sample.len(), self.unsettled(&search, cutoff, sample)?);
        let pays = SETTLED_ONE_IN * (tried - left.len()) >= tried;
        left.extend(if pays { self.unsettled(&search, cutoff, others)? } else { others });
        Ok(self.planner.verifier.store.sorted(left))
    }

    fn unsettled(
        &self,
        search: &Search,
        trial: Cutoff,
        mut rows: Vec<ItemId>,
    ) -> Result<Vec<ItemId>> {
        self.top_k.begin_trial(&rows, trial);
        let pairs = PairSet::Between { rows: &rows, columns: self.columns };
        search.run(pairs, self.top_k, self.progress.silent())?;
        let tried = rows.len();
        rows.retain(|&row| !self.top_k.end_trial(row));
        self.progress.advance((tried - rows.len()) as f64 / self.all_rows as f64);
        Ok(rows)
    }
}
