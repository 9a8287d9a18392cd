//! Hashes words of residues, so that a word and its reverse complement get one key.

use super::table::Key;
use crate::engine::store::Store;
use lcs_seq::Alphabet;

/// The bits of a key's tag. They say which strand of the word was hashed: both, for a palindrome.
const FORWARD: u16 = 1;
const REVERSE: u16 = 2;

/// 2⁶⁴ over the golden ratio, which spreads like words far apart.
const MIX: u64 = 0x9e37_79b9_7f4a_7c15;

/// No alphabet has more codes than this.
const CODES: usize = 32;

/// The words of one length.
pub struct Words {
    pub length: usize,
    /// The bits of a residue. DNA's ambiguity codes lose their upper ones and pass for bases, which
    /// can only make more words equal.
    bits: u32,
    /// If both strands count, each code's complement, in the place of a word's first residue.
    complements: Option<[u64; CODES]>,
}

/// Whether two equal keys with these tags stand for words on the same strand, and on opposite ones.
#[inline(always)]
pub fn strands_of_hit(a: u16, b: u16) -> [bool; 2] {
    let opposite = ((a & FORWARD) * REVERSE) | ((a & REVERSE) / REVERSE);
    [a & b != 0, opposite & b != 0]
}

/// Whether it was the reverse complement of a word that gave this key.
pub fn is_of_reverse_strand(key: Key) -> bool {
    key.tag() == REVERSE
}

impl Words {
    /// A word must fit in 64 bits: it has up to 32 bases, or 12 amino acids.
    pub fn new(store: &Store, length: usize) -> Self {
        let alphabet = store.alphabet();
        let bits = if alphabet == Alphabet::Dna { 2 } else { CODES.ilog2() };
        debug_assert!(length as u32 * bits <= u64::BITS);
        let complements = store.labels.has_strands().then(|| {
            let codes = alphabet.encode(alphabet.letters()).expect("these are its letters");
            let opposite = codes.reverse_complement().expect("only DNA has two strands");
            let mut complements = [0; CODES];
            for (complement, &code) in complements.iter_mut().zip(opposite.as_bytes().iter().rev())
            {
                *complement = u64::from(code & 3) << (2 * (length - 1));
            }
            complements
        });
        Self { length, bits, complements }
    }

    /// Appends the key of the word at each position of `codes`.
    #[inline]
    pub fn append_keys(&self, codes: &[u8], keys: &mut Vec<Key>) {
        let Some((start, rest)) = codes.split_at_checked(self.length - 1) else { return };
        let first = keys.len();
        keys.resize(first + rest.len(), Key::new(0, 0));
        let keys = keys[first..].iter_mut().zip(rest);
        let hash = |word: u64| (word ^ MIX).wrapping_mul(MIX);
        let (bits, mask) = (self.bits, u64::MAX >> (u64::BITS - self.bits * self.length as u32));
        let roll = |word: u64, &code: &u8| word << bits | u64::from(code) & ((1 << bits) - 1);
        let mut forward = start.iter().fold(0, roll);
        let Some(complements) = &self.complements else {
            for (key, code) in keys {
                forward = roll(forward, code);
                *key = Key::new(hash(forward & mask), FORWARD);
            }
            return;
        };
        let roll_back = |word: u64, &code: &u8| word >> 2 | complements[usize::from(code) % CODES];
        let mut reverse = start.iter().fold(0, roll_back);
        for (key, code) in keys {
            (forward, reverse) =
                (4 * (forward & mask >> 2) + u64::from(code & 3), roll_back(reverse, code));
            let tag =
                u16::from(forward <= reverse) * FORWARD + u16::from(reverse <= forward) * REVERSE;
            *key = Key::new(hash(forward.min(reverse)), tag);
        }
    }
}
