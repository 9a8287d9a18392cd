//! A least similarity, and the LCS length that a pair needs to reach it.

use crate::{Error, Measure, Ratio};

/// With more digits than this, a threshold times two lengths could overflow a `u128`.
const MAX_DIGITS: u32 = 27;

/// A least similarity under one measure, held exactly.
///
/// ```
/// use lcs_core::{Measure, Threshold};
///
/// let threshold = Threshold::parse(Measure::Dice, "0.97")?;
/// assert_eq!(threshold.min_length(100, 100), 97);
/// assert_eq!(threshold.min_length(100, 101), 98);
/// # Ok::<(), lcs_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Threshold {
    measure: Measure,
    numerator: u128,
    denominator: u128,
}

impl Threshold {
    /// Admits the pairs whose LCS has `length` symbols or more.
    pub fn length(length: usize) -> Self {
        Self { measure: Measure::Length, numerator: length as u128, denominator: 1 }
    }

    /// Admits the pairs that are at least as similar as `similarity`.
    pub fn new(measure: Measure, similarity: Ratio) -> Self {
        let (numerator, denominator) = (similarity.numerator(), similarity.denominator());
        Self { measure, numerator: numerator.into(), denominator: denominator.into() }
    }

    /// Reads a decimal such as `0.97`, `.5` or `9.7e-1`, without rounding it.
    ///
    /// # Errors
    ///
    /// The text is not a non-negative decimal of up to 27 digits, or it exceeds 1 and the measure
    /// is a ratio.
    pub fn parse(measure: Measure, text: &str) -> Result<Self, Error> {
        let (numerator, denominator) = parse_decimal(text).ok_or(Error::NotADecimal)?;
        if measure != Measure::Length && numerator > denominator {
            return Err(Error::RatioAboveOne);
        }
        Ok(Self { measure, numerator, denominator })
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
        usize::try_from(numerator.saturating_mul(scale).div_ceil(divisor)).unwrap_or(usize::MAX)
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
    (fraction.0.max(fraction.1) <= 10u128.pow(MAX_DIGITS)).then_some(fraction)
}
