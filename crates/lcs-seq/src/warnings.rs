//! What was odd about the input, counted by kind.

use std::fmt;

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// Lines of text before the first record were skipped.
    TitleLine,
    /// Records without residues were kept.
    EmptyRecord,
    /// Ids that an earlier record has were given a suffix.
    RepeatedId,
    /// Records without an id were given one.
    MissingId,
    /// Records that look like DNA were read as protein, as others are protein.
    MixedAlphabets,
    /// Inputs were empty. This and the next seven come only from
    /// [lenient](crate::Reader::lenient) reading.
    EmptyInput,
    /// BGZF files lack their end marker, and so may have been cut short.
    NoEndMarker,
    /// A `?` was read as an unknown residue.
    QuestionMark,
    /// An X in DNA was read as N.
    UnknownBase,
    /// Dots were dropped as gaps, though they seem to stand for something else.
    DoubtfulDots,
    /// An I in DNA was taken for inosine, and read as N.
    Inosine,
    /// Lines had a `!`, which was taken for a frameshift and dropped as a gap.
    Frameshift,
    /// Lines of protein had a `:` or a `/` between chains, which was dropped.
    ChainBreak,
    /// Lines that could be residues were skipped as comments.
    SequenceInComment,
    /// Lines such as "Sequence unavailable" were skipped.
    Placeholder,
    /// Lines that look like words, or like a missing value, were read as residues.
    Prose,
    /// Records that would be DNA with inosine were read as protein.
    InosineAsProtein,
    /// Lines of a list had spaces or numbers inside, and may hold more than a sequence.
    BrokenLine,
}

/// All the cases of one kind. It displays as one line, with their number and the first few.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    count: usize,
    first_case: String,
}

impl Warning {
    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// How many lines, records or ids it is about.
    pub fn count(&self) -> usize {
        self.count
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { kind, count, first_case } = self;
        let (one, many, what) = match kind {
            WarningKind::TitleLine => ("line", "lines", "of text skipped before the first record"),
            WarningKind::EmptyRecord => ("empty record", "empty records", "kept"),
            WarningKind::RepeatedId => ("repeated id", "repeated ids", "given a suffix"),
            WarningKind::MissingId => ("missing id", "missing ids", "made up"),
            WarningKind::MixedAlphabets => (
                "record looks",
                "records look",
                "like DNA among proteins; the mixed input is all read as protein",
            ),
            WarningKind::EmptyInput => ("file is", "files are", "empty"),
            WarningKind::NoEndMarker => (
                "BGZF file has",
                "BGZF files have",
                "no end marker, and so may be cut short; some sequencers write them so",
            ),
            WarningKind::QuestionMark => {
                ("record has", "records have", "'?', which is read as N, or as X in protein")
            }
            WarningKind::UnknownBase => (
                "record has",
                "records have",
                "X among bases, which is read as N; if it is protein, name that alphabet",
            ),
            WarningKind::DoubtfulDots => (
                "record has",
                "records have",
                "dots that do not look like gaps, but are dropped as such; if they stand for \
                 stops, matches or unknown bases, write those out",
            ),
            WarningKind::Inosine => (
                "record has",
                "records have",
                "I among bases, which is taken for inosine and read as N",
            ),
            WarningKind::Frameshift => (
                "line has",
                "lines have",
                "'!', which is taken for a frameshift and dropped as a gap",
            ),
            WarningKind::ChainBreak => (
                "line has",
                "lines have",
                "':' or '/', which is taken for a break between chains and dropped, so that the \
                 chains are joined",
            ),
            WarningKind::SequenceInComment => (
                "line looks",
                "lines look",
                "like residues, but a leading ';', '#' or '!' makes a comment, which is skipped",
            ),
            WarningKind::Placeholder => (
                "placeholder",
                "placeholders",
                "such as \"Sequence unavailable\" skipped, as it is no sequence",
            ),
            WarningKind::Prose => (
                "line looks",
                "lines look",
                "like words or a missing value, but every letter is read as a residue",
            ),
            WarningKind::InosineAsProtein => (
                "record looks",
                "records look",
                "like DNA with inosine, but I makes the input protein; if it is DNA, name that \
                 alphabet",
            ),
            WarningKind::BrokenLine => (
                "line has",
                "lines have",
                "spaces or numbers, which are dropped; the rest of a line is read as one sequence",
            ),
        };
        match count {
            1 => write!(f, "1 {one} {what} ({first_case})"),
            // Its case is the cause, and not the first of the records that it counts.
            _ if *kind == WarningKind::MixedAlphabets => {
                write!(f, "{count} {many} {what} ({first_case})")
            }
            _ => write!(f, "{count} {many} {what} (first: {first_case})"),
        }
    }
}

