//! The `lcs` command. To embed its algorithms, use `lcs-core` and `lcs-seq`.

mod analysis;
mod cli;
mod engine;
mod format;
mod model;
mod resources;

#[cfg(fuzzing)]
pub use cli::fuzz;
pub use cli::main;
