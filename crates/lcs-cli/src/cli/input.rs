//! From the input options to coded sequences.

use crate::cli::args::{self, Strand};
use crate::cli::console::{self, counted};
use crate::cli::files::{is_stdin, with_listed};
use crate::format::failure::{Result, failure, usage};
use crate::model::dataset::Dataset;
use crate::model::labels::{Item, Labels, Settings};
use crate::resources::memory::Memory;
use lcs_core::Measure;
use lcs_seq::{Alphabet, Ambiguity, Kmers, Reader, Sequence, Source, Warnings};
use rayon::prelude::*;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

/// The inputs of a run, named but not yet read.
pub struct Inputs<'a> {
    args: &'a args::Input,
    rows: Vec<PathBuf>,
    against: &'a [PathBuf],
}

impl<'a> Inputs<'a> {
    pub fn new(args: &'a args::Input, against: &'a [PathBuf]) -> Result<Self> {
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
    pub fn load(&self, measure: Measure, keep_text: bool, memory: &mut Memory) -> Result<Dataset> {
        let reader = Reader::new().memory(memory.free()).keep_text(keep_text);
        let explain = |error: lcs_seq::Error| match error.is_out_of_memory() {
            true => memory.exceeded(error, ", or compare fewer sequences at a time"),
            false => failure!("{error}{}", self.hint()),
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
        let kmers = self.check_options(alphabet)?;
        let mut sequences =
            Sequence::from_sources(rows, alphabet, &mut warnings).map_err(explain)?;
        let row_count = sequences.len();
        sequences
            .extend(Sequence::from_sources(columns, alphabet, &mut warnings).map_err(explain)?);
        warnings.lines().for_each(|line| console::warning(&line));
        if sequences.len() > i32::MAX as usize {
            return Err(failure!(
                "the input has more than the limit of {} items; split it",
                i32::MAX
            ));
        }
        *memory = memory.reserve(reader.memory_used(), "the input", "")?;

        let ambiguity = if kmers.is_some() { Ambiguity::Literal } else { self.args.ambiguity };
        let mut rows = items(&sequences, kmers);
        let against = (!self.against.is_empty()).then(|| rows.split_off(row_count));
        let options = Settings {
            alphabet: alphabet.name().into(),
            ambiguity: ambiguity.name().into(),
            strand: if self.args.strand == Strand::Both { "both" } else { "forward" }.into(),
            kmer: self.args.kmer,
        };
        Ok(Dataset {
            labels: Labels { measure, options, rows, against },
            sequences,
            alphabet,
            ambiguity,
            kmers,
        })
    }

    /// What may have been meant by an input that is no file.
    fn hint(&self) -> &'static str {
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

    /// Checks the options that depend on the alphabet.
    fn check_options(&self, alphabet: Alphabet) -> Result<Option<Kmers>> {
        let hint = if self.args.alphabet.is_none() {
            " (if the input is DNA, add --alphabet dna)"
        } else {
            ""
        };
        if self.args.strand == Strand::Both && alphabet != Alphabet::Dna {
            return Err(usage!(
                "--strand both is for DNA, and the input is protein; leave it out{hint}"
            ));
        }
        let Some(k) = self.args.kmer else { return Ok(None) };
        if self.args.ambiguity != Ambiguity::Literal {
            console::warning("--ambiguity has no effect with --kmer: k-mers match literally");
        }
        let too_long = || {
            usage!(
                "--kmer {k} is too long for {}; use {} or less{hint}",
                alphabet.name(),
                Kmers::max_k(alphabet)
            )
        };
        Kmers::new(alphabet, k).map(Some).ok_or_else(too_long)
    }
}

fn items(sequences: &[Sequence], kmers: Option<Kmers>) -> Vec<Item> {
    let length = |sequence: &Sequence| {
        kmers.map_or(sequence.codes().len(), |kmers| kmers.count(sequence.codes().len()))
    };
    let mut short =
        sequences.iter().filter(|sequence| length(sequence) == 0 && !sequence.codes().is_empty());
    if let Some(first) = short.next() {
        let count = counted(1 + short.count(), "sequence");
        console::warning(&format!(
            "{count} shorter than --kmer, and so empty (first: '{}')",
            first.id()
        ));
    }
    sequences
        .iter()
        .map(|sequence| Item { id: sequence.id().to_owned(), length: length(sequence) as u32 })
        .collect()
}
