//! The one source of scores. It knows no flag, file or terminal.
//!
//! Data flows one way, through four stages. Each is a folder, and none calls back into an earlier one.
//!
//! ```text
//! plan  ->  candidates  ->  verify  ->  sink
//! ```
//!
//! | Phase | It answers | It gives |
//! |---|---|---|
//! | [`plan`] | Is an index faster here than scanning all pairs? | a [`Plan`] |
//! | [`candidates`] | Which pairs are worth scoring? | [`Job`]s |
//! | [`verify`] | What are their exact scores? | [`Hit`]s |
//! | [`sink`] | Which of those are kept, and in what order? | pairs, or rows of scores |
//!
//! All stages read the sequences from the [`store`], and [`job`] defines what passes between them.
//! [`run`] joins them into a [`Search`]. The other files here use searches to answer a caller:
//! [`select`] and [`best`] list pairs, and [`matrix`] gives every score.

mod best;
pub mod candidates;
mod demand;
mod job;
mod matrix;
mod plan;
mod run;
mod select;
mod sink;
mod store;
mod verify;

pub use demand::{copied_bytes, demand};
pub use job::{Hit, Job, PairSet, PairSink};
#[cfg(any(test, fuzzing))]
pub use plan::Strategy;
pub use plan::{Goal, Plan};
pub use run::Search;
pub use select::{Listing, Purpose};
pub use store::Store;
pub use verify::Aligner;

use crate::metric::Cutoff;
use crate::model::block::Block;
use crate::model::error::{Error, Result};
use crate::model::ids::ItemId;
use crate::model::labels::{Labels, Pair};
use crate::model::scores::Scores;
use crate::model::selection::Selection;
use crate::model::settings::Settings;
use crate::resources::memory::Memory;
use crate::resources::progress::ProgressSpan;
use crate::resources::tally::Phase;
use lcs_core::Simd;
use verify::Verifier;

/// What the rest of the crate asks for scores. Each method hands its work to one of the files above.
pub struct Engine<'a> {
    pub labels: &'a Labels,
    pub store: &'a Store<'a>,
    verifier: Verifier<'a>,
    simd: Simd,
    /// What is left for indexes and results.
    pub memory: Memory,
    /// The same at times when no group of k-mers is built, as while pairs are aligned.
    memory_without_groups: Memory,
}

impl<'a> Engine<'a> {
    pub fn new(store: &'a Store, settings: &Settings, memory: Memory) -> Result<Self> {
        let verifier = Verifier::new(store, settings, memory.free() / 2);
        Ok(Self {
            labels: store.labels,
            store,
            simd: settings.simd,
            memory: memory.reserve(verifier.kmer_index_bytes(), "the index of k-mers")?,
            memory_without_groups: memory,
            verifier,
        })
    }

    /// Calls `take` with the scores of blocks that cover `whole`, in order of their rows.
    pub fn for_each_block<E: From<Error>>(
        &self,
        whole: &Block,
        progress: ProgressSpan,
        take: impl FnMut(&Scores) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        progress.note("strategy: scan all pairs, because a matrix has every value");
        matrix::for_each_block(&self.verifier, whole, self.memory, progress, take)
    }

    /// Calls `take` with the listed pairs in their order, some at a time, and with the span of the
    /// progress that is left for aligning them.
    pub fn select<E: From<Error>>(
        &self,
        listing: Listing,
        progress: ProgressSpan,
        take: impl FnMut(&[Pair], ProgressSpan) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        listing.check(self.labels, self.memory)?;
        let plan = self.plan(listing.selection, listing.block, Goal::AllPairs, progress)?;
        self.select_by(plan, listing, progress, take)
    }

    /// As [`select`](Self::select), by the given plan.
    pub fn select_by<E: From<Error>>(
        &self,
        plan: Plan,
        listing: Listing,
        progress: ProgressSpan,
        take: impl FnMut(&[Pair], ProgressSpan) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let (search, progress) = self.search(plan, progress)?;
        // Half of the memory is for the source and the pairs, and half for what `take` makes of them.
        let bytes = search.memory.free().saturating_sub(self.memory.free() / 2);
        select::for_each_block(&search, listing, bytes, progress, take)
    }

    /// Chooses how to find the pairs of `block` that `selection` keeps.
    pub fn plan<'s>(
        &self,
        selection: &'s Selection,
        block: &Block,
        goal: Goal,
        progress: ProgressSpan,
    ) -> Result<Plan<'s>> {
        let Self { store, simd, memory, .. } = *self;
        let request = plan::Request { store, block, goal, simd, memory };
        let choose = || plan::choose(request, selection, progress);
        let plan = progress.tally().time(Phase::Planning, choose)?;
        progress.note(&format!("strategy: {plan}"));
        Ok(plan)
    }

    /// Makes a plan ready to run. Also returns what that leaves of `progress`.
    pub fn search<'p>(
        &self,
        plan: Plan,
        progress: ProgressSpan<'p>,
    ) -> Result<(Search<'_>, ProgressSpan<'p>)> {
        Search::new(&self.verifier, plan, self.memory, progress)
    }

    /// Scores two items on their own. There is no hit if they fall short of `cutoff`.
    pub fn score_pair(
        &self,
        items: [ItemId; 2],
        cutoff: Cutoff,
        progress: ProgressSpan,
    ) -> Result<Option<Hit>> {
        verify::score_pair(&self.verifier, items, cutoff, progress)
    }

    pub fn aligner<'s>(&'s self, pairs: &'s [Pair], progress: ProgressSpan<'s>) -> Aligner<'s> {
        Aligner::new(&self.verifier, self.memory_without_groups, pairs, progress)
    }
}
