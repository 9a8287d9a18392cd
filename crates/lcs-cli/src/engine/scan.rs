//! Meets every pair of a pairing: cuts it into tasks of about equal work, and runs them on all
//! threads.

use super::Engine;
use super::meter::Meter;
use super::pairing::{Pairing, Roles};
use super::task::Task;
use crate::model::error::Result;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;
use std::ops::Range;

/// Enough tasks that the last one to finish holds nobody up for long.
const TASKS_PER_THREAD: f64 = 48.0;

/// A task's first queries run slowly, while it learns its band. So it has at least this many,
/// unless fewer already have this many cells, which take some milliseconds.
const LEAST_QUERIES: usize = 64;
const LEAST_CELLS: f64 = 4e9;

/// A group of no more members than this would get no narrower vectors by being halved.
const NARROW_GROUP: usize = 128;

/// One group and the queries that it is to meet, as places in a pairing's lists.
pub struct Meeting {
    pub members: Range<usize>,
    pub queries: Vec<Range<usize>>,
}

/// Running sums of the weights of a list of items.
struct Weights(Vec<f64>);

impl Weights {
    fn new(engine: &Engine, items: &[u32]) -> Self {
        let mut before = vec![0.0];
        items.iter().for_each(|&item| before.push(before[before.len() - 1] + engine.weight(item)));
        Self(before)
    }

    fn of(&self, places: &Range<usize>) -> f64 {
        self.0[places.end] - self.0[places.start]
    }
}

impl Engine<'_> {
    /// Calls `visit` with tasks that cover `pairing`, each pair once.
    pub(super) fn scan(
        &self,
        pairing: Pairing,
        progress: ProgressSpan,
        visit: impl Fn(&mut Task) + Sync,
    ) -> Result {
        let with_all = |members| Meeting { members, queries: vec![0..pairing.queries.len(); 1] };
        let meetings = match pairing.roles {
            _ if pairing.queries.is_empty() => Vec::new(),
            Roles::Triangle => self.triangle_meetings(pairing.members),
            _ => self.partition(pairing.members, |_| 1.0).into_iter().map(with_all).collect(),
        };
        self.scan_meetings(pairing, &meetings, progress, visit)
    }

    fn triangle_meetings(&self, items: &[u32]) -> Vec<Meeting> {
        let weights = Weights::new(self, items);
        let (mut meetings, mut triangles) = (Vec::new(), vec![0..items.len(); 1]);
        while let Some(Range { start, end }) = triangles.pop() {
            // The last item is only ever a query.
            for group in self.partition(&items[start..end.max(start + 1) - 1], |first| {
                weights.of(&(start + first..end))
            }) {
                let members = start + group.start..start + group.end;
                let mut first_query = members.start + 1;
                if members.len() > NARROW_GROUP {
                    // Against its own first half, most of a wide group's lanes would be idle. So
                    // that half becomes a triangle of its own, with narrower groups.
                    first_query = members.start + members.len().next_power_of_two() / 2;
                    triangles.push(members.start..first_query);
                }
                meetings.push(Meeting { members, queries: vec![first_query..end; 1] });
            }
        }
        meetings
    }

    /// Calls `visit` with tasks that cover `meetings`.
    pub(super) fn scan_meetings(
        &self,
        pairing: Pairing,
        meetings: &[Meeting],
        progress: ProgressSpan,
        visit: impl Fn(&mut Task) + Sync,
    ) -> Result {
        let [members, queries] =
            [pairing.members, pairing.queries].map(|all| Weights::new(self, all));
        let cells = |meeting: &Meeting, some: &Range<usize>| {
            members.of(&meeting.members) * queries.of(some)
        };
        let in_meeting =
            |one: &Meeting| one.queries.iter().map(|some| cells(one, some)).sum::<f64>();
        let total: f64 = meetings.iter().map(in_meeting).sum();
        let fair = total / (TASKS_PER_THREAD * rayon::current_num_threads() as f64);

        meetings.par_iter().with_max_len(1).for_each(|meeting| {
            let is_enough = |some: &Range<usize>| {
                let cells = cells(meeting, some);
                cells >= fair && (some.len() >= LEAST_QUERIES || cells >= LEAST_CELLS)
            };
            let tasks = cut(&meeting.queries, is_enough);
            if tasks.is_empty() || progress.is_cancelled() {
                return;
            }
            let progress = progress.between(0.0, members.of(&meeting.members) / total);
            let group =
                self.group(&pairing.members[meeting.members.clone()], &Meter::new(progress));
            tasks.into_par_iter().with_max_len(1).for_each(|queries| {
                let (meter, members) = (Meter::new(progress), meeting.members.clone());
                visit(&mut Task::new(self, &group, &meter, pairing, members, queries));
            });
        });
        progress.check()
    }
}

/// Cuts each of `ranges` wherever the part since the last cut is enough.
fn cut(ranges: &[Range<usize>], is_enough: impl Fn(&Range<usize>) -> bool) -> Vec<Range<usize>> {
    let mut parts = Vec::new();
    for &Range { mut start, end } in ranges {
        for next in start + 1..=end {
            if next == end || is_enough(&(start..next)) {
                parts.push(start..next);
                start = next;
            }
        }
    }
    parts
}
