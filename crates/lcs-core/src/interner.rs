//! Dense codes for arbitrary symbols.

use crate::Workers;
use std::hash::{BuildHasher, Hash, Hasher, RandomState};

/// The symbols that are looked up together: enough to keep many cache misses in flight.
const LOOKAHEAD: usize = 64;

/// Up to this many slots stay in the second-level cache.
const CACHED_SLOTS: usize = 1 << 17;

/// The symbols that are looked up between two polls for cancellation: milliseconds of work.
const SYMBOLS_PER_POLL: usize = 1 << 14;

/// In place of the code of a symbol that has none.
pub(crate) const ABSENT: u32 = u32::MAX;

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
    /// It grows beyond `capacity` symbols if it must.
    pub fn with_capacity(capacity: usize) -> Self {
        let slots = vec![0; (capacity + capacity / 3 + 1).next_power_of_two().max(MIN_SLOTS)];
        Self { symbols: Vec::with_capacity(capacity), slots, seed: RandomState::new().hash_one(0) }
    }

    /// Numbers the symbols of `sequence`, and adds their codes to `codes`.
    pub fn extend(&mut self, mut sequence: impl Iterator<Item = T>, codes: &mut Vec<u32>) {
        let (mut pending, mut code) = (Vec::with_capacity(LOOKAHEAD), ABSENT);
        loop {
            pending.extend(sequence.by_ref().take(LOOKAHEAD));
            let is_last = pending.len() < LOOKAHEAD;
            self.touch(&pending, code);
            codes.extend(pending.drain(..).map(|symbol| {
                code = self.following(code, &symbol).unwrap_or_else(|| self.insert(symbol));
                code
            }));
            if is_last {
                return;
            }
        }
    }

    /// Gives `take` the code of each symbol of `query`, or [`ABSENT`]. It stops early if `workers`
    /// cancel.
    #[inline]
    pub fn encode(
        &self,
        mut query: impl Iterator<Item = T>,
        workers: &dyn Workers,
        mut take: impl FnMut(u32),
    ) {
        let (mut code, mut pending) = (ABSENT, Vec::new());
        let mut encode = |symbol: T| {
            code =
                self.following(code, &symbol).or_else(|| self.find(&symbol).ok()).unwrap_or(ABSENT);
            take(code);
            code
        };
        let mut last = ABSENT;
        for round in 1usize.. {
            let mut count = 0;
            let some = query.by_ref().take(LOOKAHEAD).inspect(|_| count += 1);
            if self.slots.len() <= CACHED_SLOTS {
                some.for_each(|symbol| last = encode(symbol));
            } else {
                pending.extend(some);
                self.touch(&pending, last);
                pending.drain(..).for_each(|symbol| last = encode(symbol));
            }
            let polls = round.is_multiple_of(SYMBOLS_PER_POLL / LOOKAHEAD);
            if count < LOOKAHEAD || (polls && workers.is_cancelled()) {
                return;
            }
        }
    }

    /// Reads the slots of the `pending` symbols, so that their cache misses overlap. It spares them
    /// that if they seem to go on from the code before them.
    #[inline]
    fn touch(&self, pending: &[T], before: u32) {
        let last = self.symbols.get((before as usize).saturating_add(pending.len()));
        if self.slots.len() > CACHED_SLOTS && last != pending.last() {
            let slot = |symbol| self.slots[self.hash(symbol) as usize & (self.slots.len() - 1)];
            std::hint::black_box(pending.iter().fold(0, |any, symbol| any | slot(symbol)));
        }
    }

    pub fn count(&self) -> usize {
        self.symbols.len()
    }

    /// The code after `before`, if that is `symbol`'s. Where two sequences agree, one code tends to
    /// follow another, and that guess costs no cache miss.
    #[inline]
    fn following(&self, before: u32, symbol: &T) -> Option<u32> {
        (self.symbols.get(before.saturating_add(1) as usize) == Some(symbol)).then(|| before + 1)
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
