//! What is written or read back, one file a format. A writer is given its data, and never calls
//! the engine. It writes to any [`Sink`].

pub mod alignment;
pub mod clusters;
pub mod failure;
pub mod heatmap;
pub mod matrix;
pub mod names;
pub mod newick;
mod npy;
mod number;
mod ordered;
pub mod pairs;
pub mod saved;
pub mod shard;
pub mod source;
mod spool;
mod text;

pub use number::{MAX_DECIMALS, NumberRequest, Style, default_decimals};
pub use spool::Spool;

use crate::format::failure::Result;
use crate::model::labels::Labels;
use clap::ValueEnum;
use ordered::TASKS_AHEAD;

/// Where a writer's bytes go.
pub trait Sink: Send {
    fn write(&mut self, bytes: &[u8]) -> Result;

    /// Writes what `render` makes of each task, in order. The tasks are rendered in parallel.
    fn write_tasks<T: Sync>(
        &mut self,
        tasks: &[T],
        render: impl Fn(&T, &mut Vec<u8>) -> Result + Sync,
    ) -> Result {
        ordered::run(tasks, render, |text| self.write(text))
    }
}

/// The values that one task renders, so that its text stays in the second-level cache.
pub const VALUES_PER_TASK: usize = 24 << 10;

/// The most bytes that a value usually takes as text.
const BYTES_PER_VALUE: usize = 12;

/// An upper estimate of the text that one thread's tasks hold, and again while it is compressed.
/// A task is at least a row.
pub fn buffer_bytes(labels: &Labels) -> usize {
    let (rows, columns) = (labels.rows.len(), labels.columns().len());
    let values = rows.saturating_mul(columns).min(VALUES_PER_TASK).max(columns);
    2 * TASKS_AHEAD * values * BYTES_PER_VALUE
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Layout {
    /// Every row and every column
    Square,
    /// The lower triangle, without the diagonal
    Lower,
    /// The upper triangle as one flat list, in SciPy's order
    Condensed,
}

/// The name that a choice has on the command line.
pub fn name(choice: &impl ValueEnum) -> String {
    choice.to_possible_value().map_or(String::new(), |value| value.get_name().to_owned())
}

pub fn names<F: ValueEnum>() -> Vec<String> {
    F::value_variants().iter().map(name).collect()
}
