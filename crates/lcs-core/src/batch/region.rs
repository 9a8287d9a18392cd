//! The part of the table that a pass covers: a band that narrows in stages on its way down.
//!
//! Near the end of the table little is left to gain, so a path cannot stray far from the best one
//! and still beat it. [`super::proof`] checks afterwards that none could.

use crate::band::Band;

/// More stages follow the narrowing more closely, but each costs two counts and two tests a member.
pub(super) const STAGES: usize = 6;

/// Where the stages start, in eighths of the query. The first third has no room to narrow.
const STARTS: [usize; STAGES] = [0, 3, 4, 5, 6, 7];

/// Stages, segments and checkpoints all start at multiples of this many rows, so that queries of
/// about the same length have the same stages, and can share checkpoints.
pub(super) const ROW_STEP: usize = 16;

/// Something for each of the two edges of a band.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Edges<T> {
    /// The edge that [`Band::below`] sets. A path crosses it by skipping rows.
    pub left: T,
    /// The edge that [`Band::above`] sets. A path crosses it by skipping columns.
    pub right: T,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Region {
    /// Each stage's first row. A stage may be empty.
    pub starts: [usize; STAGES],
    /// Each lies within the one before.
    pub bands: [Band; STAGES],
    /// The length of the longest member that is wanted.
    pub columns: usize,
    /// Whether the bands are only a guess, so that the pass must leave evidence for the proof.
    pub is_guess: bool,
}

impl Region {
    /// One band all the way down a query of length `m`. Its results need no proof.
    pub fn uniform(m: usize, columns: usize, band: Band) -> Self {
        Self { starts: starts(m), bands: [band; STAGES], columns, is_guess: false }
    }

    /// Bands that may prove too narrow for a query of length `m`.
    pub fn guessed(m: usize, columns: usize, bands: [Band; STAGES]) -> Self {
        Self { starts: starts(m), bands, columns, is_guess: true }.nested()
    }

    /// Whether the stages start in order, on [`ROW_STEP`] and within `m` rows, and each band lies
    /// within the one before.
    pub fn is_sound(&self, m: usize) -> bool {
        self.starts[0] == 0
            && self.starts.is_sorted()
            && self.starts.iter().all(|&start| start.is_multiple_of(ROW_STEP) && start <= m)
            && self.bands.is_sorted_by(|earlier, later| earlier.contains(*later))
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

fn starts(m: usize) -> [usize; STAGES] {
    STARTS.map(|eighths| m / 8 * eighths / ROW_STEP * ROW_STEP)
}
