//! The measures that a user can choose, and the recurrence behind each.

use super::edit;
use super::fit::Fit;
use super::lcs::Lcs;
use super::quantity::Quantity;
use super::recurrence::{Recurrence, Traits};
use lcs_core::Ratio;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

/// How two sequences of lengths m and n are rated. L is the length of their LCS.
///
/// Under every measure but [`Length`](Self::Length), two empty sequences have similarity 1, and an
/// empty and a non-empty one have 0.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, VariantArray,
)]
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
    /// deletions between that sequence and any region of the other. See [`lcs_core::fit`].
    Fit,
    /// 1 − d / n, where n is the longer length, and d the fewest insertions, deletions and
    /// substitutions between the two sequences: their Levenshtein distance.
    Edit,
    /// 1 − d / m, where m is the shorter length, and d the fewest insertions, deletions and
    /// substitutions between that sequence and any region of the other. It is close to the identity
    /// of CD-HIT and VSEARCH.
    Identity,
}

impl Measure {
    /// Every measure.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// Calls `work` with this measure's recurrence. Where `work` is inlined, it is compiled once for
    /// each, so a loop in it makes no indirect call.
    #[inline(always)]
    pub(crate) fn with_recurrence<T>(self, work: impl FnOnce(&'static dyn Recurrence) -> T) -> T {
        match self {
            Self::Dice => work(&Lcs(lcs_core::Measure::Dice)),
            Self::Shorter => work(&Lcs(lcs_core::Measure::Shorter)),
            Self::Longer => work(&Lcs(lcs_core::Measure::Longer)),
            Self::Jaccard => work(&Lcs(lcs_core::Measure::Jaccard)),
            Self::Length => work(&Lcs(lcs_core::Measure::Length)),
            Self::Fit => work(&Fit),
            Self::Edit => work(&edit::GLOBAL),
            Self::Identity => work(&edit::SEMI_GLOBAL),
        }
    }

    #[inline(always)]
    pub(crate) fn recurrence(self) -> &'static dyn Recurrence {
        self.with_recurrence(|recurrence| recurrence)
    }

    #[inline(always)]
    pub(crate) fn traits(self) -> Traits {
        self.with_recurrence(
            #[inline(always)]
            |recurrence| recurrence.traits(),
        )
    }

    /// The name in lower case, such as `"dice"`.
    pub fn name(self) -> &'static str {
        self.traits().name
    }

    /// Whether its values run from 0 to 1. Otherwise they count residues.
    #[inline(always)]
    pub(crate) fn is_ratio(self) -> bool {
        self.traits().is_ratio
    }

    #[inline(always)]
    pub(crate) fn similarity(self, score: u32, m: u32, n: u32) -> Ratio {
        self.value(Quantity::Similarity, score, m, n)
    }

    #[inline(always)]
    pub(crate) fn distance(self, score: u32, m: u32, n: u32) -> Ratio {
        self.value(Quantity::Distance, score, m, n)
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
        if self.is_ratio() { 1.0 } else { f64::from(m) + f64::from(n) }
    }

    /// Under `Length`, a match spares a residue of each sequence.
    fn distance_per_similarity(self) -> f64 {
        if self.is_ratio() { 1.0 } else { 2.0 }
    }

    #[inline(always)]
    pub(crate) fn value(self, quantity: Quantity, score: u32, m: u32, n: u32) -> Ratio {
        self.with_recurrence(
            #[inline(always)]
            |recurrence| quantity.of(recurrence, score, m, n),
        )
    }

    /// Whether this `quantity` runs from 0 to 1. Otherwise it is a whole number.
    #[inline(always)]
    pub(crate) fn gives_ratios(self, quantity: Quantity) -> bool {
        self.is_ratio() && quantity != Quantity::Count
    }

    /// The number of differences that a score stands for.
    pub(crate) fn differences(self, score: u32, m: u32, n: u32) -> usize {
        self.recurrence().differences(score, m, n)
    }
}

#[cfg(all(test, feature = "cli"))]
#[test]
fn stored_files_spell_a_measure_as_its_flag_does() {
    for &measure in Measure::ALL {
        assert_eq!(serde_json::json!(measure), measure.name());
    }
}
