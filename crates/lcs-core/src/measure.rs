//! The five ways to turn an LCS length into a similarity or a distance.

use std::cmp::Ordering;

/// A similarity measure. Below, m and n are the two lengths and L is their LCS length.
///
/// Under the four ratios, two empty sequences have similarity 1, and an empty and a non-empty one
/// have 0.
///
/// ```
/// use lcs_core::Measure;
///
/// assert_eq!(Measure::Longer.similarity(3, 4, 3).to_f64(), 0.75);
/// assert_eq!(Measure::Longer.distance(3, 4, 3).to_f64(), 0.25);
/// assert_eq!(Measure::Length.distance(3, 4, 3).to_f64(), 1.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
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
    /// Every measure.
    pub const ALL: &[Self] =
        &[Self::Dice, Self::Shorter, Self::Longer, Self::Jaccard, Self::Length];

    /// The name in lower case, such as `"dice"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dice => "dice",
            Self::Shorter => "shorter",
            Self::Longer => "longer",
            Self::Jaccard => "jaccard",
            Self::Length => "length",
        }
    }

    /// The similarity of sequences of lengths `m` and `n` whose LCS has length `lcs`.
    ///
    /// An `lcs` above the shorter length, which no pair has, counts as the shorter length.
    #[inline]
    pub fn similarity(self, lcs: usize, m: usize, n: usize) -> Ratio {
        let (lcs, m, n) = (lcs.min(m).min(n) as u64, m as u64, n as u64);
        let (numerator, denominator) = match self {
            Self::Dice => (2 * lcs, m + n),
            Self::Shorter => (lcs, m.min(n)),
            Self::Longer => (lcs, m.max(n)),
            Self::Jaccard => (lcs, m + n - lcs),
            Self::Length => (lcs, 1),
        };
        match denominator {
            0 => Ratio { numerator: u64::from(m == n), denominator: 1 },
            _ => Ratio { numerator, denominator },
        }
    }

    /// One minus the similarity, or for [`Length`](Self::Length) the indel distance.
    #[inline]
    pub fn distance(self, lcs: usize, m: usize, n: usize) -> Ratio {
        let Ratio { numerator, denominator } = self.similarity(lcs, m, n);
        let numerator = match self {
            Self::Length => m as u64 + n as u64 - 2 * numerator,
            _ => denominator - numerator,
        };
        Ratio { numerator, denominator }
    }
}

/// The exact value of a measure. Ratios compare by value, without rounding.
#[derive(Clone, Copy, Debug)]
pub struct Ratio {
    numerator: u64,
    denominator: u64,
}

impl Ratio {
    /// The numerator. The fraction is not reduced.
    #[inline]
    pub fn numerator(self) -> u64 {
        self.numerator
    }

    /// The denominator, which is never 0.
    #[inline]
    pub fn denominator(self) -> u64 {
        self.denominator
    }

    /// The nearest `f64`.
    #[inline]
    pub fn to_f64(self) -> f64 {
        // Both fit an `i64`, whose conversion is a single instruction.
        self.numerator as i64 as f64 / self.denominator as i64 as f64
    }
}

impl Ord for Ratio {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let cross = |a: &Self, b: &Self| u128::from(a.numerator) * u128::from(b.denominator);
        cross(self, other).cmp(&cross(other, self))
    }
}

impl PartialOrd for Ratio {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ratio {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ratio {}
