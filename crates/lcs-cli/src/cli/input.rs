//! From the input options to coded sequences.

use super::args::{self, Ids};
use super::console;
use super::files::with_listed;
use super::output::Identity;
use crate::format::failure::{Failure, Result, failure, usage};
use crate::format::source::is_stdin;
use crate::resources::memory::Memory;
use lcs_seq::{Alphabet, Copies, ErrorKind, Pool, Reader, Sequence, Source, WarningKind, Warnings};
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

/// Whether the records are also kept as they were given, to be written out again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Text {
    Kept,
    /// As `Kept`, but where equal records are pooled, only the first of them.
    KeptOfDistinct,
    /// Not of the `--against` files.
    KeptOfInputs,
    Dropped,
}

/// The sequences of a run.
pub struct Loaded {
    pub rows: Vec<Sequence>,
    pub against: Option<Vec<Sequence>>,
    /// If equal records are pooled, those of each row.
    pub copies: Option<Copies>,
}

/// The inputs of a run, named but not yet read.
pub struct Inputs<'a> {
    args: &'a args::Input,
    rows: Vec<PathBuf>,
    against: &'a [PathBuf],
    /// Whether equal records become one item.
    is_pooled: bool,
    /// Whether the sizes in the ids matter.
    pub reads_sizes: bool,
}

impl<'a> Inputs<'a> {
    /// Checks what can be checked of `comparison` before any sequence is read.
    pub fn new(comparison: &'a args::Comparison, against: &'a [PathBuf]) -> Result<Self> {
        comparison.settings().check()?;
        let args = &comparison.input;
        match (args.ids, args.per_file) {
            (Ids::Path, false) => {
                return Err(usage!(
                    "--ids path names the items of --per-file; leave it out, or add that"
                ));
            }
            (Ids::Header, true) => {
                return Err(usage!("with --per-file an item has no header; use --ids path"));
            }
            _ => {}
        }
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
        let inputs = Self { args, rows, against, is_pooled: false, reads_sizes: false };
        if inputs.paths().filter(|path| is_stdin(path)).count() > 1 {
            return Err(usage!("stdin ('-') can be read only once; put the other input in a file"));
        }
        Ok(inputs)
    }

    /// Makes equal records one item, for a run that counts them.
    pub fn pooled(self) -> Result<Self> {
        if self.args.per_file {
            return Err(usage!("sizes count records, and --per-file joins them; leave one out"));
        }
        let mut seen = HashSet::new();
        let mut is_repeated =
            |path: &&PathBuf| Identity::of(path).is_some_and(|one| !seen.insert(one));
        match self.rows.iter().find(|path| is_repeated(path)) {
            Some(path) => Err(usage!(
                "{} is given twice, and would count twice; name it once",
                path.display()
            )),
            None => Ok(Self { is_pooled: true, reads_sizes: true, ..self }),
        }
    }

    /// The sample that each source of the rows stands for.
    pub fn samples(&self) -> Vec<String> {
        let typed = self.args.seq.iter().map(|_| "typed".to_owned());
        self.distinct_names(&self.rows).into_iter().chain(typed).collect()
    }

    /// Each file's name, or if another of these files has that too, its path.
    fn distinct_names(&self, paths: &[PathBuf]) -> Vec<String> {
        let mut counts = HashMap::new();
        paths.iter().for_each(|path| *counts.entry(self.file_id(path)).or_insert(0) += 1);
        let name = |path: &PathBuf| match self.file_id(path) {
            id if counts[&id] == 1 => id,
            _ => path_id(path),
        };
        paths.iter().map(name).collect()
    }

    /// Under `--lines`, what comes before the line's number in the ids of each file.
    fn id_prefixes(&self, paths: &[PathBuf]) -> Option<Vec<String>> {
        let has_several_files = self.rows.len() + self.against.len() > 1;
        let prefix = |name: String| if has_several_files { name + "_" } else { String::new() };
        self.args.lines.then(|| self.distinct_names(paths).into_iter().map(prefix).collect())
    }

    fn file_id(&self, path: &Path) -> String {
        match self.args.ids {
            _ if is_stdin(path) => "stdin".to_owned(),
            Ids::Path => path_id(path),
            Ids::Word | Ids::Header => lcs_seq::file_id(path),
        }
    }

    /// What to add to the warning that ids are repeated, if they are those of files.
    fn hint_for_repeated_ids(&self) -> Option<String> {
        let clash = |paths: &[PathBuf]| {
            let mut first = HashMap::new();
            paths.iter().find_map(|path| {
                let (earlier, later) =
                    (first.insert(self.file_id(path), path)?.display(), path.display());
                Some(format!("; {earlier} and {later} have one name, so use --ids path"))
            })
        };
        let names_files = self.args.per_file && self.args.ids == Ids::Word;
        names_files.then(|| clash(&self.rows).or_else(|| clash(self.against)))?
    }

