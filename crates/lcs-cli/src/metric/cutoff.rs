//! What a pair must reach to be kept, as the least score for its two lengths.

use super::lcs;
use super::measure::Measure;
use super::recurrence::Limits;
use lcs_core::{Ratio, Scanner, Threshold};

/// A selection's conditions on one pair. The kernels use it to skip the cells that no kept pair needs.
#[derive(Clone, Copy, Debug)]
pub struct Cutoff {
    measure: Measure,
    limits: Limits,
    /// The fraction of the longer length that the shorter must have.
    min_ratio: Option<Threshold>,
    /// The least length of a pair's column, as a multiple of that of its row. This is the only
    /// condition that tells the two apart.
    min_cover: Option<Cover>,
}

/// A multiple of a length: some whole times, and a fraction more.
#[derive(Clone, Copy, Debug)]
struct Cover {
    whole: usize,
    fraction: Threshold,
}

/// A cover of this or more was surely meant as a percentage.
const ABSURD_COVER: usize = 10;

impl Cutoff {
    /// Keeps every pair.
    pub fn none(measure: Measure) -> Self {
        let limits =
            Limits { similarity: Threshold::length(0), max_differences: usize::MAX, min_score: 0 };
        Self { measure, limits, min_ratio: None, min_cover: None }
    }

    fn with_similarity(self, similarity: Threshold) -> Self {
        Self { limits: Limits { similarity, ..self.limits }, ..self }
    }

    /// Keeps only the pairs whose similarity is at least this decimal.
    pub fn with_min(self, min: &str) -> Result<Self, lcs_core::Error> {
        Ok(self.with_similarity(Threshold::parse(self.measure.traits().threshold_unit, min)?))
    }

    pub fn with_max_differences(self, max_differences: usize) -> Self {
        Self { limits: Limits { max_differences, ..self.limits }, ..self }
    }

    /// Keeps only the pairs whose shorter length is at least this decimal times the longer.
    pub fn with_min_ratio(self, ratio: &str) -> Result<Self, lcs_core::Error> {
        Ok(Self { min_ratio: Some(Threshold::parse(lcs_core::Measure::Longer, ratio)?), ..self })
    }

    /// Keeps only the pairs whose column is at least this decimal times as long as their row.
    pub fn with_min_cover(self, cover: &str) -> Result<Self, lcs_core::Error> {
        let (before_point, decimals) = cover.split_once('.').unwrap_or((cover, "0"));
        let (whole, fraction) = match before_point.parse() {
            Ok(whole @ 1..ABSURD_COVER) if !decimals.contains(['e', 'E']) => {
                (whole, format!("0.{decimals}"))
            }
            _ => (0, cover.to_owned()),
        };
        let fraction = Threshold::parse(lcs_core::Measure::Longer, &fraction)?;
        Ok(Self { min_cover: Some(Cover { whole, fraction }), ..self })
    }

    /// Keeps only the pairs whose column is at least as long as their row.
    pub fn with_full_cover(self) -> Self {
        Self { min_cover: Some(Cover { whole: 1, fraction: Threshold::length(0) }), ..self }
    }

    /// The same, raised to the similarity of two sequences that have `per_thousand` differences in a
    /// thousand residues. There is none unless that is more than it asks for.
    pub fn for_close_pairs(self, per_thousand: usize) -> Option<Self> {
        const LENGTH: usize = 1000;
        let limited = Self::none(self.measure).with_max_differences(per_thousand);
        let score = limited.least_score(LENGTH, LENGTH)? as u32;
        let similarity = self.measure.similarity(score, LENGTH as u32, LENGTH as u32);
        (self.measure.is_ratio() && self.is_below(similarity)).then(|| self.raised_to(similarity))
    }

    /// The same, with its least similarity raised to that of a pair that it keeps.
    pub fn raised_to(self, similarity: Ratio) -> Self {
        self.with_similarity(Threshold::new(self.measure.traits().threshold_unit, similarity))
    }

    /// Whether `similarity` is more than it asks for.
    fn is_below(&self, similarity: Ratio) -> bool {
        self.strictness() < self.raised_to(similarity).strictness()
    }

    /// Whether it asks for more than `similarity`.
    pub fn is_above(&self, similarity: Ratio) -> bool {
        self.strictness() > self.raised_to(similarity).strictness()
    }

    /// A number that grows with its least similarity.
    fn strictness(&self) -> usize {
        /// At this length, one step of the score is finer than any likely decimal.
        const LENGTH: usize = 1_000_000;
        self.limits.similarity.min_length(LENGTH, LENGTH)
    }

    /// The same, for one pair that has reached it already, and must now have at least `score`.
    pub fn after_hit(self, score: u32) -> Self {
        Self { limits: Limits { min_score: score as usize, ..self.limits }, ..self }
    }

    /// Whether it limits how much two sequences may differ, which is what an index needs.
    pub fn limits_differences(&self) -> bool {
        self.limits.max_differences < usize::MAX || self.limits.similarity.min_length(1, 1) > 0
    }

    pub fn has_min_ratio(&self) -> bool {
        self.min_ratio.is_some()
    }

    pub fn has_min_cover(&self) -> bool {
        self.min_cover.is_some()
    }

    /// The least length of a column for a row of this length. No other method looks at it.
    pub fn shortest_column(&self, row: usize) -> usize {
        self.min_cover.map_or(0, |cover| cover.whole * row + cover.fraction.min_length(row, row))
    }

    /// Whether two lengths are close enough for the least ratio.
    pub fn admits_ratio(&self, m: usize, n: usize) -> bool {
        self.min_ratio.is_none_or(|ratio| m.min(n) >= ratio.min_length(m, n))
    }

    /// The least score for these lengths, unless no score would do.
    pub fn least_score(&self, m: usize, n: usize) -> Option<usize> {
        let least = self.measure.recurrence().least_score(&self.limits, m, n);
        (least <= m.min(n) && self.admits_ratio(m, n)).then_some(least)
    }

    /// The most differences for these lengths, unless no number would do.
    pub fn max_differences(&self, m: usize, n: usize) -> Option<usize> {
        let least = self.least_score(m, n)?;
        Some(self.measure.differences(least as u32, m as u32, n as u32))
    }

    /// Appends the index and the score of each member of the scanner's batch that reaches this
    /// cutoff with `query`. The ratio of their `lengths` is left to the caller.
    pub fn find_hits(
        &self,
        scanner: &mut Scanner,
        lengths: &[u32],
        query: &[u8],
        hits: &mut Vec<(usize, u32)>,
    ) {
        self.measure.recurrence().find_hits(scanner, lengths, query, &self.limits, hits);
    }

    /// What the kernels for k-mers take, which know only the LCS.
    pub fn lcs_threshold(&self) -> Threshold {
        lcs::threshold(&self.limits)
    }
}
