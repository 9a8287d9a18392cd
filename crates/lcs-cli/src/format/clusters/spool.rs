//! A buffer in front of a sink, for writers that make their text a little at a time.

use crate::format::Sink;
use crate::format::failure::Result;

/// Text on its way to a sink. One cluster may have millions of records.
pub struct Spool<'s, S> {
    text: Vec<u8>,
    sink: &'s mut S,
}

impl<'s, S: Sink> Spool<'s, S> {
    pub fn new(sink: &'s mut S) -> Self {
        Self { text: Vec::new(), sink }
    }

    /// Room for some more text.
    pub fn text(&mut self) -> Result<&mut Vec<u8>> {
        const ENOUGH: usize = 64 << 10;
        if self.text.len() >= ENOUGH {
            self.sink.write(&self.text)?;
            self.text.clear();
        }
        Ok(&mut self.text)
    }

    pub fn finish(self) -> Result {
        self.sink.write(&self.text)
    }
}
