//! The [fit]: the fewest indels between the shorter sequence and any region of the
//! longer. The score is the shorter length less those indels.

use super::recurrence::{
    Difference, Extent, ForSymbols, Limits, Located, NotAligned, Recurrence, Traits,
};
use lcs_core::Measure as Formula;
use lcs_core::{Options, Prepared, Ratio, Scanner, Workspace, fit};

pub struct Fit;

fn score_of(indels: usize, m: usize, n: usize) -> u32 {
    m.min(n).saturating_sub(indels) as u32
}

/// The most indels within `limits` for this `shorter` length. They never fall as it grows. Where
/// no number of indels would do it is 0, so [`Fit::least_score`] has the last word.
fn max_indels(limits: &Limits, shorter: usize) -> usize {
    // The similarity is the fraction of the two sides' 2m residues that are no indels.
    let both_sides = 2 * shorter;
    let by_similarity = both_sides - limits.similarity.min_length(both_sides, both_sides);
    by_similarity.min(limits.max_differences).min(shorter.saturating_sub(limits.min_score))
}

impl Recurrence for Fit {
    #[inline(always)]
    fn traits(&self) -> Traits {
        Traits {
            name: "fit",
            extent: Extent::SemiGlobal,
            difference: Difference::Indel,
            is_lcs: false,
            is_ratio: true,
            threshold_unit: Formula::Longer,
            scan_cell_ns: 0.005,
            cell_bits: 2,
        }
    }

    #[inline(always)]
    fn similarity(&self, score: u32, m: u32, n: u32) -> Ratio {
        fit::similarity(self.differences(score, m, n), m as usize, n as usize)
    }

    #[inline(always)]
    fn distance(&self, score: u32, m: u32, n: u32) -> Ratio {
        fit::distance(self.differences(score, m, n), m as usize, n as usize)
    }

    #[inline(always)]
    fn differences(&self, score: u32, m: u32, n: u32) -> usize {
        m.min(n).saturating_sub(score) as usize
    }

    fn least_score(&self, limits: &Limits, m: usize, n: usize) -> usize {
        match m.min(n) {
            0 if m != n => limits.least_score_of_empty_with(m.max(n)),
            shorter => (shorter - max_indels(limits, shorter)).max(limits.min_score),
        }
    }

    fn score(&self, a: &[u8], b: &[u8]) -> u32 {
        score_of(fit::indels(a, b), a.len(), b.len())
    }

    fn score_at_least(
        &self,
        [a, b]: [&[u8]; 2],
        least_score: usize,
        options: &Options,
        workspace: &mut Workspace,
    ) -> Option<u32> {
        let most = a.len().min(b.len()).checked_sub(least_score)?;
        let indels = Prepared::new(b, options).fit_indels_at_most(a, most, workspace)?;
        Some(score_of(indels, a.len(), b.len()))
    }

    fn raise_scores(
        &self,
        scanner: &mut Scanner,
        lengths: &[u32],
        query: &[u8],
        scores: &mut [u32],
    ) {
        let found = scanner.fit_indels(query).iter().zip(lengths);
        for (score, (&indels, &length)) in scores.iter_mut().zip(found) {
            *score = score_of(indels as usize, query.len(), length as usize).max(*score);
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
        for hit in scanner.fit_at_most(query, |shorter| max_indels(limits, shorter)) {
            let (m, n) = (query.len(), lengths[hit.index] as usize);
            // The kernel lets every perfect fit through, even where no score would do.
            if hit.indels > 0 || self.least_score(limits, m, n) <= m.min(n) {
                hits.push((hit.index, score_of(hit.indels, m, n)));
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
        let found = Prepared::new(b, options).fit_at_most(a, most, workspace);
        let fit = found.ok_or(NotAligned::Cancelled)?;
        let score = score_of(fit.indels, a.len(), b.len());
        Ok(Located { score, a_range: fit.a, b_range: fit.b, alignment: fit.alignment })
    }

    fn for_symbols(&self) -> Option<&dyn ForSymbols> {
        None
    }
}
