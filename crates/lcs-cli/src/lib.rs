//! The `lcs` command. To embed its algorithms, use `lcs-core` and `lcs-seq`.
//!
//! Data moves one way: arguments, sequences, tiles of LCS lengths, a measure, a writer.
//! `docs/architecture.md` has the map.

mod args;
mod cluster;
mod commands;
mod console;
mod dataset;
mod dendrogram;
mod distances;
mod engine;
mod error;
mod files;
mod format;
#[cfg(fuzzing)]
pub mod fuzz;
mod heatmap;
mod input;
mod labels;
mod memory;
mod output;
mod progress;
mod saved;
mod session;
mod shard;

use error::Error;
use std::process::ExitCode;

/// Runs the command that this process was started with.
pub fn main() -> ExitCode {
    let (status, message) = match commands::run(args::parse()) {
        Ok(()) | Err(Error::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Error::Failure(message)) => (1, message),
        Err(Error::Usage(message)) => (2, message),
    };
    console::error(&message);
    ExitCode::from(status)
}
