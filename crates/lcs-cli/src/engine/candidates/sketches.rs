//! Guesses at a sequence's close relatives, from a small sample of its words.
//!
//! This is no source of candidates, because it may miss any pair. Its guesses only steer the work:
//! each is scored, and what follows from it is proved by an exact search.

use super::table::Key;
use super::words::{Words, is_of_reverse_strand};
use crate::engine::store::Store;
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::memory::{prefetch, zeroed};
use lcs_seq::Alphabet;
use std::cmp::Reverse;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// A sketch has about this many words: those with the lowest hashes. A fragment's sketch then holds
/// all the words of the whole sequence's that lie within it.
const WORDS_PER_SKETCH: u64 = 24;

/// Words this long seldom meet by chance, and nearly half of them survive the usual thresholds.
const DNA_WORD: usize = 16;
const PROTEIN_WORD: usize = 7;

/// The table has this many slots for each sequence that may be entered, if memory allows.
const SLOTS_PER_SEQUENCE: usize = 24;

/// One shared slot is chance, because slots are not told apart by their words.
const LEAST_VOTES: usize = 2;

/// The sequences that have been entered, by the words of their sketches. A slot keeps only the
/// first, and all threads may enter and ask at once.
pub struct Sketches<'a> {
    store: &'a Store<'a>,
    words: Words,
    /// Each is 0, or a sequence's number plus 1, doubled, with the strand of its word in the lowest bit.
    slots: Vec<AtomicU32>,
}

/// A sequence that may be a relative.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Guess {
    /// The number under which it was entered.
    pub number: usize,
    pub reverse: bool,
}

impl<'a> Sketches<'a> {
    /// Shorter sequences have too few words for a sketch.
    pub fn least_length(alphabet: Alphabet) -> usize {
        Self::word_length(alphabet) + WORDS_PER_SKETCH as usize
    }

    fn word_length(alphabet: Alphabet) -> usize {
        if alphabet == Alphabet::Dna { DNA_WORD } else { PROTEIN_WORD }
    }

    /// An empty table for up to `count` sequences, in at most `bytes`.
    pub fn new(store: &'a Store, count: usize, bytes: usize) -> Result<Self> {
        let slots = (count * SLOTS_PER_SEQUENCE).min(bytes / size_of::<AtomicU32>()).max(1);
        let words = Words::new(store, Self::word_length(store.alphabet()));
        Ok(Self { store, words, slots: zeroed(slots)? })
    }

    /// Fills `sketch` with that of `item`.
    pub fn sketch(&self, item: ItemId, sketch: &mut Vec<Key>) {
        sketch.clear();
        self.words.append_keys(self.store.bytes(item), sketch);
        let highest = (u64::MAX / sketch.len().max(1) as u64).saturating_mul(WORDS_PER_SKETCH);
        sketch.retain(|key| key.hash() <= highest);
        sketch.iter().for_each(|&key| prefetch(self.slot(key)));
    }

    fn slot(&self, key: Key) -> &AtomicU32 {
        /// The sampled hashes are all low, so they are spread again, by 2⁶⁴ over the golden ratio.
        const MIX: u64 = 0x9e37_79b9_7f4a_7c15;
        let spread = (key.hash() >> u16::BITS).wrapping_mul(MIX);
        &self.slots[((u128::from(spread) * self.slots.len() as u128) >> u64::BITS) as usize]
    }

    pub fn enter(&self, sketch: &[Key], number: usize) {
        for &key in sketch {
            let entry = 2 * (number as u32 + 1) + u32::from(is_of_reverse_strand(key));
            let _ = self.slot(key).compare_exchange(0, entry, Relaxed, Relaxed);
        }
    }

    /// The sequences that share slots with `sketch`, those with the most first.
    pub fn guesses(&self, sketch: &[Key]) -> impl Iterator<Item = Guess> + use<> {
        let vote = |&key: &Key| {
            let entry = self.slot(key).load(Relaxed) as usize;
            let reverse = (entry % 2 == 1) != is_of_reverse_strand(key);
            Some(Guess { number: (entry / 2).checked_sub(1)?, reverse })
        };
        let mut votes: Vec<Guess> = sketch.iter().filter_map(vote).collect();
        votes.sort_unstable();
        let tallies = votes.chunk_by(Guess::eq).filter(|same| same.len() >= LEAST_VOTES);
        let mut ranked: Vec<_> = tallies.map(|same| (Reverse(same.len()), same[0])).collect();
        ranked.sort_unstable();
        ranked.into_iter().map(|(_, guess)| guess)
    }
}
