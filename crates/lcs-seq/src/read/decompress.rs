//! Decompression, chosen by content.
//!
//! It is done here and not by needletail, which silently stops after the first stream of a bzip2
//! or xz file. Parallel compressors and `cat` both make files of many streams.

use super::{Stream, peek};
use crate::cause::Undecodable;
use std::io::{self, ErrorKind, Read};

/// A download can come compressed twice. Much deeper than that is a file that contains itself.
const MAX_LAYERS: usize = 4;

/// The longest signature is BGZF's: a gzip header, up to the length of its extra field `BC`.
const SIGNATURE_LENGTH: usize = 16;

/// The largest zstd window, as a power of two. Genomes are often compressed with `--long=31`.
const MAX_WINDOW_LOG: u32 = if usize::BITS < 64 { 30 } else { 31 };

/// The empty block that ends a whole BGZF file.
const BGZF_END: [u8; 28] =
    *b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0";

pub(super) fn unwrap(mut stream: Stream<'_>) -> io::Result<Stream<'_>> {
    for _ in 0..=MAX_LAYERS {
        let (start, whole) = peek(stream, SIGNATURE_LENGTH)?;
        let (format, decoder): (_, Stream) = match start[..] {
            [0x1f, 0x8b, 8, 4, .., b'B', b'C', 2, 0] if start.len() == SIGNATURE_LENGTH => (
                "BGZF",
                Box::new(flate2::read::MultiGzDecoder::new(WholeBgzf {
                    inner: whole,
                    tail: Vec::new(),
                })),
            ),
            [0x1f, 0x8b, ..] => ("gzip", Box::new(flate2::read::MultiGzDecoder::new(whole))),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
                ("bzip2", Box::new(bzip2::read::MultiBzDecoder::new(whole)))
            }
            [0xfd, b'7', b'z', b'X', b'Z', ..] => {
                ("xz", Box::new(liblzma::read::XzDecoder::new_multi_decoder(whole)))
            }
            // The second is a skippable frame, which pzstd starts with.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                let mut decoder = zstd::Decoder::new(whole)?;
                decoder.window_log_max(MAX_WINDOW_LOG)?;
                ("zstd", Box::new(decoder))
            }
            _ => return Ok(whole),
        };
        stream = Box::new(Named { format, decoder });
    }
    Err(io::Error::other(Undecodable::TooManyLayers))
}

/// Says in a decoder's errors what they mean.
struct Named<'a> {
    format: &'static str,
    decoder: Stream<'a>,
}

impl Read for Named<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let format = self.format;
        self.decoder.read(buffer).map_err(|source| match source.kind() {
            _ if source.raw_os_error().is_some() => source,
            ErrorKind::UnexpectedEof => io::Error::other(Undecodable::Truncated { format, source }),
            _ => io::Error::other(Undecodable::Damaged { format, source }),
        })
    }
}

/// BGZF cut between two blocks is valid gzip. Only the missing end marker gives it away.
struct WholeBgzf<'a> {
    inner: Stream<'a>,
    tail: Vec<u8>,
}

impl Read for WholeBgzf<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.tail.extend_from_slice(&buffer[count.saturating_sub(BGZF_END.len())..count]);
        self.tail.drain(..self.tail.len().saturating_sub(BGZF_END.len()));
        if count == 0 && !buffer.is_empty() && self.tail != BGZF_END {
            return Err(io::Error::other(
                "its end marker is missing; if it is whole, pipe it through gunzip",
            ));
        }
        Ok(count)
    }
}
