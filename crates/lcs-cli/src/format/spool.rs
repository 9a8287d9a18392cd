//! A buffer in front of a sink, for writers that make their text a little at a time.

use crate::format::Sink;
use crate::format::failure::Result;

/// This many bytes are worth a write of their own.
const ENOUGH: usize = 64 << 10;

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

impl<S: Sink> Sink for Spool<'_, S> {
    /// A long text, such as a genome, is not copied.
    fn write(&mut self, bytes: &[u8]) -> Result {
        if bytes.len() < ENOUGH {
            return self.text().map(|text| text.extend_from_slice(bytes));
        }
        self.sink.write(&self.text)?;
        self.text.clear();
        self.sink.write(bytes)
    }
}
