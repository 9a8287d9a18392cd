//! Each row's best partners.
//!
//! Once a row has K partners, the worst of them is its cutoff. So a row first meets the columns
//! that sort nearest to it, where its best partners tend to be, and the rest under a high cutoff.

use super::filter::Source;
use super::pairing::Pairing;
use super::scan::Meeting;
use super::{Engine, Filter};
use crate::model::cutoff::Cutoff;
use crate::model::error::Result;
use crate::model::labels::Pair;
use crate::resources::progress::Share;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::ops::{ControlFlow, Range};
use std::sync::{Mutex, MutexGuard};

/// How many groups away from its own a row has met after each round. Each round builds the groups
/// again, so they are few.
const REACHES: [usize; 4] = [0, 2, 12, usize::MAX];

/// A row's partners so far, and what another must reach.
struct Best {
    pairs: Vec<Pair>,
    cutoff: Cutoff,
}

/// The best partners so far of some rows, which all threads add to.
struct Leaders<'a> {
    engine: &'a Engine<'a>,
    k: usize,
    first_row: usize,
    rows: Vec<Mutex<Best>>,
}

impl Leaders<'_> {
    fn of(&self, row: u32) -> MutexGuard<'_, Best> {
        self.rows[row as usize - self.first_row].lock().expect("no thread panics")
    }

    /// Sorts the best first, and of equal ones the earliest column.
    fn order(&self, pair: &Pair) -> impl Ord + use<> {
        (Reverse(self.engine.labels.similarity(*pair)), pair.b)
    }

    /// Considers some `hits` of one row, which are pairs of items.
    fn offer(&self, hits: &[Pair]) {
        let Some(first) = hits.first() else { return };
        let Self { engine, k, .. } = *self;
        let best = &mut *self.of(first.a);
        let others = hits.iter().filter(|hit| hit.a != hit.b);
        best.pairs.extend(others.map(|&hit| Pair { b: hit.b - engine.first_column(), ..hit }));
        if best.pairs.len() >= k {
            let (_, &mut worst, _) =
                best.pairs.select_nth_unstable_by_key(k - 1, |pair| self.order(pair));
            best.cutoff = best.cutoff.raised_to(engine.labels.similarity(worst));
            best.pairs.truncate(k);
            best.pairs.shrink_to(2 * k);
        }
    }

    fn into_pairs(mut self) -> Vec<Pair> {
        let rows = std::mem::take(&mut self.rows);
        let sorted = |row: Mutex<Best>| {
            let mut pairs = row.into_inner().expect("no thread panics").pairs;
            pairs.sort_unstable_by_key(|pair| self.order(pair));
            pairs
        };
        rows.into_par_iter().flat_map_iter(sorted).collect()
    }
}

impl Engine<'_> {
    /// For each of `rows`, its `k` best columns that pass `filter`: best first, ties by column.
    pub(super) fn top(
        &self,
        rows: Range<usize>,
        k: usize,
        filter: &Filter,
        share: Share,
    ) -> Result<Vec<Pair>> {
        if k == 0 {
            return Ok(Vec::new());
        }
        let start = |_| Mutex::new(Best { pairs: Vec::new(), cutoff: filter.cutoff });
        let leaders = Leaders {
            engine: self,
            k,
            first_row: rows.start,
            rows: rows.clone().map(start).collect(),
        };
        let rows = rows.start as u32..rows.end as u32;
        let columns = self.first_column()..self.lengths.len() as u32;
        match filter.source {
            Source::All => {
                let (rows, columns) = (self.sorted(rows), self.sorted(columns));
                self.nearest_first(Pairing::by_row(&rows, &columns), &leaders, share)?;
            }
            Source::Listed(_) => {
                self.similar_between(rows, columns, filter, share, |pairs: &[Pair]| {
                    pairs.chunk_by(|x, y| x.a == y.a).for_each(|hits| leaders.offer(hits));
                    ControlFlow::Continue(())
                })?;
            }
        }
        Ok(leaders.into_pairs())
    }

    /// Offers each query's hits to `leaders`, in rounds that reach ever further from its home: the
    /// group that it would sort into.
    fn nearest_first(&self, pairing: Pairing, leaders: &Leaders, share: Share) -> Result {
        let Pairing { members, queries, .. } = pairing;
        let groups = self.partition(members, |_| 1.0);
        // Group g is home to the queries from `homes[g]` to `homes[g + 1]`.
        let first_at_home = |group: &Range<usize>| {
            let key = self.sort_key(members[group.start]);
            queries.partition_point(|&query| self.sort_key(query) < key)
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
            self.scan_meetings(pairing, &meetings, share.between(done, done + fraction), |task| {
                for query in task.live_queries() {
                    let cutoff = leaders.of(queries[query]).cutoff;
                    leaders.offer(task.hits(query, cutoff));
                }
            })?;
            (last_reach, done) = (Some(reach), done + fraction);
        }
        Ok(())
    }
}
