//! Records as they are read: whole, or as an id that points to a sequence which others share.

use crate::{Warnings, ids};
use std::collections::HashMap;
use std::hash::BuildHasher;

#[derive(Clone, Debug)]
pub(crate) struct Record {
    /// Empty if the header has none.
    pub id: String,
    /// The residues in their own case, without gaps.
    pub letters: Vec<u8>,
    /// The record as FASTA, if the reader keeps it.
    pub text: Vec<u8>,
}

/// Some records, each as its id and the index of its sequence.
#[derive(Debug, Default)]
pub(crate) struct Roll {
    /// The ids, end to end.
    ids: String,
    ends: Vec<usize>,
    pub sequences: Vec<usize>,
}

impl Roll {
    pub fn push(&mut self, id: &str, sequence: usize) {
        self.ids.push_str(id);
        self.ends.push(self.ids.len());
        self.sequences.push(sequence);
    }

    pub fn id(&self, record: usize) -> &str {
        &self.ids[record.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[record]]
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, usize)> {
        self.sequences.iter().enumerate().map(|(record, &sequence)| (self.id(record), sequence))
    }

    /// All the records again, from the `first` of each sequence.
    pub fn unpooled(&self, first: &[Record]) -> Vec<Record> {
        self.iter().map(|(id, one)| Record { id: id.to_owned(), ..first[one].clone() }).collect()
    }

    /// Also tells of each record whether its id was changed.
    pub fn with_distinct_ids(self, warnings: &mut Warnings) -> (Self, Vec<bool>) {
        let renamings = ids::renamings(self.ends.len(), |record| self.id(record), warnings);
        let mut is_renamed = vec![false; self.ends.len()];
        if renamings.is_empty() {
            return (self, is_renamed);
        }
        let (mut renamed, mut renamings) = (Self::default(), renamings.into_iter().peekable());
        for (record, (id, sequence)) in self.iter().enumerate() {
            let new = renamings.next_if(|&(place, _)| place == record);
            is_renamed[record] = new.is_some();
            renamed.push(new.as_ref().map_or(id, |(_, new)| new), sequence);
        }
        (renamed, is_renamed)
    }
}

/// Finds the copies among one input's records, as they are read.
#[derive(Default)]
pub(crate) struct Pooling {
    pub roll: Roll,
    /// The first record with each hash of the letters.
    known: HashMap<u64, usize>,
}

impl Pooling {
    /// Notes a record. If it is no copy of one of those `kept`, it must become the next of them.
    pub fn is_copy(&mut self, id: &str, letters: &[u8], kept: &[Record]) -> bool {
        let hash = self.known.hasher().hash_one(letters);
        let first = *self.known.entry(hash).or_insert(kept.len());
        let is_copy = kept.get(first).is_some_and(|record| record.letters == letters);
        self.roll.push(id, if is_copy { first } else { kept.len() });
        is_copy
    }
}
