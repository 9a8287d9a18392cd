//! Decompression, chosen by content.
//!
//! It is done here and not by needletail, which silently stops after the first stream of a bzip2
//! or xz file. Parallel compressors and `cat` both make files of many streams.

use super::members::{Codec, Members, Watch};
use super::stream::{Stream, peek};
use crate::cause::Undecodable;
use std::io::{self, ErrorKind, Read};

/// A download can come compressed twice. Much deeper than that is a file that contains itself.
const MAX_LAYERS: usize = 4;

/// The longest signature is that of xz.
const SIGNATURE_LENGTH: usize = 5;

pub(super) fn unwrap<'a>(
    mut stream: Stream<'a>,
    watch: Option<&'a Watch>,
) -> io::Result<Stream<'a>> {
    for _ in 0..=MAX_LAYERS {
        let (start, whole) = peek(stream, SIGNATURE_LENGTH)?;
        let members = |codec, whole| Box::new(Members::new(codec, whole, watch));
        let (format, decoder): (_, Stream) = match start[..] {
            [0x1f, 0x8b, ..] => ("gzip", members(Codec::Gzip, whole)),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => ("bzip2", members(Codec::Bzip2, whole)),
            [0xfd, b'7', b'z', b'X', b'Z'] => {
                ("xz", Box::new(liblzma::read::XzDecoder::new_multi_decoder(whole)))
            }
            // The second is a skippable frame, which pzstd starts with.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                ("zstd", members(Codec::Zstd, whole))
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
            _ if source.get_ref().is_some_and(|inner| inner.is::<Undecodable>()) => source,
            ErrorKind::UnexpectedEof => io::Error::other(Undecodable::Truncated { format, source }),
            _ => io::Error::other(Undecodable::Damaged { format, source }),
        })
    }
}
