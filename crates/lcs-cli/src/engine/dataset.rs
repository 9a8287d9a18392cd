//! Sequences that have been checked against the settings, and what an engine for them takes.

use crate::model::error::{Error, MAX_ITEMS, Result};
use crate::model::labels::{Item, Labels, Rules};
use crate::model::measure::Measure;
use crate::model::settings::{Settings, Strand};
use crate::model::warning::Warning;
use crate::resources::Demand;
use lcs_seq::{Alphabet, Ambiguity, Kmers, Sequence};

/// The bytes that one more strand of a sequence takes beyond its symbols, the allocator's included.
const STRAND_OVERHEAD: usize = 48;

/// The most members of a group, and the longest that one can be.
pub const GROUP_MEMBERS: usize = 512;
pub const GROUP_LENGTH: usize = u16::MAX as usize;

/// A group's vectors are at least a third full.
const GROUP_WASTE: usize = 3;

/// The scratch memory of one long pair, in bytes for each of its residues or k-mers.
const PAIR_BYTES_PER_RESIDUE: usize = 40;
const PAIR_BYTES_PER_KMER: usize = 96;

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

    /// An upper estimate of the bytes that an engine's copies of the sequences take.
    pub fn copied_bytes(&self) -> usize {
        let strands = 1 + usize::from(self.labels.has_strands());
        let copies = strands - 1 + if self.kmers.is_some() { strands } else { 0 };
        copies * self.sequences.iter().map(|one| one.len() + STRAND_OVERHEAD).sum::<usize>()
    }

    /// An upper estimate of what an engine's threads need: a group each, and one long pair.
    pub fn demand(&self) -> Demand {
        let mut lengths: Vec<usize> = self.sequences.iter().map(|one| one.len()).collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        let letters = self.sequences[0].alphabet().letters().len();
        let (symbols, per_symbol) = match self.kmers {
            Some(_) => (1 << u8::BITS, PAIR_BYTES_PER_KMER),
            // The fit of one pair takes each residue twice.
            None if self.labels.measure == Measure::Fit => (letters, 2 * PAIR_BYTES_PER_RESIDUE),
            None => (letters, PAIR_BYTES_PER_RESIDUE),
        };
        // At each position, a group has a bit for each symbol and one for "none of them".
        let groupable = lengths.iter().filter(|&&length| length <= GROUP_LENGTH);
        let group_bits = groupable.take(GROUP_MEMBERS).sum::<usize>() * (symbols + 1);
        Demand {
            bytes_per_thread: group_bits * GROUP_WASTE / 8 + lengths[0] * per_symbol,
            threads: usize::try_from(self.labels.pairs()).unwrap_or(usize::MAX),
        }
    }
}
