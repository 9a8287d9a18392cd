//! Runs the jobs of a search, each on the schedule that suits it.

use super::handover::hits_per_handover;
use super::lists::verify_lists;
use super::lookups::verify_lookups;
use super::nearest_first::nearest_first;
use super::pairing::Pairing;
use super::scan::scan;
use super::verifier::Verifier;
use crate::engine::job::{Hit, Job, PairSink, Roles};
use crate::metric::{Cutoff, Extent};
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// For the progress bar, one query's list of candidates counts as this many scanned pairs.
const PAIRS_PER_LIST: f64 = 1000.0;

/// With fewer members to a group than this, most lanes are idle.
const THIN_GROUP: usize = 8;

/// Scores the pairs of all `jobs`, and gives `sink` those that reach `cutoff`.
pub fn run_jobs(
    verifier: &Verifier,
    jobs: Vec<Job>,
    cutoff: Cutoff,
    sink: &dyn PairSink,
    progress: ProgressSpan,
) -> Result {
    let (total, mut done) = (jobs.iter().map(weight).sum::<f64>(), 0.0);
    for job in jobs.into_iter().filter(|job| weight(job) > 0.0 && !sink.is_full()) {
        let done_after = done + weight(&job) / total;
        run_job(verifier, job, cutoff, sink, progress.between(done, done_after))?;
        done = done_after;
    }
    progress.check()
}

/// A job's share of the progress bar, counted in scanned pairs.
fn weight(job: &Job) -> f64 {
    match job {
        Job::Triangle(items) => (items.len() as f64).powi(2) / 2.0,
        Job::Rectangle { rows, columns } => rows.len() as f64 * columns.len() as f64,
        Job::Lists { queries, .. } => queries.len() as f64 * PAIRS_PER_LIST,
        Job::Lookups { queries, members, .. } => {
            (queries.len() + members.len()) as f64 * PAIRS_PER_LIST
        }
    }
}

fn run_job(
    verifier: &Verifier,
    job: Job,
    cutoff: Cutoff,
    sink: &dyn PairSink,
    progress: ProgressSpan,
) -> Result {
    let store = verifier.store;
    match job {
        Job::Triangle(items) => {
            scan_for_hits(verifier, Pairing::triangle(&store.sorted(items)), cutoff, sink, progress)
        }
        Job::Rectangle { rows, columns } => {
            let (rows, columns) = (store.sorted(rows), store.sorted(columns));
            if sink.cutoff(rows[0]).is_some() && uses_row_cutoffs(verifier, &rows, &columns) {
                nearest_first(verifier, &rows, &columns, cutoff, sink, progress)
            } else {
                scan_for_hits(verifier, Pairing::rectangle(&rows, &columns), cutoff, sink, progress)
            }
        }
        Job::Lists { queries, candidates } => {
            verify_lists(verifier, &store.sorted(queries), &*candidates, cutoff, sink, progress)
        }
        Job::Lookups { queries, members, roles, indexer } => {
            let pairing = Pairing { members: &members, queries: &queries, roles };
            verify_lookups(verifier, pairing, indexer, cutoff, sink, progress)
        }
    }
}

/// Whether a rectangle of these sorted items is scored under the sink's cutoff for each row.
///
/// That needs the rows as the queries. But many reads against a few chromosomes fill the lanes only
/// if the reads are the members, and that gains more than the cutoffs would.
pub fn uses_row_cutoffs(verifier: &Verifier, rows: &[ItemId], columns: &[ItemId]) -> bool {
    let are_reads_against_chromosomes = || {
        rows.len() >= THIN_GROUP * columns.len()
            && columns.len() < THIN_GROUP * verifier.partition(columns, |_| 1.0).len()
    };
    match verifier.store.labels.measure.traits().extent {
        Extent::Global => true,
        Extent::SemiGlobal => !are_reads_against_chromosomes(),
    }
}

/// Scores every pair of `pairing` under the one `cutoff`.
fn scan_for_hits(
    verifier: &Verifier,
    pairing: Pairing,
    cutoff: Cutoff,
    sink: &dyn PairSink,
    progress: ProgressSpan,
) -> Result {
    let row_first = |&hit: &Hit| match pairing.roles {
        Roles::RowsAreMembers => hit.swapped(),
        Roles::RowsAreQueries | Roles::Triangle => hit,
    };
    let is_broken_off = AtomicBool::new(false);
    scan(verifier, pairing, progress, |task| {
        let mut hits = Vec::new();
        for query in task.live_queries().take_while(|_| !is_broken_off.load(Relaxed)) {
            if task.is_wanted(query, sink) {
                hits.extend(task.hits(query, cutoff).iter().map(row_first));
            } else {
                task.skip(query);
            }
            if hits.len() >= hits_per_handover(sink) || query + 1 == task.queries.end {
                if sink.accept(&hits).is_break() {
                    is_broken_off.store(true, Relaxed);
                }
                hits.clear();
            }
        }
    })
}
