//! From texts and files to coded sequences, without the GIL.

use super::call::Watch;
use super::errors;
use super::keywords::Keywords;
use crate::resources::memory::Memory;
use crate::{Comparison, Error, Monitor, Settings};
use lcs_seq::{Alphabet, Reader, Sequence, Source, Warnings};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// One sequence, as it was given.
pub struct Text {
    pub id: String,
    pub letters: Vec<u8>,
    /// The alphabet of its file, for a record from `lcs.read`.
    pub alphabet: Option<Alphabet>,
}

/// A set of sequences, as it was given.
pub enum Input {
    Texts { name: &'static str, texts: Vec<Text> },
    File(PathBuf),
}

impl Input {
    /// For each sequence or file, the alphabet that it is known to have.
    fn alphabets(&self) -> Vec<Option<Alphabet>> {
        match self {
            Self::Texts { texts, .. } => texts.iter().map(|text| text.alphabet).collect(),
            Self::File(_) => vec![None],
        }
    }

    fn into_source(self, max_memory: Option<usize>, watch: &Watch) -> PyResult<Source> {
        match self {
            Self::File(path) => read_file(&path, Reader::new(), false, max_memory, watch),
            Self::Texts { name, texts } => {
                let mut source = Source::new(name);
                for Text { id, letters, .. } in texts {
                    if watch.is_cancelled() {
                        return Err(Error::Cancelled.into());
                    }
                    source.push(&id, &letters).map_err(errors::of_input)?;
                }
                Ok(source)
            }
        }
    }
}

/// A file that fails once the call is cancelled.
struct Watched<'a> {
    file: File,
    watch: &'a Watch,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.watch.is_cancelled() {
            true => Err(io::Error::other(Error::Cancelled)),
            false => self.file.read(buffer),
        }
    }
}

/// Reads as the command does, with or without its `--lines`.
pub fn read_file(
    path: &Path,
    reader: Reader,
    lines: bool,
    max_memory: Option<usize>,
    watch: &Watch,
) -> PyResult<Source> {
    let file = File::open(path).map_err(|error| errors::of_system(&error, path))?;
    let (name, reader) =
        (path.display().to_string(), reader.lenient(true).memory(Memory::new(max_memory).free()));
    let file = Watched { file, watch };
    let source = if lines { reader.read_lines(&name, file, "") } else { reader.read(&name, file) };
    let source = source.map_err(|error| errors::of_file(error, path))?;
    if source.is_empty() {
        let message = format!("{name}: the input is empty; expected FASTA or FASTQ records");
        return Err(PyValueError::new_err(message));
    }
    Ok(source)
}

/// The sequences of each source, all in one alphabet.
pub fn code(
    sources: Vec<Source>,
    alphabet: Option<Alphabet>,
    watch: &Watch,
) -> PyResult<Vec<Vec<Sequence>>> {
    let mut warnings = Warnings::default();
    let alphabet = alphabet.unwrap_or_else(|| Alphabet::detect(&sources, &mut warnings));
    let code = |source| Sequence::from_sources(vec![source], alphabet, &mut warnings);
    let sets = sources.into_iter().map(code).collect::<Result<_, _>>().map_err(errors::of_input)?;
    warnings.lines().for_each(|line| watch.warn(line));
    Ok(sets)
}

/// What the records' own alphabets settle. A few short records may not show theirs by their letters.
fn known_alphabet(inputs: &[Input]) -> PyResult<Option<Alphabet>> {
    let known: Vec<_> = inputs.iter().flat_map(Input::alphabets).collect();
    let has = |alphabet| known.contains(&alphabet);
    match (has(Some(Alphabet::Dna)), has(Some(Alphabet::Protein))) {
        (true, true) => Err(PyValueError::new_err(
            "some records were read as DNA and others as protein; if they belong together, give \
             lcs.read one `alphabet` for all",
        )),
        (false, true) => Ok(Some(Alphabet::Protein)),
        (true, false) if !has(None) => Ok(Some(Alphabet::Dna)),
        _ => Ok(None),
    }
}

/// The sequences of one input, or of two.
pub fn load(
    inputs: Vec<Input>,
    keywords: &Keywords,
    watch: &Watch,
) -> PyResult<Vec<Vec<Sequence>>> {
    let alphabet =
        keywords.alphabet.map_or_else(|| known_alphabet(&inputs), |one| Ok(Some(one)))?;
    let are_all_records = inputs.iter().flat_map(Input::alphabets).all(|one| one.is_some());
    let sources =
        inputs.into_iter().map(|one| one.into_source(keywords.settings.max_memory, watch));
    let sources = sources.collect::<PyResult<Vec<_>>>()?;
    if keywords.alphabet.is_none() && alphabet == Some(Alphabet::Protein) && !are_all_records {
        // Protein records have settled it, but DNA beside them still gets its warning.
        let mut warnings = Warnings::default();
        sources.iter().for_each(|source| source.warn_of_dna(&mut warnings));
        warnings.lines().for_each(|line| watch.warn(line));
    }
    code(sources, alphabet, watch)
}

/// Runs `work` on the comparison within one input, or between two, as a [call](super::call::run).
pub fn compare<T: Send + 'static>(
    py: Python,
    inputs: Vec<Input>,
    keywords: Keywords,
    work: impl FnOnce(&Comparison) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    with_sets(py, inputs, keywords, |sets, settings| match sets.get(1) {
        None => work(&Comparison::new(&sets[0], settings)?),
        Some(columns) => work(&Comparison::between(&sets[0], columns, settings)?),
    })
}

/// Runs `work` on the sequences of each input, as a [call](super::call::run).
pub fn with_sets<T: Send + 'static>(
    py: Python,
    inputs: Vec<Input>,
    keywords: Keywords,
    work: impl FnOnce(Vec<Vec<Sequence>>, &Settings) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    super::call::run(py, move |watch| {
        let sets = load(inputs, &keywords, watch)?;
        Ok(work(sets, &keywords.settings.monitor(Arc::<Watch>::clone(watch)))?)
    })
}
