//! Runs an index on a sample, to see how much related sequences add to its cost and to the scan's.

use super::request::{Goal, Request};
use super::scan_cost::Rates;
use super::strategy::Plan;
use crate::engine::candidates::{Budgets, Scope};
use crate::engine::job::{Job, PairSet, Roles};
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;

/// A related pair costs an index at most a few hundred times what a pair costs the scan. The pairs
/// of this many items show any share of related pairs that could tip the balance.
const SAMPLE: usize = 256;

/// A smaller side gives only one item in this many, so that the sample costs little beside the job.
const MOST_ONE_IN: usize = 4;

/// The cost of passing over a candidate that the sink has no use for.
const SKIP_NS: f64 = 40.0;

/// Where only the best are kept, a candidate is taken to be scored if its bound is within this share
/// of the budget.
const SCORED_AMONG_BEST: f64 = 0.2;

/// A related pair has about this many times the differences that its bound proves.
const DIFFERENCES_PER_BOUND: f64 = 2.0;

/// What a sample foretells of the whole, in nanoseconds.
#[derive(Default)]
pub struct Relatives {
    /// The cost of counting the hits and scoring the candidates.
    pub index_ns: f64,
    /// What the queries that have a candidate would add to the scan.
    pub scan_ns: f64,
}

/// `candidate_ns` gives the cost of scoring a candidate from the longer length and the differences.
pub fn sample(
    request: Request,
    plan: &Plan,
    budgets: &Budgets,
    hit_ns: f64,
    candidate_ns: fn(f64, f64) -> f64,
    progress: ProgressSpan,
) -> Result<Relatives> {
    let (Request { store, scope, goal, .. }, rates) = (request, Rates::new(request));
    let ((rows, row_scale), (others, other_scale)) =
        (draw(request, &scope.rows), draw(request, &scope.others));
    let sample = Scope { rows, others, rows_meet: scope.rows_meet };
    let source = plan.source(store, &sample, progress)?;
    let between = (PairSet::Between { rows: &sample.rows, columns: &sample.others }, other_scale);
    // For its best partners, a row meets every other row from its own end.
    let ways = if goal == Goal::Best { 2.0 } else { 1.0 };
    let within = scope.rows_meet.then_some((PairSet::Within(&sample.rows), ways * row_scale));

    let (mut relatives, mut candidates) = (Relatives::default(), Vec::new());
    for (pairs, column_scale) in within.into_iter().chain([between]) {
        for job in source.jobs(pairs) {
            let Job::Lookups { queries, members, roles, indexer } = job else { continue };
            let (queries, members) = (store.sequences(&queries), store.sequences(&members));
            // For a triangle, an index may do work ahead that its finder would then not count.
            let index = indexer.index(&members, Roles::RowsAreQueries, progress)?;
            let mut finder = index.finder();
            for (place, &query) in queries.iter().enumerate() {
                let met = if roles == Roles::Triangle { place } else { members.len() };
                let mut cost = finder.find(query, met, &mut candidates) as f64 * hit_ns;
                let budget = budgets.of(query.codes.len());
                for candidate in &candidates {
                    let bound = f64::from(
                        candidate.least_differences[0].min(candidate.least_differences[1]),
                    );
                    let is_scored = match goal {
                        Goal::AllPairs => true,
                        Goal::Best => bound <= SCORED_AMONG_BEST * budget.differences as f64,
                        Goal::Connections => bound > SCORED_AMONG_BEST * budget.differences as f64,
                    };
                    let longer =
                        query.codes.len().max(members[candidate.member as usize].codes.len());
                    // A bound above the budget's half is mostly that of a chance candidate.
                    let is_related = 2.0 * bound <= budget.differences as f64;
                    let differences = if is_related { bound * DIFFERENCES_PER_BOUND } else { 0.0 };
                    cost +=
                        if is_scored { candidate_ns(longer as f64, differences) } else { SKIP_NS };
                }
                relatives.index_ns += row_scale * column_scale * cost;
                if !candidates.is_empty() {
                    let query_scale =
                        if roles == Roles::RowsAreMembers { column_scale } else { row_scale };
                    let pass = rates.long_pass(query.codes.len() as f64, rates.indels(budget));
                    relatives.scan_ns += query_scale * pass;
                }
            }
        }
    }
    Ok(relatives)
}

/// A random sample of the distinct sequences of the sorted `items`, and how many each stands for.
fn draw(request: Request, items: &[ItemId]) -> (Vec<ItemId>, f64) {
    let distinct: Vec<ItemId> =
        request.store.duplicates(items).map(|duplicates| duplicates[0]).collect();
    let count = distinct.len();
    // Relatives sort together, so evenly spaced sequences would miss them. The seed is fixed, so
    // that one input always gets the same plan.
    let size = count.div_ceil(MOST_ONE_IN).min(SAMPLE);
    let mut rng = fastrand::Rng::with_seed(0);
    let mut sample = distinct;
    (0..size).for_each(|place| sample.swap(place, rng.usize(place..count)));
    sample.truncate(size);
    (request.store.sorted(sample), count as f64 / size.max(1) as f64)
}
