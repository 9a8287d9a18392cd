//! Dense codes for arbitrary symbols.

use std::hash::{BuildHasher, Hash, Hasher, RandomState};

/// The symbols that are inserted together: enough to keep many cache misses in flight.
const LOOKAHEAD: usize = 64;

/// The slots that there are at first, which spares a short sequence of unknown length any growing.
const MIN_SLOTS: usize = 1024;

/// Numbers the distinct symbols from 0, in order of first sight.
///
/// Its slots hold only codes, four bytes each, so that a genome's k-mers mostly fit in the cache.
#[derive(Debug)]
pub(crate) struct Interner<T> {
    symbols: Vec<T>,
    /// Open addressing, at most three quarters full. A slot holds a code plus 1 in its low bits,
    /// and in the rest a part of the hash, which spares most visits to `symbols`.
    slots: Vec<u32>,
    seed: u64,
}

impl<T: Hash + Eq> Interner<T> {
    /// Numbers the symbols of `sequence`, and returns its codes too.
    pub fn new(mut sequence: impl Iterator<Item = T>) -> (Self, Vec<u32>) {
        let capacity = sequence.size_hint().0;
        let slots = vec![0; (capacity + capacity / 3 + 1).next_power_of_two().max(MIN_SLOTS)];
        let mut interner = Self {
            symbols: Vec::with_capacity(capacity),
            slots,
            seed: RandomState::new().hash_one(0),
        };
        let (mut codes, mut pending) =
            (Vec::with_capacity(capacity), Vec::with_capacity(LOOKAHEAD));
        loop {
            pending.extend(sequence.by_ref().take(LOOKAHEAD));
            let is_last = pending.len() < LOOKAHEAD;
            // Touching their slots first lets their cache misses overlap.
            let touch = |any, symbol| {
                any | interner.slots[interner.hash(symbol) as usize & (interner.slots.len() - 1)]
            };
            std::hint::black_box(pending.iter().fold(0, touch));
            codes.extend(pending.drain(..).map(|symbol| interner.insert(symbol)));
            if is_last {
                return (interner, codes);
            }
        }
    }

    pub fn count(&self) -> usize {
        self.symbols.len()
    }

    /// The code of `symbol`. `likely` is tried first: where two sequences agree, one code tends to
    /// follow another, and that guess costs no cache miss.
    #[inline]
    pub fn get(&self, symbol: &T, likely: u32) -> Option<u32> {
        if self.symbols.get(likely as usize) == Some(symbol) {
            return Some(likely);
        }
        self.find(symbol).ok()
    }

    #[inline]
    fn insert(&mut self, symbol: T) -> u32 {
        if self.symbols.len() >= self.slots.len() / 4 * 3 {
            self.grow();
        }
        self.find(&symbol).unwrap_or_else(|(slot, tag)| {
            self.symbols.push(symbol);
            self.slots[slot] = tag | self.symbols.len() as u32;
            self.symbols.len() as u32 - 1
        })
    }

    #[inline]
    fn hash(&self, symbol: &T) -> u64 {
        let mut hasher = FoldHasher(self.seed);
        symbol.hash(&mut hasher);
        hasher.finish()
    }

    /// The symbol's code, or else the free slot where it belongs and its tag.
    #[inline]
    fn find(&self, symbol: &T) -> Result<u32, (usize, u32)> {
        let (hash, mask) = (self.hash(symbol), self.slots.len() - 1);
        let (mut slot, tag) = (hash as usize & mask, (hash >> 32) as u32 & !(mask as u32));
        loop {
            let code = (self.slots[slot] ^ tag).wrapping_sub(1);
            match self.symbols.get(code as usize) {
                _ if self.slots[slot] == 0 => return Err((slot, tag)),
                Some(known) if known == symbol => return Ok(code),
                _ => slot = (slot + 1) & mask,
            }
        }
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![0; 2 * self.slots.len()];
        let capacity = 2 * self.symbols.len();
        for symbol in std::mem::replace(&mut self.symbols, Vec::with_capacity(capacity)) {
            self.insert(symbol);
        }
    }
}

/// One wide multiplication a word, with the two halves of the product folded together.
struct FoldHasher(u64);

impl Hasher for FoldHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let mut word = [0; 8];
            word[..chunk.len()].copy_from_slice(chunk);
            let product = u128::from(self.0 ^ u64::from_le_bytes(word)) * 0x9e37_79b9_7f4a_7c15;
            self.0 = product as u64 ^ (product >> 64) as u64;
        }
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
