//! What a score means.
//!
//! The engine gives each pair a *score*: a whole number from 0 to the shorter length, higher for a
//! better pair, and the length itself for an item against itself. It assumes nothing else. Only
//! this file turns a score into a similarity, and only [`super::cutoff`] does the reverse.

use lcs_core::Ratio;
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
}

impl Measure {
    pub(crate) const ALL: &[Self] =
        &[Self::Dice, Self::Shorter, Self::Longer, Self::Jaccard, Self::Length];

    /// The name in lower case, such as `"dice"`.
    pub fn name(self) -> &'static str {
        self.of_lcs().name()
    }

    #[inline(always)]
    pub(super) fn of_lcs(self) -> lcs_core::Measure {
        match self {
            Self::Dice => lcs_core::Measure::Dice,
            Self::Shorter => lcs_core::Measure::Shorter,
            Self::Longer => lcs_core::Measure::Longer,
            Self::Jaccard => lcs_core::Measure::Jaccard,
            Self::Length => lcs_core::Measure::Length,
        }
    }

    #[inline(always)]
    pub(crate) fn similarity(self, score: u32, m: u32, n: u32) -> Ratio {
        self.of_lcs().similarity(score as usize, m as usize, n as usize)
    }

    #[inline(always)]
    pub(crate) fn distance(self, score: u32, m: u32, n: u32) -> Ratio {
        self.of_lcs().distance(score as usize, m as usize, n as usize)
    }
}
