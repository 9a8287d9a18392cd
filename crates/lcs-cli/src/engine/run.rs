//! Joins a source of candidates, the verifier and a sink into a [`Search`].

use super::candidates::Scope;
use super::job::{CandidateSource, PairSet, PairSink};
use super::plan::{Goal, Plan, Request, Strategy};
use super::verify::{Verifier, run_jobs};
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::resources::memory::Memory;
use crate::resources::progress::ProgressSpan;
use crate::resources::tally::Phase;
use lcs_core::Simd;

/// The share of a search's time that goes to finding its candidates, where that is done ahead.
const INDEXING_SHARE: f64 = 0.7;

/// Makes the plan for a request. It is `plan::choose`, except in tests.
pub type Chooser<'a> = &'a (dyn Fn(Request, ProgressSpan) -> Result<Plan<'static>> + Sync);

/// When guesses at the families are used to speed a search up. They never change its result, and a
/// test compares the two extremes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Heuristics {
    Never,
    WhereTheyPay,
    Always,
}

/// Makes plans and searches. One call may need several, each for other pairs or another cutoff.
#[derive(Clone, Copy)]
pub struct Planner<'a> {
    pub(super) verifier: &'a Verifier<'a>,
    pub(super) simd: Simd,
    /// What is left for indexes and results.
    pub memory: Memory,
    /// The only candidates, if the caller has named any.
    pub(super) listed: Option<&'a [(usize, usize)]>,
    pub(super) choose: Chooser<'a>,
    pub(super) heuristics: Heuristics,
}

impl<'a> Planner<'a> {
    /// Whether duplicates have the same candidates, so that one can stand for all.
    pub fn treats_duplicates_alike(&self) -> bool {
        self.listed.is_none()
    }

    /// The same, once `bytes` are set aside for `what`.
    pub fn beside(self, bytes: usize, what: &str) -> Result<Self> {
        Ok(Self { memory: self.memory.reserve(bytes, what)?, ..self })
    }

    /// Chooses how to find the pairs of `scope` that reach `cutoff`.
    pub fn plan(
        &self,
        scope: &Scope,
        cutoff: Cutoff,
        goal: Goal,
        progress: ProgressSpan,
    ) -> Result<Plan<'a>> {
        let Self { verifier, simd, memory, .. } = *self;
        let request = Request { store: verifier.store, scope, cutoff, goal, simd, memory };
        match self.listed {
            Some(pairs) => {
                Ok(Plan::new(request, Strategy::Listed(pairs), 0.0, "the caller has named them"))
            }
            None => {
                progress.tally().time(Phase::Planning, || (self.choose)(request, progress.silent()))
            }
        }
    }

    /// Makes the `plan` for `scope` ready to run, and tells the user of it. `purpose` says what
    /// it is for, unless it is the whole call. Also returns what that leaves of `progress`.
    pub fn search<'p>(
        &self,
        plan: Plan,
        scope: &Scope,
        purpose: Option<&str>,
        progress: ProgressSpan<'p>,
    ) -> Result<(Search<'a>, ProgressSpan<'p>)> {
        let purpose = purpose.map_or(String::new(), |purpose| format!(" for {purpose}"));
        progress.note(&format!("strategy{purpose}: {plan}"));
        let share = if plan.finds_candidates_ahead() { INDEXING_SHARE } else { 0.0 };
        let index = || plan.source(self.verifier.store, scope, progress.between(0.0, share));
        let source =
            if share > 0.0 { progress.tally().time(Phase::Indexing, index) } else { index() }?;
        let search = Search {
            verifier: self.verifier,
            cutoff: plan.cutoff,
            memory: self.memory.reserve(source.bytes(), "the index")?,
            source,
            scans_all: plan.scans_all(),
            looks_queries_up: plan.looks_queries_up(),
        };
        Ok((search, progress.between(share, 1.0)))
    }
}

/// A plan that is ready to run, as often as needed and on any pairs of its scope.
pub struct Search<'a> {
    verifier: &'a Verifier<'a>,
    source: Box<dyn CandidateSource + 'a>,
    cutoff: Cutoff,
    /// What the source leaves for the results.
    pub memory: Memory,
    /// See [`Plan::scans_all`].
    pub scans_all: bool,
    /// See [`Plan::looks_queries_up`].
    pub looks_queries_up: bool,
}

impl Search<'_> {
    /// Gives `sink` each of these `pairs` that reaches the cutoff, once.
    pub fn run(&self, pairs: PairSet, sink: &dyn PairSink, progress: ProgressSpan) -> Result {
        progress.tally().time(Phase::Scoring, || {
            run_jobs(self.verifier, self.source.jobs(pairs), self.cutoff, sink, progress)
        })
    }
}
