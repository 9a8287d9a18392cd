//! The bytes that one stage of the pipeline hands to the next.

use std::io::{self, Cursor, Read};

pub(super) type Stream<'a> = Box<dyn Read + Send + 'a>;

/// The first `count` bytes of a stream, or all of a shorter one, and the whole stream again.
pub(super) fn peek(mut stream: Stream<'_>, count: usize) -> io::Result<(Vec<u8>, Stream<'_>)> {
    let mut start = Vec::new();
    stream.by_ref().take(count as u64).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(stream))))
}
