//! A decoder for one stream of xz, which knows the size of its dictionary.
//!
//! Each block of a stream names its own dictionary, and the bindings of liblzma do not tell its
//! size. But liblzma pauses at a block that needs more than its memory limit, and accepts a new
//! limit only if that is enough. So the limit starts low, and is raised until it is accepted.

use super::stream::Input;
use crate::cause::{Undecodable, Window};
use liblzma::stream::{Action, Error, Status, Stream};
use std::io::{self, BufRead, Read};

/// The limit grows in steps of this many bytes. One step covers the decoder's own tables.
const STEP: u64 = 1 << 20;

/// The format allows a dictionary of up to 4 GiB.
const MAX_STEPS: u64 = (4 << 30) / STEP + 1;

pub(super) struct XzDecoder<'a> {
    input: Input<'a>,
    stream: Stream,
    has_ended: bool,
}

impl<'a> XzDecoder<'a> {
    pub fn new(input: Input<'a>) -> io::Result<Self> {
        Ok(Self { input, stream: Stream::new_stream_decoder(2 * STEP, 0)?, has_ended: false })
    }

    /// The largest dictionary so far, to within a step.
    pub fn dictionary(&self) -> Window {
        let bytes = usize::try_from(self.stream.memlimit() - STEP).unwrap_or(usize::MAX);
        Window { name: "xz dictionary", bytes }
    }

    pub fn into_input(self) -> Input<'a> {
        self.input
    }

    fn raise_limit(&mut self) -> Result<(), Error> {
        let mut higher = self.stream.memlimit() / STEP + 1..=MAX_STEPS;
        let accepted = higher.find(|steps| self.stream.set_memlimit(steps * STEP).is_ok());
        accepted.map(drop).ok_or(Error::MemLimit)
    }
}

impl Read for XzDecoder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.has_ended && !buffer.is_empty() {
            let compressed = self.input.fill_buf()?;
            let is_exhausted = compressed.is_empty();
            let (total_in, total_out) = (self.stream.total_in(), self.stream.total_out());
            let status = self.stream.process(compressed, buffer, Action::Run);
            self.input.consume((self.stream.total_in() - total_in) as usize);
            let count = (self.stream.total_out() - total_out) as usize;
            match status {
                Ok(Status::StreamEnd) => self.has_ended = true,
                Ok(_) if is_exhausted && count == 0 => {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
                Ok(_) => {}
                Err(Error::MemLimit) => self.raise_limit()?,
                Err(Error::Mem) => {
                    return Err(io::Error::other(Undecodable::WindowRefused(self.dictionary())));
                }
                Err(error) => return Err(error.into()),
            }
            if count > 0 {
                return Ok(count);
            }
        }
        Ok(0)
    }
}
