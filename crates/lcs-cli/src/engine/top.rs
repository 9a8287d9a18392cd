//! Each row's best partners.
//!
//! Once a row has K partners, the worst of them is its cutoff. So a row first meets the columns
//! that sort nearest to it, where its best partners tend to be, and the rest under a high cutoff.
//!
//! Under `fit`, the best partners may be of any length, so their place is no guide. A row then
//! has *trials* at high cutoffs first, which cost little. It is *settled* as soon as one leaves it
//! K partners.

use super::copies::{Follower, Thinned};
use super::filter::Source;
use super::leaders::Leaders;
use super::pairing::Pairing;
use super::scan::Meeting;
use super::{Engine, Filter};
use crate::metric::Extent;
use crate::model::error::Result;
use crate::model::labels::Pair;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;
use std::ops::Range;

/// How many groups away from its own a row has met after each round. Each round builds the groups
/// again, so they are few.
const REACHES: [usize; 4] = [0, 2, 12, usize::MAX];

/// The cutoffs that are tried under `fit`, as indels in so many residues. Each takes about twice
/// the time of the one before, and the last half that of no cutoff.
const TRIAL_INDELS: [usize; 2] = [20, 80];
const TRIAL_LENGTH: usize = 1000;

/// A trial is first made on one row in so many, and on the rest only if it settles enough of those.
const SAMPLE_ONE_IN: usize = 16;
const SETTLED_ONE_IN: usize = 3;

/// With fewer members to a group than this, most lanes are idle.
const THIN_GROUP: usize = 8;

impl Engine<'_> {
    /// Offers `leaders` every column that passes `filter` and could be among a row's best.
    pub(super) fn top(&self, leaders: &Leaders, filter: &Filter, progress: ProgressSpan) -> Result {
        let rows = self.sorted(leaders.rows().collect());
        let columns = self.sorted(self.all_columns());
        let Some(kept) = leaders.copies_that_count().filter(|_| filter.treats_copies_alike())
        else {
            return self.best_of(rows, columns, leaders, filter, progress);
        };
        let Thinned { rows, columns, followers } = self.thinned(&rows, &columns, kept);
        self.best_of(rows, columns, leaders, filter, progress)?;
        followers.into_par_iter().for_each(|Follower { row, model }| leaders.copy(model, row));
        Ok(())
    }

    fn best_of(
        &self,
        rows: Vec<u32>,
        columns: Vec<u32>,
        leaders: &Leaders,
        filter: &Filter,
        progress: ProgressSpan,
    ) -> Result {
        let is_semi_global = self.labels.measure.traits().extent == Extent::SemiGlobal;
        // Many reads against a few chromosomes fill the lanes only if the reads are the members.
        let are_better_swapped = || {
            rows.len() >= THIN_GROUP * columns.len()
                && columns.len() < THIN_GROUP * self.partition(&columns, |_| 1.0).len()
        };
        match filter.source {
            Source::All if !is_semi_global => {
                self.nearest_first(&rows, &columns, leaders, progress)
            }
            Source::All if !are_better_swapped() => {
                self.strictest_first(rows, &columns, leaders, progress)
            }
            _ => self.similar_between(rows, columns, filter, progress, |pairs: &[Pair]| {
                pairs.chunk_by(|x, y| x.a == y.a).try_for_each(|hits| leaders.offer(hits))
            }),
        }
    }

    fn strictest_first(
        &self,
        mut rows: Vec<u32>,
        columns: &[u32],
        leaders: &Leaders,
        progress: ProgressSpan,
    ) -> Result {
        let all = rows.len() as f64;
        // Progress counts the rows that are settled.
        let span_of = |rows: &[u32]| progress.between(0.0, rows.len() as f64 / all);
        for indels in TRIAL_INDELS {
            let similarity = lcs_core::fit::similarity(indels, TRIAL_LENGTH, TRIAL_LENGTH);
            let trial = |rows: Vec<u32>| -> Result<Vec<u32>> {
                if rows.is_empty() || !leaders.begin_trial(&rows, similarity) {
                    return Ok(rows);
                }
                self.nearest_first(&rows, columns, leaders, progress.silent())?;
                let left: Vec<u32> =
                    rows.iter().copied().filter(|&row| !leaders.end_trial(row)).collect();
                progress.advance((rows.len() - left.len()) as f64 / all);
                Ok(left)
            };
            let sample: Vec<u32> = rows.iter().copied().step_by(SAMPLE_ONE_IN).collect();
            let others =
                rows.chunks(SAMPLE_ONE_IN).flat_map(|chunk| &chunk[1..]).copied().collect();
            let (tried, left) = (sample.len(), trial(sample)?);
            let pays = SETTLED_ONE_IN * (tried - left.len()) >= tried;
            rows = self.sorted(
                left.into_iter().chain(if pays { trial(others)? } else { others }).collect(),
            );
        }
        self.nearest_first(&rows, columns, leaders, span_of(&rows))
    }

    /// Offers each query's hits to `leaders`, in rounds that reach ever further from its home: the
    /// group that it would sort into.
    fn nearest_first(
        &self,
        queries: &[u32],
        members: &[u32],
        leaders: &Leaders,
        progress: ProgressSpan,
    ) -> Result {
        if queries.is_empty() {
            return Ok(());
        }
        let pairing = Pairing::by_row(queries, members);
        let groups = self.partition(members, |_| 1.0);
        // Group g is home to the queries from `homes[g]` to `homes[g + 1]`.
        let first_at_home = |group: &Range<usize>| {
            let key = self.seq_id(members[group.start]);
            queries.partition_point(|&query| self.seq_id(query) < key)
        };
        let later_homes = groups[1..].iter().map(first_at_home);
        let homes: Vec<usize> = [0].into_iter().chain(later_homes).chain([queries.len()]).collect();
        let within = |reach: usize, group: usize| {
            homes[group.saturating_sub(reach)]
                ..homes[(group + 1).saturating_add(reach).min(groups.len())]
        };

        let (mut last_reach, mut done) = (None, 0.0);
        for reach in REACHES {
            let meeting = |(group, members): (usize, &Range<usize>)| {
                let now = within(reach, group);
                let met = last_reach.map_or(now.start..now.start, |last| within(last, group));
                Meeting {
                    members: members.clone(),
                    queries: vec![now.start..met.start, met.end..now.end],
                }
            };
            let meetings: Vec<_> = groups.iter().enumerate().map(meeting).collect();
            let pairs = |meeting: &Meeting| {
                meeting.members.len() as f64
                    * meeting.queries.iter().map(Range::len).sum::<usize>() as f64
            };
            let fraction = meetings.iter().map(pairs).sum::<f64>()
                / (members.len() as f64 * queries.len() as f64);
            self.scan_meetings(
                pairing,
                &meetings,
                progress.between(done, done + fraction),
                |task| {
                    for query in task.live_queries() {
                        let hits = task.hits(query, leaders.cutoff(queries[query]));
                        if leaders.offer(hits).is_break() {
                            return;
                        }
                    }
                },
            )?;
            (last_reach, done) = (Some(reach), done + fraction);
        }
        Ok(())
    }
}
