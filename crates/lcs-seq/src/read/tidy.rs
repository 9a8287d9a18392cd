//! A stream of the strict FASTA or FASTQ that needletail reads, made from the user's own lines.

use super::cleaner::{Cleaner, Format};
use super::lines::Lines;
use super::stream::Stream;
use crate::Error;
use crate::cause::Cause;
use crate::error::Place;
use crate::source::Notes;
use std::io::{self, Read};

/// Tidy text made for one read: enough to spread the cost of the call, and still in the cache when
/// the parser takes it.
const OUTPUT_CHUNK: usize = 64 << 10;

/// A stream of tidy text.
pub(super) struct Tidy<'a> {
    lines: Lines<'a>,
    cleaner: Cleaner<'a>,
    /// How much of the cleaner's output has been read.
    taken: usize,
    error: Option<Error>,
}

impl<'a> Tidy<'a> {
    pub fn new(stream: Stream<'a>, cleaner: Cleaner<'a>) -> Self {
        Self { lines: Lines::new(stream), cleaner, taken: 0, error: None }
    }

    /// Reads up to the first header. If that fails, [`Self::was_blank`] may tell why.
    pub fn start(&mut self) -> Result<Format, Error> {
        loop {
            match self.cleaner.format {
                Some(format) => return Ok(format),
                None => self.advance()?,
            }
        }
    }

    /// Whether the input has ended with nothing but white space in it.
    pub fn was_blank(&self) -> bool {
        self.cleaner.was_blank
    }

    pub fn finish(self) -> Result<Notes, Error> {
        self.error.map_or(Ok(self.cleaner.notes), Err)
    }

    fn advance(&mut self) -> Result<(), Error> {
        let number = self.lines.number + 1;
        let result = match self.lines.next(|partial| self.cleaner.check_size(partial)) {
            Ok(Some(line)) => self.cleaner.line(line, number),
            Ok(None) => self.cleaner.end(),
            Err(cause) => Err(cause),
        };
        result.map_err(|cause| match cause {
            Cause::Io(_) | Cause::Empty | Cause::NoRecords | Cause::NoSequences => {
                Error::new(Place::whole(self.cleaner.name), cause)
            }
            _ => Error::new(self.cleaner.place(self.lines.number), cause),
        })
    }
}

impl Read for Tidy<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.taken == self.cleaner.out.len() {
            self.taken = 0;
            self.cleaner.out.clear();
            while self.cleaner.out.len() < buffer.len().min(OUTPUT_CHUNK)
                && self.error.is_none()
                && !self.cleaner.has_ended()
            {
                self.error = self.advance().err();
            }
        }
        if self.error.is_some() {
            return Err(io::ErrorKind::InvalidData.into());
        }
        let count = (&self.cleaner.out[self.taken..]).read(buffer)?;
        self.taken += count;
        Ok(count)
    }
}
