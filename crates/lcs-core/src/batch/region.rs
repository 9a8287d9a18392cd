//! The part of the table that a pass covers: a band that narrows in stages on its way down.
//!
//! Near the end of the table little is left to gain, so a path cannot stray far from the best one
//! and still beat it. [`super::proof`] checks afterwards that none could.

use crate::band::Band;

pub(super) const STAGES: usize = 6;

/// Where the stages start, in eighths of the query. The first third has no room to narrow.
const STARTS: [usize; STAGES] = [0, 3, 4, 5, 6, 7];

/// Stages, segments and checkpoints all start at multiples of this many rows.
pub(super) const ROW_STEP: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Region {
    /// Each stage's first row. A stage may be empty.
    pub starts: [usize; STAGES],
    /// Each lies within the one before.
    pub bands: [Band; STAGES],
    pub columns: usize,
    /// Whether the bands are only a guess, so that the pass must leave evidence for the proof.
    pub is_guess: bool,
}

impl Region {
    /// A region for a query of length `m`.
    pub fn new(m: usize, columns: usize, bands: [Band; STAGES], is_guess: bool) -> Self {
        let starts = STARTS.map(|eighths| m / 8 * eighths / ROW_STEP * ROW_STEP);
        Self { starts, bands, columns, is_guess }.nested()
    }

    /// Trims each band to the one before. A band cannot widen, as what it has left is gone.
    pub fn nested(mut self) -> Self {
        for stage in 1..STAGES {
            self.bands[stage] = self.bands[stage].intersection(self.bands[stage - 1]);
        }
        self
    }

    /// The stage that a row is in.
    #[inline]
    pub fn stage(&self, row: usize) -> usize {
        self.starts[1..].iter().filter(|&&start| start <= row).count()
    }

    /// The row after a stage's last.
    #[inline]
    pub fn end(&self, stage: usize, m: usize) -> usize {
        self.starts.get(stage + 1).copied().unwrap_or(m)
    }

    /// About how many cells a kernel visits, `width` columns at a time.
    pub fn cells(&self, m: usize, width: usize) -> f64 {
        let in_stage = |stage: usize| {
            let above = |row| self.bands[stage].cells(row, self.columns, width);
            above(self.end(stage, m)) - above(self.starts[stage])
        };
        (0..STAGES).map(in_stage).sum()
    }
}
