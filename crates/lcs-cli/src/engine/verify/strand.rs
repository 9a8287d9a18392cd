//! A guess at the better strand of a long pair, so that its score can be a cutoff for the other.

use crate::engine::store::Store;
use crate::model::ids::ItemId;

/// A shorter pair costs too little on its wrong strand to be worth a guess.
const LEAST_LENGTH: usize = 2048;

/// The number of words of the shorter item that are looked for in the longer, on each strand.
const WORDS: usize = 256;

/// The bases in a word, which at two bits each fill a `u32`.
const WORD_LENGTH: usize = 16;

/// With this many slots for each word, few of them collide.
const SLOT_BITS: u32 = (16 * WORDS).ilog2();

fn roll(word: u32, &code: &u8) -> u32 {
    word << 2 | u32::from(code & 3)
}

fn slot(word: u32) -> usize {
    /// 2³² over the golden ratio, which spreads like words far apart.
    const MIX: u32 = 0x9e37_79b9;
    (word.wrapping_mul(MIX) >> (u32::BITS - SLOT_BITS)) as usize
}

/// Whether two items share more words on opposite strands than on the same one.
pub fn seem_opposite(store: &Store, a: ItemId, b: ItemId) -> bool {
    if store.length(a).min(store.length(b)) < LEAST_LENGTH {
        return false;
    }
    let (shorter, longer) = if store.length(a) <= store.length(b) { (a, b) } else { (b, a) };
    // Each slot has a word, and what finding it says for the reverse strand.
    let mut slots = [(0, 0i8); 1 << SLOT_BITS];
    for (reverse, vote) in [(false, -1), (true, 1)] {
        let codes = store.strand(shorter, reverse);
        for word in codes.windows(WORD_LENGTH).step_by(codes.len() / WORDS) {
            let word = word.iter().fold(0, roll);
            slots[slot(word)] = (word, vote);
        }
    }
    let (mut word, mut votes) = (0, 0);
    for code in store.residues(longer).as_bytes() {
        word = roll(word, code);
        let (known, vote) = &mut slots[slot(word)];
        if *known == word {
            votes += i32::from(std::mem::take(vote));
        }
    }
    votes > 0
}
