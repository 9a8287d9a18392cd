//! Values as decimal text, rounded exactly, with ties to even.

use crate::metric::{Measure, Quantity, Recurrence};
use crate::model::labels::{Labels, Pair};
use lcs_core::Ratio;

pub const MAX_DECIMALS: u32 = 20;

/// Six decimals, or as many as it takes to show one residue's difference.
pub fn default_decimals(labels: &Labels) -> u32 {
    let (m, n) = labels.longest();
    let denominator = labels.measure.similarity(0, m, n).denominator();
    // A sequence compared with a shorter one can only make the steps larger.
    denominator.saturating_sub(1).checked_ilog10().map_or(0, |digits| digits + 1).max(6)
}

/// What the user has asked of the values.
#[derive(Clone, Copy)]
pub struct NumberRequest {
    pub quantity: Quantity,
    pub precision: Option<u32>,
}

/// How scores become values, and values text.
#[derive(Clone, Copy)]
pub struct Style {
    pub measure: Measure,
    pub quantity: Quantity,
    decimals: u32,
    /// Whether 0.500000 is written as 0.5.
    trimmed: bool,
    /// Whether the values have six decimals, and denominators small enough for [`six_decimals`].
    is_usual: bool,
}

impl Style {
    pub fn new(labels: &Labels, request: NumberRequest) -> Self {
        let measure = labels.measure;
        let decimals = if !measure.gives_ratios(request.quantity) {
            0
        } else {
            request.precision.unwrap_or_else(|| default_decimals(labels))
        };
        let (m, n) = labels.longest();
        Self {
            measure,
            quantity: request.quantity,
            decimals,
            trimmed: false,
            is_usual: decimals == 6 && m + n < 1 << 30,
        }
    }

    /// Whether the values run from 0 to 1. Otherwise they are whole numbers.
    #[inline(always)]
    pub fn is_ratio(&self) -> bool {
        self.measure.gives_ratios(self.quantity)
    }

    /// Without trailing zeros, as is usual in JSON.
    pub fn trimmed(self) -> Self {
        Self { trimmed: true, ..self }
    }

    #[inline(always)]
    pub fn value(&self, score: u32, m: u32, n: u32) -> Ratio {
        self.measure.value(self.quantity, score, m, n)
    }

    pub fn write_pair(&self, labels: &Labels, pair: Pair, text: &mut Vec<u8>) {
        let (a, b) = labels.items(pair);
        self.write(self.value(pair.score, a.length, b.length), text);
    }

    fn write(&self, value: Ratio, text: &mut Vec<u8>) {
        if self.is_usual {
            let digits = six_decimals(value.numerator(), value.denominator());
            let length = if self.trimmed { trimmed_length(digits) } else { digits.len() };
            return text.extend_from_slice(&digits[..length]);
        }
        let mut digits = itoa::Buffer::new();
        if !self.is_ratio() {
            return text.extend_from_slice(digits.format(value.numerator()).as_bytes());
        }
        let (scaled, denominator) = (
            u128::from(value.numerator()) * 10u128.pow(self.decimals),
            u128::from(value.denominator()),
        );
        let (quotient, remainder) = (scaled / denominator, scaled % denominator);
        let rounded = quotient + u128::from(2 * remainder + quotient % 2 > denominator);
        // The added 10 keeps the leading zeros: 0.05 becomes "1005".
        let digits = digits.format(rounded + 10u128.pow(self.decimals + 1)).as_bytes();
        text.push(digits[1]);
        if let [first, rest @ ..] = &digits[2..] {
            let kept = if self.trimmed {
                rest.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1)
            } else {
                rest.len()
            };
            text.extend([b'.', *first]);
            text.extend_from_slice(&rest[..kept]);
        }
    }
}

/// Writes whole rows of values.
pub struct RowWriter {
    style: Style,
    /// The text of every ratio up to some denominator, by [`ratio_index`], or of none.
    texts: Vec<[u8; 8]>,
}

/// A text is looked up only if it is used this many times on average, and if all fit in the caches.
const USES_PER_TEXT: u64 = 16;
const MOST_TEXTS: u64 = 1 << 19;

/// The place of a ratio of at most 1, in order of denominator and then of numerator.
#[inline(always)]
fn ratio_index(numerator: u64, denominator: u64) -> u64 {
    denominator * (denominator + 1) / 2 + numerator
}

impl RowWriter {
    pub fn new(style: Style, labels: &Labels) -> Self {
        let (m, n) = labels.longest();
        // Denominators grow with the lengths, and Jaccard's falls with the score.
        let greatest = labels.measure.similarity(0, m, n).denominator();
        let count = || ratio_index(greatest, greatest) + 1;
        let mut texts = Vec::new();
        if style.is_usual && count() <= MOST_TEXTS.min(labels.pairs() / USES_PER_TEXT) {
            texts.reserve_exact(count() as usize);
            for denominator in 0..=greatest {
                let text = |numerator| six_decimals(numerator, denominator.max(1));
                texts.extend((0..=denominator).map(text));
            }
        }
        Self { style, texts }
    }

    /// Writes the values of a row of length `m` with columns of these `lengths`, each followed by
    /// `separator`.
    pub fn write(
        &self,
        m: u32,
        lengths: &[u32],
        scores: &[u32],
        separator: u8,
        text: &mut Vec<u8>,
    ) {
        let Self { style, ref texts } = *self;
        let row = Row { m, lengths, scores, separator };
        if !style.is_usual {
            for (&score, &n) in scores.iter().zip(lengths) {
                style.write(style.value(score, m, n), text);
                text.push(separator);
            }
        } else if texts.is_empty() {
            row.write(style, text, six_decimals);
        } else {
            row.write(style, text, |over, under| texts[ratio_index(over, under) as usize]);
        }
    }
}

