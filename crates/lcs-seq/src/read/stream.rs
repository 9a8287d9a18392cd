//! The bytes that one stage of the pipeline hands to the next.

use std::io::{self, BufRead, Cursor, Read};

/// The bytes that an [`Input`] reads at a time.
const BUFFER: usize = 64 << 10;

pub(super) type Stream<'a> = Box<dyn Read + Send + 'a>;

/// The first `count` bytes of a stream, or all of a shorter one, and the whole stream again.
pub(super) fn peek(mut stream: Stream<'_>, count: usize) -> io::Result<(Vec<u8>, Stream<'_>)> {
    let mut start = Vec::new();
    stream.by_ref().take(count as u64).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(stream))))
}

/// A buffered stream that can look a few bytes ahead.
pub(super) struct Input<'a> {
    stream: Stream<'a>,
    buffer: Vec<u8>,
    taken: usize,
}

impl<'a> Input<'a> {
    pub fn new(stream: Stream<'a>) -> Self {
        Self { stream, buffer: Vec::new(), taken: 0 }
    }

    /// At least the next `count` bytes, or all that are left.
    pub fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        if self.buffer.len() - self.taken < count {
            self.buffer.drain(..std::mem::take(&mut self.taken));
            self.stream.by_ref().take(BUFFER as u64).read_to_end(&mut self.buffer)?;
        }
        Ok(&self.buffer[self.taken..])
    }

    /// Skips any zeros, and returns whether there were some.
    pub fn skip_zeros(&mut self) -> io::Result<bool> {
        let mut has_zeros = false;
        loop {
            match self.peek(1)?.iter().take_while(|&&byte| byte == 0).count() {
                0 => return Ok(has_zeros),
                zeros => self.consume(zeros),
            }
            has_zeros = true;
        }
    }
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Input<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(1)
    }

    fn consume(&mut self, count: usize) {
        self.taken += count;
    }
}
