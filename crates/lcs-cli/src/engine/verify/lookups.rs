//! The schedule for a job of lookups: index the members, and verify each query's candidates.
//!
//! A query takes its candidates in order of their lower bounds. Where the sink keeps only the best,
//! the first hit is nearly always that, and the bounds then prove it without scoring the others.

use super::handover::hits_per_handover;
use super::meter::Meter;
use super::one_by_one::{PairScorer, Scored};
use super::pairing::Pairing;
use super::verifier::Verifier;
use crate::engine::job::{Candidate, Finder, Hit, Indexer, PairSink, Roles};
use crate::engine::store::Distinct;
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::memory::prefetch;
use crate::resources::progress::ProgressSpan;
use crate::resources::queue::Queue;
use std::ops::ControlFlow;

/// The share of a job's time that goes to building its index.
const INDEXING_SHARE: f64 = 0.25;

/// A thread takes at most this many queries at a time.
const QUERIES_PER_TASK: usize = 128;

/// Gives `sink` the pairs of `pairing` that reach `cutoff`. Duplicates are looked up and scored once.
pub fn verify_lookups(
    verifier: &Verifier,
    pairing: Pairing,
    indexer: &dyn Indexer,
    cutoff: Cutoff,
    sink: &dyn PairSink,
    progress: ProgressSpan,
) -> Result {
    let store = verifier.store;
    let members = &store.sequences(pairing.members);
    let queries = match pairing.roles {
        Roles::Triangle => members,
        Roles::RowsAreQueries | Roles::RowsAreMembers => &store.sequences(pairing.queries),
    };
    let index = indexer.index(members, pairing.roles, progress)?;
    progress.advance(INDEXING_SHARE);

    Queue::new(queries.len(), QUERIES_PER_TASK).on_every_thread(|queue| {
        let meter = Meter::new(progress.silent());
        let mut worker = Worker {
            members,
            roles: pairing.roles,
            cutoff,
            sink,
            finder: index.finder(),
            scorer: PairScorer::new(verifier, &meter),
            candidates: Vec::new(),
            hits: Vec::new(),
        };
        while let Some(places) = queue.next_task() {
            progress.advance((1.0 - INDEXING_SHARE) * places.len() as f64 / queries.len() as f64);
            queries[places.clone()].iter().flat_map(|query| query.codes.first()).for_each(prefetch);
            for place in places {
                worker.verify(queries[place], place, progress)?;
            }
        }
        worker.hand_over()
    });
    progress.check()
}

/// One thread's state.
struct Worker<'a> {
    members: &'a [Distinct<'a>],
    roles: Roles,
    cutoff: Cutoff,
    sink: &'a dyn PairSink,
    finder: Box<dyn Finder + 'a>,
    scorer: PairScorer<'a>,
    candidates: Vec<Candidate>,
    hits: Vec<Hit>,
}

impl Worker<'_> {
    fn verify(&mut self, query: Distinct, place: usize, progress: ProgressSpan) -> ControlFlow<()> {
        let mut candidates = std::mem::take(&mut self.candidates);
        let is_triangle = self.roles == Roles::Triangle;
        let met = if is_triangle { place } else { self.members.len() };
        self.finder.find(query, met, &mut candidates);
        if is_triangle && query.items.len() > 1 {
            candidates.push(Candidate { member: place as u32, least_differences: [0; 2] });
        }
        if self.sink.gives_feedback() {
            candidates
                .sort_unstable_by_key(|one| one.least_differences[0].min(one.least_differences[1]));
        }
        // In loops of their own, these loads wait for memory all at once.
        let members = candidates.iter().map(|candidate| &self.members[candidate.member as usize]);
        members.clone().for_each(prefetch);
        members.flat_map(|member| member.codes.first()).for_each(prefetch);
        for &Candidate { member, mut least_differences } in &candidates {
            let member = self.members[member as usize];
            let [rows, columns] = match self.roles {
                Roles::RowsAreMembers => [member, query],
                Roles::RowsAreQueries | Roles::Triangle => [query, member],
            };
            let Some(least_score) = self.least_score(rows, columns) else { continue };
            if self.sink.gives_feedback()
                && let (&[row], &[column]) = (rows.items, columns.items)
                && let Some(reverse) = self.sink.known_strand(row, column)
            {
                least_differences[usize::from(reverse)] = u32::MAX;
            }
            let scored = self.scorer.score([query, member], least_score, least_differences);
            if progress.is_cancelled() {
                return ControlFlow::Break(());
            }
            if let Some(scored) = scored {
                self.add_hits(rows.items, columns.items, scored)?;
            }
        }
        self.candidates = candidates;
        if progress.is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// The least score that the sink has a use for, from any of these rows with any of the columns.
    fn least_score(&self, rows: Distinct, columns: Distinct) -> Option<usize> {
        let (m, n) = (rows.codes.len(), columns.codes.len());
        if n < self.cutoff.shortest_column(m) {
            return None;
        }
        if !self.sink.gives_feedback() {
            return self.cutoff.least_score(m, n);
        }
        let is_wanted = |row: &&ItemId| self.sink.wants(**row, columns.items);
        let least = |&row: &ItemId| self.sink.cutoff(row).unwrap_or(self.cutoff).least_score(m, n);
        rows.items.iter().filter(is_wanted).filter_map(least).min()
    }

    fn add_hits(&mut self, rows: &[ItemId], columns: &[ItemId], scored: Scored) -> ControlFlow<()> {
        let Scored { score, reverse } = scored;
        let is_with_itself = self.roles == Roles::Triangle && rows[0] == columns[0];
        for (place, &a) in rows.iter().enumerate() {
            let columns = if is_with_itself { &columns[..place] } else { columns };
            self.hits.extend(columns.iter().map(|&b| Hit { a, b, score, reverse }));
            if self.hits.len() >= hits_per_handover(self.sink) {
                self.hand_over()?;
            }
        }
        ControlFlow::Continue(())
    }

    fn hand_over(&mut self) -> ControlFlow<()> {
        let flow = self.sink.accept(&self.hits);
        self.hits.clear();
        flow
    }
}
