//! A least similarity, and the LCS length that a pair needs to reach it.

use crate::{Error, Measure, Ratio};
use std::hash::{Hash, Hasher};

/// With more digits than this, a threshold times two lengths could overflow a `u128`.
const MAX_DIGITS: u32 = 27;

/// The greatest numerator or denominator.
const MAX_TERM: u128 = 10u128.pow(MAX_DIGITS);

/// A least similarity under one measure, held exactly.
///
/// Two thresholds are equal when their measures, their values and their limits on indels are.
///
/// ```
/// use lcs_core::{Measure, Threshold};
///
/// let threshold = Threshold::parse(Measure::Dice, "0.97")?;
/// assert_eq!(threshold.min_length(100, 100), 97);
/// assert_eq!(threshold.min_length(100, 101), 98);
/// assert_eq!(threshold, Threshold::from_fraction(Measure::Dice, 194, 200)?);
/// # Ok::<(), lcs_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Threshold {
    measure: Measure,
    // A fraction is in lowest terms unless both fit in 64 bits. So `new`, which a search calls
    // whenever its bar rises, need not reduce, and `==` need not multiply wider numbers.
    numerator: u128,
    denominator: u128,
    /// `usize::MAX` where there is no limit.
    max_indels: usize,
}

impl Threshold {
    /// Admits the pairs whose LCS has `length` symbols or more.
    pub fn length(length: usize) -> Self {
        Self::unreduced(Measure::Length, length as u128, 1)
    }

    /// Admits the pairs that are at least as similar as `similarity`.
    pub fn new(measure: Measure, similarity: Ratio) -> Self {
        let (numerator, denominator) = (similarity.numerator(), similarity.denominator());
        Self::unreduced(measure, numerator.into(), denominator.into())
    }

    /// Reads a decimal such as `0.97`, `.5` or `9.7e-1`, without rounding it.
    ///
    /// # Errors
    ///
    /// The text is not a non-negative decimal of up to 27 digits, or it exceeds 1 and the measure
    /// is a ratio.
    pub fn parse(measure: Measure, text: &str) -> Result<Self, Error> {
        let (numerator, denominator) = parse_decimal(text).ok_or(Error::NotADecimal)?;
        Self::checked(measure, numerator, denominator)
    }

    /// Admits the pairs whose similarity is at least `numerator / denominator`.
    ///
    /// ```
    /// use lcs_core::{Measure, Threshold};
    ///
    /// assert_eq!(Threshold::from_fraction(Measure::Longer, 2, 3)?.min_length(30, 30), 20);
    /// # Ok::<(), lcs_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The denominator is 0, or the fraction exceeds 1 and the measure is a ratio.
    pub fn from_fraction(
        measure: Measure,
        numerator: u64,
        denominator: u64,
    ) -> Result<Self, Error> {
        Self::checked(measure, numerator.into(), denominator.into())
    }

    /// Takes a float for the decimal that it prints as, so that `0.97` means exactly 97/100.
    ///
    /// A value too small or too large for 27 digits becomes one near it that admits the same pairs.
    ///
    /// ```
    /// use lcs_core::{Measure, Threshold};
    ///
    /// // The float itself is a little above 7/100, and would ask for 8.
    /// assert_eq!(Threshold::from_f64(Measure::Longer, 0.07)?.min_length(100, 100), 7);
    /// # Ok::<(), lcs_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The value is NaN, infinite or negative, or it exceeds 1 and the measure is a ratio.
    pub fn from_f64(measure: Measure, value: f64) -> Result<Self, Error> {
        if !value.is_finite() {
            return Err(Error::NotFinite);
        }
        if value < 0.0 {
            return Err(Error::Negative);
        }
        // `abs` drops the sign of −0.
        match parse_decimal(&format!("{:e}", value.abs())) {
            Some((numerator, denominator)) => Self::checked(measure, numerator, denominator),
            // A float prints at most 17 digits, so this one is below 10⁻¹¹. No similarity lies
            // between that and 0.
            None if value < 1.0 => {
                Self::checked(measure, (value * MAX_TERM as f64).ceil() as u128, MAX_TERM)
            }
            None => Self::checked(measure, MAX_TERM, 1),
        }
    }

