//! Which pairs go straight to their recurrence. Starting an engine would take far longer than they do.

use crate::metric::Measure;
use crate::model::aligned::Aligned;
use crate::model::labels::Pair;
use crate::model::settings::{Settings, Strand};
use lcs_core::{Algorithm, Options, Simd, Workspace};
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

/// Whether the recurrence alone gives what an engine with these settings would.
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
pub fn align(measure: Measure, a: &[u8], b: &[u8]) -> Aligned {
    let located = measure.recurrence().align([a, b], 0, &Options::new(), &mut Workspace::new());
    let located = located.expect("nobody cancels, and the default algorithm keeps no links");
    let letters =
        [&a[located.a_range.clone()], &b[located.b_range.clone()]].map(<[u8]>::to_ascii_uppercase);
    Aligned::new(Pair::unscored(0, 1), located, letters, [a.len(), b.len()])
}
