//! The rows of a strip that can still matter.
//!
//! Write F(i, j) for the score of the first i rows and j columns, on a scale on which a match is
//! worth 1. For the LCS that is its length. A path through (i, j) has lost at least j − F of what
//! its columns could score, and i − F of what its rows could. Once either exceeds what the band
//! allows, the cell is of no use. So the window of useful rows narrows as the sequences reveal their
//! differences, and covers about half of the band.

use crate::band::Band;
use crate::cell::Cell;
use std::ops::Range;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// S(i + 1, j) − S(i, j), at the last column j that row i has been through.
///
/// It is atomic so that strips on different threads can share one array. [`super::relay`] orders
/// their accesses.
#[derive(Debug, Default)]
pub(super) struct Carry(AtomicU8);

impl Carry {
    #[inline(always)]
    pub fn get(&self) -> u8 {
        self.0.load(Relaxed)
    }

    #[inline(always)]
    pub fn set(&self, gain: u8) {
        self.0.store(gain, Relaxed);
    }
}

/// One end of the window: a row, and the [recurrence's](crate::cell) S at that row.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Edge {
    pub row: usize,
    pub sum: usize,
}

/// The rules by which the edges move.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub band: Band,
    scale: Scale,
}

/// How F follows from S.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scale {
    /// F is S.
    Whole,
    /// F is half of S, rounded up.
    Halves,
    /// A path may start and end in any row. F is the columns less the differences: S − i.
    FreeRows,
}

impl Window {
    /// For paths that start in the top left corner.
    pub fn global<R: Cell>(band: Band) -> Self {
        Self { band, scale: if R::BITS == 1 { Scale::Whole } else { Scale::Halves } }
    }

    /// For a pattern along the columns, and any stretch of the rows.
    pub fn with_free_rows(band: Band) -> Self {
        Self { band, scale: Scale::FreeRows }
    }

    pub fn has_free_rows(self) -> bool {
        self.scale == Scale::FreeRows
    }

    /// The bottom edge at column 0. Each row above it has a carry of 1.
    pub fn start(self) -> Edge {
        let free = if self.has_free_rows() { self.band.below } else { 0 };
        Edge { row: free, sum: free }
    }

    #[inline(always)]
    fn score(self, edge: Edge) -> i64 {
        match self.scale {
            Scale::Whole => edge.sum as i64,
            Scale::Halves => edge.sum.div_ceil(2) as i64,
            Scale::FreeRows => edge.sum as i64 - edge.row as i64,
        }
    }

    #[inline(always)]
    fn has_lost_too_many_columns(self, edge: Edge, column: usize) -> bool {
        self.score(edge) + (self.band.above as i64) < column as i64
    }

    /// Moves the `top` edge down to the first row that has not lost too many columns on its way to
    /// `column`. Returns false if `carries` ends first.
    #[inline]
    pub fn descend(self, top: &mut Edge, column: usize, carries: &[Carry]) -> bool {
        while self.has_lost_too_many_columns(*top, column) {
            let Some(carry) = carries.get(top.row) else { return false };
            *top = Edge { row: top.row + 1, sum: top.sum + usize::from(carry.get()) };
        }
        true
    }

    /// Moves the `bottom` edge up to the last row that has not lost too many columns, which must
    /// exist. This is Ukkonen's cutoff, and it gains something only if the rows are free.
    #[inline]
    pub fn ascend(self, bottom: &mut Edge, column: usize, carries: &[Carry]) {
        while self.has_free_rows() && self.has_lost_too_many_columns(*bottom, column) {
            let carry = &carries[bottom.row - 1];
            *bottom = Edge { row: bottom.row - 1, sum: bottom.sum - usize::from(carry.get()) };
            carry.set(0);
        }
    }

    /// Whether a `top` edge, and so every row below it, has lost too many rows.
    #[inline]
    pub fn is_hopeless(self, top: Edge) -> bool {
        top.row as i64 > self.score(top) + self.band.below as i64
    }

    /// The bottom row of the strip of these `columns`, each of which adds at most one match.
    #[inline]
    pub fn reach(self, bottom: Edge, columns: &Range<usize>, m: usize) -> usize {
        let Band { below, above } = self.band;
        let last_useful = match self.scale {
            Scale::Whole | Scale::Halves => self.score(bottom) as usize + below,
            Scale::FreeRows => {
                bottom.sum.midpoint(below).min((bottom.sum + above).saturating_sub(columns.start))
            }
        };
        (last_useful + columns.len()).max(bottom.row).min(m)
    }
}
