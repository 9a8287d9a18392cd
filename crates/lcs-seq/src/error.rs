//! What is wrong with an input, and where.

use std::{fmt, io};

/// An input that cannot be read. It displays as one line: the place, the cause and any plain fix.
#[derive(Debug)]
pub struct Error(Box<(Place, Cause)>);

impl Error {
    pub(crate) fn new(place: Place, cause: Cause) -> Self {
        Self(Box::new((place, cause)))
    }

    /// The line of the input, from 1, where the cause has one.
    pub fn line(&self) -> Option<u64> {
        self.0.0.line
    }

    /// Whether the input outgrew [`Reader::memory`](crate::Reader::memory).
    pub fn is_out_of_memory(&self) -> bool {
        matches!(self.0.1, Cause::OutOfMemory)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Place { input, line, record }, cause) = &*self.0;
        write!(f, "{input}")?;
        if let Some(line) = line {
            write!(f, ", line {line}")?;
        }
        if let Some(record) = record {
            write!(f, ", record '{}'", record.escape_debug())?;
        }
        write!(f, ": {cause}")
    }
}

impl std::error::Error for Error {}

#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub input: String,
    pub line: Option<u64>,
    pub record: Option<String>,
}

impl Place {
    pub fn whole(input: &str) -> Self {
        Self { input: input.to_owned(), line: None, record: None }
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("this is a directory; name the files in it, or list them with --file-list")]
    Directory,
    #[error("the input is empty; expected FASTA or FASTQ records")]
    Empty,
    #[error("no records found; a FASTA record starts with '>' and a FASTQ record with '@'")]
    NoRecords,
    #[error("this is {0}, not FASTA or FASTQ; {1}")]
    Foreign(&'static str, &'static str),
    #[error("binary data where text should be; the file is damaged, or is not FASTA or FASTQ")]
    Binary,
    #[error("a sequence comes before any header; put a line such as '>name' above it")]
    Headless,
    #[error("a '>' in the middle of a line; were files joined without a final newline?")]
    GluedHeader,
    #[error("a {found} header in a {expected} file; pass the two formats as separate files")]
    MixedFormats { found: &'static str, expected: &'static str },
    #[error("unexpected character {what} in column {column} of a sequence")]
    Character { what: String, column: usize },
    #[error(
        "'{0}' is not a DNA code; correct it (N is an unknown base), or use --alphabet protein"
    )]
    NotDna(char),
    #[error("expected a FASTQ header, which starts with '@'")]
    NoFastqHeader,
    #[error("a new FASTQ header where this record's '+' line should be")]
    NoSeparator,
    #[error("the '+' line names another record")]
    WrongSeparator,
    #[error("unexpected character {what} in column {column} of the qualities")]
    Quality { what: String, column: usize },
    #[error("the qualities do not match the sequence's {0} bases in number")]
    QualityCount(usize),
    #[error("the file is truncated: it ends in the middle of a FASTQ record")]
    TruncatedFastq,
    #[error("a header is longer than the limit of 16 MiB; are the line breaks missing?")]
    LongHeader,
    #[error("a sequence is longer than the limit of {} residues; split it", lcs_core::MAX_LENGTH)]
    LongSequence,
    #[error("more than 64 MiB of text with no sequence in it; this is not FASTA or FASTQ")]
    NoProgress,
    #[error("the input does not fit in the memory allowed")]
    OutOfMemory,
}

/// The character at the start of `text`, as a message shows it.
pub(crate) fn describe(text: &[u8]) -> String {
    match text.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
        Some(character) if character.is_ascii() => format!("{character:?}"),
        Some(character) => format!("{character:?} (U+{:04X})", u32::from(character)),
        None => format!("0x{:02X}", text.first().copied().unwrap_or(0)),
    }
}
