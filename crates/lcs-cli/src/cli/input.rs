//! From the input options to coded sequences.

use super::files::with_listed;
use super::{args, console};
use crate::format::failure::{Failure, Result, failure, usage};
use crate::format::source::is_stdin;
use crate::resources::memory::Memory;
use lcs_seq::{Alphabet, ErrorKind, Reader, Sequence, Source, Warnings};
use rayon::prelude::*;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

/// Whether the records are also kept as they were given, to be written out again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Text {
    Kept,
    Dropped,
}

/// The sequences of a run.
pub struct Loaded {
    pub rows: Vec<Sequence>,
    pub against: Option<Vec<Sequence>>,
}

/// The inputs of a run, named but not yet read.
pub struct Inputs<'a> {
    args: &'a args::Input,
    rows: Vec<PathBuf>,
    against: &'a [PathBuf],
}

impl<'a> Inputs<'a> {
    /// Checks what can be checked of `comparison` before any sequence is read.
    pub fn new(comparison: &'a args::Comparison, against: &'a [PathBuf]) -> Result<Self> {
        comparison.settings().check()?;
        let args = &comparison.input;
        let mut rows = with_listed(&args.files, args.file_list.as_deref())?;
        if rows.is_empty() && args.seq.is_empty() {
            if std::io::stdin().is_terminal() {
                return Err(usage!(
                    "no input; name a FASTA or FASTQ file, pipe one in, or use --seq"
                ));
            }
            rows.push("-".into());
        }
        if let Some(text) =
            args.seq.iter().find(|text| text.contains('.') && Path::new(text).is_file())
        {
            console::warning(&format!(
                "--seq {text} is read as residues; to read the file of that name, leave out --seq"
            ));
        }
        let inputs = Self { args, rows, against };
        if inputs.paths().filter(|path| is_stdin(path)).count() > 1 {
            return Err(usage!("stdin ('-') can be read only once; put the other input in a file"));
        }
        Ok(inputs)
    }

    /// Every path that the run reads.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.rows.iter().chain(self.against).chain(&self.args.file_list).map(PathBuf::as_path)
    }

    /// Reads everything, a file a thread, and takes what it holds out of `memory`.
    pub fn load(&self, text: Text, memory: &mut Memory) -> Result<Loaded> {
        let reader = Reader::new().memory(memory.free()).keep_text(text == Text::Kept);
        let explain = |error: lcs_seq::Error| match error.kind() {
            ErrorKind::OutOfMemory => {
                Failure::outgrew(error, *memory).and(", or compare fewer sequences at a time")
            }
            kind => failure!("{error}{}", self.hint(kind)),
        };
        let mut rows = self.read_all(&reader, &self.rows).map_err(explain)?;
        for (text, number) in self.args.seq.iter().zip(1..) {
            rows.push(reader.typed("--seq", &format!("seq{number}"), text).map_err(explain)?);
        }
        let columns = self.read_all(&reader, self.against).map_err(explain)?;

        let mut warnings = Warnings::default();
        let alphabet = self
            .args
            .alphabet
            .unwrap_or_else(|| Alphabet::detect(rows.iter().chain(&columns), &mut warnings));
        let mut code =
            |sources| Sequence::from_sources(sources, alphabet, &mut warnings).map_err(explain);
        let rows = code(rows)?;
        let against = (!columns.is_empty()).then(|| code(columns)).transpose()?;
        warnings.lines().for_each(|line| console::warning(&line));
        *memory = memory.reserve(reader.memory_used(), "the input")?;
        Ok(Loaded { rows, against })
    }

    /// The flag or the command that would help with an error.
    fn hint(&self, kind: ErrorKind) -> &'static str {
        match kind {
            ErrorKind::Directory => "; to list them in a file, use --file-list",
            ErrorKind::NotDna => "; for protein, use --alphabet protein",
            ErrorKind::ShardPart => "; join the parts with `lcs merge`",
            ErrorKind::SavedMatrix => "; only `tree` and `heatmap` read one, with --matrix",
            ErrorKind::Io => self.hint_for_missing_file(),
            _ => "",
        }
    }

    /// What may have been meant by an input that is no file.
    fn hint_for_missing_file(&self) -> &'static str {
        let is_dna = |path: &Path| {
            path.as_os_str().as_encoded_bytes().iter().all(|byte| b"ACGTUNacgtun".contains(byte))
        };
        match self.args.files.iter().find(|path| !is_stdin(path) && !path.exists()) {
            Some(path) if is_dna(path) => "; to type a sequence, use --seq",
            Some(path)
                if path.extension().is_some_and(|end| {
                    ["csv", "tsv", "json", "npy"].iter().any(|known| end == *known)
                }) =>
            {
                "; to name the output, use -o"
            }
            _ => "",
        }
    }

    /// Of several bad files, the first is reported, whichever thread gets there first.
    fn read_all(
        &self,
        reader: &Reader,
        paths: &[PathBuf],
    ) -> std::result::Result<Vec<Source>, lcs_seq::Error> {
        let read = |path: &PathBuf| {
            let (source, name) = match is_stdin(path) {
                true => (reader.read("stdin", std::io::stdin())?, Path::new("stdin")),
                false => (reader.open(path)?, path.as_path()),
            };
            Ok(if self.args.per_file { source.joined(lcs_seq::file_id(name)) } else { source })
        };
        // One writer may fill several FIFOs in turn, and this opens them in order.
        let mut sources: Vec<_> = paths
            .iter()
            .enumerate()
            .par_bridge()
            .map(|(index, path)| (index, read(path)))
            .collect();
        sources.sort_unstable_by_key(|(index, _)| *index);
        sources.into_iter().map(|(_, source)| source).collect()
    }
}
