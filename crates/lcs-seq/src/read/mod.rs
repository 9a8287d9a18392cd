//! The streaming pipeline from bytes to records.
//!
//! ```text
//! decompress -> decode UTF-16 -> split lines -> clean and check -> needletail -> records
//! ```
//!
//! The [`cleaner`] is the last stage that knows the user's own lines, so the checks are there. What it
//! passes on is strict FASTA or FASTQ, with one line a sequence.

mod budget;
mod cleaner;
mod codec;
mod decompress;
mod dots;
mod foreign;
mod lines;
mod list;
mod members;
mod skipped;
mod stream;
mod tidy;
mod unicode;
mod xz;

use crate::cause::{Cause, Undecodable};
use crate::error::Place;
use crate::ids::{header_id, whole_header};
use crate::record::{Pooling, Record};
use crate::residues::Unknowns;
use crate::source::Notes;
use crate::{Error, Source, annotations, residues};
use budget::Budget;
use cleaner::{Cleaner, Format};
use dots::Dots;
use list::List;
use members::Watch;
use needletail::parser::{FastaReader, FastqReader, FastxReader};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;
use stream::Stream;
use tidy::Tidy;

/// Reads FASTA and FASTQ, plain or compressed. Threads can share one.
///
/// [`load`](crate::load) is enough for one file. A `Reader` is for streams, for several inputs that
/// share an alphabet, and for a limit on memory.
///
/// ```
/// use lcs_seq::{Alphabet, Reader, Sequence, Warnings};
///
/// let reader = Reader::new().memory(1 << 30);
/// let fasta = reader.read("first", &b">a\nacgu\n"[..])?;
/// let fastq = reader.read("second", &b"@b\nACT\n+\nIII\n"[..])?;
/// let mut warnings = Warnings::default();
/// let alphabet = Alphabet::detect([&fasta, &fastq], &mut warnings);
/// let sequences = Sequence::from_sources(vec![fasta, fastq], alphabet, &mut warnings)?;
/// assert_eq!((alphabet, sequences[1].id()), (Alphabet::Dna, "b"));
/// # Ok::<(), lcs_seq::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Reader {
    budget: Budget,
    keep_text: bool,
    is_lenient: bool,
    whole_headers: bool,
    pool_copies: bool,
}

impl Reader {
    /// A reader with no limit on memory.
    pub fn new() -> Self {
        Self::default()
    }

    /// Limits the memory of everything read through this reader, buffers included.
    #[must_use]
    pub fn memory(self, bytes: usize) -> Self {
        Self { budget: Budget::new(bytes), ..self }
    }

    /// Also keeps the records as they were given, for [`Sequence::text`](crate::Sequence::text).
    #[must_use]
    pub fn keep_text(self, keep_text: bool) -> Self {
        Self { keep_text, ..self }
    }

    /// Reads, with a warning, what is odd but has a plain meaning: an empty input, BGZF without its
    /// end marker, `?` for an unknown residue, X and I for N, `!` for a frameshift, and `:` or `/`
    /// between the chains of a protein. It also warns of dots that seem to be no gaps. The `lcs`
    /// command reads so.
    ///
    /// ```
    /// use lcs_seq::Reader;
    ///
    /// assert!(Reader::new().read("odd", &b">a\nAC?T\n"[..]).is_err());
    /// assert!(Reader::new().lenient(true).read("odd", &b">a\nAC?T\n"[..]).is_ok());
    /// ```
    #[must_use]
    pub fn lenient(self, is_lenient: bool) -> Self {
        Self { is_lenient, ..self }
    }

    /// Takes each record's whole header as its id, and not only the first word.
    #[must_use]
    pub fn whole_headers(self, whole_headers: bool) -> Self {
        Self { whole_headers, ..self }
    }

    /// Of a record that repeats an earlier one's residues, keeps only the id. It is for a
    /// [`Pool`](crate::Pool).
    #[must_use]
    pub fn pool_copies(self, pool_copies: bool) -> Self {
        Self { pool_copies, ..self }
    }

    fn unknowns(&self) -> Unknowns {
        if self.is_lenient { Unknowns::Read } else { Unknowns::Refused }
    }

    /// About how many bytes the records read so far take.
    pub fn memory_used(&self) -> usize {
        self.budget.used()
    }