    /// Admits only those of its pairs for which m + n − 2L, the number of insertions and deletions,
    /// is at most `indels`.
    ///
    /// ```
    /// assert_eq!(lcs_core::Threshold::length(0).max_indels(4).min_length(20, 21), 19);
    /// ```
    #[must_use]
    pub fn max_indels(self, indels: usize) -> Self {
        Self { max_indels: indels.min(self.max_indels), ..self }
    }

    fn checked(measure: Measure, numerator: u128, denominator: u128) -> Result<Self, Error> {
        if denominator == 0 {
            return Err(Error::ZeroDenominator);
        }
        if measure != Measure::Length && numerator > denominator {
            return Err(Error::RatioAboveOne);
        }
        Ok(Self::unreduced(measure, numerator, denominator).in_lowest_terms())
    }

    fn unreduced(measure: Measure, numerator: u128, denominator: u128) -> Self {
        Self { measure, numerator, denominator, max_indels: usize::MAX }
    }

    fn in_lowest_terms(self) -> Self {
        let (mut divisor, mut rest) = (self.denominator, self.numerator);
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        Self {
            numerator: self.numerator / divisor,
            denominator: self.denominator / divisor,
            ..self
        }
    }

    /// The least LCS length at which sequences of lengths `m` and `n` reach the threshold.
    ///
    /// It exceeds the shorter length when they cannot.
    pub fn min_length(&self, m: usize, n: usize) -> usize {
        // Batches rely on this: as n grows by 1, the result grows by 0 or 1.
        let Self { numerator, denominator, .. } = *self;
        let (shorter, longer) = (m.min(n) as u128, m.max(n) as u128);
        let (scale, divisor) = match self.measure {
            Measure::Dice => (shorter + longer, 2 * denominator),
            // An empty sequence has similarity 0 to any other.
            Measure::Shorter => (shorter.max(longer.min(1)), denominator),
            Measure::Longer => (longer, denominator),
            Measure::Jaccard => (shorter + longer, denominator + numerator),
            Measure::Length => (1, denominator),
        };
        let by_indels = (shorter + longer).saturating_sub(self.max_indels as u128).div_ceil(2);
        let by_similarity = numerator.saturating_mul(scale).div_ceil(divisor);
        usize::try_from(by_similarity.max(by_indels)).unwrap_or(usize::MAX)
    }
}

impl PartialEq for Threshold {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let all_terms = self.numerator | self.denominator | other.numerator | other.denominator;
        let is_same_value = if u64::try_from(all_terms).is_ok() {
            self.numerator * other.denominator == other.numerator * self.denominator
        } else {
            (self.numerator, self.denominator) == (other.numerator, other.denominator)
        };
        self.measure == other.measure && self.max_indels == other.max_indels && is_same_value
    }
}

impl Eq for Threshold {}

impl Hash for Threshold {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Self { measure, numerator, denominator, max_indels } = self.in_lowest_terms();
        (measure, numerator, denominator, max_indels).hash(state);
    }
}

/// The numerator and the denominator of a decimal.
fn parse_decimal(text: &str) -> Option<(u128, u128)> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let exponent = i64::from(exponent.parse::<i32>().ok()?);
    let significant = digits.trim_end_matches('0');
    if significant.is_empty() {
        return Some((0, 1));
    }
    let exponent = exponent + whole.len() as i64 - significant.len() as i64;
    let power = 10u128.checked_pow(u32::try_from(exponent.unsigned_abs()).ok()?)?;
    let value: u128 = significant.parse().ok()?;
    let fraction = if exponent < 0 { (value, power) } else { (value.checked_mul(power)?, 1) };
    (fraction.0.max(fraction.1) <= MAX_TERM).then_some(fraction)
}
