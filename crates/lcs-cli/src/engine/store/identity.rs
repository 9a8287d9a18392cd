//! Numbers the distinct sequences, which finds the duplicates.

use crate::model::ids::ItemId;
use lcs_seq::Codes;
use rayon::prelude::*;

/// The identity of a sequence, which all its duplicates share. Identities count from 0, in order of
/// length and then of content.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SeqId(u32);

impl SeqId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A sequence's length, its first residues and its number, from the highest bits down. Sorting
/// these reads no sequence, and leaves only those that start alike to be compared.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SortKey(u128);

impl SortKey {
    fn new(codes: &Codes, number: usize) -> Self {
        let bits = codes.alphabet().letters().len().next_power_of_two().ilog2();
        let start = codes.as_bytes().iter().take((u64::BITS / bits) as usize);
        let start = start.fold(0u64, |packed, &code| packed << bits | u64::from(code));
        let length = codes.len() as u128;
        Self((length << u64::BITS | u128::from(start)) << u32::BITS | number as u128)
    }

    fn number(self) -> usize {
        self.0 as u32 as usize
    }

    fn starts_like(&self, other: &Self) -> bool {
        self.0 >> u32::BITS == other.0 >> u32::BITS
    }
}

/// The identity of each of the `sequences`, and their items in order of identity and then of number.
pub fn identify(sequences: &[Codes]) -> (Vec<SeqId>, Vec<ItemId>) {
    let content = |key: &SortKey| sequences[key.number()].as_bytes();
    let keys = sequences.par_iter().enumerate().map(|(number, codes)| SortKey::new(codes, number));
    let mut keys: Vec<SortKey> = keys.collect();
    keys.par_sort_unstable();
    keys.par_chunk_by_mut(SortKey::starts_like)
        .filter(|alike| alike.len() > 1)
        .for_each(|alike| alike.par_sort_unstable_by_key(|key| (content(key), *key)));
    let repeats =
        |two: &[SortKey]| two[0].starts_like(&two[1]) && content(&two[0]) == content(&two[1]);
    let are_repeats: Vec<bool> = keys.par_windows(2).map(repeats).collect();

    let (mut ids, mut last) = (vec![SeqId(0); keys.len()], 0);
    for (key, is_repeat) in keys.iter().skip(1).zip(are_repeats) {
        last += u32::from(!is_repeat);
        ids[key.number()] = SeqId(last);
    }
    (ids, keys.iter().map(|key| ItemId::new(key.number())).collect())
}
