//! The `lcs` command: flags, the terminal, signals, output files and exit codes.

mod args;
mod bar;
mod commands;
mod console;
mod extensions;
mod files;
#[cfg(fuzzing)]
pub mod fuzz;
mod input;
mod matrix_files;
mod output;
mod session;
mod unmatched;

use crate::format::failure::Failure;
use std::ffi::OsString;
use std::process::ExitCode;

/// Runs the `lcs` command that this process was started with.
pub fn main() -> ExitCode {
    run(std::env::args_os()).into()
}

/// Runs a command line, which starts with the program's name, and returns its exit status.
pub fn run(line: impl IntoIterator<Item = OsString>) -> u8 {
    output::watch_if_first_process();
    let (status, message) = match commands::run(args::parse(line)) {
        Ok(()) | Err(Failure::ClosedPipe) => return 0,
        Err(Failure::Run(message)) => (1, message),
        Err(Failure::Usage(message)) => (2, message),
    };
    console::error(&message);
    status
}
