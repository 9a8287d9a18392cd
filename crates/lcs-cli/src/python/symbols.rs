//! Two lists of any hashable symbols.

use super::{call, objects};
use crate::metric::Located;
use crate::{Aligned, Pair};
use lcs_core::{Alignment, Options, PreparedSymbols, Workspace};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// Lists that have no more symbols between them take a millisecond at most, and so need no thread.
const FEW: usize = 4096;

pub struct Symbols<'py> {
    py: Python<'py>,
    /// The symbols of `a`.
    objects: Vec<Bound<'py, PyAny>>,
    /// Those of `a` and of `b` as numbers, which are equal where Python finds the symbols so.
    numbers: [Vec<usize>; 2],
}

impl<'py> Symbols<'py> {
    pub fn new(a: &Bound<'py, PyAny>, b: &Bound<'py, PyAny>) -> PyResult<Self> {
        let (objects, others, known) = (listed(a, "a")?, listed(b, "b")?, PyDict::new(a.py()));
        let numbers = [numbered(&objects, "a", &known)?, numbered(&others, "b", &known)?];
        Ok(Self { py: a.py(), objects, numbers })
    }

    pub fn lengths(&self) -> [u32; 2] {
        self.numbers.each_ref().map(|numbers| numbers.len() as u32)
    }

    pub fn length(self) -> PyResult<usize> {
        run(self.py, self.numbers, |a, b, workspace| b.length(a, workspace))
    }

    /// The alignment, and the matched symbols of `a`.
    pub fn align(self) -> PyResult<(Alignment, Vec<Bound<'py, PyAny>>)> {
        let alignment = run(self.py, self.numbers, |a, b, workspace| {
            // Only a cancelled run fails, and its result is not used.
            b.align(a, workspace).unwrap_or_else(|_| lcs_core::align(b"", b""))
        })?;
        let matched = alignment.pairs().map(|(at, _)| self.objects[at].clone()).collect();
        Ok((alignment, matched))
    }
}

impl Aligned {
    /// The alignment of two whole lists of these `lengths`, whose symbols have no letters.
    pub(super) fn of_symbols(alignment: Alignment, lengths: [u32; 2]) -> Self {
        let [m, n] = lengths.map(|length| length as usize);
        Self::new(
            Pair::unscored(0, 1),
            Located::whole_lcs(alignment, m, n),
            Default::default(),
            [m, n],
        )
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

fn run<T: Send + 'static>(
    py: Python,
    [a, b]: [Vec<usize>; 2],
    work: fn(Vec<usize>, &PreparedSymbols<usize>, &mut Workspace) -> T,
) -> PyResult<T> {
    let is_few = a.len() + b.len() <= FEW;
    let work = move |workspace: &mut Workspace| {
        work(a, &PreparedSymbols::new(b, &Options::new()), workspace)
    };
    match is_few {
        true => Ok(work(&mut Workspace::new())),
        false => call::run(py, move |watch| Ok(work(&mut Workspace::with_workers(&**watch)))),
    }
}
