//! One thread's run of queries against one group, on one strand or both.

use super::group::Group;
use super::meter::Meter;
use super::pairing::Pairing;
use super::scorer::Scorer;
use super::strand::seem_opposite;
use super::verifier::Verifier;
use crate::engine::job::{Hit, PairSink, Roles};
use crate::engine::store::Store;
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use lcs_core::Workers;
use std::cmp::Reverse;
use std::ops::Range;

/// Members and queries are named by their places in the pairing's lists.
pub struct Task<'a> {
    pub members: Range<usize>,
    pub queries: Range<usize>,
    store: &'a Store<'a>,
    pairing: Pairing<'a>,
    meter: &'a Meter<'a>,
    /// One for each strand.
    scorers: Vec<Scorer<'a>>,
    hits: Vec<Hit>,
}

impl<'a> Task<'a> {
    /// `group` holds the `members`. Each query advances the meter's progress by its weight.
    pub fn new(
        store: &'a Store,
        group: &'a Group,
        meter: &'a Meter,
        pairing: Pairing<'a>,
        members: Range<usize>,
        queries: Range<usize>,
    ) -> Self {
        let strands = store.strands_compared();
        let items = &pairing.members[members.clone()];
        let scorers =
            strands.iter().map(|&reverse| Scorer::new(store, group, items, reverse, meter));
        Self {
            members,
            queries,
            store,
            pairing,
            meter,
            scorers: scorers.collect(),
            hits: Vec::new(),
        }
    }

    /// The queries, for as long as the call is not cancelled.
    pub fn live_queries(&self) -> impl Iterator<Item = usize> + use<'a> {
        let meter = self.meter;
        self.queries.clone().take_while(move |_| !meter.is_cancelled())
    }

    /// How many of the members, from the first, a query meets.
    pub fn met(&self, query: usize) -> usize {
        match self.pairing.roles {
            Roles::Triangle => query.min(self.members.end) - self.members.start,
            Roles::RowsAreQueries | Roles::RowsAreMembers => self.members.len(),
        }
    }

    /// Whether `sink` wants the query's pair with any member that it meets.
    pub fn is_wanted(&self, query: usize, sink: &dyn PairSink) -> bool {
        let item = self.pairing.queries[query];
        let members = &self.pairing.members[self.members.clone()][..self.met(query)];
        match self.pairing.roles {
            Roles::RowsAreMembers => members.iter().any(|&member| sink.wants(member, &[item])),
            Roles::RowsAreQueries | Roles::Triangle => sink.wants(item, members),
        }
    }

    /// Counts a query as done without scoring it.
    pub fn skip(&self, query: usize) {
        self.meter.run(self.store.weight(self.pairing.queries[query]), || ());
    }

    fn weight_per_strand(&self, item: ItemId) -> f64 {
        self.store.weight(item) / self.scorers.len() as f64
    }

    /// Writes the query's score with each member that it meets.
    pub fn scores(&mut self, query: usize, scores: &mut [u32]) {
        if self.members.len() == 1 {
            // This way the first strand's score is a cutoff for the second.
            let cutoff = Cutoff::none(self.store.labels.measure);
            scores[0] = self.hits(query, cutoff).first().map_or(0, |hit| hit.score);
            return;
        }
        let (item, met) = (self.pairing.queries[query], self.met(query));
        let weight = self.weight_per_strand(item);
        self.meter.add_scored(met);
        scores.fill(0);
        for scorer in &mut self.scorers {
            self.meter.run(weight, || scorer.raise(item, met, scores));
        }
    }

    /// The query, as `a`, with each member that it meets and reaches `cutoff` with, as `b`.
    pub fn hits(&mut self, query: usize, mut cutoff: Cutoff) -> &[Hit] {
        let (a, met) = (self.pairing.queries[query], self.met(query));
        let members = &self.pairing.members[self.members.clone()];
        let places = admitted(self.store, a, &members[..met], self.pairing.roles, &cutoff);
        let (weight, hits) = (self.weight_per_strand(a), &mut self.hits);
        self.meter.add_scored(places.len());
        hits.clear();
        // Against one member the likelier strand goes first, and sets the score to beat.
        if let ([earlier, later], &[only]) = (&mut self.scorers[..], members)
            && cutoff.least_score(self.store.length(a), self.store.length(only)).is_some()
            && later.reverse == seem_opposite(self.store, a, only)
        {
            std::mem::swap(earlier, later);
        }
        for scorer in &mut self.scorers {
            if let ([hit], [_only_member]) = (&hits[..], members) {
                // The forward strand wins a tie.
                cutoff = cutoff.after_hit(if hit.reverse { hit.score } else { hit.score + 1 });
            }
            let reverse = scorer.reverse;
            let found = |b, score| hits.push(Hit { a, b, score, reverse });
            self.meter.run(weight, || scorer.reaching(a, places.clone(), &cutoff, found));
        }
        if self.scorers.len() > 1 {
            // The better strand stays, and of two equal ones the forward.
            hits.sort_unstable_by_key(|hit| (hit.b, Reverse(hit.score), hit.reverse));
            hits.dedup_by_key(|hit| hit.b);
        }
        hits
    }
}

/// The places of the sorted `members` whose lengths the cutoff's ratio and cover admit with `query`.
fn admitted(
    store: &Store,
    query: ItemId,
    members: &[ItemId],
    roles: Roles,
    cutoff: &Cutoff,
) -> Range<usize> {
    if !cutoff.has_min_ratio() && !cutoff.has_min_cover() {
        return 0..members.len();
    }
    let m = store.length(query);
    let is_too_short = |n: usize| {
        (n < m && !cutoff.admits_ratio(m, n))
            || (roles == Roles::RowsAreQueries && n < cutoff.shortest_column(m))
    };
    let is_too_long = |n: usize| {
        (n > m && !cutoff.admits_ratio(m, n))
            || (roles == Roles::RowsAreMembers && m < cutoff.shortest_column(n))
    };
    let start = members.partition_point(|&member| is_too_short(store.length(member)));
    start..start + members[start..].partition_point(|&member| !is_too_long(store.length(member)))
}

/// Runs `queries` against `member` alone, which is the row of each pair. Each advances `progress` by its weight.
pub fn against_one<T>(
    verifier: &Verifier,
    member: ItemId,
    queries: &[ItemId],
    progress: ProgressSpan,
    work: impl FnOnce(&mut Task) -> T,
) -> T {
    let (members, meter) = ([member], Meter::new(progress));
    let group = Group::new(verifier, &members, &meter);
    let pairing = Pairing { members: &members, queries, roles: Roles::RowsAreMembers };
    work(&mut Task::new(verifier.store, &group, &meter, pairing, 0..1, 0..queries.len()))
}

/// Scores two items on their own. There is no hit if they fall short of `cutoff`.
pub fn score_pair(
    verifier: &Verifier,
    [a, b]: [ItemId; 2],
    cutoff: Cutoff,
    progress: ProgressSpan,
) -> Result<Option<Hit>> {
    let first_hit = |task: &mut Task| task.hits(0, cutoff).first().map(|hit| hit.swapped());
    let hit = against_one(verifier, a, &[b], progress.silent(), first_hit);
    progress.check().map(|()| hit)
}
