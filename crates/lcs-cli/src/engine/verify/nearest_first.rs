//! The schedule for a sink that keeps only each row's best partners.
//!
//! Once a row has K partners, the worst of them is its cutoff, and a high cutoff lets the kernels
//! skip most cells. So a row first meets the columns that sort nearest to it, where its best
//! partners tend to be, and then the rest under a cutoff that is already high.

use super::pairing::Pairing;
use super::scan::{WorkUnit, scan_units};
use super::verifier::Verifier;
use crate::engine::job::PairSink;
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use std::ops::Range;

/// How many groups away from its own a row has met after each round. Each round builds the groups
/// again, so the rounds are few.
const REACHES: [usize; 4] = [0, 2, 12, usize::MAX];

/// Scores the sorted `rows` with the sorted `columns`, in rounds that reach ever further from a
/// row's *home*: the group of columns that it would sort into.
pub fn nearest_first(
    verifier: &Verifier,
    rows: &[ItemId],
    columns: &[ItemId],
    cutoff: Cutoff,
    sink: &dyn PairSink,
    progress: ProgressSpan,
) -> Result {
    let store = verifier.store;
    let groups = verifier.partition(columns, |_| 1.0);
    // Group g is home to the rows from `homes[g]` to `homes[g + 1]`.
    let first_at_home = |group: &Range<usize>| {
        let first_member = store.seq_id(columns[group.start]);
        rows.partition_point(|&row| store.seq_id(row) < first_member)
    };
    let later_homes = groups[1..].iter().map(first_at_home);
    let homes: Vec<usize> = [0].into_iter().chain(later_homes).chain([rows.len()]).collect();
    let rows_within = |reach: usize, group: usize| {
        homes[group.saturating_sub(reach)]
            ..homes[(group + 1).saturating_add(reach).min(groups.len())]
    };

    let (mut last_reach, mut done) = (None, 0.0);
    for reach in REACHES {
        let unit = |(group, members): (usize, &Range<usize>)| {
            let now = rows_within(reach, group);
            let met = last_reach.map_or(now.start..now.start, |last| rows_within(last, group));
            let queries = vec![now.start..met.start, met.end..now.end];
            WorkUnit { members: members.clone(), queries }
        };
        let units: Vec<WorkUnit> = groups.iter().enumerate().map(unit).collect();
        let pairs: f64 = units.iter().map(WorkUnit::pairs).sum();
        let fraction = pairs / (columns.len() as f64 * rows.len() as f64);
        let progress = progress.between(done, done + fraction);
        scan_units(verifier, Pairing::by_row(rows, columns), &units, progress, |task| {
            for query in task.live_queries() {
                if !task.is_wanted(query, sink) {
                    task.skip(query);
                    continue;
                }
                let hits = task.hits(query, sink.cutoff(rows[query]).unwrap_or(cutoff));
                if sink.accept(hits).is_break() {
                    return;
                }
            }
        })?;
        (last_reach, done) = (Some(reach), done + fraction);
    }
    Ok(())
}
