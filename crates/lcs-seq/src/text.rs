//! Sequences held in memory as text, read as the reader reads the lines of a FASTA record.

use crate::cause::Cause;
use crate::census::first_not_dna;
use crate::error::Place;
use crate::ids::printable;
use crate::record::Record;
use crate::residues::{Unknowns, clean_fasta, is_mark, unexpected, without_gaps};
use crate::{Alphabet, Codes, Error, Sequence, Source, WarningKind, Warnings, prose};

impl Alphabet {
    /// Codes the letters of one sequence, given without a header.
    ///
    /// As in a file, case does not matter, U is T in DNA, and gaps, white space, position numbers
    /// and a protein's final `*` are dropped.
    ///
    /// ```
    /// use lcs_seq::{Alphabet, ErrorKind};
    ///
    /// assert_eq!(Alphabet::Protein.encode("mk-le*")?.letters(), b"MKLE");
    /// assert_eq!(Alphabet::Dna.encode("MKLE").unwrap_err().kind(), ErrorKind::NotDna);
    /// # Ok::<(), lcs_seq::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `text` has a character that this alphabet lacks, or is too long.
    pub fn encode(self, text: impl AsRef<[u8]>) -> Result<Codes<'static>, Error> {
        let error = |cause| Error::new(Place::whole("text"), cause);
        let mut letters = letters_of(text.as_ref(), Unknowns::Refused).map_err(error)?;
        if self == Self::Dna
            && let Some(letter) = first_not_dna(&letters, Unknowns::Refused)
        {
            return Err(error(Cause::NotDna(letter.into())));
        }
        self.code_in_place(&mut letters);
        Ok(Codes::new(self, letters))
    }
}

impl Sequence {
    /// Codes pairs of an id and a text, in order, as [`Alphabet::encode`] does. Without an
    /// `alphabet`, it is [detected](Alphabet::detect) from all the texts. A `?`, and an X or I in DNA, is
    /// read as an unknown residue, with a warning.
    ///
    /// An id is kept whole, except that a control character becomes `_`. One that is empty or
    /// repeated is made distinct, with a warning.
    ///
    /// ```
    /// use lcs_seq::{Alphabet, Sequence, Warnings};
    ///
    /// let texts = [("insulin A", "GIVEQCCTSICSLYQLENYCN"), ("oxytocin", "cyiqncplg")];
    /// let sequences = Sequence::from_texts(texts, None, &mut Warnings::default())?;
    /// assert_eq!((sequences[1].alphabet(), sequences[1].len()), (Alphabet::Protein, 9));
    /// # Ok::<(), lcs_seq::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A text has a character that the alphabet lacks, or is too long. The message gives its id,
    /// and its place counted from 1.
    pub fn from_texts(
        texts: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
        alphabet: Option<Alphabet>,
        warnings: &mut Warnings,
    ) -> Result<Vec<Self>, Error> {
        let mut source = Source::new("the sequences given");
        for (index, (id, text)) in texts.into_iter().enumerate() {
            source.add(id.as_ref(), text.as_ref(), |id| Place {
                input: format!("item {}", index + 1),
                line: None,
                record: (!id.is_empty()).then(|| id.to_owned()),
            })?;
        }
        if source.is_empty() {
            return Ok(Vec::new());
        }
        let alphabet = alphabet.unwrap_or_else(|| Alphabet::detect([&source], warnings));
        Self::from_sources(vec![source], alphabet, warnings)
    }
}

impl Source {
    /// Adds a record whose letters are read as in [`Sequence::from_texts`]. So texts and files can
    /// share one [detected](Alphabet::detect) alphabet.
    ///
    /// ```
    /// use lcs_seq::{Alphabet, Reader, Source, Warnings};
    ///
    /// let file = Reader::new().read("file", &b">a\nMKLE\n"[..])?;
    /// let mut typed = Source::new("typed");
    /// typed.push("query", b"GAG")?;
    /// assert_eq!(Alphabet::detect([&file, &typed], &mut Warnings::default()), Alphabet::Protein);
    /// assert!(typed.push("odd", b"GA!").unwrap_err().to_string().starts_with("odd: "));
    /// # Ok::<(), lcs_seq::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `text` has a character that no sequence may have, or is too long. The message starts with `id`.
    pub fn push(&mut self, id: &str, text: &[u8]) -> Result<(), Error> {
        self.add(id, text, Place::whole)
    }

    /// `place` says, from the id, where an error lies.
    fn add(&mut self, id: &str, text: &[u8], place: impl Fn(&str) -> Place) -> Result<(), Error> {
        let id = printable(id);
        let letters =
            letters_of(text, Unknowns::Read).map_err(|cause| Error::new(place(&id), cause))?;
        if self.notes.not_dna.is_none() {
            self.notes.not_dna =
                first_not_dna(&letters, Unknowns::Read).map(|letter| (place(&id), letter));
        }
        if prose::is_placeholder(&letters) || prose::is_prose(text, &letters) {
            self.notes.odd_lines.add(WarningKind::Prose, || format!("'{id}'"));
        }
        self.census.add(&id, &letters, Unknowns::Read);
        if let Some(roll) = &mut self.roll {
            roll.push(&id, self.records.len());
        }
        self.records.push(Record { id, letters, text: Vec::new() });
        Ok(())
    }
}

/// The residues of a text in their own case.
fn letters_of(text: &[u8], unknowns: Unknowns) -> Result<Vec<u8>, Cause> {
    let mut kept = Vec::with_capacity(text.len());
    // In a text, a mark more often betrays a path or a message than a frameshift or a chain.
    if clean_fasta(text, unknowns, &mut kept)?
        && let Some(at) = text.iter().position(|&byte| is_mark(byte))
    {
        return Err(unexpected(text, at));
    }
    let letters = without_gaps(kept);
    if letters.len() > lcs_core::MAX_LENGTH {
        return Err(Cause::LongSequence);
    }
    Ok(letters)
}
