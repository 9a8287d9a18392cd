//! Lines that end in LF, CRLF or CR, with their numbers.

use super::stream::Stream;
use crate::cause::Cause;
use std::io::ErrorKind;

/// The least room for one read: a whole pipe buffer on Linux, which still fits in the cache.
const CHUNK: usize = 64 << 10;

pub(super) struct Lines<'a> {
    stream: Stream<'a>,
    buffer: Vec<u8>,
    /// The part of the buffer that is read and not yet handed out.
    start: usize,
    end: usize,
    after_cr: bool,
    /// The number of the line handed out last, or of the one that failed.
    pub number: u64,
}

impl<'a> Lines<'a> {
    pub fn new(stream: Stream<'a>) -> Self {
        Self { stream, buffer: Vec::new(), start: 0, end: 0, after_cr: false, number: 0 }
    }

    /// The next line, without its ending. While a line grows, `check` sees it and can refuse it.
    pub fn next(
        &mut self,
        mut check: impl FnMut(&[u8]) -> Result<(), Cause>,
    ) -> Result<Option<&[u8]>, Cause> {
        self.number += 1;
        let mut searched = 0;
        loop {
            if self.start < self.end
                && std::mem::take(&mut self.after_cr)
                && self.buffer[self.start] == b'\n'
            {
                self.start += 1;
            }
            let (start, pending) = (self.start, &self.buffer[self.start..self.end]);
            if let Some(offset) = memchr::memchr2(b'\n', b'\r', &pending[searched..]) {
                let end = start + searched + offset;
                (self.start, self.after_cr) = (end + 1, self.buffer[end] == b'\r');
                return Ok(Some(&self.buffer[start..end]));
            }
            searched = pending.len();
            check(pending)?;
            if !self.refill()? {
                self.start = self.end;
                self.number -= u64::from(self.end == 0);
                return Ok((self.end > 0).then(|| &self.buffer[..self.end]));
            }
        }
    }

    /// Moves what is pending to the front and reads more after it. Returns false at the end.
    fn refill(&mut self) -> Result<bool, Cause> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.buffer.len() < self.end + CHUNK {
            self.buffer.resize(self.end + CHUNK, 0);
        }
        loop {
            match self.stream.read(&mut self.buffer[self.end..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => {
                    let count = result?;
                    self.end += count;
                    return Ok(count > 0);
                }
            }
        }
    }
}
