//! Two lists of any hashable symbols.

use super::{call, objects};
use crate::metric::ForSymbols;
use crate::{Aligned, Error, Pair};
use lcs_core::Workspace;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// Lists that have no more symbols between them take a millisecond at most, and so need no thread.
const FEW: usize = 4096;

pub struct Symbols<'py> {
    py: Python<'py>,
    kernels: &'static dyn ForSymbols,
    /// The symbols of `a`.
    objects: Vec<Bound<'py, PyAny>>,
    /// The symbols of `a` and of `b` as numbers, which are equal where Python finds the symbols so.
    numbers: [Vec<usize>; 2],
}

impl<'py> Symbols<'py> {
    pub fn new(
        a: &Bound<'py, PyAny>,
        b: &Bound<'py, PyAny>,
        kernels: &'static dyn ForSymbols,
    ) -> PyResult<Self> {
        let (objects, others, known) = (listed(a, "a")?, listed(b, "b")?, PyDict::new(a.py()));
        let numbers = [numbered(&objects, "a", &known)?, numbered(&others, "b", &known)?];
        Ok(Self { py: a.py(), kernels, objects, numbers })
    }

    pub fn lengths(&self) -> [u32; 2] {
        self.numbers.each_ref().map(|numbers| numbers.len() as u32)
    }

    pub fn score(self) -> PyResult<u32> {
        let kernels = self.kernels;
        run(self.py, self.numbers, |pair, workspace| kernels.score_symbols(pair, workspace))
    }

    /// The alignment, which has no letters, and the matched symbols of `a`.
    pub fn align(self) -> PyResult<(Aligned, Vec<Bound<'py, PyAny>>)> {
        let (kernels, lengths) = (self.kernels, self.numbers.each_ref().map(Vec::len));
        let located =
            run(self.py, self.numbers, |pair, workspace| kernels.align_symbols(pair, workspace))?;
        let region = &self.objects[located.a_range.clone()];
        let matched = located.alignment.pairs().map(|(at, _)| region[at].clone()).collect();
        Ok((Aligned::new(Pair::unscored(0, 1), located, Default::default(), lengths), matched))
    }
}

fn listed<'py>(object: &Bound<'py, PyAny>, name: &str) -> PyResult<Vec<Bound<'py, PyAny>>> {
    objects::refuse_table(object, name)?;
    if objects::is_unordered(object) {
        return Err(PyTypeError::new_err(format!(
            "{name} is a set, which has no order; give a list"
        )));
    }
    let (py, record) = (object.py(), super::results::class(object.py(), "Record")?);
    let checked = |item: PyResult<Bound<'py, PyAny>>| {
        let item = py.check_signals().and(item)?;
        match item.is_exact_instance(&record) {
            true => Err(PyTypeError::new_err(format!(
                "{name} is a list of records; give one, such as {name}[0], or use lcs.matrix"
            ))),
            false => Ok(item),
        }
    };
    let items = objects::items(object)?.ok_or_else(|| objects::not_a_sequence(object, name))?;
    items.map(checked).collect()
}

fn numbered(symbols: &[Bound<PyAny>], name: &str, known: &Bound<PyDict>) -> PyResult<Vec<usize>> {
    let py = known.py();
    let number = |(index, symbol)| {
        py.check_signals()?;
        match known.get_item(symbol) {
            Ok(Some(number)) => number.extract(),
            Ok(None) => known.set_item(symbol, known.len()).map(|()| known.len() - 1),
            Err(error) if error.is_instance_of::<PyTypeError>(py) => {
                Err(PyTypeError::new_err(format!("{name}[{index}]: {}", error.value(py))))
            }
            Err(error) => Err(error),
        }
    };
    symbols.iter().enumerate().map(number).collect()
}

/// `work` gives nothing only if it is cancelled, and then Python's exception is returned.
fn run<T: Send + 'static>(
    py: Python,
    [a, b]: [Vec<usize>; 2],
    work: impl FnOnce([&[usize]; 2], &mut Workspace) -> Option<T> + Send + 'static,
) -> PyResult<T> {
    let result = match a.len() + b.len() <= FEW {
        true => work([&a, &b], &mut Workspace::new()),
        false => {
            call::run(py, move |watch| Ok(work([&a, &b], &mut Workspace::with_workers(&**watch))))?
        }
    };
    Ok(result.ok_or(Error::Cancelled)?)
}
