//! The one loop that every search goes through: candidates, verify, sink.

use super::candidates::seeds::SeedCandidates;
use super::candidates::{AllPairs, ListedPairs};
use super::job::{CandidateSource, PairSet, PairSink};
use super::plan::{Plan, Strategy};
use super::verify::{Verifier, run_jobs};
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::resources::memory::Memory;
use crate::resources::progress::ProgressSpan;
use crate::resources::tally::Phase;

/// The share of a call's time that goes to an index, where one is used.
const INDEXING_SHARE: f64 = 0.7;

/// A plan that is ready to run, as often as needed and on any pairs of the plan's block.
pub struct Search<'a> {
    pub(super) verifier: &'a Verifier<'a>,
    pub source: Box<dyn CandidateSource + 'a>,
    pub cutoff: Cutoff,
    /// What the source leaves for the results.
    pub memory: Memory,
    /// See [`Plan::scans_all`].
    pub scans_all: bool,
    /// See [`Plan::treats_duplicates_alike`].
    pub treats_duplicates_alike: bool,
}

impl<'a> Search<'a> {
    /// Builds the plan's source of candidates. Also returns what that leaves of `progress`.
    pub(super) fn new<'p>(
        verifier: &'a Verifier,
        plan: Plan,
        memory: Memory,
        progress: ProgressSpan<'p>,
    ) -> Result<(Self, ProgressSpan<'p>)> {
        let (store, indexing) = (verifier.store, progress.between(0.0, INDEXING_SHARE));
        let (source, share): (Box<dyn CandidateSource>, f64) = match &plan.strategy {
            Strategy::Scan => (Box::new(AllPairs), 0.0),
            Strategy::Listed(pairs) => (Box::new(ListedPairs::new(store, pairs)?), 0.0),
            Strategy::Seeds { joins, limits } => {
                let index = || SeedCandidates::new(store, joins, *limits, indexing);
                (Box::new(progress.tally().time(Phase::Indexing, index)?), INDEXING_SHARE)
            }
        };
        let search = Self {
            verifier,
            cutoff: plan.cutoff,
            memory: memory.reserve(source.bytes(), "the list of candidates")?,
            source,
            scans_all: plan.scans_all(),
            treats_duplicates_alike: plan.treats_duplicates_alike(),
        };
        Ok((search, progress.between(share, 1.0)))
    }

    /// Gives `sink` each of these `pairs` that reaches the cutoff, once.
    pub fn run(&self, pairs: PairSet, sink: &dyn PairSink, progress: ProgressSpan) -> Result {
        progress.tally().time(Phase::Scoring, || {
            run_jobs(self.verifier, self.source.jobs(pairs), self.cutoff, sink, progress)
        })
    }
}
