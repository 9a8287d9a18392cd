//! The extension module of the Python package. Like `cli/`, it only turns arguments into the
//! library's terms, and results and errors back. Its doc comments are Python's docstrings.
//!
//! The classes of the results, and the type stubs, are in `python/lcs/` beside `src/`.

#![allow(rustdoc::broken_intra_doc_links, reason = "the docstrings show Python's lists")]

mod call;
mod direct;
mod errors;
mod input;
mod keywords;
mod objects;
mod pair;
mod plain;
mod read;
mod results;
mod sets;
mod symbols;

use pyo3::prelude::*;
use std::ffi::OsString;

/// The compiled part of `lcs`. Use it through that package.
#[pymodule(name = "_lcs")]
mod extension {
    #[pymodule_export]
    use crate::python::{
        pair::{align, edits, length, similarity},
        read::read,
        run_command,
        sets::{cluster, matrix, pairs},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

/// Runs a command line, which starts with the program's name, and returns its exit status.
/// It takes over the process's signals, and may end the process.
#[pyfunction]
fn run_command(py: Python, line: Vec<OsString>) -> u8 {
    py.detach(|| crate::cli::run(line))
}
