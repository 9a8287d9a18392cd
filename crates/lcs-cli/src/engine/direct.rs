//! One short pair, straight from the kernels. Starting an engine would take far longer than the pair.

use crate::model::aligned::Aligned;
use crate::model::labels::Pair;
use crate::model::measure::{Measure, Recurrence, fit_score};
use crate::model::settings::{Settings, Strand};
use lcs_core::{Algorithm, Simd, fit};
use lcs_seq::Ambiguity;

/// A table of this many cells takes milliseconds, so it needs neither threads nor cancelling.
const MOST_CELLS: u64 = 1 << 30;

/// A row costs about as much as this many cells, however short it is.
const LEAST_ROW: u64 = 256;

/// About the work in a pair.
pub fn cells(a: &[u8], b: &[u8]) -> u64 {
    let (m, n) = (a.len() as u64, b.len() as u64);
    m.max(n).saturating_mul(m.min(n).max(LEAST_ROW))
}

pub fn is_short(a: &[u8], b: &[u8]) -> bool {
    cells(a, b) <= MOST_CELLS
}

/// Whether this file gives what an engine with these settings would.
pub fn serves(settings: &Settings) -> bool {
    // No field is left out with `..`, so that a new one cannot be overlooked.
    matches!(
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
    )
}

/// `a` and `b` are letters that match as their codes would.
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
    let residues = [a.len(), b.len()];
    let (a, b) = (a[a_range.clone()].to_ascii_uppercase(), b[b_range.clone()].to_ascii_uppercase());
    Aligned {
        pair: Pair { score, ..Pair::unscored(0, 1) },
        alignment,
        a_range,
        b_range,
        a,
        b,
        residues,
    }
}
