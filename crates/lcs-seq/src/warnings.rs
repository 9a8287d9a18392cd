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
    /// Inputs were empty. This and the following come only from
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
}

/// All the cases of one kind. It displays as one line, with their number and the first of them.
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
        };
        match count {
            1 => write!(f, "1 {one} {what} ({first_case})"),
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

/// The records of one input that have something in common.
#[derive(Debug, Default)]
pub(crate) struct Cases {
    pub count: usize,
    first_id: Option<String>,
}

impl Cases {
    pub fn add_if(&mut self, holds: bool, id: &str) {
        if holds {
            self.count += 1;
            self.first_id.get_or_insert_with(|| id.to_owned());
        }
    }

    /// Warns of them, if there are any in the input of this `name`.
    pub fn report(&self, kind: WarningKind, name: &str, warnings: &mut Warnings) {
        if let Some(id) = &self.first_id {
            warnings.add(kind, self.count, || format!("'{id}' in {name}"));
        }
    }
}
