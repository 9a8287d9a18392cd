//! Computes every score of a triangle or a rectangle, without a cutoff.

use super::pairing::Pairing;
use super::scan::scan;
use super::verifier::Verifier;
use crate::engine::job::{Roles, ScoreSink};
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;

/// The queries whose scores are stored together. They fill one cache line of each member's row.
const QUERIES_PER_STORE: usize = 32;

/// Scores every pair of two of the sorted `items` once, and stores it both ways round.
pub fn score_triangle(
    verifier: &Verifier,
    items: &[ItemId],
    sink: &impl ScoreSink,
    progress: ProgressSpan,
) -> Result {
    score_all(verifier, Pairing::triangle(items), sink, progress)
}

/// Scores each of the sorted `rows` with each of the sorted `columns`.
pub fn score_rectangle(
    verifier: &Verifier,
    rows: &[ItemId],
    columns: &[ItemId],
    sink: &impl ScoreSink,
    progress: ProgressSpan,
) -> Result {
    score_all(verifier, Pairing::rectangle(rows, columns), sink, progress)
}

fn score_all(
    verifier: &Verifier,
    pairing: Pairing,
    sink: &impl ScoreSink,
    progress: ProgressSpan,
) -> Result {
    let queries_are_rows = pairing.roles != Roles::RowsAreMembers;
    let members_are_rows = pairing.roles != Roles::RowsAreQueries;
    scan(verifier, pairing, progress, |task| {
        let (members, end) = (task.members.clone(), task.queries.end);
        let width = members.len();
        let mut buffer = vec![0; QUERIES_PER_STORE * width];
        for first in task.live_queries().step_by(QUERIES_PER_STORE) {
            // Each line has the scores of one query.
            let lines = &mut buffer[..QUERIES_PER_STORE.min(end - first) * width];
            for (line, query) in lines.chunks_exact_mut(width).zip(first..) {
                task.scores(query, line);
                if queries_are_rows {
                    sink.store(query, members.start, line[..task.met(query)].iter().copied());
                }
            }
            if members_are_rows {
                for (lane, member) in members.clone().enumerate() {
                    // In a triangle, a member meets only the queries after it.
                    let unmet = match pairing.roles {
                        Roles::Triangle => (member + 1).saturating_sub(first),
                        Roles::RowsAreQueries | Roles::RowsAreMembers => 0,
                    };
                    if unmet * width < lines.len() {
                        let met = lines[unmet * width..].chunks_exact(width);
                        sink.store(member, first + unmet, met.map(|line| line[lane]));
                    }
                }
            }
        }
    })
}
