//! Room for the scores of a matrix, within a budget of memory.

use super::memory::{Memory, zeroed};
use crate::model::block::Block;
use crate::model::error::Result;
use crate::model::labels::Labels;
use crate::model::scores::Cells;

/// Larger blocks are no faster, unless they spare computing a pair twice.
const ENOUGH_BYTES: usize = 256 << 20;

pub enum BlockSize {
    /// No larger than it takes to run at full speed.
    Enough,
    /// As large as the memory allows.
    Largest,
}

/// Splits `whole` into blocks that fit in `memory`, and returns them with room for the largest.
pub fn allocate(
    labels: &Labels,
    whole: &Block,
    memory: Memory,
    block_size: BlockSize,
) -> Result<(Vec<Block>, Cells)> {
    let size = Cells::size(labels);
    // An eighth stays free, for what the allocator holds on to.
    let fitting = memory.free() / 8 * 7;
    let bytes = match block_size {
        BlockSize::Enough => fitting.min(ENOUGH_BYTES),
        BlockSize::Largest => fitting,
    };
    let blocks = whole.split(bytes / size);
    let count =
        blocks.iter().map(|block| block.rows.len() * block.columns.len()).max().unwrap_or(0);
    memory.reserve(count * size, "one row of the matrix")?;
    let cells = if size == 2 { Cells::Narrow(zeroed(count)?) } else { Cells::Wide(zeroed(count)?) };
    Ok((blocks, cells))
}