#[derive(Clone, Copy)]
struct Row<'a> {
    m: u32,
    lengths: &'a [u32],
    scores: &'a [u32],
    separator: u8,
}

impl Row<'_> {
    /// Gives each measure a loop of its own, which then has no choice to make.
    #[inline(always)]
    fn write(self, style: Style, text: &mut Vec<u8>, digits: impl Fn(u64, u64) -> [u8; 8]) {
        style.measure.with_recurrence(
            #[inline(always)]
            |recurrence| self.write_as(recurrence, style, text, digits),
        );
    }

    #[inline(always)]
    fn write_as(
        self,
        recurrence: &dyn Recurrence,
        style: Style,
        text: &mut Vec<u8>,
        digits: impl Fn(u64, u64) -> [u8; 8],
    ) {
        /// Eight characters and a separator.
        const WIDTH: usize = 9;
        let start = text.len();
        text.resize(start + WIDTH * self.scores.len(), self.separator);
        let (bytes, values) = (&mut text[start..], self.scores.iter().zip(self.lengths));
        if !style.trimmed {
            for (cell, (&score, &n)) in bytes.as_chunks_mut::<WIDTH>().0.iter_mut().zip(values) {
                let value = style.quantity.of(recurrence, score, self.m, n);
                cell[..8].copy_from_slice(&digits(value.numerator(), value.denominator()));
            }
            return;
        }
        let mut end = 0;
        for (&score, &n) in values {
            let value = style.quantity.of(recurrence, score, self.m, n);
            let digits = digits(value.numerator(), value.denominator());
            let (room, length) = (&mut bytes[end..end + WIDTH], trimmed_length(digits));
            room[..8].copy_from_slice(&digits);
            room[length] = self.separator;
            end += length + 1;
        }
        text.truncate(start + end);
    }
}

/// The three digits of each number below 1000, the first in the lowest byte.
static TRIPLES: [u32; 1024] = {
    let (mut triples, mut n) = ([0; 1024], 0);
    while n < 1000 {
        triples[n as usize] = (n / 100) | (n / 10 % 10) << 8 | (n % 10) << 16;
        n += 1;
    }
    triples
};

/// A ratio from 0 to 1 as eight characters.
#[inline]
fn six_decimals(numerator: u64, denominator: u64) -> [u8; 8] {
    // With a denominator below 2³⁰, a quotient that is not a tie is too far from one for the
    // division's rounding to matter. Adding 2⁵² then rounds it to a whole number, in the low bits.
    let quotient = (numerator * 1_000_000) as i64 as f64 / denominator as i64 as f64;
    let millionths = (quotient + (1u64 << 52) as f64).to_bits() as u32;
    let triple = |n: u32| u64::from(TRIPLES[n as usize % 1024]);
    let digits = u64::from(millionths >= 1_000_000)
        | triple(millionths / 1000) << 16
        | triple(millionths % 1000) << 40;
    (digits | ZERO).to_le_bytes()
}

const ZERO: u64 = u64::from_le_bytes(*b"0.000000");

/// How many of those characters are left without the trailing zeros. One decimal always is.
#[inline(always)]
fn trimmed_length(digits: [u8; 8]) -> usize {
    const FIRST_DECIMAL: u64 = 1 << 16;
    8 - (u64::from_le_bytes(digits) ^ ZERO | FIRST_DECIMAL).leading_zeros() as usize / 8
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(value: Ratio, decimals: u32, trimmed: bool, is_usual: bool) -> String {
        let mut text = Vec::new();
        Style {
            measure: Measure::Longer,
            quantity: Quantity::Similarity,
            decimals,
            trimmed,
            is_usual,
        }
        .write(value, &mut text);
        String::from_utf8(text).unwrap()
    }

    #[test]
    fn values_are_rounded_to_even_and_trimmed() {
        let cases = [
            (6, 7, 6, "0.857143", "0.857143"),
            (1, 128, 6, "0.007812", "0.007812"),
            (3, 128, 6, "0.023438", "0.023438"),
            (1, 20, 3, "0.050", "0.05"),
            (5, 5, 6, "1.000000", "1.0"),
            (0, 5, 2, "0.00", "0.0"),
            (2, 3, 0, "1", "1"),
            (1, 3, 20, "0.33333333333333333333", "0.33333333333333333333"),
        ];
        for (score, m, decimals, full, trimmed) in cases {
            let value = Measure::Longer.similarity(score, m, m);
            assert_eq!(
                [false, true].map(|trim| text(value, decimals, trim, false)),
                [full, trimmed]
            );
        }
    }

    #[test]
    fn the_fast_path_equals_the_general_one() {
        let mut rng = fastrand::Rng::with_seed(1);
        let small = (1..700).flat_map(|m| (0..=m).map(move |score| (score, m)));
        let large = (0..50_000)
            .map(|_| rng.u32(1..1 << 30))
            .flat_map(|m| [(m / 3, m), (m - 1, m), (m / 2_000_000, m)]);
        for (score, m) in small.chain(large) {
            let value = Measure::Longer.similarity(score, m, m);
            assert_eq!(text(value, 6, m % 2 == 0, true), text(value, 6, m % 2 == 0, false));
        }
    }
}
