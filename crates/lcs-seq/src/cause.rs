//! Each thing that can be wrong with an input, and its message.
//!
//! A message knows nothing of the program that shows it. Where the remedy is that program's, the
//! message gives only the cause, and has an [`ErrorKind`](crate::ErrorKind) of its own to hang the advice on.

use std::{fmt, io};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("this is a directory, not a file")]
    Directory,
    #[error("the input is empty; expected FASTA or FASTQ records")]
    Empty,
    #[error("no records found; a FASTA record starts with '>' and a FASTQ record with '@'")]
    NoRecords,
    #[error("no sequences found; its lines are all titles or comments")]
    NoSequences,
    #[error("the line has several columns, and a list has one; keep only the column of sequences")]
    SeveralColumns,
    #[error("a FASTA header in a list of sequences; pass the two formats as separate files")]
    HeaderInList,
    #[error("this is {0}, not FASTA or FASTQ; {1}")]
    Foreign(&'static str, &'static str),
    #[error("this is a part of a result computed in shards, not FASTA or FASTQ")]
    ShardPart,
    #[error("this is JSON, not FASTA or FASTQ")]
    SavedMatrix,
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
    #[error("'{0}' is not a DNA code (an unknown base is N)")]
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

/// Why bytes could not be turned into text. It passes through the streams inside an [`io::Error`].
#[derive(Debug, thiserror::Error)]
pub(crate) enum Undecodable {
    #[error("the {format} data is truncated; copy or download the file again")]
    Truncated { format: &'static str, source: io::Error },
    #[error(
        "the {format} data is damaged or truncated ({source}); copy or download the file again"
    )]
    Damaged { format: &'static str, source: io::Error },
    #[error(
        "the {format} data is followed by bytes that are not {format} (trailing garbage); the file \
         is damaged, or something was appended to it"
    )]
    TrailingGarbage { format: &'static str },
    #[error("its {0} does not fit in memory (decompress it first)")]
    WindowOverBudget(Window),
    #[error(
        "the system refuses the memory for its {0}; decompress it first, or raise the limit on \
         this process, such as `ulimit -v`"
    )]
    WindowRefused(Window),
    #[error("too many layers of compression; decompress it first")]
    TooManyLayers,
    #[error("this is UTF-32 text; save it as UTF-8")]
    Utf32,
}

/// The recent output that a decompressor keeps in memory. The compressor chose its size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    /// What its format calls it, such as "xz dictionary".
    pub name: &'static str,
    pub bytes: usize,
}

impl fmt::Display for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of {} MiB", self.name, self.bytes.div_ceil(1 << 20))
    }
}

/// The character at the start of `text`, as a message shows it.
pub(crate) fn describe(text: &[u8]) -> String {
    match text.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
        Some(character) if character.is_ascii() => format!("{character:?}"),
        Some(character) => format!("{character:?} (U+{:04X})", u32::from(character)),
        None => format!("0x{:02X}", text.first().copied().unwrap_or(0)),
    }
}
