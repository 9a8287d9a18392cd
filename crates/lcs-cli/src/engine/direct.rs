//! One short pair, straight from the kernels. Starting an engine would take far longer than the pair.

use super::Aligned;
use crate::model::labels::Pair;
use crate::model::measure::{Measure, Recurrence, fit_score};
use crate::model::settings::{Settings, Strand};
use lcs_core::{Algorithm, Alignment, Simd, fit};
use lcs_seq::Ambiguity;

/// A table of this many cells takes milliseconds, so it needs neither threads nor cancelling.
const MOST_CELLS: u64 = 1 << 30;

/// A row costs about as much as this many cells, however short it is.
const LEAST_ROW: u64 = 256;

/// About the work in a pair of these lengths.
pub fn cells(m: usize, n: usize) -> u64 {
    (m.max(n) as u64).saturating_mul(LEAST_ROW.max(m.min(n) as u64))
}

/// Whether this file gives what an engine would for a pair of these lengths, and sooner.
pub fn serves(settings: &Settings, m: usize, n: usize) -> bool {
    // No field is left out with `..`, so that a new one cannot be overlooked.
    let is_plain = matches!(
        *settings,
        Settings {
            ambiguity: Ambiguity::Literal,
            strand: Strand::Forward,
            kmer: None,
            algorithm: Algorithm::Auto,
            simd,
            measure: _,
            threads: _,
            max_memory: None,
            monitor: _,
        } if simd == Simd::detect()
    );
    is_plain && cells(m, n) <= MOST_CELLS
}

/// `a` and `b` are [letters as read](lcs_seq::Codes::letters).
pub fn score(measure: Measure, a: &[u8], b: &[u8]) -> u32 {
    match measure.recurrence() {
        Recurrence::Lcs(_) => lcs_core::length(a, b) as u32,
        Recurrence::Fit => fit_score(fit::indels(a, b), a.len(), b.len()),
    }
}

/// As [`score`], with the alignment.
pub fn align(measure: Measure, a: &[u8], b: &[u8]) -> Aligned {
    let (score, a_range, b_range, alignment) = match measure.recurrence() {
        Recurrence::Lcs(_) => {
            let alignment = lcs_core::align(a, b);
            (alignment.len() as u32, 0..a.len(), 0..b.len(), alignment)
        }
        Recurrence::Fit => {
            let fit = fit::align(a, b);
            (fit_score(fit.indels, a.len(), b.len()), fit.a, fit.b, fit.alignment)
        }
    };
    let (a, b) = (a[a_range.clone()].to_vec(), b[b_range.clone()].to_vec());
    Aligned { pair: Pair { score, ..Pair::unscored(0, 1) }, alignment, a_range, b_range, a, b }
}

impl Aligned {
    /// The alignment of two whole lists of these `lengths`, whose symbols have no letters.
    pub(crate) fn of_symbols(alignment: Alignment, lengths: [u32; 2]) -> Self {
        let pair = Pair { score: alignment.len() as u32, ..Pair::unscored(0, 1) };
        let [a_range, b_range] = lengths.map(|length| 0..length as usize);
        Self { pair, alignment, a_range, b_range, a: Vec::new(), b: Vec::new() }
    }
}
