//! UTF-16, as Windows tools write it, turned into UTF-8. All else passes untouched.

use super::stream::{Stream, peek};
use crate::cause::Undecodable;
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io;

pub(super) fn to_utf8(stream: Stream<'_>) -> io::Result<Stream<'_>> {
    let (start, stream) = peek(stream, 4)?;
    let encoding = match start[..] {
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => {
            return Err(io::Error::other(Undecodable::Utf32));
        }
        // Without a byte-order mark, ASCII shows as every other byte being zero.
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0xff, 0] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0xff] => UTF_16BE,
        _ => return Ok(stream),
    };
    Ok(Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(stream)))
}
