//! Which Python objects are sequences, and which are sets of them.

use super::errors::warn;
use super::input::{Input, Text};
use super::keywords::one_of;
use crate::model::choices::ALPHABETS;
use crate::resources::memory::Memory;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyFrozenSet, PyIterator, PyMapping, PySet, PyString};
use std::path::Path;

/// No system has longer paths.
const LONGEST_PATH: usize = 4096;

/// What a sequence takes beside its letters: its id in several places, and its labels.
const BYTES_PER_TEXT: usize = 400;

/// The letters of a `str` or of `bytes`, without copying them.
#[inline]
pub fn borrowed<'a>(object: &'a Bound<PyAny>) -> Option<&'a [u8]> {
    match object.cast::<PyString>() {
        Ok(text) => text.to_str().ok().map(str::as_bytes),
        Err(_) => object.cast::<PyBytes>().ok().map(|bytes| bytes.as_bytes()),
    }
}

pub fn is_path(object: &Bound<PyAny>) -> PyResult<bool> {
    object.get_type().hasattr(intern!(object.py(), "__fspath__"))
}

/// The letters of a sequence that has no id. Biopython's `Seq` gives them through `__bytes__`.
fn letters(object: &Bound<PyAny>, name: &str) -> PyResult<Option<Vec<u8>>> {
    if let Some(letters) = borrowed(object) {
        return Ok(Some(letters.to_vec()));
    }
    if let Ok(text) = object.cast::<PyString>() {
        return Ok(Some(text.to_string_lossy().into_owned().into_bytes()));
    }
    if let Ok(bytes) = object.cast::<PyByteArray>() {
        return Ok(Some(bytes.to_vec()));
    }
    let method = intern!(object.py(), "__bytes__");
    if !object.get_type().hasattr(method)? || is_path(object)? {
        return Ok(None);
    }
    let bytes = object.call_method0(method).map_err(|error| {
        match error.is_instance_of::<PyValueError>(object.py()) {
            true => PyValueError::new_err(format!("{name}: {}", error.value(object.py()))),
            false => error,
        }
    })?;
    Ok(borrowed(&bytes).map(<[u8]>::to_vec))
}

/// `object` as one sequence, if it is one. Messages call it `name`, after any id of its own.
pub fn text(object: &Bound<PyAny>, name: &str) -> PyResult<Option<Text>> {
    if borrowed(object).is_none()
        && let Some(text) = record(object, name)?
    {
        return Ok(Some(text));
    }
    let Some(letters) = letters(object, name)? else { return Ok(None) };
    warn_of_file_name(object.py(), &letters, name)?;
    Ok(Some(Text { id: name.to_owned(), letters, alphabet: None }))
}

fn record(object: &Bound<PyAny>, name: &str) -> PyResult<Option<Text>> {
    let py = object.py();
    // A record of ours has `sequence`, and one of Biopython's has `seq`.
    for attribute in [intern!(py, "sequence"), intern!(py, "seq")] {
        let Some(inner) = object.getattr_opt(attribute)? else { continue };
        let id = match object.getattr_opt(intern!(py, "id"))? {
            Some(id) => format!("{id} ({name})"),
            None => name.to_owned(),
        };
        let Some(letters) = letters(&inner, &id)? else { continue };
        let alphabet = object.getattr_opt(intern!(py, "alphabet"))?;
        let alphabet = alphabet.and_then(|one| one_of("", one.extract().ok()?, ALPHABETS).ok()?);
        return Ok(Some(Text { id, letters, alphabet }));
    }
    Ok(None)
}

/// A dot is a gap, so a name such as `a.fa` would pass for three residues.
fn warn_of_file_name(py: Python, letters: &[u8], name: &str) -> PyResult<()> {
    let has_dot = letters.len() <= LONGEST_PATH && letters.contains(&b'.');
    match has_dot.then(|| str::from_utf8(letters)) {
        Some(Ok(text)) if Path::new(text).is_file() => warn(
            py,
            &format!(
                "{name} is read as residues; for the file of that name, use lcs.read({text:?})"
            ),
        ),
        _ => Ok(()),
    }
}

pub fn not_a_sequence(object: &Bound<PyAny>, name: &str) -> PyErr {
    let kind = object.get_type().name().map(|kind| kind.to_string()).unwrap_or_default();
    let hint = match is_path(object) {
        Ok(true) => "; for a file's first record, use lcs.read(path)[0]",
        _ => "",
    };
    PyTypeError::new_err(format!(
        "{name}: expected a str, bytes, a record or Biopython's Seq, not {kind}{hint}"
    ))
}

/// Refuses a dict or a data frame, where a loop would give the keys and not the values.
pub fn refuse_table(object: &Bound<PyAny>, name: &str) -> PyResult<()> {
    // Unlike a cast, this passes on an exception, which may be a Ctrl-C.
    if object.is_instance(&object.py().get_type::<PyMapping>())? {
        return Err(PyTypeError::new_err(format!("{name} is a mapping; give its .values()")));
    }
    if object.get_type().hasattr(intern!(object.py(), "columns"))? {
        return Err(PyTypeError::new_err(format!("{name} is a table; give one of its columns")));
    }
    Ok(())
}

pub fn is_unordered(object: &Bound<PyAny>) -> bool {
    object.is_instance_of::<PySet>() || object.is_instance_of::<PyFrozenSet>()
}

/// Its items, or `None` if it is not iterable.
pub fn items<'py>(object: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyIterator>>> {
    match object.try_iter() {
        Err(error) if error.is_instance_of::<PyTypeError>(object.py()) => Ok(None),
        items => items.map(Some),
    }
}

/// The argument `name`: a file, or any iterable of sequences, whose copies come out of `memory`.
pub fn set(object: &Bound<PyAny>, name: &'static str, memory: &mut Memory) -> PyResult<Input> {
    let (py, kind) = (object.py(), object.get_type());
    if is_path(object)? {
        return Ok(Input::File(object.extract()?));
    }
    refuse_table(object, name)?;
    // The labels of a pandas series pass for attributes, such as those of a record.
    let is_single = borrowed(object).is_some()
        || (!kind.hasattr("__array__")? && text(object, name)?.is_some());
    let is_open_file = kind.hasattr("readline")?;
    let Some(items) = items(object)?.filter(|_| !is_single && !is_open_file) else {
        let others =
            if name == "against" { "; give options by name, such as measure=" } else { "" };
        return Err(PyTypeError::new_err(format!(
            "{name} is a single {}; give a list of sequences, or a file as pathlib.Path(...){others}",
            kind.name()?
        )));
    };
    if is_unordered(object) {
        warn(py, &format!("{name} is a set, whose order can change from run to run; give a list"))?;
    }
    let mut texts = Vec::new();
    for item in items {
        py.check_signals()?;
        let (item, name) = (item?, format!("{name}[{}]", texts.len()));
        let text = text(&item, &name)?.ok_or_else(|| not_a_sequence(&item, &name))?;
        *memory = memory.reserve(text.letters.len() + BYTES_PER_TEXT, "a copy of the input")?;
        texts.push(text);
    }
    if texts.is_empty() {
        return Err(PyValueError::new_err(format!("{name} is empty; give at least one sequence")));
    }
    Ok(Input::Texts { name, texts })
}
