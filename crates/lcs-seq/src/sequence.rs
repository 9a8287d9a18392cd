//! Sequences of dense codes.

use crate::cause::Cause;
use crate::error::Place;
use crate::record::Record;
use crate::{Alphabet, Codes, Error, Source, WarningKind, Warnings, ids};
use lcs_core::{Options, Prepared};

/// One item to compare: a record, or all the records of a [joined](Source::joined) source.
///
/// Sequences come from [`load`](crate::load), [`from_texts`](Self::from_texts) or
/// [`from_sources`](Self::from_sources).
#[derive(Clone, Debug)]
pub struct Sequence {
    id: String,
    alphabet: Alphabet,
    codes: Vec<u8>,
    text: Vec<u8>,
}

impl Sequence {
    /// Codes the records of `sources`, in order, and gives them distinct ids.
    ///
    /// # Errors
    ///
    /// A record has a letter that `alphabet` lacks, or a joined source is too long.
    pub fn from_sources(
        sources: Vec<Source>,
        alphabet: Alphabet,
        warnings: &mut Warnings,
    ) -> Result<Vec<Self>, Error> {
        let mut sequences = Vec::new();
        for mut source in sources {
            if let Some(roll) = source.roll.take() {
                source.records = roll.unpooled(&source.records);
            }
            Self::code(source, alphabet, warnings, &mut sequences)?;
        }
        for (place, id) in ids::renamings(sequences.len(), |place| &sequences[place].id, warnings) {
            sequences[place].rename(id);
        }
        Ok(sequences)
    }

    /// Adds the sequences of one source, with the ids that they came with.
    pub(crate) fn code(
        source: Source,
        alphabet: Alphabet,
        warnings: &mut Warnings,
        sequences: &mut Vec<Self>,
    ) -> Result<(), Error> {
        if let (Alphabet::Dna, Some((place, letter))) = (alphabet, &source.notes.not_dna) {
            return Err(Error::new(place.clone(), Cause::NotDna((*letter).into())));
        }
        source.report(alphabet, warnings);
        let Source { name, records, joined_as, .. } = source;
        let coded = records.into_iter().map(|Record { id, letters: mut codes, text }| {
            alphabet.code_in_place(&mut codes);
            if codes.is_empty() {
                warnings.add(WarningKind::EmptyRecord, 1, || format!("'{id}' in {name}"));
            }
            Self { id, alphabet, codes, text }
        });
        let Some(id) = joined_as else {
            sequences.extend(coded);
            return Ok(());
        };
        let joined = Self::join(id, alphabet, coded.collect());
        if joined.codes.len() > lcs_core::MAX_LENGTH {
            return Err(Error::new(Place::whole(&name), Cause::LongSequence));
        }
        sequences.push(joined);
        Ok(())
    }

    /// The text gets the id too. Otherwise it could, read back, give that id to another sequence.
    pub(crate) fn rename(&mut self, id: String) {
        if let Some(mut rest) = self.text.strip_prefix(b">") {
            // An id of several words has all of the old header in it.
            if id.contains(' ') {
                rest = rest.strip_prefix(self.id.as_bytes()).unwrap_or(rest);
            }
            let space = if rest.starts_with(b"\n") { "" } else { " " };
            self.text = [format!(">{id}{space}").as_bytes(), rest].concat();
        }
        self.id = id;
    }

    pub(crate) fn take_text(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.text)
    }

    fn join(id: String, alphabet: Alphabet, parts: Vec<Self>) -> Self {
        let whole =
            |field: fn(&Self) -> &[u8]| parts.iter().map(field).collect::<Vec<_>>().concat();
        Self { id, alphabet, codes: whole(|part| &part.codes), text: whole(Self::text) }
    }

    /// The id, which no other sequence made by the same call has.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The alphabet that it was read in.
    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    /// The number of residues. Gaps and a final stop are not among them.
    pub fn len(&self) -> usize {
        self.codes.len()
    }

    /// Whether there is no residue.
    pub fn is_empty(&self) -> bool {
        self.codes.is_empty()
    }

    /// The residues, for comparing. Nothing is copied.
    pub fn coded(&self) -> Codes<'_> {
        Codes::new(self.alphabet, &self.codes[..])
    }

    /// One code for each residue; see [`Alphabet::letters`].
    #[deprecated(note = "use `Sequence::coded`, whose result cannot be mistaken for letters")]
    pub fn codes(&self) -> &[u8] {
        &self.codes
    }

    /// The records as FASTA, with their whole headers and their own case and gaps. An id that had
    /// to be changed is put before the header. It is empty without
    /// [`Reader::keep_text`](crate::Reader::keep_text).
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// This sequence's L_Y, to be built once and used for any number of comparisons.
    ///
    /// ```
    /// # use lcs_core::{Options, Workspace};
    /// # std::env::set_current_dir("../..")?;
    /// let genes = lcs_seq::load("data/16s.fa")?.sequences;
    /// let prepared: Vec<_> = genes.iter().map(|gene| gene.prepared(&Options::new())).collect();
    /// assert_eq!(prepared[0].length(&genes[0].coded(), &mut Workspace::new()), genes[0].len());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prepared(&self, options: &Options) -> crate::PreparedCodes<'_> {
        crate::PreparedCodes::new(self.alphabet(), &self.codes, options)
    }

    /// The same, for queries of bare codes.
    #[deprecated(note = "use `Sequence::prepared`, which cannot be given letters by mistake")]
    pub fn prepare(&self, options: &Options) -> Prepared<'_> {
        Prepared::new(&self.codes, options)
    }
}
