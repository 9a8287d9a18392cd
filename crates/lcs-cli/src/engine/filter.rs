//! A selection, made ready for the engine: where its pairs come from, and what they must reach.

use super::Engine;
use super::candidates::Listed;
use crate::model::cutoff::Cutoff;
use crate::model::error::Result;
use crate::model::selection::Selection;

pub struct Filter {
    pub(super) cutoff: Cutoff,
    pub(super) source: Source,
}

/// Where the candidate pairs come from.
pub(super) enum Source {
    All,
    Listed(Listed),
}

impl Engine<'_> {
    /// The conditions of `selection` that each pair meets or fails on its own.
    pub fn filter(&self, selection: &Selection) -> Result<Filter> {
        let source = match &selection.among {
            None => Source::All,
            Some(pairs) => Source::Listed(Listed::new(self, pairs)?),
        };
        Ok(Filter { cutoff: selection.cutoff(self.labels.measure)?, source })
    }
}
