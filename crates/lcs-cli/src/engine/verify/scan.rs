//! The schedule for all pairs of a pairing. It cuts them into tasks of about equal work, and runs
//! those on all threads.

use super::group::Group;
use super::meter::Meter;
use super::pairing::Pairing;
use super::task::Task;
use super::verifier::Verifier;
use crate::engine::job::Roles;
use crate::engine::store::Store;
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;
use std::ops::Range;

/// Enough tasks that the last one to finish holds nobody up for long.
const TASKS_PER_THREAD: f64 = 48.0;

/// A task's first queries run slowly, while it learns its band. So it has at least this many.
const LEAST_QUERIES: usize = 64;

/// Fewer queries will do if they have this many cells, which take some milliseconds.
const LEAST_CELLS: f64 = 4e9;

/// A group of no more members than this would get no narrower vectors by being halved.
const NARROW_GROUP: usize = 128;

/// One group and the queries that it is to meet, as places in a pairing's lists.
pub struct WorkUnit {
    pub members: Range<usize>,
    pub queries: Vec<Range<usize>>,
}

impl WorkUnit {
    pub fn pairs(&self) -> f64 {
        self.members.len() as f64 * self.queries.iter().map(Range::len).sum::<usize>() as f64
    }
}

/// Running sums of the weights of a list of items.
struct Weights(Vec<f64>);

impl Weights {
    fn new(store: &Store, items: &[ItemId]) -> Self {
        let mut before = vec![0.0];
        items.iter().for_each(|&item| before.push(before[before.len() - 1] + store.weight(item)));
        Self(before)
    }

    fn of(&self, places: &Range<usize>) -> f64 {
        self.0[places.end] - self.0[places.start]
    }
}

/// Calls `visit` with tasks that cover `pairing`, each pair once.
pub fn scan(
    verifier: &Verifier,
    pairing: Pairing,
    progress: ProgressSpan,
    visit: impl Fn(&mut Task) + Sync,
) -> Result {
    let with_all = |members| WorkUnit { members, queries: vec![0..pairing.queries.len(); 1] };
    let units = match pairing.roles {
        _ if pairing.queries.is_empty() => Vec::new(),
        Roles::Triangle => triangle_units(verifier, pairing.members),
        Roles::RowsAreQueries | Roles::RowsAreMembers => {
            verifier.partition(pairing.members, |_| 1.0).into_iter().map(with_all).collect()
        }
    };
    scan_units(verifier, pairing, &units, progress, visit)
}

fn triangle_units(verifier: &Verifier, items: &[ItemId]) -> Vec<WorkUnit> {
    let weights = Weights::new(verifier.store, items);
    let (mut units, mut triangles) = (Vec::new(), vec![0..items.len(); 1]);
    while let Some(Range { start, end }) = triangles.pop() {
        // The last item is only ever a query.
        for group in verifier.partition(&items[start..end.max(start + 1) - 1], |first| {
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
            units.push(WorkUnit { members, queries: vec![first_query..end; 1] });
        }
    }
    units
}

/// Calls `visit` with tasks that cover `units`.
pub fn scan_units(
    verifier: &Verifier,
    pairing: Pairing,
    units: &[WorkUnit],
    progress: ProgressSpan,
    visit: impl Fn(&mut Task) + Sync,
) -> Result {
    let [members, queries] =
        [pairing.members, pairing.queries].map(|all| Weights::new(verifier.store, all));
    let cells = |unit: &WorkUnit, some: &Range<usize>| members.of(&unit.members) * queries.of(some);
    let in_unit = |one: &WorkUnit| one.queries.iter().map(|some| cells(one, some)).sum::<f64>();
    let total: f64 = units.iter().map(in_unit).sum();
    let fair = total / (TASKS_PER_THREAD * rayon::current_num_threads() as f64);

    units.par_iter().with_max_len(1).for_each(|unit| {
        let is_enough = |some: &Range<usize>| {
            let cells = cells(unit, some);
            cells >= fair && (some.len() >= LEAST_QUERIES || cells >= LEAST_CELLS)
        };
        let tasks = cut(&unit.queries, is_enough);
        if tasks.is_empty() || progress.is_cancelled() {
            return;
        }
        let progress = progress.between(0.0, members.of(&unit.members) / total);
        let group =
            Group::new(verifier, &pairing.members[unit.members.clone()], &Meter::new(progress));
        tasks.into_par_iter().with_max_len(1).for_each(|queries| {
            let (meter, members) = (Meter::new(progress), unit.members.clone());
            visit(&mut Task::new(verifier.store, &group, &meter, pairing, members, queries));
        });
    });
    progress.check()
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
