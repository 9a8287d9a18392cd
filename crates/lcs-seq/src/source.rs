//! The records of one input, before the alphabet is known.

use crate::census::Census;
use crate::error::Place;
use crate::{Alphabet, Warnings};

#[derive(Debug)]
pub(crate) struct Record {
    /// Empty if the header has none.
    pub id: String,
    /// The residues in their own case, without gaps.
    pub letters: Vec<u8>,
    /// The record as FASTA, if the reader keeps it.
    pub text: Vec<u8>,
}

/// What the clean-up saw that matters later.
#[derive(Debug, Default)]
pub(crate) struct Notes {
    pub title_lines: usize,
    /// The first residue that would be an error in DNA.
    pub not_dna: Option<(Place, u8)>,
}

/// The records of one input, from a [`Reader`](crate::Reader). They become sequences in
/// [`Sequence::from_sources`](crate::Sequence::from_sources), once the alphabet is settled.
#[derive(Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) records: Vec<Record>,
    pub(crate) census: Census,
    pub(crate) notes: Notes,
    /// The id of the one sequence that the records make up, if they do.
    pub(crate) joined_as: Option<String>,
}

impl Source {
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
    /// plainly DNA does not make it protein: it becomes an error.
    pub fn detect<'a>(
        sources: impl IntoIterator<Item = &'a Source>,
        warnings: &mut Warnings,
    ) -> Self {
        let inputs: Vec<_> =
            sources.into_iter().map(|source| (source.name.as_str(), &source.census)).collect();
        Census::decide(&inputs, warnings)
    }
}
