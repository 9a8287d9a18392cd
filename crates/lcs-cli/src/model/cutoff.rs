//! What a pair must reach to be kept, as the least score for its two lengths.

use super::error::{Error, Result};
use super::measure::{Measure, Recurrence};
use lcs_core::{Ratio, Threshold};

/// A selection's conditions on one pair. The kernels use it to skip the cells that no kept pair needs.
#[derive(Clone, Copy, Debug)]
pub struct Cutoff {
    measure: Measure,
    /// Under `fit` it is a plain [`fraction_of`].
    similarity: Threshold,
    /// `usize::MAX` where there is no limit.
    max_indels: usize,
    /// The [`fraction_of`] of the longer length that the shorter must have.
    min_ratio: Option<Threshold>,
    /// The least score, whatever the lengths.
    min_score: usize,
}

/// A threshold under this measure is a plain fraction of a length; see [`fraction_of`].
const FRACTION: lcs_core::Measure = lcs_core::Measure::Longer;

/// That fraction of `whole`, exactly, rounded up.
fn fraction_of(fraction: &Threshold, whole: usize) -> usize {
    fraction.min_length(whole, whole)
}

impl Cutoff {
    /// Keeps every pair.
    pub fn none(measure: Measure) -> Self {
        let similarity = Threshold::length(0);
        Self { measure, similarity, max_indels: usize::MAX, min_ratio: None, min_score: 0 }
    }

    /// The measure of the `similarity` field.
    fn unit(&self) -> lcs_core::Measure {
        match self.measure.recurrence() {
            Recurrence::Lcs(measure) => measure,
            Recurrence::Fit => FRACTION,
        }
    }

    fn parse(
        &self,
        unit: lcs_core::Measure,
        setting: &'static str,
        text: &str,
    ) -> Result<Threshold> {
        Threshold::parse(unit, text).map_err(|source| Error::Threshold {
            setting,
            text: text.to_owned(),
            measure: self.measure,
            source,
        })
    }

    /// Keeps only the pairs whose similarity is at least this decimal.
    pub fn with_min(self, min: &str) -> Result<Self> {
        Ok(Self { similarity: self.parse(self.unit(), "min", min)?, ..self })
    }

    pub fn with_max_indels(self, max_indels: usize) -> Self {
        Self { max_indels, ..self }
    }

    /// Keeps only the pairs whose shorter length is at least this decimal times the longer.
    pub fn with_min_ratio(self, ratio: &str) -> Result<Self> {
        Ok(Self { min_ratio: Some(self.parse(FRACTION, "min_ratio", ratio)?), ..self })
    }

    /// The same, with its least similarity raised to that of a pair that it keeps.
    pub fn raised_to(self, similarity: Ratio) -> Self {
        let similarity = Threshold::new(self.unit(), similarity);
        Self { similarity, ..self }
    }

    /// Under `fit`, whether `similarity` is more than it asks for.
    pub fn is_below(&self, similarity: Ratio) -> bool {
        // Scaled up, so that the least step below `similarity` is finer than any likely decimal.
        const SCALE: usize = 1000;
        fraction_of(&self.similarity, SCALE * similarity.denominator() as usize)
            < SCALE * similarity.numerator() as usize
    }

    /// The same, for one pair that has reached it already, and must now have at least `score`.
    pub fn after_hit(self, score: u32) -> Self {
        Self { min_score: score as usize, ..self }
    }

    pub fn has_min_ratio(&self) -> bool {
        self.min_ratio.is_some()
    }

    /// Whether two lengths are close enough for the least ratio.
    pub fn admits_ratio(&self, m: usize, n: usize) -> bool {
        self.min_ratio.is_none_or(|ratio| m.min(n) >= fraction_of(&ratio, m.max(n)))
    }

    /// The least score for these lengths, unless no score would do.
    pub fn least_score(&self, m: usize, n: usize) -> Option<usize> {
        let shorter = m.min(n);
        let least = match self.measure.recurrence() {
            // An empty sequence fits any other with no indel. But as under the other measures, its
            // similarity is 0, and a limit on indels counts all of the other.
            Recurrence::Fit if shorter == 0 && m != n => {
                let is_kept = fraction_of(&self.similarity, 1) == 0 && m.max(n) <= self.max_indels;
                usize::from(!is_kept).max(self.min_score)
            }
            Recurrence::Fit => (shorter - self.fit_indels(shorter)).max(self.min_score),
            Recurrence::Lcs(_) => self.lcs_threshold().min_length(m, n),
        };
        (least <= shorter && self.admits_ratio(m, n)).then_some(least)
    }

    /// What the LCS kernels take. The ratio of the lengths is left to their caller.
    pub fn lcs_threshold(&self) -> Threshold {
        match self.min_score {
            0 => self.similarity.max_indels(self.max_indels),
            // It is no less than a score that has met the other conditions, and so it implies them.
            least => Threshold::length(least),
        }
    }

    /// What the fit kernels take: the most indels for a `shorter` length, which never fall as it
    /// grows. Where no number would do it is 0, so [`least_score`](Self::least_score) has the
    /// last word.
    pub fn fit_indels(&self, shorter: usize) -> usize {
        let by_similarity = 2 * shorter - fraction_of(&self.similarity, 2 * shorter);
        by_similarity.min(self.max_indels).min(shorter.saturating_sub(self.min_score))
    }
}
