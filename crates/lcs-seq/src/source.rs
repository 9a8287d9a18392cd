//! The records of one input, before the alphabet is known.

use crate::census::Census;
use crate::error::Place;
use crate::record::{Record, Roll};
use crate::warnings::{Cases, OddLines};
use crate::{Alphabet, WarningKind, Warnings};

/// What the clean-up saw that matters later.
#[derive(Debug, Default)]
pub(crate) struct Notes {
    pub title_lines: usize,
    /// The first residue that would be an error in DNA.
    pub not_dna: Option<(Place, u8)>,
    /// Whether it is BGZF without an end marker.
    pub lacks_end: bool,
    pub odd_lines: OddLines,
    pub doubtful_dots: Cases,
    pub hides_annotations: bool,
}

/// The records of one input, from a [`Reader`](crate::Reader). They become sequences in
/// [`Sequence::from_sources`](crate::Sequence::from_sources), once the alphabet is settled.
#[derive(Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) records: Vec<Record>,
    /// All its records, if the copies among them have been left out of `records`.
    pub(crate) roll: Option<Roll>,
    pub(crate) census: Census,
    pub(crate) notes: Notes,
    /// The id of the one sequence that the records make up, if they do.
    pub(crate) joined_as: Option<String>,
}

impl Source {
    /// An input with no record yet, to [`push`](Self::push) texts to. Warnings call it `name`.
    pub fn new(name: &str) -> Self {
        let (records, census, notes) = Default::default();
        Self { name: name.to_owned(), records, roll: None, census, notes, joined_as: None }
    }

    /// Whether it has no record, which only a [lenient](crate::Reader::lenient) reader allows.
    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// Whether some header has a `size=` or a `;sample=` after the word that is its id.
    #[doc(hidden)] // It serves only a hint of the `lcs` command.
    pub fn hides_annotations(&self) -> bool {
        self.notes.hides_annotations
    }

    /// Warns of the records that are plainly DNA, as it is to be read as protein.
    #[doc(hidden)] // It is public only for the Python package, whose records bring their alphabet along.
    pub fn warn_of_dna(&self, warnings: &mut Warnings) {
        self.census.dna.report(WarningKind::MixedAlphabets, &self.name, warnings);
    }

    /// Warns of what was odd about it, now that it is to be read in `alphabet`.
    pub(crate) fn report(&self, alphabet: Alphabet, warnings: &mut Warnings) {
        let Self { name, notes, census, .. } = self;
        for (kind, count) in [
            (WarningKind::TitleLine, notes.title_lines),
            (WarningKind::EmptyInput, self.is_empty().into()),
            (WarningKind::NoEndMarker, notes.lacks_end.into()),
        ] {
            if count > 0 {
                warnings.add(kind, count, || name.clone());
            }
        }
        notes.odd_lines.report(name, warnings);
        census.with_question_mark.report(WarningKind::QuestionMark, name, warnings);
        if alphabet == Alphabet::Dna {
            census.with_x.report(WarningKind::UnknownBase, name, warnings);
            census.with_i.report(WarningKind::Inosine, name, warnings);
        }
        notes.doubtful_dots.report(WarningKind::DoubtfulDots, name, warnings);
    }

    /// Makes the records one sequence, joined in order, with this id.
    #[must_use]
    pub fn joined(self, id: String) -> Self {
        Self { joined_as: Some(id), ..self }
    }
}

impl Alphabet {
    /// The alphabet of all `sources` together, with a warning if DNA and protein seem mixed.
    ///
    /// It is protein if some record has a letter that DNA lacks and is less than 90% A, C, G, T, U
    /// and N, or if those six make up less than half of everything. So a stray letter in what is
    /// plainly DNA does not make it protein: it becomes an error. In
    /// [lenient](crate::Reader::lenient) reading, X and `?` do not count, and a stray I is inosine.
    pub fn detect<'a>(
        sources: impl IntoIterator<Item = &'a Source>,
        warnings: &mut Warnings,
    ) -> Self {
        let sources: Vec<_> = sources.into_iter().collect();
        let censuses: Vec<_> = sources.iter().map(|source| &source.census).collect();
        let alphabet = Census::decide(&censuses);
        if alphabet == Self::Protein {
            if Census::are_dna_but_for_i(&censuses) {
                for Source { census, name, .. } in sources {
                    census.with_i.report(WarningKind::InosineAsProtein, name, warnings);
                }
            } else {
                warn_of_mixture(&sources, warnings);
            }
        }
        alphabet
    }
}

/// Warns if `sources`, which are read as protein, have records that are plainly DNA. The warning
/// names a record that made them protein. It names the DNA too, if that is the smaller part.
fn warn_of_mixture(sources: &[&Source], warnings: &mut Warnings) {
    let Some(with_dna) = sources.iter().find(|source| source.census.dna.count > 0) else { return };
    let protein = sources.iter().find_map(|Source { census, name, .. }| {
        census.protein_record().map(|id| format!("'{id}' in {name}"))
    });
    let ambiguous = || {
        let source = sources.iter().find(|source| source.census.unlike_dna.count > 0)?;
        Some(source.census.unlike_dna.describe(&source.name))
    };
    let mut case = format!("because of {}", protein.or_else(ambiguous).unwrap_or_default());
    let dna: usize = sources.iter().map(|source| source.census.dna.count).sum();
    if dna < sources.iter().map(|source| source.census.unlike_dna.count).sum() {
        case += &format!("; like DNA: {}", with_dna.census.dna.describe(&with_dna.name));
    }
    warnings.add(WarningKind::MixedAlphabets, dna, || case);
}
