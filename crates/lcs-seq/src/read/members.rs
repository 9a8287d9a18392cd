//! A compressed file as a series of *members*, each with a decoder of its own.
//!
//! Between two of them it can be seen whether only padding is left, whether BGZF has ended as it
//! should, and how much memory the next will take.

use super::budget::{Budget, Loan};
use super::stream::Stream;
use crate::cause::Undecodable;
use std::io::{self, BufRead, Read};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The compressed bytes that are read at a time.
const BUFFER: usize = 64 << 10;

/// The largest zstd window, as a power of two. Genomes are often compressed with `--long=31`.
const MAX_WINDOW_LOG: u32 = if usize::BITS < 64 { 30 } else { 31 };

/// A window up to that of zstd's ordinary levels is not counted, as no other decoder's memory is.
const FREE_WINDOW: usize = 8 << 20;

/// A frame of zstd starts with four bytes of magic, its flags and its window.
const ZSTD_START: usize = 6;

/// What a reader has to do with the decompression of one input.
pub(super) struct Watch<'a> {
    pub budget: &'a Budget,
    /// Whether BGZF may lack its end marker, and whether it has.
    pub is_lenient: bool,
    pub lacks_end: AtomicBool,
}

#[derive(Clone, Copy)]
pub(super) enum Codec {
    Gzip,
    Bzip2,
    Zstd,
}

enum Member<'a> {
    Gzip(Box<flate2::bufread::GzDecoder<Input<'a>>>),
    Bzip2(bzip2::bufread::BzDecoder<Input<'a>>),
    Zstd {
        decoder: zstd::Decoder<'static, Input<'a>>,
        window: usize,
    },
    /// Before a member, or after the last.
    None(Input<'a>),
}

pub(super) struct Members<'a> {
    codec: Codec,
    /// It is taken out only to be replaced.
    member: Option<Member<'a>>,
    /// The bytes that the current member has given.
    given: usize,
    /// Whether the last member was a block of BGZF with data. A whole file ends in an empty one.
    is_within_bgzf: bool,
    watch: Option<&'a Watch<'a>>,
    loan: Option<Loan<'a>>,
}

impl<'a> Members<'a> {
    pub fn new(codec: Codec, stream: Stream<'a>, watch: Option<&'a Watch>) -> Self {
        let member = Some(Member::None(Input { stream, buffer: Vec::new(), taken: 0 }));
        let loan = watch.map(|watch| Loan::new(watch.budget));
        Self { codec, member, given: 0, is_within_bgzf: false, watch, loan }
    }

    /// Begins the member that `input` is at.
    fn begin(&mut self, mut input: Input<'a>) -> io::Result<Member<'a>> {
        self.given = 0;
        Ok(match self.codec {
            Codec::Gzip => Member::Gzip(Box::new(flate2::bufread::GzDecoder::new(input))),
            Codec::Bzip2 => Member::Bzip2(bzip2::bufread::BzDecoder::new(input)),
            Codec::Zstd => {
                let window = zstd_window(input.peek(ZSTD_START)?);
                let mut decoder = zstd::Decoder::with_buffer(input)?.single_frame();
                decoder.window_log_max(MAX_WINDOW_LOG)?;
                Member::Zstd { decoder, window }
            }
        })
    }

    /// Moves on from a member that has ended, or to the next. Returns whether there is more.
    fn advance(&mut self) -> io::Result<bool> {
        let member = self.member.take().ok_or(io::ErrorKind::InvalidData)?;
        self.member = Some(match member {
            Member::Gzip(decoder) => {
                let extra = decoder.header().and_then(|header| header.extra()).unwrap_or_default();
                self.is_within_bgzf = extra.starts_with(b"BC\x02\0") && self.given > 0;
                Member::None(decoder.into_inner())
            }
            Member::Bzip2(decoder) => Member::None(decoder.into_inner()),
            Member::Zstd { decoder, .. } => Member::None(decoder.finish()),
            Member::None(mut input) => {
                if input.is_only_padding()? {
                    self.member = Some(Member::None(input));
                    return self.end().map(|()| false);
                }
                self.begin(input)?
            }
        });
        Ok(true)
    }

    /// BGZF cut between two blocks is valid gzip. Only the missing end marker gives it away.
    fn end(&self) -> io::Result<()> {
        match self.watch.filter(|watch| watch.is_lenient) {
            _ if !self.is_within_bgzf => {}
            Some(watch) => watch.lacks_end.store(true, Relaxed),
            None => {
                let advice = "its end marker is missing; if it is whole, pipe it through gunzip";
                let source = io::Error::other(advice);
                return Err(io::Error::other(Undecodable::Damaged { format: "BGZF", source }));
            }
        }
        Ok(())
    }
}

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = match &mut self.member {
                Some(Member::Gzip(decoder)) => decoder.read(buffer)?,
                Some(Member::Bzip2(decoder)) => decoder.read(buffer)?,
                Some(Member::Zstd { decoder, window }) => {
                    let too_large = || io::Error::other(Undecodable::Window { mib: *window >> 20 });
                    // The system supplies a window's pages only as they are filled.
                    let filled =
                        (self.given + buffer.len()).min(*window).saturating_sub(FREE_WINDOW);
                    self.loan
                        .iter_mut()
                        .try_for_each(|loan| loan.hold(filled))
                        .map_err(|_| too_large())?;
                    // The library tells its errors apart only in words.
                    let is_refusal = |error: &io::Error| error.to_string().contains("memory");
                    decoder
                        .read(buffer)
                        .map_err(|one| if is_refusal(&one) { too_large() } else { one })?
                }
                Some(Member::None(_)) | None => 0,
            };
            self.given += count;
            if count > 0 || buffer.is_empty() || !self.advance()? {
                return Ok(count);
            }
        }
    }
}

/// The bytes that a frame of zstd with this `start` may look back (RFC 8878, 3.1.1.1).
fn zstd_window(start: &[u8]) -> usize {
    /// The first byte of the magic, which a skippable frame does not have.
    const MAGIC: u8 = 0x28;
    const LEAST_WINDOW_LOG: u8 = 10;
    const SINGLE_SEGMENT: u8 = 1 << 5;
    match *start {
        [MAGIC, _, _, _, flags, window, ..] if flags & SINGLE_SEGMENT == 0 => {
            let base = 1u64 << (LEAST_WINDOW_LOG + (window >> 3));
            usize::try_from(base + base / 8 * u64::from(window & 7)).unwrap_or(usize::MAX)
        }
        // Its window is all of its content.
        [MAGIC, ..] => 1 << MAX_WINDOW_LOG,
        _ => 0,
    }
}

/// A buffered stream that can look a few bytes ahead.
struct Input<'a> {
    stream: Stream<'a>,
    buffer: Vec<u8>,
    taken: usize,
}

impl Input<'_> {
    /// At least the next `count` bytes, or all that are left.
    fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        if self.buffer.len() - self.taken < count {
            self.buffer.drain(..std::mem::take(&mut self.taken));
            self.stream.by_ref().take(BUFFER as u64).read_to_end(&mut self.buffer)?;
        }
        Ok(&self.buffer[self.taken..])
    }

    /// Whether nothing is left but zeros, as a tape or a block device leaves them. Zeros with data
    /// after them are a hole.
    fn is_only_padding(&mut self) -> io::Result<bool> {
        let mut has_zeros = false;
        loop {
            let next = self.peek(1)?;
            match next.iter().take_while(|&&byte| byte == 0).count() {
                0 if has_zeros && !next.is_empty() => {
                    return Err(io::Error::other("there are zeros between its members"));
                }
                0 => return Ok(next.is_empty()),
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