    /// Every path that the run reads.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.rows.iter().chain(self.against).chain(&self.args.file_list).map(PathBuf::as_path)
    }

    /// Reads everything, a file a thread, and takes what it holds out of `memory`.
    pub fn load(&self, text: Text, memory: &mut Memory) -> Result<Loaded> {
        let reader = Reader::new()
            .memory(memory.free())
            .keep_text(text != Text::Dropped)
            .lenient(true)
            .whole_headers(self.args.ids == Ids::Header)
            .pool_copies(self.is_pooled && matches!(text, Text::KeptOfDistinct | Text::Dropped));
        let explain = |error: lcs_seq::Error| match error.kind() {
            ErrorKind::OutOfMemory => {
                Failure::outgrew(error, *memory).and(", or compare fewer sequences at a time")
            }
            _ if error.lacks_header() => {
                failure!("{error}; if it has one sequence a line, use --lines")
            }
            kind => failure!("{error}{}", self.hint(kind)),
        };
        let mut rows = self.read_all(&reader, &self.rows).map_err(explain)?;
        for (text, number) in self.args.seq.iter().zip(1..) {
            rows.push(reader.typed("--seq", &format!("seq{number}"), text).map_err(explain)?);
        }
        let reader =
            reader.keep_text(matches!(text, Text::Kept | Text::KeptOfDistinct)).pool_copies(false);
        let columns = self.read_all(&reader, self.against).map_err(explain)?;
        for (sources, paths) in [(&rows, &self.rows[..]), (&columns, self.against)] {
            if let Some(first) = paths.first().filter(|_| sources.iter().all(Source::is_empty)) {
                let name = if is_stdin(first) { Path::new("stdin") } else { first }.display();
                let others = if paths.len() > 1 { ", and so are the others" } else { "" };
                let hint = if is_stdin(first) { ", or a file's name as an argument" } else { "" };
                return Err(failure!(
                    "{name}: the input is empty{others}; expected FASTA or FASTQ records{hint}"
                ));
            }
        }
        if self.reads_sizes && rows.iter().any(Source::hides_annotations) {
            console::warning(
                "some headers have a size or a sample after a space, where it is not read; if it is \
                 written ;size=N or ;sample=X, use --ids header",
            );
        }

        let mut warnings = Warnings::default();
        let alphabet = self
            .args
            .alphabet
            .unwrap_or_else(|| Alphabet::detect(rows.iter().chain(&columns), &mut warnings));
        let (rows, copies) = match self.is_pooled {
            true => Pool::from_sources(rows, alphabet, &mut warnings)
                .map(|pool| (pool.sequences, Some(pool.copies))),
            false => Sequence::from_sources(rows, alphabet, &mut warnings).map(|rows| (rows, None)),
        }
        .map_err(explain)?;
        let against =
            (!columns.is_empty()).then(|| Sequence::from_sources(columns, alphabet, &mut warnings));
        let against = against.transpose().map_err(explain)?;
        for warning in warnings.iter() {
            let hint =
                (warning.kind() == WarningKind::RepeatedId).then(|| self.hint_for_repeated_ids());
            console::warning(&format!("{warning}{}", hint.flatten().unwrap_or_default()));
        }
        *memory = memory.reserve(reader.memory_used(), "the input")?;
        Ok(Loaded { rows, against, copies })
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
            Some(path) if path.extension().is_none() && *path != self.args.files[0] => {
                "; if it was meant as the output, use -o"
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
        let id_prefixes = self.id_prefixes(paths);
        let read = |index: usize, path: &PathBuf| {
            let source = match (is_stdin(path), id_prefixes.as_ref().map(|all| &all[index])) {
                (true, None) => reader.read("stdin", std::io::stdin())?,
                (true, Some(prefix)) => reader.read_lines("stdin", std::io::stdin(), prefix)?,
                (false, None) => reader.open(path)?,
                (false, Some(prefix)) => reader.open_lines(path, prefix)?,
            };
            Ok(if self.args.per_file { source.joined(self.file_id(path)) } else { source })
        };
        // One writer may fill several FIFOs in turn, and this opens them in order.
        let mut sources: Vec<_> = paths
            .iter()
            .enumerate()
            .par_bridge()
            .map(|(index, path)| (index, read(index, path)))
            .collect();
        sources.sort_unstable_by_key(|(index, _)| *index);
        sources.into_iter().map(|(_, source)| source).collect()
    }
}

/// A path as it was given. A tab or a line break in it would tear a row of output apart.
fn path_id(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "_")
}
