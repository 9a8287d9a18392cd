//! Sequences of dense codes.

use crate::cause::Cause;
use crate::error::Place;
use crate::source::Record;
use crate::{Alphabet, Error, Source, WarningKind, Warnings, ids};
use lcs_core::{Options, Prepared};

/// One item to compare: a record, or all the records of a [joined](Source::joined) source.
#[derive(Debug)]
pub struct Sequence {
    id: String,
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
        let table: [u8; 256] = std::array::from_fn(|byte| alphabet.code(byte as u8).unwrap_or(0));
        let mut sequences =
            Vec::with_capacity(sources.iter().map(|source| source.records.len()).sum());
        for Source { name, records, notes, joined_as, .. } in sources {
            if let (Alphabet::Dna, Some((place, letter))) = (alphabet, notes.not_dna) {
                return Err(Error::new(place, Cause::NotDna(letter.into())));
            }
            if notes.title_lines > 0 {
                warnings.add(WarningKind::TitleLine, notes.title_lines, || name.clone());
            }
            let coded = records.into_iter().map(|Record { id, letters: mut codes, text }| {
                codes.pop_if(|last| *last == b'*');
                codes.iter_mut().for_each(|letter| *letter = table[usize::from(*letter)]);
                if codes.is_empty() {
                    warnings.add(WarningKind::EmptyRecord, 1, || format!("'{id}' in {name}"));
                }
                Self { id, codes, text }
            });
            match joined_as {
                None => sequences.extend(coded),
                Some(id) => {
                    let joined = Self::join(id, coded.collect());
                    if joined.codes.len() > lcs_core::MAX_LENGTH {
                        return Err(Error::new(Place::whole(&name), Cause::LongSequence));
                    }
                    sequences.push(joined);
                }
            }
        }
        let mut ids: Vec<_> = sequences.iter_mut().map(|sequence| &mut sequence.id).collect();
        for renamed in ids::make_distinct(&mut ids, warnings) {
            // Otherwise the text, read back, could give this id to another sequence.
            let Self { id, text, .. } = &mut sequences[renamed];
            if let Some(header) = text.strip_prefix(b">") {
                let space = if header.starts_with(b"\n") { "" } else { " " };
                *text = [format!(">{id}{space}").as_bytes(), header].concat();
            }
        }
        Ok(sequences)
    }

    fn join(id: String, parts: Vec<Self>) -> Self {
        let whole =
            |field: fn(&Self) -> &[u8]| parts.iter().map(field).collect::<Vec<_>>().concat();
        Self { id, codes: whole(Self::codes), text: whole(Self::text) }
    }

    /// The id, which no other sequence of the same call to `from_sources` has.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// One code for each residue; see [`Alphabet::letters`].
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
    pub fn prepare(&self, options: &Options) -> Prepared<'_> {
        Prepared::new(&self.codes, options)
    }
}