/// Things that did not stop the reading, but that the user should hear of.
///
/// ```
/// use lcs_seq::{Alphabet, Reader, Sequence, WarningKind, Warnings};
///
/// let source = Reader::new().read("example", &b">a\nAC\n>a\nGT\n"[..])?;
/// let mut warnings = Warnings::default();
/// Sequence::from_sources(vec![source], Alphabet::Dna, &mut warnings)?;
///
/// let warning = warnings.iter().next().unwrap();
/// assert_eq!((warning.kind(), warning.count()), (WarningKind::RepeatedId, 1));
/// assert_eq!(warning.to_string(), "1 repeated id given a suffix ('a' is now 'a_2')");
/// # Ok::<(), lcs_seq::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Warnings(Vec<Warning>);

impl Warnings {
    pub(crate) fn add(&mut self, kind: WarningKind, count: usize, case: impl FnOnce() -> String) {
        match self.0.iter_mut().find(|warning| warning.kind == kind) {
            Some(warning) => warning.count += count,
            None => self.0.push(Warning { kind, count, first_case: case() }),
        }
    }

    /// One warning for each kind that was met, in the order of their first cases.
    pub fn iter(&self) -> impl Iterator<Item = &Warning> {
        self.0.iter()
    }

    /// The same, as text.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.iter().map(Warning::to_string)
    }
}

/// A warning names this many of the records or lines that it is about.
const NAMED_CASES: usize = 3;

/// The records or lines of one input that have something in common.
#[derive(Debug, Default)]
pub(crate) struct Cases {
    pub count: usize,
    /// The first few, as a message shows them.
    names: Vec<String>,
}

impl Cases {
    pub fn add(&mut self, name: impl FnOnce() -> String) {
        self.count += 1;
        if self.names.len() < NAMED_CASES {
            self.names.push(name());
        }
    }

    /// Adds the record with this `id`, if something `holds` for it.
    pub fn add_if(&mut self, holds: bool, id: &str) {
        if holds {
            self.add(|| format!("'{id}'"));
        }
    }

    /// The first few, and the `input` that they are in.
    pub fn describe(&self, input: &str) -> String {
        format!("{} in {input}", self.names.join(", "))
    }

    /// Warns of them, if there are any in this `input`.
    pub fn report(&self, kind: WarningKind, input: &str, warnings: &mut Warnings) {
        if self.count > 0 {
            warnings.add(kind, self.count, || self.describe(input));
        }
    }
}

/// The lines of one input that call for a warning, by its kind.
#[derive(Debug, Default)]
pub(crate) struct OddLines(Vec<(WarningKind, Cases)>);

impl OddLines {
    pub fn add(&mut self, kind: WarningKind, name: impl FnOnce() -> String) {
        let place = self.0.iter().position(|(known, _)| *known == kind).unwrap_or_else(|| {
            self.0.push((kind, Cases::default()));
            self.0.len() - 1
        });
        self.0[place].1.add(name);
    }

    pub fn report(&self, input: &str, warnings: &mut Warnings) {
        self.0.iter().for_each(|(kind, cases)| cases.report(*kind, input, warnings));
    }
}
