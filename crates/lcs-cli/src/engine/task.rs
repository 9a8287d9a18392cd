//! One thread's run of queries against one group, on one strand or both.

use super::Engine;
use super::group::Group;
use super::meter::Meter;
use super::pairing::{Pairing, Roles};
use super::scorer::Scorer;
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::model::labels::Pair;
use crate::resources::progress::ProgressSpan;
use lcs_core::Workers;
use std::cmp::Reverse;
use std::ops::Range;

/// Members and queries are named by their places in the pairing's lists.
pub struct Task<'a> {
    pub members: Range<usize>,
    pub queries: Range<usize>,
    engine: &'a Engine<'a>,
    pairing: Pairing<'a>,
    meter: &'a Meter<'a>,
    /// One for each strand.
    scorers: Vec<Scorer<'a>>,
    hits: Vec<Pair>,
}

impl<'a> Task<'a> {
    /// `group` holds the `members`. Each query advances the meter's share by its weight.
    pub fn new(
        engine: &'a Engine,
        group: &'a Group,
        meter: &'a Meter,
        pairing: Pairing<'a>,
        members: Range<usize>,
        queries: Range<usize>,
    ) -> Self {
        let strands = engine.strands_compared();
        let items = &pairing.members[members.clone()];
        let scorers =
            strands.iter().map(|&reverse| Scorer::new(engine, group, items, reverse, meter));
        Self {
            members,
            queries,
            engine,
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

    fn weight_per_strand(&self, item: u32) -> f64 {
        self.engine.weight(item) / self.scorers.len() as f64
    }

    /// Writes the query's score with each member that it meets.
    pub fn scores(&mut self, query: usize, scores: &mut [u32]) {
        if self.members.len() == 1 {
            // This way the first strand's score is a cutoff for the second.
            let cutoff = Cutoff::none(self.engine.labels.measure);
            scores[0] = self.hits(query, cutoff).first().map_or(0, |pair| pair.score);
            return;
        }
        let (item, met) = (self.pairing.queries[query], self.met(query));
        let weight = self.weight_per_strand(item);
        scores.fill(0);
        for scorer in &mut self.scorers {
            self.meter.run(weight, || scorer.raise(item, met, scores));
        }
    }

    /// The query, as `a`, with each member that it meets and reaches `cutoff` with, as `b`.
    pub fn hits(&mut self, query: usize, mut cutoff: Cutoff) -> &[Pair] {
        let (a, met) = (self.pairing.queries[query], self.met(query));
        let members = &self.pairing.members[self.members.clone()];
        let (weight, hits) = (self.weight_per_strand(a), &mut self.hits);
        hits.clear();
        // Against one member the likelier strand goes first, and sets the score to beat.
        if let ([earlier, later], &[only]) = (&mut self.scorers[..], members)
            && cutoff.least_score(self.engine.length(a), self.engine.length(only)).is_some()
            && later.reverse == self.engine.seem_opposite(a, only)
        {
            std::mem::swap(earlier, later);
        }
        for scorer in &mut self.scorers {
            if let ([hit], [_only_member]) = (&hits[..], members) {
                // The forward strand wins a tie.
                cutoff = cutoff.after_hit(if hit.reverse { hit.score } else { hit.score + 1 });
            }
            let reverse = scorer.reverse;
            let found = |b, score| hits.push(Pair { a, b, score, reverse });
            self.meter.run(weight, || scorer.reaching(a, met, &cutoff, found));
        }
        if self.scorers.len() > 1 {
            // The better strand stays, and of two equal ones the forward.
            hits.sort_unstable_by_key(|hit| (hit.b, Reverse(hit.score), hit.reverse));
            hits.dedup_by_key(|hit| hit.b);
        }
        hits
    }
}

impl Engine<'_> {
    /// Runs `queries` against `member` alone. Each advances `progress` by its weight.
    pub(super) fn against_one<T>(
        &self,
        member: u32,
        queries: &[u32],
        progress: ProgressSpan,
        work: impl FnOnce(&mut Task) -> T,
    ) -> T {
        let (members, meter) = ([member], Meter::new(progress));
        let (group, pairing) = (self.group(&members, &meter), Pairing::by_row(queries, &members));
        work(&mut Task::new(self, &group, &meter, pairing, 0..1, 0..queries.len()))
    }

    /// Compares two items on their own.
    pub fn compare(&self, a: u32, b: u32, progress: ProgressSpan) -> Result<Pair> {
        let cutoff = Cutoff::none(self.labels.measure);
        let pair = self
            .against_one(b, &[a], progress.silent(), |task| task.hits(0, cutoff).first().copied());
        progress.check()?;
        Ok(pair.expect("without a cutoff, every pair is a hit"))
    }
}
