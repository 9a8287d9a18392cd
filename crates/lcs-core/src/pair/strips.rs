//! Which kernel should cross a table, and in strips of what width.

use super::relay::STRIDE;
use super::wavefront::Depth;
use super::word::{self, WORD_NS};
use crate::band::Band;
use crate::simd::Traits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Strips {
    Word,
    /// The wavefront kernel, with this many columns in each lane.
    Wavefront(Depth),
}

#[derive(Clone, Copy)]
pub(super) struct Table {
    pub m: usize,
    pub n: usize,
    pub band: Band,
    /// The threads that may work on it.
    pub threads: usize,
}

impl Table {
    /// How many wavefront strips of this width can run at once. Each starts about a width lower
    /// than the one before, and follows it at a stride or two.
    pub fn runners(self, width: usize) -> usize {
        let abreast = self.height(width) as usize / (width + 2 * STRIDE);
        self.threads.min(abreast).min(self.n.div_ceil(width)).max(1)
    }

    /// The mean number of rows in a strip. The window covers about two thirds of the band.
    fn height(self, width: usize) -> f64 {
        let Band { below, above } = self.band;
        let window = Band { below: below * 2 / 3, above: above * 2 / 3 };
        (self.band.cells(self.m, self.n, width) / self.n.max(1) as f64)
            .min((window.width() + width) as f64)
    }
}

/// The fastest choice and its time in nanoseconds, for a Y of `symbols` distinct codes that the
/// wavefront kernel can tell apart with `planes` bits, if at all.
pub(super) fn cheapest(
    traits: Traits,
    table: Table,
    symbols: usize,
    planes: Option<usize>,
) -> (Strips, f64) {
    let mut best = (Strips::Word, word_cost(table, symbols));
    for depth in [Depth::Three, Depth::Six, Depth::Twelve] {
        let fits_in_registers = depth != Depth::Twelve || traits.ternary;
        if let Some(planes) = planes
            && fits_in_registers
        {
            let cost = wavefront_cost(traits, table, depth as usize, planes);
            if cost < best.1 {
                best = (Strips::Wavefront(depth), cost);
            }
        }
    }
    best
}

fn word_cost(table: Table, symbols: usize) -> f64 {
    let words = table.n.div_ceil(64) as f64;
    // The masks of a large alphabet grow with the square of the length.
    if symbols > 256 && symbols as f64 * words > (1 << 20) as f64 {
        return f64::INFINITY;
    }
    words * (table.height(word::STRIP) * WORD_NS + symbols as f64 * 0.3) + table.n as f64
}

fn wavefront_cost(traits: Traits, table: Table, depth: usize, planes: usize) -> f64 {
    let width = depth * traits.lanes;
    let per_cell = if traits.ternary { planes + 2 } else { 2 * planes + 4 };
    let step = (depth * per_cell + 2 * planes + 12) as f64 * traits.instruction_ns;
    let steps = table.n.div_ceil(width) as f64 * (table.height(width) + traits.lanes as f64);
    let setup = (table.m + table.n.next_multiple_of(width)) as f64 * (1.5 + 0.4 * planes as f64);
    steps * step / table.runners(width) as f64 + setup
}