    /// Reads a file, a FIFO or a device.
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read), or it cannot be opened.
    pub fn open(&self, path: &Path) -> Result<Source, Error> {
        let name = path.display().to_string();
        self.read(&name, open_file(path, &name)?)
    }

    /// Reads a stream to its end. Errors and warnings call it `name`.
    ///
    /// # Errors
    ///
    /// It is unreadable, damaged or not FASTA or FASTQ, has no record, or passes a limit. A
    /// [lenient](Self::lenient) reader takes one that is empty.
    pub fn read(&self, name: &str, stream: impl Read + Send) -> Result<Source, Error> {
        self.read_stream(name, Box::new(stream), None)
    }

    /// Reads a file that has one sequence a line, as [`read_lines`](Self::read_lines) does.
    ///
    /// # Errors
    ///
    /// As there, or it cannot be opened.
    pub fn open_lines(&self, path: &Path, id_prefix: &str) -> Result<Source, Error> {
        let name = path.display().to_string();
        self.read_lines(&name, open_file(path, &name)?, id_prefix)
    }

    /// Reads a stream that has one sequence a line. An id is `id_prefix` and the line's number.
    ///
    /// A line is read as in FASTA, and may be a spreadsheet's cell. A heading above the first
    /// sequence is skipped with a warning. A stream that starts with a header is FASTA or FASTQ.
    ///
    /// ```
    /// use lcs_seq::{Alphabet, Reader, Sequence, Warnings};
    ///
    /// let source = Reader::new().read_lines("list", &b"CASSF\n\nCASRF\n"[..], "cdr3_")?;
    /// let list = Sequence::from_sources(vec![source], Alphabet::Protein, &mut Warnings::default())?;
    /// assert!(list.iter().map(Sequence::id).eq(["cdr3_1", "cdr3_3"]));
    /// # Ok::<(), lcs_seq::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read), or a line has several columns.
    pub fn read_lines(
        &self,
        name: &str,
        stream: impl Read + Send,
        id_prefix: &str,
    ) -> Result<Source, Error> {
        self.read_stream(name, Box::new(stream), Some(List::new(id_prefix)))
    }

    /// If memory runs out while a decompressor holds most of it, the error names the decompressor.
    fn read_stream(&self, name: &str, stream: Stream, list: Option<List>) -> Result<Source, Error> {
        let watch = Watch::new(&self.budget, self.is_lenient);
        self.run_pipeline(name, stream, list, &watch).map_err(|error| {
            match watch.large_window.get() {
                Some(&window) if error.is_out_of_memory() => {
                    let cause = io::Error::other(Undecodable::WindowOverBudget(window));
                    Error::new(Place::whole(name), cause.into())
                }
                _ => error,
            }
        })
    }

    fn run_pipeline(
        &self,
        name: &str,
        stream: Stream,
        list: Option<List>,
        watch: &Watch,
    ) -> Result<Source, Error> {
        let Self { ref budget, is_lenient, .. } = *self;
        let text = decompress::unwrap(stream, Some(watch)).and_then(unicode::to_utf8);
        let text = text.map_err(|error| Error::new(Place::whole(name), error.into()))?;
        let mut tidy = Tidy::new(text, Cleaner::new(name, budget, self.unknowns(), list));
        let mut source = Source::new(name);
        let format = match tidy.start() {
            Err(_) if is_lenient && tidy.was_blank() => return Ok(source),
            format => format?,
        };
        let parsed = match format {
            Format::Fasta => self.collect(&mut FastaReader::new(&mut tidy), format, &mut source),
            Format::Fastq => self.collect(&mut FastqReader::new(&mut tidy), format, &mut source),
        };
        // An error of the clean-up reaches needletail only as a failed read, so it comes first.
        let Notes { title_lines, not_dna, odd_lines, .. } = tidy.finish()?;
        parsed.map_err(|cause| Error::new(Place::whole(name), cause))?;
        let lacks_end = watch.lacks_end.load(Relaxed);
        source.notes = Notes { title_lines, not_dna, odd_lines, lacks_end, ..source.notes };
        Ok(source)
    }

    /// Reads the residues of one sequence, given without a header.
    ///
    /// # Errors
    ///
    /// `text` has a character that no sequence may have.
    pub fn typed(&self, name: &str, id: &str, text: &str) -> Result<Source, Error> {
        let mut record = format!(">{}\n", id.replace(char::is_whitespace, "_")).into_bytes();
        residues::clean_fasta(text.as_bytes(), self.unknowns(), &mut record)
            .map_err(|cause| Error::new(Place::whole(name), cause))?;
        let mut source = self.read(name, record.as_slice())?;
        if let Some((place, _)) = &mut source.notes.not_dna {
            place.line = None;
        }
        Ok(source)
    }

    fn collect(
        &self,
        parser: &mut dyn FastxReader,
        format: Format,
        source: &mut Source,
    ) -> Result<(), Cause> {
        let (mut dots, mut pooling) = (Dots::default(), self.pool_copies.then(Pooling::default));
        while let Some(record) = parser.next() {
            let record = record.map_err(io::Error::other)?;
            let header = record.id();
            let given = record.raw_seq().strip_suffix(&[cleaner::END]).unwrap_or(record.raw_seq());
            let id = if self.whole_headers { whole_header(header) } else { header_id(header) };
            let letters = residues::without_gaps(given.to_vec());
            source.census.add(&id, &letters, self.unknowns());
            let description = header.get(id.len()..).unwrap_or_default();
            source.notes.hides_annotations |= annotations::are_in_description(description);
            if self.is_lenient {
                dots.add(&id, given);
            }
            if let Some(pooling) = &mut pooling {
                self.budget.keep_copy(id.len())?;
                if pooling.is_copy(&id, &letters, &source.records) {
                    continue;
                }
            }
            let text = if self.keep_text {
                [b">", header, b"\n", given, b"\n"].concat()
            } else {
                Vec::new()
            };
            self.budget.keep(id.len() + letters.len() + text.len())?;
            source.records.push(Record { id, letters, text });
        }
        (source.notes.doubtful_dots, source.roll) =
            (dots.doubtful(format), pooling.map(|one| one.roll));
        Ok(())
    }
}

fn open_file(path: &Path, name: &str) -> Result<File, Error> {
    let file =
        if path.is_dir() { Err(Cause::Directory) } else { File::open(path).map_err(Cause::Io) };
    file.map_err(|cause| Error::new(Place::whole(name), cause))
}

/// The text of a stream: decompressed, and turned from UTF-16 into UTF-8, as its content tells.
///
/// # Errors
///
/// Its start is unreadable or damaged.
pub fn decode<'a>(stream: impl Read + Send + 'a) -> io::Result<impl Read + Send + 'a> {
    unicode::to_utf8(decompress::unwrap(Box::new(stream), None)?)
}
