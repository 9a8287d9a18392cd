//! Checks an input line by line, and writes it again as strict FASTA or FASTQ.

use super::budget::{Budget, Loan};
use super::foreign;
use super::list::{self, List};
use super::skipped::{self, Comment, Context};
use crate::cause::{Cause, describe};
use crate::census::first_not_dna;
use crate::error::Place;
use crate::ids::header_id;
use crate::residues::{self, BOM, FRAMESHIFT, Unknowns, first_failing, is_chain_break};
use crate::source::Notes;
use crate::{WarningKind, prose};

/// A gap added to every sequence and its qualities, as needletail refuses an empty last record.
pub(super) const END: u8 = b'-';

/// Merged database entries have headers of megabytes. Much more is a file without line breaks.
const MAX_HEADER: usize = 16 << 20;

/// The most bytes in a row that may be blank, comments or title. It is far more than any real
/// preamble, and ends an endless stream of something else within a second.
const MAX_IDLE: usize = 64 << 20;

/// Bytes of a header that a message may show, as the "id" can be a file without line breaks.
const SHOWN_HEADER: usize = 200;

#[derive(Clone, Copy)]
pub(super) enum Format {
    Fasta,
    Fastq,
}

/// What the next line belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Nothing,
    Title,
    List,
    Fasta,
    FastqHeader,
    FastqSequence,
    FastqQuality { missing: usize },
    Finished,
}

/// A byte-order mark is also found in the middle of files joined with `cat`, and a file from DOS
/// may be padded with Ctrl-Z.
fn without_marks(mut line: &[u8]) -> &[u8] {
    while let Some(rest) = line.strip_prefix(BOM) {
        line = rest;
    }
    let is_padding = |byte: &&u8| byte.is_ascii_whitespace() || **byte == 0x1a;
    &line[..line.len() - line.iter().rev().take_while(is_padding).count()]
}

/// The id in a `header`, as a message shows it.
fn shown_id(header: &[u8]) -> String {
    header_id(&header[..header.len().min(SHOWN_HEADER)])
}

/// It is given one line at a time, and appends the strict text to `out`.
pub(super) struct Cleaner<'a> {
    pub name: &'a str,
    unknowns: Unknowns,
    /// It is there if an input with no header is read as a list.
    list: Option<List<'a>>,
    state: State,
    /// It is known from the first record on.
    pub format: Option<Format>,
    pub out: Vec<u8>,
    /// The current record's header, and the length of its sequence so far.
    header: Option<Vec<u8>>,
    length: usize,
    /// Bytes since the last that gave any output.
    idle: usize,
    /// Whether the input has ended with nothing but white space in it.
    pub was_blank: bool,
    loan: Loan<'a>,
    pub notes: Notes,
}

impl<'a> Cleaner<'a> {
    pub fn new(
        name: &'a str,
        budget: &'a Budget,
        unknowns: Unknowns,
        list: Option<List<'a>>,
    ) -> Self {
        Self {
            name,
            unknowns,
            list,
            state: State::Nothing,
            format: None,
            out: Vec::new(),
            header: None,
            length: 0,
            idle: 0,
            was_blank: false,
            loan: Loan::new(budget),
            notes: Notes::default(),
        }
    }

    pub fn has_ended(&self) -> bool {
        self.state == State::Finished
    }

    pub fn place(&self, line: u64) -> Place {
        let record = self.header.as_deref().map(shown_id);
        Place { input: self.name.to_owned(), line: Some(line), record }
    }

    /// Refuses a line, whole or not, that passes a limit.
    pub fn check_size(&mut self, line: &[u8]) -> Result<(), Cause> {
        let in_quality = matches!(self.state, State::FastqQuality { .. });
        let length =
            line.len() + if in_quality || line.starts_with(b">") { 0 } else { self.length };
        match line.first() {
            Some(0) => Err(Cause::Binary),
            Some(b'>' | b'@') if line.len() > MAX_HEADER && !in_quality => Err(Cause::LongHeader),
            _ if self.format.is_none() && self.list.is_none() && line.len() > MAX_IDLE => {
                self.title(line).and(Err(Cause::NoProgress))
            }
            _ if self.idle > MAX_IDLE => Err(Cause::NoProgress),
            _ if length > lcs_core::MAX_LENGTH => Err(Cause::LongSequence),
            _ => self.loan.cover(length),
        }
    }

