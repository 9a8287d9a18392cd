//! What a score means.
//!
//! The engine gives each pair a *score*: a whole number from 0 to the shorter length, higher for a
//! better pair, and the length itself for an item against itself. It assumes nothing else. Only
//! through this file does a score become a similarity, and only through [`super::cutoff`] the reverse.
//!
//! Under `fit` the score is the shorter length less the indels. Otherwise it is the LCS length.

use lcs_core::{Ratio, fit};
use serde::{Deserialize, Serialize};

/// How two sequences of lengths m and n are rated. L is the length of their LCS.
///
/// Under every measure but [`Length`](Self::Length), two empty sequences have similarity 1, and an
/// empty and a non-empty one have 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Measure {
    /// 2L / (m + n).
    #[default]
    Dice,
    /// L / min(m, n).
    Shorter,
    /// L / max(m, n).
    Longer,
    /// L / (m + n − L).
    Jaccard,
    /// L itself. Its distance is m + n − 2L, the number of insertions and deletions.
    Length,
    /// 1 − d / 2m, where m is the shorter length, and d the least number of insertions and
    /// deletions between that sequence and any stretch of the other. See [`lcs_core::fit`].
    Fit,
}

/// The table that a measure's scores come from. Match it without `_`, so that the compiler shows
/// every place where a further one belongs.
#[derive(Clone, Copy)]
pub enum Recurrence {
    /// With what the LCS length is to mean.
    Lcs(lcs_core::Measure),
    Fit,
}

impl Measure {
    pub(crate) const ALL: &[Self] =
        &[Self::Dice, Self::Shorter, Self::Longer, Self::Jaccard, Self::Length, Self::Fit];

    /// The name in lower case, such as `"dice"`.
    pub fn name(self) -> &'static str {
        match self.recurrence() {
            Recurrence::Lcs(measure) => measure.name(),
            Recurrence::Fit => "fit",
        }
    }

    #[inline(always)]
    pub(crate) fn recurrence(self) -> Recurrence {
        match self {
            Self::Dice => Recurrence::Lcs(lcs_core::Measure::Dice),
            Self::Shorter => Recurrence::Lcs(lcs_core::Measure::Shorter),
            Self::Longer => Recurrence::Lcs(lcs_core::Measure::Longer),
            Self::Jaccard => Recurrence::Lcs(lcs_core::Measure::Jaccard),
            Self::Length => Recurrence::Lcs(lcs_core::Measure::Length),
            Self::Fit => Recurrence::Fit,
        }
    }

    #[inline(always)]
    pub(crate) fn similarity(self, score: u32, m: u32, n: u32) -> Ratio {
        match self.recurrence() {
            Recurrence::Lcs(measure) => measure.similarity(score as usize, m as usize, n as usize),
            Recurrence::Fit => fit::similarity(self.indels(score, m, n), m as usize, n as usize),
        }
    }

    #[inline(always)]
    pub(crate) fn distance(self, score: u32, m: u32, n: u32) -> Ratio {
        match self.recurrence() {
            Recurrence::Lcs(measure) => measure.distance(score as usize, m as usize, n as usize),
            Recurrence::Fit => fit::distance(self.indels(score, m, n), m as usize, n as usize),
        }
    }

    /// The distance that goes with a stored `similarity`, for these two lengths.
    pub(crate) fn distance_from(self, similarity: f64, m: u32, n: u32) -> f64 {
        self.greatest_distance(m, n) - self.distance_per_similarity() * similarity
    }

    /// The reverse of [`distance_from`](Self::distance_from).
    pub(crate) fn similarity_from(self, distance: f64, m: u32, n: u32) -> f64 {
        (self.greatest_distance(m, n) - distance) / self.distance_per_similarity()
    }

    pub(crate) fn greatest_distance(self, m: u32, n: u32) -> f64 {
        match self {
            Self::Length => f64::from(m) + f64::from(n),
            Self::Dice | Self::Shorter | Self::Longer | Self::Jaccard | Self::Fit => 1.0,
        }
    }

    /// Under `Length`, a match spares a residue of each sequence.
    fn distance_per_similarity(self) -> f64 {
        if self == Self::Length { 2.0 } else { 1.0 }
    }

    /// The distance if that is asked for, and else the similarity.
    #[inline(always)]
    pub(crate) fn value(self, distance: bool, score: u32, m: u32, n: u32) -> Ratio {
        if distance { self.distance(score, m, n) } else { self.similarity(score, m, n) }
    }

    /// The insertions and deletions that a score stands for.
    #[inline(always)]
    pub(crate) fn indels(self, score: u32, m: u32, n: u32) -> usize {
        let (score, m, n) = (score.min(m).min(n) as usize, m as usize, n as usize);
        match self.recurrence() {
            Recurrence::Lcs(_) => m + n - 2 * score,
            Recurrence::Fit => m.min(n) - score,
        }
    }
}

/// The score under `fit` that stands for these `indels`.
#[inline(always)]
pub fn fit_score(indels: usize, m: usize, n: usize) -> u32 {
    m.min(n).saturating_sub(indels) as u32
}
