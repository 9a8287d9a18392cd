//! The [edit distance](lcs_core::edit), between two whole sequences or between the shorter and any
//! region of the longer. The score is the most edits that the two lengths can need, less the edits.

use super::recurrence::{
    Difference, Extent, ForSymbols, Limits, Located, NotAligned, Recurrence, Traits,
};
use lcs_core::Measure as Formula;
use lcs_core::edit::{self, Mode};
use lcs_core::{Options, Prepared, PreparedSymbols, Ratio, Scanner, Workspace};

/// The measure `edit`.
pub const GLOBAL: Edits =
    Edits { mode: Mode::Global, name: "edit", extent: Extent::Global, formula: Formula::Longer };

/// The measure `identity`.
pub const SEMI_GLOBAL: Edits = Edits {
    mode: Mode::SemiGlobal,
    name: "identity",
    extent: Extent::SemiGlobal,
    formula: Formula::Shorter,
};

pub struct Edits {
    mode: Mode,
    name: &'static str,
    extent: Extent,
    /// Turns the score into the similarity, as it would an LCS length.
    formula: Formula,
}

impl Edits {
    fn score_of(&self, edits: usize, m: usize, n: usize) -> u32 {
        self.mode.max_edits(m, n).saturating_sub(edits) as u32
    }

    fn located(&self, found: edit::Aligned, m: usize, n: usize) -> Located {
        let score = self.score_of(found.edits, m, n);
        Located { score, a_range: found.a, b_range: found.b, alignment: found.alignment }
    }
}

/// The most edits within `limits`, where the similarity is a share of this `length`. They never fall
/// as it grows. Where no number would do it is 0, so [`Edits::least_score`] has the last word.
fn max_edits(limits: &Limits, length: usize) -> usize {
    let least_score = limits.similarity.min_length(length, length).max(limits.min_score);
    length.saturating_sub(least_score).min(limits.max_differences)
}

impl Recurrence for Edits {
    #[inline(always)]
    fn traits(&self) -> Traits {
        Traits {
            name: self.name,
            extent: self.extent,
            difference: Difference::Edit,
            is_lcs: false,
            is_ratio: true,
            threshold_unit: self.formula,
            scan_cell_ns: 0.005,
            cell_bits: 2,
        }
    }

    #[inline(always)]
    fn similarity(&self, score: u32, m: u32, n: u32) -> Ratio {
        self.formula.similarity(score as usize, m as usize, n as usize)
    }

    #[inline(always)]
    fn distance(&self, score: u32, m: u32, n: u32) -> Ratio {
        self.formula.distance(score as usize, m as usize, n as usize)
    }

    #[inline(always)]
    fn differences(&self, score: u32, m: u32, n: u32) -> usize {
        self.mode.max_edits(m as usize, n as usize).saturating_sub(score as usize)
    }

    fn least_score(&self, limits: &Limits, m: usize, n: usize) -> usize {
        match self.mode.max_edits(m, n) {
            0 if m != n => limits.least_score_of_empty_with(m.max(n)),
            length => (length - max_edits(limits, length)).max(limits.min_score),
        }
    }

    fn score(&self, a: &[u8], b: &[u8]) -> u32 {
        self.score_of(edit::distance(a, b, self.mode), a.len(), b.len())
    }

    fn score_at_least(
        &self,
        [a, b]: [&[u8]; 2],
        least_score: usize,
        options: &Options,
        workspace: &mut Workspace,
    ) -> Option<u32> {
        let most = self.mode.max_edits(a.len(), b.len()).checked_sub(least_score)?;
        let edits = Prepared::new(b, options).edits_at_most(a, self.mode, most, workspace)?;
        Some(self.score_of(edits, a.len(), b.len()))
    }

    fn raise_scores(
        &self,
        scanner: &mut Scanner,
        lengths: &[u32],
        query: &[u8],
        scores: &mut [u32],
    ) {
        let found = scanner.edits(query, self.mode).iter().zip(lengths);
        for (score, (&edits, &length)) in scores.iter_mut().zip(found) {
            *score = self.score_of(edits as usize, query.len(), length as usize).max(*score);
        }
    }

    fn find_hits(
        &self,
        scanner: &mut Scanner,
        lengths: &[u32],
        query: &[u8],
        limits: &Limits,
        hits: &mut Vec<(usize, u32)>,
    ) {
        for hit in scanner.edits_at_most(query, self.mode, |length| max_edits(limits, length)) {
            let (m, n) = (query.len(), lengths[hit.index] as usize);
            // The kernel lets every pair without an edit through, even where no score would do.
            if hit.edits > 0 || self.least_score(limits, m, n) <= m.min(n) {
                hits.push((hit.index, self.score_of(hit.edits, m, n)));
            }
        }
    }

    fn align(
        &self,
        [a, b]: [&[u8]; 2],
        known_score: u32,
        options: &Options,
        workspace: &mut Workspace,
    ) -> Result<Located, NotAligned> {
        let most = self.differences(known_score, a.len() as u32, b.len() as u32);
        let found = Prepared::new(b, options).align_edits_at_most(a, self.mode, most, workspace);
        Ok(self.located(found.ok_or(NotAligned::Cancelled)?, a.len(), b.len()))
    }

    fn for_symbols(&self) -> Option<&dyn ForSymbols> {
        Some(self)
    }
}

impl ForSymbols for Edits {
    fn score_symbols(&self, [a, b]: [&[usize]; 2], workspace: &mut Workspace) -> Option<u32> {
        let prepared = PreparedSymbols::new(b, &Options::new());
        let edits = prepared.edits_at_most(a, self.mode, usize::MAX, workspace)?;
        Some(self.score_of(edits, a.len(), b.len()))
    }

    fn align_symbols(&self, [a, b]: [&[usize]; 2], workspace: &mut Workspace) -> Option<Located> {
        let prepared = PreparedSymbols::new(b, &Options::new());
        let found = prepared.align_edits_at_most(a, self.mode, usize::MAX, workspace)?;
        Some(self.located(found, a.len(), b.len()))
    }
}
