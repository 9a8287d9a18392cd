//! The streaming pipeline from bytes to records.
//!
//! ```text
//! decompress -> decode UTF-16 -> split lines -> tidy and check -> needletail -> records
//! ```
//!
//! [`tidy`] is the last stage that knows the user's own lines, so the checks are there. What it
//! passes on is strict FASTA or FASTQ, with one line a sequence.

mod budget;
mod decompress;
mod foreign;
mod lines;
mod tidy;
mod unicode;

use crate::cause::Cause;
use crate::census::Census;
use crate::error::Place;
use crate::ids::header_id;
use crate::source::Record;
use crate::{Error, Source, residues};
use budget::Budget;
use needletail::parser::{FastaReader, FastqReader, FastxReader};
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use tidy::{Format, Tidy};

type Stream<'a> = Box<dyn Read + Send + 'a>;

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
        let file =
            if path.is_dir() { Err(Cause::Directory) } else { File::open(path).map_err(Cause::Io) };
        self.read(&name, file.map_err(|cause| Error::new(Place::whole(&name), cause))?)
    }

    /// Reads a stream to its end. Errors and warnings call it `name`.
    ///
    /// # Errors
    ///
    /// It is unreadable, damaged or not FASTA or FASTQ, has no record, or passes a limit.
    pub fn read(&self, name: &str, stream: impl Read + Send) -> Result<Source, Error> {
        let text = decode(stream).map_err(|error| Error::new(Place::whole(name), error.into()))?;
        let mut tidy = Tidy::new(name, Box::new(text), &self.budget);
        let (mut records, mut census) = (Vec::new(), Census::default());
        let parsed = {
            let mut parser: Box<dyn FastxReader> = match tidy.start()? {
                Format::Fasta => Box::new(FastaReader::new(&mut tidy)),
                Format::Fastq => Box::new(FastqReader::new(&mut tidy)),
            };
            self.collect(parser.as_mut(), |record| {
                census.add(&record.id, &record.letters);
                records.push(record);
            })
        };
        // An error of the clean-up reaches needletail only as a failed read, so it comes first.
        let notes = tidy.finish()?;
        parsed.map_err(|cause| Error::new(Place::whole(name), cause))?;
        Ok(Source { name: name.to_owned(), records, census, notes, joined_as: None })
    }

    /// Reads the residues of one sequence, given without a header.
    ///
    /// # Errors
    ///
    /// `text` has a character that no sequence may have.
    pub fn typed(&self, name: &str, id: &str, text: &str) -> Result<Source, Error> {
        let mut record = format!(">{}\n", id.replace(char::is_whitespace, "_")).into_bytes();
        residues::clean_fasta(text.as_bytes(), &mut record)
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
        mut take: impl FnMut(Record),
    ) -> Result<(), Cause> {
        while let Some(record) = parser.next() {
            let record = record.map_err(io::Error::other)?;
            let given = record.raw_seq().strip_suffix(&[tidy::END]).unwrap_or(record.raw_seq());
            let text = if self.keep_text {
                [b">", record.id(), b"\n", given, b"\n"].concat()
            } else {
                Vec::new()
            };
            let record = Record {
                id: header_id(record.id()),
                letters: residues::without_gaps(given.to_vec()),
                text,
            };
            self.budget.keep(record.id.len() + record.letters.len() + record.text.len())?;
            take(record);
        }
        Ok(())
    }
}

/// The text of a stream: decompressed, and turned from UTF-16 into UTF-8, as its content tells.
///
/// # Errors
///
/// Its start is unreadable or damaged.
pub fn decode<'a>(stream: impl Read + Send + 'a) -> io::Result<impl Read + Send + 'a> {
    unicode::to_utf8(decompress::unwrap(Box::new(stream))?)
}

/// The first `count` bytes of a stream, or all of a shorter one, and the whole stream again.
fn peek(mut stream: Stream<'_>, count: usize) -> io::Result<(Vec<u8>, Stream<'_>)> {
    let mut start = Vec::new();
    stream.by_ref().take(count as u64).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(stream))))
}
