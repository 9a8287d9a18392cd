//! The LCS lengths of some rows of the matrix.

use super::Slab;
use crate::format::failure::Result;
use crate::model::labels::Labels;
use crate::resources::memory::Memory;
use std::sync::atomic::{AtomicU16, AtomicU32, Ordering::Relaxed};

/// Larger blocks are no faster, unless they spare computing a pair twice.
const ENOUGH_BYTES: usize = 256 << 20;

/// Lengths that many threads can store at once, in two bytes each where that is enough.
pub enum Cells {
    Narrow(Vec<AtomicU16>),
    Wide(Vec<AtomicU32>),
}

impl Cells {
    /// The bytes that any LCS length of this comparison fits in.
    pub fn size(labels: &Labels) -> usize {
        let (rows, columns) = labels.longest();
        if rows.min(columns) <= usize::from(u16::MAX) { 2 } else { 4 }
    }

    /// Splits `slab` into blocks that fit in `memory`, and returns room for the largest.
    pub fn plan(
        labels: &Labels,
        slab: &Slab,
        memory: Memory,
        as_large_as_fits: bool,
    ) -> Result<(Vec<Slab>, Self)> {
        let size = Self::size(labels);
        // An eighth stays free, for what the allocator holds on to.
        let bytes =
            (memory.free() / 8 * 7).min(if as_large_as_fits { usize::MAX } else { ENOUGH_BYTES });
        let blocks = slab.split(bytes / size);
        let count =
            blocks.iter().map(|block| block.rows.len() * block.columns.len()).max().unwrap_or(0);
        memory.reserve(count * size, "one row of the matrix", "")?;
        let cells = match size {
            2 => bytemuck::try_zeroed_vec(count).map(Self::Narrow),
            _ => bytemuck::try_zeroed_vec(count).map(Self::Wide),
        };
        let refused = |()| {
            crate::format::failure::failure!(
                "the system refused {} of memory; lower --max-memory",
                crate::resources::memory::show_size(count * size)
            )
        };
        Ok((blocks, cells.map_err(refused)?))
    }

    /// Stores consecutive cells.
    #[inline]
    pub fn store(&self, start: usize, lengths: impl Iterator<Item = u32>) {
        match self {
            Self::Narrow(cells) => lengths
                .zip(&cells[start..])
                .for_each(|(length, cell)| cell.store(length as u16, Relaxed)),
            Self::Wide(cells) => {
                lengths.zip(&cells[start..]).for_each(|(length, cell)| cell.store(length, Relaxed))
            }
        }
    }

    /// Stores `lines`, each of `width` lengths, as the columns of a rectangle whose top left cell
    /// is `start`, and whose rows are `stride` apart. Of row r, the first `skipped(r)` are left out.
    pub fn store_transposed(
        &self,
        start: usize,
        stride: usize,
        lines: &[u32],
        width: usize,
        skipped: impl Fn(usize) -> usize,
    ) {
        for row in 0..width {
            let skipped = skipped(row);
            if skipped * width < lines.len() {
                self.store(
                    start + row * stride + skipped,
                    lines[skipped * width..].chunks_exact(width).map(|line| line[row]),
                );
            }
        }
    }
}

/// The cells are in the order that they were computed in, and equal sequences share theirs.
pub struct Block<'a> {
    pub labels: &'a Labels,
    pub slab: &'a Slab,
    pub cells: &'a Cells,
    /// For each of the slab's rows, where its cells start.
    pub row_starts: Vec<usize>,
    /// For each of the slab's columns, its place within a row's cells.
    pub column_slots: Vec<u32>,
}

impl Block<'_> {
    /// Replaces `lengths` with those of the row's wanted columns.
    pub fn read(&self, row: usize, lengths: &mut Vec<u32>) {
        let (columns, first) = (self.slab.columns_of(row), self.slab.columns.start);
        let slots = self.column_slots[columns.start - first..columns.end - first].iter();
        let start = self.row_starts[row - self.slab.rows.start];
        lengths.clear();
        match self.cells {
            Cells::Narrow(cells) => {
                let cells = &cells[start..];
                lengths.extend(slots.map(|&slot| u32::from(cells[slot as usize].load(Relaxed))));
            }
            Cells::Wide(cells) => {
                let cells = &cells[start..];
                lengths.extend(slots.map(|&slot| cells[slot as usize].load(Relaxed)));
            }
        }
        if self.labels.is_symmetric() && columns.contains(&row) {
            lengths[row - columns.start] = self.labels.rows[row].length;
        }
    }
}
