//! The longest common subsequence. The score is its length, and the differences are indels.

use super::recurrence::{
    Difference, Extent, ForSymbols, Limits, Located, NotAligned, Recurrence, Traits,
};
use lcs_core::Measure as Formula;
use lcs_core::{Options, Prepared, PreparedSymbols, Ratio, Scanner, Threshold, Workspace};

/// The LCS under one of the formulas that turn its length into a similarity.
pub struct Lcs(pub Formula);

/// The `limits` as the LCS kernels take them.
pub fn threshold(limits: &Limits) -> Threshold {
    match limits.min_score {
        0 => limits.similarity.max_indels(limits.max_differences),
        least => Threshold::length(least),
    }
}

impl Recurrence for Lcs {
    #[inline(always)]
    fn traits(&self) -> Traits {
        Traits {
            name: self.0.name(),
            extent: Extent::Global,
            difference: Difference::Indel,
            is_lcs: true,
            is_ratio: self.0 != Formula::Length,
            threshold_unit: self.0,
            scan_cell_ns: 0.003,
            cell_bits: 1,
        }
    }

    #[inline(always)]
    fn similarity(&self, score: u32, m: u32, n: u32) -> Ratio {
        self.0.similarity(score as usize, m as usize, n as usize)
    }

    #[inline(always)]
    fn distance(&self, score: u32, m: u32, n: u32) -> Ratio {
        self.0.distance(score as usize, m as usize, n as usize)
    }

    #[inline(always)]
    fn differences(&self, score: u32, m: u32, n: u32) -> usize {
        m as usize + n as usize - 2 * score.min(m).min(n) as usize
    }

    fn least_score(&self, limits: &Limits, m: usize, n: usize) -> usize {
        threshold(limits).min_length(m, n)
    }

    #[inline(always)]
    fn score(&self, a: &[u8], b: &[u8]) -> u32 {
        lcs_core::length(a, b) as u32
    }

    fn score_at_least(
        &self,
        [a, b]: [&[u8]; 2],
        least_score: usize,
        options: &Options,
        workspace: &mut Workspace,
    ) -> Option<u32> {
        let length = Prepared::new(b, options).length_at_least(a, least_score, workspace)?;
        Some(length as u32)
    }

    fn raise_scores(&self, scanner: &mut Scanner, _: &[u32], query: &[u8], scores: &mut [u32]) {
        for (score, &length) in scores.iter_mut().zip(scanner.lengths(query)) {
            *score = length.max(*score);
        }
    }

    fn find_hits(
        &self,
        scanner: &mut Scanner,
        _: &[u32],
        query: &[u8],
        limits: &Limits,
        hits: &mut Vec<(usize, u32)>,
    ) {
        let found = scanner.at_least(query, threshold(limits));
        hits.extend(found.iter().map(|hit| (hit.index, hit.length as u32)));
    }

    fn align(
        &self,
        [a, b]: [&[u8]; 2],
        _: u32,
        options: &Options,
        workspace: &mut Workspace,
    ) -> Result<Located, NotAligned> {
        let alignment = Prepared::new(b, options).align(a, workspace);
        Ok(Located::whole_lcs(alignment.map_err(|_| NotAligned::TooManyLinks)?, a.len(), b.len()))
    }

    fn for_symbols(&self) -> Option<&dyn ForSymbols> {
        Some(self)
    }
}

impl ForSymbols for Lcs {
    fn score_symbols(&self, [a, b]: [&[usize]; 2], workspace: &mut Workspace) -> Option<u32> {
        Some(PreparedSymbols::new(b, &Options::new()).length(a, workspace) as u32)
    }

    fn align_symbols(&self, [a, b]: [&[usize]; 2], workspace: &mut Workspace) -> Option<Located> {
        let alignment = PreparedSymbols::new(b, &Options::new()).align(a, workspace).ok()?;
        Some(Located::whole_lcs(alignment, a.len(), b.len()))
    }
}
