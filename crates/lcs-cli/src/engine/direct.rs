//! One short pair, straight from the kernels. Starting an engine would take far longer than the pair.

use super::Aligned;
use crate::model::labels::Pair;
use crate::model::measure::{Measure, Recurrence, fit_score};
use crate::model::settings::{Settings, Strand};
use lcs_core::{Algorithm, Alignment, Simd, fit};
use lcs_seq::Ambiguity;
use wide::u8x16;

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

/// Whether the letters of two texts match as their codes would, and reading them would warn of
/// nothing. They are then spared the reader, which takes longer than comparing them.
#[inline]
pub fn are_plain(a: &[u8], b: &[u8]) -> bool {
    are_bases(a, b) || (is_protein(a) && is_protein(b))
}

/// Whether `text` is all capitals, with far too many that DNA lacks for it to be mistyped DNA.
fn is_protein(text: &[u8]) -> bool {
    /// These six make up a third of a real protein. The reader asks for one letter in ten.
    const TELLING: &[u8; 6] = b"EFILPQ";
    const TELLING_ONE_IN: usize = 8;
    let is_telling = |letter: &&u8| TELLING.iter().fold(false, |any, one| any | (one == *letter));
    text.iter().fold(true, |all, letter| all & letter.is_ascii_uppercase())
        && text.iter().filter(is_telling).nth(text.len() / TELLING_ONE_IN).is_some()
}

/// Whether both texts have only A, C, G, T and N, all in one case.
fn are_bases(a: &[u8], b: &[u8]) -> bool {
    let bases = if a.first().is_some_and(u8::is_ascii_lowercase) { b"acgtn" } else { b"ACGTN" };
    let vectors = bases.map(u8x16::splat);
    let is_base = |letters: &[u8; 16]| {
        vectors.iter().fold(u8x16::splat(0), |any, &base| any | u8x16::from(*letters).simd_eq(base))
    };
    let is_plain = |text: &[u8]| match text.last_chunk() {
        Some(last) => {
            text.as_chunks().0.iter().fold(is_base(last), |all, some| all & is_base(some)).all()
        }
        None => !text.is_empty() && text.iter().all(|letter| bases.contains(letter)),
    };
    is_plain(a) && is_plain(b)
}

/// `a` and `b` are [letters as read](lcs_seq::Codes::letters), or [plain](are_plain).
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
    let (a, b) = (a[a_range.clone()].to_ascii_uppercase(), b[b_range.clone()].to_ascii_uppercase());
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
