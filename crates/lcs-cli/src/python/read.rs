//! `lcs.read`.

use super::keywords::{self, one_of};
use super::{call, input};
use crate::model::choices::ALPHABETS;
use lcs_seq::Reader;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::path::PathBuf;

/// The records of a FASTA or FASTQ file, plain or compressed, as a list of `Record`.
///
/// path: a str or an os.PathLike.
/// ids: "word" for the first word of each header, or "header" for all of it.
///     With per_file, "word" is the file's name, and "path" its path as given.
/// alphabet: "auto", "dna" or "protein".
/// per_file: whether to join the records into one.
/// lines: whether the file has one sequence a line. An id is then the line's number.
/// max_memory: None for 3/4 of what the process may use, or bytes, or a size such as "4G".
///
/// >>> lcs.read("data/16s.fa")[0].sequence[:12]
/// 'AGAGTTTGATCC'
#[pyfunction]
#[pyo3(signature = (path, *, ids="word", alphabet="auto", per_file=false, lines=false, max_memory=None))]
pub fn read<'py>(
    py: Python<'py>,
    path: PathBuf,
    ids: &str,
    alphabet: &str,
    per_file: bool,
    lines: bool,
    max_memory: Option<&Bound<'py, PyAny>>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let alphabet = one_of("alphabet", alphabet, ALPHABETS)?;
    let ids = one_of("ids", ids, ["word", "header", "path"].map(|name| (name, name)))?;
    let max_memory = max_memory.map_or(Ok(None), keywords::bytes)?;
    let joined_as = match (ids, per_file) {
        ("word" | "header", false) => None,
        ("word", true) => Some(lcs_seq::file_id(&path)),
        ("path", true) => Some(path.display().to_string()),
        ("path", false) => return Err(PyValueError::new_err("ids=\"path\" needs per_file=True")),
        _ => {
            return Err(PyValueError::new_err(
                "with per_file there is no header; use ids=\"path\"",
            ));
        }
    };
    let reader = Reader::new().whole_headers(ids == "header");
    let sets = call::run(py, move |watch| {
        let source = input::read_file(&path, reader, lines, max_memory, watch)?;
        let source = match joined_as {
            Some(id) => source.joined(id),
            None => source,
        };
        input::code(vec![source], alphabet, watch)
    })?;
    let class = super::results::class(py, "Record")?;
    let record = |sequence: lcs_seq::Sequence| {
        py.check_signals()?;
        let mut letters = sequence.coded().letters();
        // Reading drops a final stop, so one that is left needs another to survive being read again.
        letters.extend(letters.last().copied().filter(|&last| last == b'*'));
        class.call1((sequence.id(), String::from_utf8_lossy(&letters), sequence.alphabet().name()))
    };
    sets.into_iter().flatten().map(record).collect()
}
