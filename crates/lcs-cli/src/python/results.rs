//! The way to the classes that are written in Python.

use pyo3::prelude::*;

/// A class of the package's `_results.py`.
pub fn class<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("lcs._results")?.getattr(name)
}
