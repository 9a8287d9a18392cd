//! What a pair must reach to be kept, as the least score for its two lengths.

use super::error::{Error, Result};
use super::measure::Measure;
use lcs_core::{Ratio, Threshold};

/// The kernels get it, so that they can leave out the cells that no such pair passes through.
#[derive(Clone, Copy, Debug)]
pub struct Cutoff {
    measure: Measure,
    similarity: Threshold,
}

impl Cutoff {
    /// Keeps every pair.
    pub fn none(measure: Measure) -> Self {
        Self { measure, similarity: Threshold::length(0) }
    }

    /// Keeps the pairs whose similarity is at least the decimal `min`.
    pub fn parse(measure: Measure, min: &str) -> Result<Self> {
        let similarity = Threshold::parse(measure.of_lcs(), min)
            .map_err(|source| Error::Threshold { text: min.to_owned(), source })?;
        Ok(Self { measure, similarity })
    }

    /// The same, with its least similarity raised to that of a pair that it keeps.
    pub fn raised_to(self, similarity: Ratio) -> Self {
        Self { similarity: Threshold::new(self.measure.of_lcs(), similarity), ..self }
    }

    /// The same, for one pair that has reached it with `score` and must now do better.
    pub fn above(self, score: u32) -> Self {
        Self { similarity: Threshold::length(score as usize + 1), ..self }
    }

    /// The least score for these lengths, unless no score would do.
    pub fn least_score(&self, m: usize, n: usize) -> Option<usize> {
        Some(self.similarity.min_length(m, n)).filter(|&least| least <= m.min(n))
    }

    /// The form that the LCS kernels take.
    pub fn threshold(&self) -> Threshold {
        self.similarity
    }
}
