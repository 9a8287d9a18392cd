//! Decompression, chosen by content.
//!
//! It is done here and not by needletail, which silently stops after the first stream of a bzip2
//! or xz file. Parallel compressors and `cat` both make files of many streams.

use super::codec::{Codec, SIGNATURE_LENGTH};
use super::members::{Members, Watch};
use super::stream::{Stream, peek};
use crate::cause::Undecodable;
use std::io::{self, ErrorKind, Read};

/// A download can come compressed twice. Much deeper than that is a file that contains itself.
const MAX_LAYERS: usize = 4;

pub(super) fn unwrap<'a>(
    mut stream: Stream<'a>,
    watch: Option<&'a Watch>,
) -> io::Result<Stream<'a>> {
    for _ in 0..=MAX_LAYERS {
        let (start, whole) = peek(stream, SIGNATURE_LENGTH)?;
        let Some(codec) = Codec::of(&start) else { return Ok(whole) };
        let members = Members::new(codec, whole, watch);
        stream = Box::new(Named { format: codec.name(), members });
    }
    Err(io::Error::other(Undecodable::TooManyLayers))
}

/// Says in a decoder's errors what they mean.
struct Named<'a> {
    format: &'static str,
    members: Members<'a>,
}

impl Read for Named<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let format = self.format;
        self.members.read(buffer).map_err(|source| match source.kind() {
            _ if source.raw_os_error().is_some() => source,
            _ if source.get_ref().is_some_and(|inner| inner.is::<Undecodable>()) => source,
            ErrorKind::UnexpectedEof => io::Error::other(Undecodable::Truncated { format, source }),
            _ => io::Error::other(Undecodable::Damaged { format, source }),
        })
    }
}
