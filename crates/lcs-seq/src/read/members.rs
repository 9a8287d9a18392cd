//! A compressed file as a series of *members*, each with a decoder of its own.
//!
//! Between two members it can be seen whether only padding or garbage is left, whether BGZF has
//! ended as it should, and how much memory the next member will take.

use super::budget::{Budget, Loan};
use super::codec::{Codec, Decoder, SIGNATURE_LENGTH};
use super::stream::{Input, Stream};
use crate::cause::{Undecodable, Window};
use std::io::{self, Read};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// What a reader has to do with the decompression of one input.
pub(super) struct Watch<'a> {
    budget: &'a Budget,
    /// Whether BGZF may lack its end marker, and whether it does.
    is_lenient: bool,
    pub lacks_end: AtomicBool,
    /// A window that has taken most of the budget. It is to blame if the records then do not fit.
    pub large_window: OnceLock<Window>,
}

impl<'a> Watch<'a> {
    pub fn new(budget: &'a Budget, is_lenient: bool) -> Self {
        Self { budget, is_lenient, lacks_end: false.into(), large_window: OnceLock::new() }
    }
}

enum Position<'a> {
    InMember(Decoder<'a>),
    /// Before a member, or after the last.
    Between(Input<'a>),
}

pub(super) struct Members<'a> {
    codec: Codec,
    /// It is taken out only to be replaced.
    position: Option<Position<'a>>,
    /// The bytes that the current member has given.
    output: usize,
    /// Whether the last member was a block of BGZF with data. A whole file ends in an empty one.
    is_within_bgzf: bool,
    watch: Option<(&'a Watch<'a>, Loan<'a>)>,
}

impl<'a> Members<'a> {
    pub fn new(codec: Codec, stream: Stream<'a>, watch: Option<&'a Watch>) -> Self {
        let position = Some(Position::Between(Input::new(stream)));
        let watch = watch.map(|watch| (watch, Loan::new(watch.budget)));
        Self { codec, position, output: 0, is_within_bgzf: false, watch }
    }

    /// Moves out of a member that has ended, or into the next. Returns whether there is more.
    fn advance(&mut self) -> io::Result<bool> {
        self.position = Some(match self.position.take().ok_or(io::ErrorKind::InvalidData)? {
            Position::InMember(decoder) => {
                self.is_within_bgzf = decoder.is_bgzf() && self.output > 0;
                Position::Between(decoder.into_input())
            }
            Position::Between(mut input) => {
                if !self.finds_member(&mut input)? {
                    self.position = Some(Position::Between(input));
                    return self.check_end_marker().map(|()| false);
                }
                self.output = 0;
                Position::InMember(Decoder::new(self.codec, input)?)
            }
        });
        Ok(true)
    }

    /// Skips the zeros that a tape or a block device leaves at the end of a file, and returns
    /// whether a member follows. Only xz allows zeros between members; elsewhere they are a hole.
    fn finds_member(&self, input: &mut Input) -> io::Result<bool> {
        let has_zeros = input.skip_zeros()?;
        let next = input.peek(SIGNATURE_LENGTH)?;
        if next.is_empty() {
            Ok(false)
        } else if Codec::of(next) != Some(self.codec) && !self.codec.may_start_with(next) {
            Err(io::Error::other(Undecodable::TrailingGarbage { format: self.codec.name() }))
        } else if has_zeros && self.codec != Codec::Xz {
            Err(io::Error::other("there are zeros between its members"))
        } else {
            Ok(true)
        }
    }

    /// BGZF cut between two blocks is valid gzip. Only the missing end marker gives it away.
    fn check_end_marker(&self) -> io::Result<()> {
        match &self.watch {
            _ if !self.is_within_bgzf => {}
            Some((watch, _)) if watch.is_lenient => watch.lacks_end.store(true, Relaxed),
            _ => {
                let advice = "its end marker is missing; if it is whole, pipe it through gunzip";
                let source = io::Error::other(advice);
                return Err(io::Error::other(Undecodable::Damaged { format: "BGZF", source }));
            }
        }
        Ok(())
    }

    /// Reads from the current member, and counts the part of its window that this has filled.
    fn read_member(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(Position::InMember(decoder)) = &mut self.position else { return Ok(0) };
        let count = decoder.read(buffer)?;
        self.output = self.output.saturating_add(count);
        if let Some((watch, loan)) = &mut self.watch
            && let Some((window, filled)) = decoder.window_in_use(self.output)
        {
            loan.hold(filled)
                .map_err(|_| io::Error::other(Undecodable::WindowOverBudget(window)))?;
            if filled > watch.budget.limit() / 2 {
                watch.large_window.get_or_init(|| window);
            }
        }
        Ok(count)
    }
}

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.read_member(buffer)?;
            if count > 0 || buffer.is_empty() || !self.advance()? {
                return Ok(count);
            }
        }
    }
}
