//! What is wrong with an input, and where.

use crate::cause::{Cause, Undecodable};
use std::fmt;

/// An input that cannot be read. It displays as one line: the place, the cause and any plain fix.
///
/// Where a read failed, its [`source`](std::error::Error::source) is the [`std::io::Error`]. If that
/// came from a decompressor, the chain of sources goes on to the decompressor's own.
///
/// ```
/// use lcs_seq::{ErrorKind, Reader};
/// use std::{error::Error, io};
///
/// let error = Reader::new().open("no/such.fa".as_ref()).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Io);
/// let source = error.source().and_then(|source| source.downcast_ref::<io::Error>());
/// assert_eq!(source.map(io::Error::kind), Some(io::ErrorKind::NotFound));
/// ```
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    place: Place,
    cause: Cause,
}

/// The cause of an [`Error`], for a program that handles it or adds advice of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input could not be opened or read.
    Io,
    /// The path is a directory.
    Directory,
    /// The input could not be decompressed, or is in an encoding that is not read.
    Undecodable,
    /// The input holds no record.
    NoRecords,
    /// The input is in another known format, such as GenBank or HTML.
    OtherFormat,
    /// The input is one part of a result that was computed in shards.
    ShardPart,
    /// The input is a result saved as JSON.
    SavedMatrix,
    /// The input breaks the rules of FASTA or FASTQ, or has a character that no sequence may have.
    Malformed,
    /// A sequence read as DNA has a letter that only proteins have.
    NotDna,
    /// A header or a sequence is longer than its limit.
    TooLong,
    /// The input outgrew [`Reader::memory`](crate::Reader::memory).
    OutOfMemory,
    /// The system refused memory that decompression needs. A higher
    /// [`Reader::memory`](crate::Reader::memory) does not help.
    MemoryRefused,
}

impl Error {
    pub(crate) fn new(place: Place, cause: Cause) -> Self {
        Self(Box::new(Details { place, cause }))
    }

    /// What kind of cause it has.
    pub fn kind(&self) -> ErrorKind {
        match &self.0.cause {
            Cause::Io(error) => match error.get_ref().and_then(|inner| inner.downcast_ref()) {
                Some(Undecodable::WindowOverBudget(_)) => ErrorKind::OutOfMemory,
                Some(Undecodable::WindowRefused(_)) => ErrorKind::MemoryRefused,
                Some(_) => ErrorKind::Undecodable,
                None => ErrorKind::Io,
            },
            Cause::Directory => ErrorKind::Directory,
            Cause::Empty | Cause::NoRecords | Cause::NoSequences | Cause::NoProgress => {
                ErrorKind::NoRecords
            }
            Cause::Foreign(..) => ErrorKind::OtherFormat,
            Cause::ShardPart => ErrorKind::ShardPart,
            Cause::SavedMatrix => ErrorKind::SavedMatrix,
            Cause::Binary
            | Cause::Headless
            | Cause::SeveralColumns
            | Cause::HeaderInList
            | Cause::GluedHeader
            | Cause::MixedFormats { .. }
            | Cause::Character { .. }
            | Cause::NoFastqHeader
            | Cause::NoSeparator
            | Cause::WrongSeparator
            | Cause::Quality { .. }
            | Cause::QualityCount(_)
            | Cause::TruncatedFastq => ErrorKind::Malformed,
            Cause::NotDna(_) => ErrorKind::NotDna,
            Cause::LongHeader | Cause::LongSequence => ErrorKind::TooLong,
            Cause::OutOfMemory => ErrorKind::OutOfMemory,
        }
    }

    /// The line of the input, from 1, where the cause has one.
    pub fn line(&self) -> Option<u64> {
        self.0.place.line
    }

    /// Whether the input has lines but no header above them, so that it may be a list for
    /// [`Reader::read_lines`](crate::Reader::read_lines).
    pub fn lacks_header(&self) -> bool {
        let Details { place, cause } = &*self.0;
        matches!(cause, Cause::Headless | Cause::NoRecords)
            || (matches!(cause, Cause::NoProgress) && place.record.is_none())
    }

    /// Whether the input outgrew [`Reader::memory`](crate::Reader::memory).
    pub fn is_out_of_memory(&self) -> bool {
        self.kind() == ErrorKind::OutOfMemory
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { place: Place { input, line, record }, cause } = &*self.0;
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

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.cause.source()
    }
}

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
