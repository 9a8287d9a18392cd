//! Each row's best partners.
//!
//! The scan is fast once a row's cutoff is high. Under a global measure the verifier raises it
//! early, by starting with the columns of like length. Under a semi-global one the best partners may
//! be of any length. A row then has *trials* at high cutoffs first, which cost little, and is
//! *settled* as soon as a trial leaves it K partners.

use super::job::PairSet;
use super::run::Search;
use super::sink::TopK;
use super::store::{Dereplicated, LeftOut};
use super::verify::uses_row_cutoffs;
use crate::metric::Extent;
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;

/// The cutoffs of the trials, as differences in [`TRIAL_LENGTH`] residues. Each takes about twice
/// the time of the one before, and the last half the time of no cutoff.
const TRIAL_DIFFERENCES: [u32; 2] = [20, 80];
const TRIAL_LENGTH: u32 = 1000;

/// A trial is first made on a sample, which has one row in this many.
const SAMPLE_ONE_IN: usize = 16;

/// The other rows have the trial only if it settles one row of the sample in this many.
const SETTLED_ONE_IN: usize = 3;

/// Offers `top_k` every column that passes the search and could be among a row's best.
pub fn find_best(search: &Search, top_k: &TopK, progress: ProgressSpan) -> Result {
    let store = search.verifier.store;
    let rows = store.sorted(store.rows(top_k.rows()));
    let columns = store.sorted(store.all_columns());
    match top_k.duplicates_that_count().filter(|_| search.treats_duplicates_alike) {
        None => search_rows(search, rows, &columns, top_k, progress),
        Some(kept) => {
            let Dereplicated { rows, columns, left_out } =
                Dereplicated::new(store, &rows, &columns, kept);
            search_rows(search, rows, &columns, top_k, progress)?;
            left_out.into_par_iter().for_each(|LeftOut { row, like }| top_k.copy(like, row));
            Ok(())
        }
    }
}

fn search_rows(
    search: &Search,
    mut rows: Vec<ItemId>,
    columns: &[ItemId],
    top_k: &TopK,
    progress: ProgressSpan,
) -> Result {
    let (store, all_rows) = (search.verifier.store, rows.len() as f64);
    let has_trials = search.scans_all
        && store.labels.measure.traits().extent == Extent::SemiGlobal
        && uses_row_cutoffs(search.verifier, &rows, columns);
    for differences in TRIAL_DIFFERENCES.into_iter().filter(|_| has_trials) {
        let score = TRIAL_LENGTH - differences;
        let similarity = store.labels.measure.similarity(score, TRIAL_LENGTH, TRIAL_LENGTH);
        let unsettled = |mut rows: Vec<ItemId>| -> Result<Vec<ItemId>> {
            if top_k.begin_trial(&rows, similarity) {
                search.run(PairSet::Between { rows: &rows, columns }, top_k, progress.silent())?;
                let tried = rows.len();
                rows.retain(|&row| !top_k.end_trial(row));
                // The progress counts the rows that are settled.
                progress.advance((tried - rows.len()) as f64 / all_rows);
            }
            Ok(rows)
        };
        let sample: Vec<ItemId> = rows.iter().copied().step_by(SAMPLE_ONE_IN).collect();
        let others = rows.chunks(SAMPLE_ONE_IN).flat_map(|chunk| &chunk[1..]).copied().collect();
        let (tried, mut left) = (sample.len(), unsettled(sample)?);
        let pays = SETTLED_ONE_IN * (tried - left.len()) >= tried;
        left.extend(if pays { unsettled(others)? } else { others });
        rows = store.sorted(left);
    }
    let progress = progress.between(0.0, rows.len() as f64 / all_rows);
    search.run(PairSet::Between { rows: &rows, columns }, top_k, progress)
}