    pub fn line(&mut self, whole: &[u8], number: u64) -> Result<(), Cause> {
        self.check_size(whole)?;
        let (length, mut whole) = (whole.len(), without_marks(whole));
        // A spreadsheet puts quotes around a header that has a comma.
        if self.state == State::Fasta || (self.format.is_none() && whole.starts_with(b"\">")) {
            whole = list::unquoted(whole);
        }
        let (line, before) = (whole.trim_ascii(), self.out.len());
        if self.state == State::Nothing && !line.is_empty() {
            foreign::check(line)?;
            self.state = State::Title;
        }
        match (self.state, line.first()) {
            (_, None) => {}
            (State::FastqQuality { missing }, _) => self.quality(line, missing)?,
            (State::FastqSequence, Some(b'+')) => self.separator(line)?,
            (State::FastqSequence, Some(b'@')) => return Err(Cause::NoSeparator),
            (State::FastqSequence, _) => self.fastq_sequence(line, number)?,
            (_, Some(b';' | b'#' | b'!')) if self.skips_comment(line, number) => {}
            (State::Title | State::Fasta, Some(b'>')) => self.header(line, Format::Fasta)?,
            (State::Title | State::FastqHeader, Some(b'@')) => self.header(line, Format::Fastq)?,
            (State::Fasta, Some(b'@')) => {
                return Err(Cause::MixedFormats { found: "FASTQ", expected: "FASTA" });
            }
            (State::FastqHeader, Some(b'>')) => {
                return Err(Cause::MixedFormats { found: "FASTA", expected: "FASTQ" });
            }
            (State::FastqHeader, _) => return Err(Cause::NoFastqHeader),
            (State::Fasta, _) => self.fasta_sequence(whole, number)?,
            (State::List, Some(b'>')) => return Err(Cause::HeaderInList),
            (State::List, _) => self.list_item(line, number)?,
            (State::Title, _) if self.list.is_some() && !list::is_heading(line) => {
                self.list_item(line, number)?
            }
            (State::Nothing | State::Title | State::Finished, _) => self.title(line)?,
        }
        self.idle = if self.out.len() > before { 0 } else { self.idle + length + 1 };
        Ok(())
    }

    fn title(&mut self, line: &[u8]) -> Result<(), Cause> {
        if line.contains(&0) {
            return Err(Cause::Binary);
        }
        if skipped::title_is_sequence(line) {
            return Err(Cause::Headless);
        }
        self.notes.title_lines += 1;
        Ok(())
    }

    fn header(&mut self, line: &[u8], format: Format) -> Result<(), Cause> {
        if line.contains(&0) {
            return Err(Cause::Binary);
        }
        if self.state == State::Fasta {
            self.out.extend([END, b'\n']);
        }
        self.out.extend_from_slice(line);
        self.out.push(b'\n');
        line[1..].clone_into(self.header.get_or_insert_default());
        self.state = match format {
            Format::Fasta => State::Fasta,
            Format::Fastq => State::FastqSequence,
        };
        (self.format, self.length) = (Some(format), 0);
        Ok(())
    }

    /// Whether a line that starts like a comment is one.
    fn skips_comment(&mut self, line: &[u8], number: u64) -> bool {
        let context = Context {
            expects_sequence: matches!(self.state, State::Fasta | State::List)
                || (self.state == State::Title && self.list.is_some()),
            has_protein: self.notes.not_dna.is_some(),
        };
        match Comment::of(line, context) {
            Comment::Plain => {}
            Comment::LikeSequence => self.warn(WarningKind::SequenceInComment, number),
            Comment::Sequence => return false,
        }
        true
    }

