//! Sequences that have been checked against the settings.

use super::error::{Error, MAX_ITEMS, Result};
use super::labels::{Item, Labels, Rules};
use super::settings::{Settings, Strand};
use super::warning::Warning;
use lcs_seq::{Alphabet, Ambiguity, Kmers, Sequence};

/// The letters that make up nearly all of a real sequence.
pub fn usual_letters(alphabet: Alphabet) -> usize {
    if alphabet == Alphabet::Dna { 4 } else { 20 }
}

pub struct Dataset<'a> {
    pub labels: Labels,
    /// The rows, and then the columns if they differ.
    pub sequences: Vec<&'a Sequence>,
    pub ambiguity: Ambiguity,
    pub kmers: Option<Kmers>,
}

impl<'a> Dataset<'a> {
    /// Without `columns`, the rows are compared with each other.
    pub fn new(
        rows: &'a [Sequence],
        columns: Option<&'a [Sequence]>,
        settings: &Settings,
    ) -> Result<Self> {
        settings.check()?;
        if rows.is_empty() || columns.is_some_and(<[_]>::is_empty) {
            return Err(Error::NoSequences);
        }
        let sequences: Vec<_> = rows.iter().chain(columns.unwrap_or_default()).collect();
        let Settings { measure, mut ambiguity, strand, kmer, .. } = *settings;
        let alphabet = rows[0].alphabet();
        if sequences.len() > MAX_ITEMS {
            return Err(Error::TooManySequences);
        }
        if sequences.iter().any(|sequence| sequence.alphabet() != alphabet) {
            return Err(Error::MixedAlphabets);
        }
        if strand == Strand::Both && alphabet != Alphabet::Dna {
            return Err(Error::NoReverseStrand);
        }
        let kmers = kmer.map(|k| Kmers::new(alphabet, k).ok_or(Error::KmerLength { k, alphabet }));
        let kmers = kmers.transpose()?;
        if kmers.is_some() && ambiguity == Ambiguity::Iupac {
            settings.monitor.warning(&Warning::AmbiguityIgnored);
            ambiguity = Ambiguity::Literal;
        }

        let length =
            |sequence: &Sequence| kmers.map_or(sequence.len(), |k| k.count(sequence.len()));
        let mut short = sequences.iter().filter(|one| length(one) == 0 && !one.is_empty());
        if let Some(first) = short.next() {
            let (count, first) = (1 + short.count(), first.id().to_owned());
            settings.monitor.warning(&Warning::ShorterThanKmer { count, first });
        }
        let items = |sequences: &[Sequence]| {
            let item =
                |one: &Sequence| Item { id: one.id().to_owned(), length: length(one) as u32 };
            sequences.iter().map(item).collect()
        };
        let options = Rules {
            alphabet: alphabet.name().into(),
            ambiguity: ambiguity.name().into(),
            strand,
            kmer,
        };
        let labels = Labels { measure, options, rows: items(rows), against: columns.map(items) };
        Ok(Self { labels, sequences, ambiguity, kmers })
    }
}
