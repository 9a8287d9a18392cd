//! The four compression formats, and a decoder for one member of each.

use super::stream::Input;
use super::xz::XzDecoder;
use crate::cause::{Undecodable, Window};
use std::io::{self, Read};

/// Enough bytes to tell the formats apart. The longest signature is that of xz.
pub(super) const SIGNATURE_LENGTH: usize = 5;

/// The largest zstd window, as a power of two. Genomes are often compressed with `--long=31`.
const MAX_WINDOW_LOG: u32 = if usize::BITS < 64 { 30 } else { 31 };

/// The longest header of a zstd frame (RFC 8878, 3.1.1).
const ZSTD_HEADER_LENGTH: usize = 18;

/// The bytes in a block of bzip2, for each step of its level.
const BZIP2_BLOCK_STEP: usize = 100_000;

/// The decoder of bzip2 holds a `u32` for each byte of a block.
const BZIP2_BYTES_PER_BYTE: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Codec {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Codec {
    /// The format of a member that starts with these bytes.
    pub fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Self::Bzip2),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Self::Xz),
            // The second is a skippable frame, which pzstd starts with.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
        }
    }

    /// Whether the last few bytes of a file may be a member that was cut within its signature.
    pub fn may_start_with(self, tail: &[u8]) -> bool {
        let signature: &[u8] = match self {
            Self::Gzip => b"\x1f\x8b",
            Self::Bzip2 => b"BZh",
            Self::Xz => b"\xfd7zXZ",
            Self::Zstd => b"\x28\xb5\x2f\xfd",
        };
        signature.starts_with(tail)
    }
}

/// It reads one member, and then gives its input back.
pub(super) enum Decoder<'a> {
    Gzip(Box<flate2::bufread::GzDecoder<Input<'a>>>),
    Bzip2(bzip2::bufread::BzDecoder<Input<'a>>, Window),
    Xz(Box<XzDecoder<'a>>),
    Zstd(zstd::Decoder<'static, Input<'a>>, Window),
}

impl<'a> Decoder<'a> {
    pub fn new(codec: Codec, mut input: Input<'a>) -> io::Result<Self> {
        Ok(match codec {
            Codec::Gzip => Self::Gzip(Box::new(flate2::bufread::GzDecoder::new(input))),
            Codec::Bzip2 => {
                let window = bzip2_window(input.peek(SIGNATURE_LENGTH)?);
                Self::Bzip2(bzip2::bufread::BzDecoder::new(input), window)
            }
            Codec::Xz => Self::Xz(Box::new(XzDecoder::new(input)?)),
            Codec::Zstd => {
                let bytes = zstd_window_bytes(input.peek(ZSTD_HEADER_LENGTH)?);
                let mut decoder = zstd::Decoder::with_buffer(input)?.single_frame();
                decoder.window_log_max(MAX_WINDOW_LOG)?;
                Self::Zstd(decoder, Window { name: "zstd window", bytes })
            }
        })
    }

    /// The decoder's window, and the bytes of it that are in use after `output` bytes of output.
    /// The system supplies a window's pages only as they are filled. That of gzip is negligible.
    pub fn window_in_use(&self, output: usize) -> Option<(Window, usize)> {
        let (window, filled) = match self {
            Self::Gzip(_) => return None,
            Self::Bzip2(_, window) => (*window, output.saturating_mul(BZIP2_BYTES_PER_BYTE)),
            Self::Xz(decoder) => (decoder.dictionary(), output),
            Self::Zstd(_, window) => (*window, output),
        };
        Some((window, filled.min(window.bytes)))
    }

    /// Whether the member is a block of BGZF. It is known once the member has been read.
    pub fn is_bgzf(&self) -> bool {
        let Self::Gzip(decoder) = self else { return false };
        let extra = decoder.header().and_then(|header| header.extra());
        extra.is_some_and(|extra| extra.starts_with(b"BC\x02\0"))
    }

    pub fn into_input(self) -> Input<'a> {
        match self {
            Self::Gzip(decoder) => decoder.into_inner(),
            Self::Bzip2(decoder, _) => decoder.into_inner(),
            Self::Xz(decoder) => decoder.into_input(),
            Self::Zstd(decoder, _) => decoder.finish(),
        }
    }
}

impl Read for Decoder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Gzip(decoder) => decoder.read(buffer),
            Self::Bzip2(decoder, _) => decoder.read(buffer),
            Self::Xz(decoder) => decoder.read(buffer),
            Self::Zstd(decoder, window) => {
                decoder.read(buffer).map_err(|error| match error.kind() {
                    io::ErrorKind::OutOfMemory => {
                        io::Error::other(Undecodable::WindowRefused(*window))
                    }
                    _ => error,
                })
            }
        }
    }
}

/// The memory for a block of the bzip2 stream with this `start`, whose fourth byte is its level.
fn bzip2_window(start: &[u8]) -> Window {
    let level = start.get(3).map_or(0, |digit| usize::from(digit.saturating_sub(b'0')));
    Window { name: "bzip2 block", bytes: level * BZIP2_BLOCK_STEP * BZIP2_BYTES_PER_BYTE }
}

/// The bytes that a frame of zstd with this `header` may look back (RFC 8878, 3.1.1.1).
fn zstd_window_bytes(header: &[u8]) -> usize {
    /// The first byte of the magic, which a skippable frame does not have.
    const MAGIC: u8 = 0x28;
    const LEAST_WINDOW_LOG: u8 = 10;
    const SINGLE_SEGMENT: u8 = 1 << 5;
    let bytes = match *header {
        [MAGIC, _, _, _, flags, window, ..] if flags & SINGLE_SEGMENT == 0 => {
            let base = 1u64 << (LEAST_WINDOW_LOG + (window >> 3));
            base + base / 8 * u64::from(window & 7)
        }
        // The window of a single segment is all of its content.
        _ => zstd::zstd_safe::get_frame_content_size(header).ok().flatten().unwrap_or(0),
    };
    usize::try_from(bytes).unwrap_or(usize::MAX)
}
