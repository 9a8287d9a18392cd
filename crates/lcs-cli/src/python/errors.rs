//! Errors as Python's exceptions, and warnings as its warnings.

use crate::Error;
use lcs_seq::ErrorKind;
use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use std::error::Error as _;
use std::io;
use std::path::Path;

/// Python's [`Spelling`](crate::model::words::Spelling) of a setting.
pub fn as_keyword(setting: &str, value: &str) -> String {
    match value {
        "" => format!("`{setting}`"),
        _ if value.parse::<f64>().is_ok() => format!("{setting}={value}"),
        _ => format!("{setting}={value:?}"),
    }
}

/// The warning points to the line that called `lcs`.
pub fn warn(py: Python, message: &str) -> PyResult<()> {
    let category = super::results::class(py, "LcsWarning")?;
    py.import("warnings")?.call_method1("warn", (message, category)).map(drop)
}

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        let message = error.explain(as_keyword);
        match error {
            Error::OutOfMemory { .. }
            | Error::TooManyLinks { .. }
            | Error::MemoryRefused { .. } => PyMemoryError::new_err(message),
            Error::ThreadsRefused { .. } => PyRuntimeError::new_err(message),
            _ => PyValueError::new_err(message),
        }
    }
}

pub fn of_input(error: lcs_seq::Error) -> PyErr {
    match error.kind() {
        ErrorKind::OutOfMemory => PyMemoryError::new_err(format!("{error}; raise `max_memory`")),
        ErrorKind::MemoryRefused => PyMemoryError::new_err(error.to_string()),
        ErrorKind::NotDna => {
            PyValueError::new_err(format!("{error}; for protein, use alphabet=\"protein\""))
        }
        _ if error.lacks_header() => PyValueError::new_err(format!(
            "{error}; if it has one sequence a line, use lcs.read(path, lines=True)"
        )),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// As [`of_input`], but a failed read of `path` is an `OSError`.
pub fn of_file(error: lcs_seq::Error, path: &Path) -> PyErr {
    match error.source().and_then(|source| source.downcast_ref()) {
        Some(cause) if error.kind() == ErrorKind::Io => of_system(cause, path),
        _ => of_input(error),
    }
}

/// From the number, Python picks the subclass, such as `FileNotFoundError`. On Windows the
/// number is a Win32 code, which Python takes as a fourth argument and turns into an errno.
pub fn of_system(error: &io::Error, path: &Path) -> PyErr {
    let text = error.to_string();
    let cause = text.split(" (os error").next().unwrap_or_default().to_owned();
    let (number, path) = (error.raw_os_error(), path.as_os_str().to_owned());
    if cfg!(windows) && number.is_some() {
        return PyOSError::new_err((number, cause, path, number));
    }
    PyOSError::new_err((number, cause, path))
}
