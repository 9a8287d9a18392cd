//! Which kernel should cross a table, and in strips of what width.
//!
//! The costs only have to put the kernels in order. All give the same result.

use super::adder;
use super::relay::STRIDE;
use super::wavefront::Depth;
use super::window::Window;
use super::word::{self, WORD_NS};
use crate::band::Band;
use crate::cell::Cell;
use crate::simd::Traits;

/// How many thirds of the band the window is taken to cover. It starts as the whole band, and
/// narrows as rows and columns are skipped.
const WINDOW_THIRDS: usize = 2;

/// The strides by which a strip on another thread lags behind the one before it: one that is being
/// computed, and one that has been handed on.
const LAG_STRIDES: usize = 2;

/// The most words of masks (8 MiB) for an alphabet larger than bytes, where the number of symbols
/// grows with the length and so the masks with its square.
const MAX_MASK_WORDS: f64 = (1 << 20) as f64;

/// Nanoseconds to clear one word of the masks, and to set the bit of one column.
const CLEAR_MASK_NS: f64 = 0.3;
const SET_MASK_NS: f64 = 1.0;

/// The instructions of a wavefront step that depend on neither depth nor planes: they move the
/// carries in, along and out.
const STEP_INSTRUCTIONS: usize = 12;

/// Nanoseconds to look up one symbol's key, and to put one bit of it in its plane.
const KEY_NS: f64 = 1.5;
const PLANE_NS: f64 = 0.4;

/// This is no tuning number. The adder kernel knows only equality, and a relation other than that
/// has planes for at most so many symbols.
const MOST_SYMBOLS_OF_A_RELATION: usize = u32::BITS as usize;

/// What one of the adder kernel's vectors costs in a row, in logic instructions with AVX-512 and without.
const ADDER_TERNARY: f64 = 8.0;
const ADDER_BINARY: f64 = 14.0;

/// Nanoseconds to clear one symbol's slot, as it does for each strip.
const CLEAR_SLOT_NS: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Strips {
    Word,
    Adder,
    /// The wavefront kernel, with this many columns in each lane.
    Wavefront(Depth),
}

/// A way to cross a table, and about how long it takes.
pub(super) struct Choice {
    pub strips: Strips,
    pub ns: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Table {
    pub m: usize,
    pub n: usize,
    pub band: Band,
    /// The threads that may work on it.
    pub threads: usize,
}

/// With free rows, the diagonals on which a pattern does not fit leave the window once they have
/// passed about this many columns for each difference allowed.
const COLUMNS_PER_DIFFERENCE: usize = 3;

impl Table {
    /// The table that a sweep in this `window` is expected to cover.
    pub fn within(window: Window, m: usize, n: usize, threads: usize) -> Self {
        let Band { below, above } = window.band;
        let doomed_columns = COLUMNS_PER_DIFFERENCE * above;
        if !window.has_free_rows() || doomed_columns >= n || below <= doomed_columns {
            return Self { m, n, band: window.band, threads };
        }
        // Most starts drop out early. A relay would keep them, so this sweep is for one thread.
        let mean_starts = (below as f64 * doomed_columns as f64 / n as f64) as usize;
        Self { m, n, band: Band { below: above + mean_starts, above }, threads: 1 }
    }

    /// How many strips of this width can run at once. Each starts about a width lower
    /// than the one before, and lags behind it.
    pub fn runners(self, width: usize) -> usize {
        let abreast = self.height(width) as usize / (width + LAG_STRIDES * STRIDE);
        self.threads.min(abreast).min(self.n.div_ceil(width)).max(1)
    }

    /// The mean number of rows in a strip of this width.
    fn height(self, width: usize) -> f64 {
        let Band { below, above } = self.band;
        let window = Band { below: below * WINDOW_THIRDS / 3, above: above * WINDOW_THIRDS / 3 };
        (self.band.cells(self.m, self.n, width) / self.n.max(1) as f64)
            .min((window.width() + width) as f64)
    }
}

/// The fastest choice for a Y of `symbols` distinct codes that the wavefront kernel can tell apart
/// with `planes` bits, if at all.
pub(super) fn cheapest<R: Cell>(
    traits: Traits,
    table: Table,
    symbols: usize,
    planes: Option<usize>,
) -> Choice {
    let mut best = Choice { strips: Strips::Word, ns: word_ns::<R>(table, symbols) };
    for depth in [Depth::Three, Depth::Six, Depth::Twelve] {
        let fits_in_registers = depth != Depth::Twelve || (traits.ternary && R::BITS == 1);
        if let Some(planes) = planes
            && fits_in_registers
        {
            let ns = wavefront_ns::<R>(traits, table, depth as usize, planes);
            if ns < best.ns {
                best = Choice { strips: Strips::Wavefront(depth), ns };
            }
        }
    }
    let is_equality = symbols > MOST_SYMBOLS_OF_A_RELATION && planes.is_some();
    // The adder kernel has only the cell of the LCS.
    if is_equality && R::BITS == 1 {
        let ns = adder_ns(traits, table, symbols);
        if ns < best.ns {
            best = Choice { strips: Strips::Adder, ns };
        }
    }
    best
}

fn adder_ns(traits: Traits, table: Table, symbols: usize) -> f64 {
    let width = adder::VECTORS * traits.lanes;
    let per_vector =
        traits.instruction_ns * if traits.ternary { ADDER_TERNARY } else { ADDER_BINARY };
    let masks = (symbols.min(width) * width / 64) as f64 * CLEAR_MASK_NS
        + width as f64 * (2.0 * KEY_NS + SET_MASK_NS)
        + symbols as f64 * CLEAR_SLOT_NS;
    let strip = masks + table.height(width) * adder::VECTORS as f64 * per_vector;
    table.n.div_ceil(width) as f64 * strip / table.runners(width) as f64
}

fn word_ns<R: Cell>(table: Table, symbols: usize) -> f64 {
    let words = table.n.div_ceil(64) as f64;
    if symbols > 1 << u8::BITS && symbols as f64 * words > MAX_MASK_WORDS {
        return f64::INFINITY;
    }
    let word_ns = WORD_NS * R::WORD_COST;
    words * (table.height(word::width::<R>()) * word_ns + symbols as f64 * CLEAR_MASK_NS)
        + table.n as f64 * SET_MASK_NS
}

fn wavefront_ns<R: Cell>(traits: Traits, table: Table, depth: usize, planes: usize) -> f64 {
    let width = depth * traits.lanes;
    // A cell takes one ternary instruction to compare each plane and two for the recurrence of the
    // LCS, or twice as many binary ones. A step also finds and loads each plane of X.
    let per_cell = (planes as f64 + 2.0 * R::COST) * if traits.ternary { 1.0 } else { 2.0 };
    let per_step = 2 * planes + R::BITS * STEP_INSTRUCTIONS;
    let step = (depth as f64 * per_cell + per_step as f64) * traits.instruction_ns;
    let steps = table.n.div_ceil(width) as f64 * (table.height(width) + traits.lanes as f64);
    let setup =
        (table.m + table.n.next_multiple_of(width)) as f64 * (KEY_NS + PLANE_NS * planes as f64);
    steps * step / table.runners(width) as f64 + setup
}
