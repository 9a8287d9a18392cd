//! Equal sequences held once, with the ids of all the records that have them.

use crate::record::Roll;
use crate::{Alphabet, Error, Sequence, Source, Warnings};
use std::collections::HashMap;

/// The distinct sequences of some inputs. A further copy of one takes little more than its id, if
/// the inputs are read with [`Reader::pool_copies`](crate::Reader::pool_copies).
///
/// ```
/// use lcs_seq::{Alphabet, Pool, Reader, Warnings};
///
/// let reader = Reader::new().pool_copies(true);
/// let gut = reader.read("gut", &b">a\nACGT\n>b\nGG\n>c\nACGT\n"[..])?;
/// let skin = reader.read("skin", &b">d\nacgu\n"[..])?;
/// let pool = Pool::from_sources(vec![gut, skin], Alphabet::Dna, &mut Warnings::default())?;
/// assert_eq!(pool.sequences.len(), 2);
/// assert!(pool.copies.of(0).eq([("a", 0), ("c", 0), ("d", 1)]));
/// # Ok::<(), lcs_seq::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Pool {
    /// In order of first sight, each with the id and the text of its first record.
    pub sequences: Vec<Sequence>,
    /// The records of each.
    pub copies: Copies,
}

/// The records of a [`Pool`]'s sequences.
#[derive(Debug)]
pub struct Copies {
    roll: Roll,
    is_renamed: Vec<bool>,
    /// The texts that the reader has kept of copies, by the numbers of their records.
    texts: HashMap<usize, Vec<u8>>,
    /// The records in order of their sequences.
    order: Vec<usize>,
    /// For each source, the records up to its end.
    source_ends: Vec<usize>,
}

/// One record of a [`Pool`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PooledRecord<'a> {
    /// Its place among the records of all sources.
    pub number: usize,
    /// No other record has it.
    pub id: &'a str,
    /// Whether the id has got a suffix, such as `_2`, to make it distinct.
    pub is_renamed: bool,
    /// The index of its source.
    pub source: usize,
    /// The index of its sequence.
    pub sequence: usize,
    /// If it is a copy, the record as it was given, where the reader has kept that.
    pub text: Option<&'a [u8]>,
}

impl Copies {
    /// The records of a sequence, in the order given. Each has an id that no other has, and the
    /// index of its source.
    pub fn of(&self, sequence: usize) -> impl Iterator<Item = (&str, usize)> + Clone {
        self.records_of(sequence).map(|record| (record.id, record.source))
    }

    /// The same, with all that is known of each.
    pub fn records_of(&self, sequence: usize) -> impl Iterator<Item = PooledRecord<'_>> + Clone {
        let before =
            |sequence| self.order.partition_point(|&one| self.roll.sequences[one] < sequence);
        self.order[before(sequence)..before(sequence + 1)].iter().map(|&number| self.record(number))
    }

    /// All records, in the order given.
    pub fn records(&self) -> impl ExactSizeIterator<Item = PooledRecord<'_>> + Clone {
        (0..self.order.len()).map(|number| self.record(number))
    }

    fn record(&self, number: usize) -> PooledRecord<'_> {
        PooledRecord {
            number,
            id: self.roll.id(number),
            is_renamed: self.is_renamed[number],
            source: self.source_ends.partition_point(|&end| end <= number),
            sequence: self.roll.sequences[number],
            text: self.texts.get(&number).map(Vec::as_slice),
        }
    }
}

impl Pool {
    /// As [`Sequence::from_sources`], but equal sequences become one.
    ///
    /// # Errors
    ///
    /// As there.
    pub fn from_sources(
        sources: Vec<Source>,
        alphabet: Alphabet,
        warnings: &mut Warnings,
    ) -> Result<Self, Error> {
        let (mut coded, mut roll, mut source_ends) = (Vec::new(), Roll::default(), Vec::new());
        for mut source in sources {
            let (own, first) = (source.roll.take(), coded.len());
            let own = match own {
                Some(own) if source.joined_as.is_some() => {
                    source.records = own.unpooled(&source.records);
                    None
                }
                own => own,
            };
            Sequence::code(source, alphabet, warnings, &mut coded)?;
            match own {
                Some(own) => own.iter().for_each(|(id, sequence)| roll.push(id, first + sequence)),
                None => (first..coded.len()).for_each(|one| roll.push(coded[one].id(), one)),
            }
            source_ends.push(roll.sequences.len());
        }
        let (mut sequences, texts) = without_copies(coded, &mut roll);
        let (roll, is_renamed) = roll.with_distinct_ids(warnings);
        let mut order: Vec<usize> = (0..roll.sequences.len()).collect();
        order.sort_unstable_by_key(|&record| (roll.sequences[record], record));
        let copies = Copies { roll, is_renamed, texts, order, source_ends };
        for (index, sequence) in sequences.iter_mut().enumerate() {
            if let Some((id, _)) = copies.of(index).next().filter(|&(id, _)| id != sequence.id()) {
                sequence.rename(id.to_owned());
            }
        }
        Ok(Self { sequences, copies })
    }
}

/// Drops those that repeat another's codes, and points their records to that one. Also returns
/// any texts of the dropped ones, by their first records.
fn without_copies(
    mut sequences: Vec<Sequence>,
    roll: &mut Roll,
) -> (Vec<Sequence>, HashMap<usize, Vec<u8>>) {
    let mut known = HashMap::new();
    let number = |codes| {
        let next = known.len();
        *known.entry(codes).or_insert(next)
    };
    let numbers: Vec<usize> = sequences.iter().map(Sequence::coded).map(number).collect();
    drop(known);
    let (mut place, mut kept, mut dropped_texts) = (0, 0, HashMap::new());
    sequences.retain_mut(|sequence| {
        let is_first = numbers[place] == kept;
        if !is_first && !sequence.text().is_empty() {
            dropped_texts.insert(place, sequence.take_text());
        }
        (place, kept) = (place + 1, kept + usize::from(is_first));
        is_first
    });
    let mut texts = HashMap::new();
    for (record, sequence) in roll.sequences.iter_mut().enumerate() {
        texts.extend(dropped_texts.remove(sequence).map(|text| (record, text)));
        *sequence = numbers[*sequence];
    }
    (sequences, texts)
}
