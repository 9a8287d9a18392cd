//! A selection, made ready for the engine: where its pairs come from, and what they must reach.

use super::Engine;
use super::candidates::Listed;
use super::seeds::{Bonds, Scored, Standing};
use crate::metric::Cutoff;
use crate::model::block::Block;
use crate::model::error::Result;
use crate::model::selection::Selection;
use crate::resources::memory::Memory;
use crate::resources::progress::ProgressSpan;

/// The share of a run's time that goes to the seeds, where they are used.
const SEEDING_SHARE: f64 = 0.7;

pub struct Filter {
    pub(super) cutoff: Cutoff,
    pub(super) source: Source,
    /// The engine's, less what the seeds' bonds hold.
    pub memory: Memory,
}

/// Where the candidate pairs come from.
pub(super) enum Source {
    All,
    /// The caller has named them.
    Listed(Listed),
    Seeded(Bonds),
}

impl Filter {
    /// Whether every pair is a candidate, so that the work grows with the square of the items.
    pub fn scans_all(&self) -> bool {
        matches!(self.source, Source::All)
    }

    /// Whether equal sequences have the same candidates.
    pub(super) fn treats_copies_alike(&self) -> bool {
        !matches!(self.source, Source::Listed(_))
    }

    /// Spares it looking through items that will never be asked for, such as a million copies.
    pub fn keep_only(&mut self, is_kept: impl Fn(u32) -> bool) {
        if let Source::Seeded(bonds) = &mut self.source {
            bonds.keep_only(is_kept);
        }
    }

    pub(super) fn standing(&self, engine: &Engine, item: u32) -> Standing {
        match &self.source {
            Source::All => Standing::Loose,
            Source::Listed(_) => Standing::Bonded,
            Source::Seeded(bonds) => bonds.standing(engine.seq_id(item)),
        }
    }

    /// The candidates of `item` that `is_wanted` holds for, but for those that are left to the scan.
    pub(super) fn partners(
        &self,
        engine: &Engine,
        item: u32,
        is_wanted: impl Fn(u32) -> bool,
    ) -> Vec<u32> {
        let is_wanted = |&other: &u32| other != item && is_wanted(other);
        match &self.source {
            Source::All => Vec::new(),
            Source::Listed(listed) => listed.partners(item).filter(is_wanted).collect(),
            Source::Seeded(bonds) => {
                bonds.partners(engine.seq_id(item)).filter(is_wanted).collect()
            }
        }
    }
}

impl Engine<'_> {
    /// The conditions of `selection` that each pair of `block` meets or fails on its own, and what
    /// is left of `progress` once its candidates are found.
    pub fn filter<'s>(
        &self,
        selection: &Selection,
        block: &Block,
        scored: Scored,
        progress: ProgressSpan<'s>,
    ) -> Result<(Filter, ProgressSpan<'s>)> {
        let (cutoff, memory) = (selection.cutoff(self.labels.measure)?, self.memory);
        if let Some(pairs) = &selection.among {
            let source = Source::Listed(Listed::new(self, pairs)?);
            return Ok((Filter { cutoff, source, memory }, progress));
        }
        let limits_indels = selection.min.is_some() || selection.max_indels.is_some();
        if limits_indels
            && let Some(bonds) =
                self.seed(block, &cutoff, scored, progress.between(0.0, SEEDING_SHARE))?
        {
            let memory = memory.reserve(bonds.bytes(), "the list of candidates")?;
            let filter = Filter { cutoff, source: Source::Seeded(bonds), memory };
            return Ok((filter, progress.between(SEEDING_SHARE, 1.0)));
        }
        Ok((Filter { cutoff, source: Source::All, memory }, progress))
    }
}
