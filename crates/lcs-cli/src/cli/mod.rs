//! The `lcs` command: flags, the terminal, signals, output files and exit codes.

pub mod args;
mod commands;
pub mod console;
pub mod files;
#[cfg(fuzzing)]
pub mod fuzz;
mod input;
pub mod output;
mod session;

use crate::format::failure::Error;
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