    /// Writes a line of a list as a record of FASTA.
    fn list_item(&mut self, line: &[u8], number: u64) -> Result<(), Cause> {
        let (Some(list), Some(cell)) = (&mut self.list, list::only_cell(line)?) else {
            return Ok(());
        };
        (self.state, self.format) = (State::List, Some(Format::Fasta));
        self.out.push(b'>');
        list.write_id(number, &mut self.out);
        self.out.push(b'\n');
        if let Some(first) = list.doubted_line(cell, number) {
            self.warn(WarningKind::Prose, first);
        }
        self.fasta_sequence(cell, number)?;
        self.out.extend([END, b'\n']);
        self.length = 0;
        Ok(())
    }

    fn fasta_sequence(&mut self, line: &[u8], number: u64) -> Result<(), Cause> {
        let start = self.out.len();
        let has_mark = residues::clean_fasta(line, self.unknowns, &mut self.out)?;
        let kept = &self.out[start..];
        if prose::is_placeholder(kept) {
            self.out.truncate(start);
            self.warn(WarningKind::Placeholder, number);
        } else if prose::is_missing_value(kept) || prose::is_prose(line, kept) {
            self.warn(WarningKind::Prose, number);
        } else if self.state == State::List && kept.len() < line.len() {
            self.warn(WarningKind::BrokenLine, number);
        }
        if has_mark && line.contains(&FRAMESHIFT) {
            self.warn(WarningKind::Frameshift, number);
        }
        if has_mark && line.iter().any(|&byte| is_chain_break(byte)) {
            self.warn(WarningKind::ChainBreak, number);
        }
        self.count_residues(start, number);
        Ok(())
    }

    fn fastq_sequence(&mut self, line: &[u8], number: u64) -> Result<(), Cause> {
        let start = self.out.len();
        residues::clean_fastq(line, self.unknowns, &mut self.out)?;
        self.count_residues(start, number);
        Ok(())
    }

    /// Takes note of the output from `start` on, which came from the line with this `number`.
    fn count_residues(&mut self, start: usize, number: u64) {
        self.length += self.out.len() - start;
        if self.notes.not_dna.is_none() {
            let stranger = first_not_dna(&self.out[start..], self.unknowns);
            self.notes.not_dna = stranger.map(|letter| (self.place(number), letter));
        }
    }

    /// Notes that the line with this `number` calls for a warning.
    #[cold]
    fn warn(&mut self, kind: WarningKind, number: u64) {
        let header = self.header.as_deref().filter(|_| self.state == State::Fasta);
        self.notes.odd_lines.add(kind, || match header {
            Some(header) => format!("'{}' at line {number}", shown_id(header)),
            None => format!("line {number}"),
        });
    }

    fn separator(&mut self, line: &[u8]) -> Result<(), Cause> {
        let (named, header) = (&line[1..], self.header.as_deref().unwrap_or_default());
        if !named.is_empty() && named != header && header_id(named) != header_id(header) {
            return Err(Cause::WrongSeparator);
        }
        self.out.extend([END, b'\n', b'+', b'\n']);
        self.quality(&[], self.length)
    }

    /// Qualities may be wrapped and may start with '@', so only their number says where they end.
    fn quality(&mut self, line: &[u8], missing: usize) -> Result<(), Cause> {
        let missing = missing.checked_sub(line.len()).ok_or(Cause::QualityCount(self.length))?;
        if let Some(at) = first_failing(line, |byte| byte.is_ascii_graphic()) {
            return Err(Cause::Quality { what: describe(&line[at..]), column: at + 1 });
        }
        self.out.extend_from_slice(line);
        self.state = State::FastqQuality { missing };
        if missing == 0 {
            self.out.extend([END, b'\n']);
            (self.state, self.length) = (State::FastqHeader, 0);
        }
        Ok(())
    }

    pub fn end(&mut self) -> Result<(), Cause> {
        self.was_blank = self.state == State::Nothing;
        match std::mem::replace(&mut self.state, State::Finished) {
            State::Nothing => return Err(Cause::Empty),
            State::Title if self.list.is_some() => return Err(Cause::NoSequences),
            State::Title => return Err(Cause::NoRecords),
            State::FastqSequence | State::FastqQuality { .. } => return Err(Cause::TruncatedFastq),
            State::Fasta => self.out.extend([END, b'\n']),
            State::List | State::FastqHeader | State::Finished => {}
        }
        Ok(())
    }
}
