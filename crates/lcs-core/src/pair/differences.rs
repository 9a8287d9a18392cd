//! The fit and the edit distance of one pair, with their alignments.

use super::context::Context;
use super::semi_global::{self, Stretches};
use super::sweep::Scratch;
use super::word::{self, WORD_NS};
use super::{global, hirschberg};
use crate::band::Band;
use crate::cell::{Cell, Edit, Indel};
use crate::matching::Code;
use crate::results::edit::{Aligned, Mode};
use crate::results::fit::Fit;
use crate::tidy::tidied;

/// The shares of an alignment's time that go to finding the distance and the stretch, and to
/// aligning it.
const LOCATING_SHARE: f64 = 0.5;
const ALIGNING_SHARE: f64 = 1.0 - LOCATING_SHARE;

/// Nanoseconds to set up a sweep, and for each symbol of its pair.
const SWEEP_SETUP_NS: f64 = 200.0;
const SWEEP_SYMBOL_NS: f64 = 1.0;

/// The same for a search by diagonal transitions, and for one transition.
const SEARCH_SETUP_NS: f64 = 40.0;
const TRANSITION_NS: f64 = 2.0;
const SEARCH_SYMBOL_NS: f64 = 0.05;

/// With free ends, the search starts by looking for the pattern's pieces all along the text.
const PIECES_SYMBOL_NS: f64 = 1.0;

/// The best fit, if it has `most` indels or fewer. Its alignment is as Hirschberg's method leaves it.
pub(crate) fn fit(
    context: Context,
    a: &[u8],
    b: &[u8],
    most: usize,
    scratch: &mut Scratch,
) -> Option<Fit> {
    let found =
        semi_global::locate::<Indel, u8>(context.part(LOCATING_SHARE), a, b, most, scratch)?;
    let (x, y) = (&a[found.a.clone()], &b[found.b.clone()]);
    let alignment = hirschberg::align(context.part(ALIGNING_SHARE), x, y, scratch);
    Some(Fit { indels: found.differences, a: found.a, b: found.b, alignment })
}

/// The differences, if they are `most` or fewer. Only edits can be counted globally.
#[inline]
pub(crate) fn distance<R: Cell, C: Code>(
    context: Context,
    [a, b]: [&[C]; 2],
    mode: Mode,
    most: usize,
    scratch: &mut Scratch,
) -> Option<usize> {
    match mode {
        Mode::Global => global::distance(context, a, b, most, scratch),
        Mode::SemiGlobal => semi_global::distance::<R, C>(context, a, b, most, scratch),
    }
}

/// About how many nanoseconds [`distance`] takes under the limit `most`, whose `band` this is.
pub(crate) fn distance_ns<R: Cell>([m, n]: [usize; 2], mode: Mode, band: Band, most: usize) -> f64 {
    let symbols = (m + n) as f64;
    let words = band.cells(m, n, word::width::<R>()) / 64.0;
    let swept = SWEEP_SETUP_NS + symbols * SWEEP_SYMBOL_NS + words * WORD_NS * R::WORD_COST;
    // A front has about half of the band's diagonals, and most pairs need half of the fronts.
    let (diagonals, symbol_ns) = match mode {
        Mode::Global => (band.width(), SEARCH_SYMBOL_NS),
        Mode::SemiGlobal => (band.width().min(2 * most + 1), PIECES_SYMBOL_NS),
    };
    let transitions = (most + 1) as f64 * diagonals as f64 / 4.0;
    swept.min(SEARCH_SETUP_NS + symbols * symbol_ns + transitions * TRANSITION_NS)
}

/// An alignment with the fewest edits, if they are `most` or fewer.
pub(crate) fn align_edits<C: Code>(
    context: Context,
    [a, b]: [&[C]; 2],
    mode: Mode,
    most: usize,
    scratch: &mut Scratch,
) -> Option<Aligned> {
    let locating = context.part(LOCATING_SHARE);
    let found = match mode {
        Mode::Global => {
            let differences = global::distance(locating, a, b, most, scratch)?;
            Stretches { differences, a: 0..a.len(), b: 0..b.len() }
        }
        Mode::SemiGlobal => semi_global::locate::<Edit, C>(locating, a, b, most, scratch)?,
    };
    let (x, y, edits) = (&a[found.a.clone()], &b[found.b.clone()], found.differences);
    let matches = hirschberg::align_edits(context.part(ALIGNING_SHARE), x, y, edits, scratch);
    if context.workers.is_cancelled() {
        return None;
    }
    let alignment = tidied(matches, x, y, context.matching).with_mismatches();
    Some(Aligned { edits, a: found.a, b: found.b, alignment })
}
