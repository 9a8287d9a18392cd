//! The one source of scores. It knows no flag, file or terminal.
//!
//! Data flows one way, through four stages. Each is a folder.
//!
//! ```text
//! plan  ->  candidates  ->  verify  ->  sink
//! ```
//!
//! | Phase | It answers | It gives |
//! |---|---|---|
//! | [`plan`] | Is an index faster here than scanning all pairs? | a [`Plan`](plan::Plan) |
//! | [`candidates`] | Which pairs are worth scoring? | [`Job`](job::Job)s |
//! | [`verify`] | What are their exact scores? | [`Hit`]s |
//! | [`sink`] | Which of those are kept, and in what order? | pairs, or rows of scores |
//!
//! All stages read the sequences from the [`store`], and [`job`] defines what passes between them.
//! [`run`] joins them into a [`Search`](run::Search). The other files here use searches to answer a caller:
//! [`select`] and [`best`] list pairs, and [`matrix`] gives every score. [`mod@propose`] guesses
//! families, for greedy clustering and for [`pivots`]. [`mod@demand`] tells beforehand how much memory an engine needs.
//!
//! Two things go against the flow. The plan runs an index on samples to estimate its cost, and the
//! verifier asks the sink which pairs could still change its result.

mod best;
pub mod candidates;
mod demand;
mod job;
mod matrix;
mod pivots;
mod plan;
mod propose;
mod run;
mod select;
mod sink;
mod store;
mod verify;

pub use demand::{copied_bytes, demand};
pub use job::{Hit, PairSet, PairSink};
pub use plan::Goal;
#[cfg(any(test, fuzzing))]
pub use plan::{Plan, Request, Strategy};
pub use propose::{can_propose, propose};
pub use run::{Heuristics, Planner};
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
use lcs_core::Simd;
use run::Chooser;
use verify::Verifier;

/// What the rest of the crate asks for scores. Each method hands its work to one of the files above.
pub struct Engine<'a> {
    pub labels: &'a Labels,
    pub store: &'a Store<'a>,
    verifier: Verifier<'a>,
    simd: Simd,
    /// A test puts its own here.
    pub choose: Chooser<'a>,
    pub heuristics: Heuristics,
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
            choose: &plan::choose,
            heuristics: Heuristics::WhereTheyPay,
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
        select::for_each_block(self.planner(listing.selection), listing, progress, take)
    }

    /// What makes the searches for the pairs of `selection`.
    pub fn planner<'s>(&'s self, selection: &'s Selection) -> Planner<'s> {
        let Self { simd, memory, choose, heuristics, .. } = *self;
        Planner {
            verifier: &self.verifier,
            simd,
            memory,
            listed: selection.among.as_deref(),
            choose,
            heuristics,
        }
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
