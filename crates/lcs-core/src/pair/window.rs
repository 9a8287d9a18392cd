//! The rows of a strip that can still matter.
//!
//! Write F(i, j) for the LCS length of the first i rows and j columns. A path through (i, j) has
//! skipped at least j − F columns and i − F rows. Once either exceeds what the band allows, the
//! cell is of no use. So the window of useful rows narrows as the sequences reveal their
//! differences, and covers about half of the band.

use crate::band::Band;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// F(i + 1, j) − F(i, j), at the last column j that row i has been through.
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
    pub fn set(&self, bit: u8) {
        self.0.store(bit, Relaxed);
    }
}

/// One end of the window: a row, and F at that row.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Edge {
    pub row: usize,
    pub length: usize,
}

impl Edge {
    /// Moves the top edge down to the first row that has not skipped too many columns on its way
    /// to `column`. Returns false if `carries` ends first.
    pub fn descend(&mut self, band: Band, column: usize, carries: &[Carry]) -> bool {
        while self.length + band.above < column {
            let Some(carry) = carries.get(self.row) else { return false };
            self.length += usize::from(carry.get());
            self.row += 1;
        }
        true
    }

    /// Whether a top edge, and so every row below it, has skipped too many rows.
    pub fn is_hopeless(self, band: Band) -> bool {
        self.row > self.length + band.below
    }

    /// The bottom row of the next strip, which is `width` wide and so adds at most that to F.
    pub fn reach(self, band: Band, width: usize, m: usize) -> usize {
        (self.length + width + band.below).max(self.row).min(m)
    }
}
