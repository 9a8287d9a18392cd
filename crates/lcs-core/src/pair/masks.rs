//! L_Y as bit masks: for each symbol, one bit for each position of Y.

use crate::Matching;
use crate::matching::Code;
use crate::ranks::Ranks;

/// The words in a strip of the word kernel: as many as stay in registers.
pub(super) const STRIP_WORDS: usize = 4;

#[derive(Debug, Default)]
pub(crate) struct Masks {
    ranks: Ranks,
    /// One row of `strips` for each rank. Row 0, for symbols that match nothing, is all zeros.
    bits: Vec<[u64; STRIP_WORDS]>,
    strips: usize,
    len: usize,
}

impl Masks {
    pub fn new<C: Code>(y: &[C], matching: &Matching) -> Self {
        let mut masks = Self::default();
        masks.rebuild(y, matching);
        masks
    }

    pub(super) fn rebuild<C: Code>(&mut self, y: &[C], matching: &Matching) {
        let strips = y.len().div_ceil(64 * STRIP_WORDS);
        (self.strips, self.len) = (strips, y.len());
        self.ranks.clear();
        self.bits.clear();
        self.bits.resize(strips, [0; STRIP_WORDS]);
        if matching.is_equality() {
            for (j, &symbol) in y.iter().enumerate() {
                *self.word(symbol.into(), j / 64) |= 1 << (j % 64);
            }
            return;
        }
        // A symbol may have many partners, so they are given a whole word of its columns at once.
        let mut columns = [0u64; 256];
        for (word, symbols) in y.chunks(64).enumerate() {
            let mut distinct = [0u8; 64];
            let mut count = 0;
            for (bit, &symbol) in symbols.iter().enumerate() {
                let own = &mut columns[symbol.into() as usize];
                distinct[count] = symbol.into() as u8;
                count += usize::from(*own == 0);
                *own |= 1 << bit;
            }
            for &symbol in &distinct[..count] {
                let own = std::mem::take(&mut columns[usize::from(symbol)]);
                matching.for_each_partner(symbol.into(), |code| *self.word(code, word) |= own);
            }
        }
    }

    /// One word of the mask of `code`, which gets a mask if it has none.
    #[inline(always)]
    fn word(&mut self, code: u32, word: usize) -> &mut u64 {
        let row = self.ranks.insert(code) * self.strips;
        if row == self.bits.len() {
            self.bits.resize(row + self.strips, [0; STRIP_WORDS]);
        }
        &mut self.bits.as_flattened_mut()[row * STRIP_WORDS + word]
    }

    /// Whether these are the masks of `y`: they have a bit for each of its matches, and no other.
    pub(super) fn are_of<C: Code>(&self, y: &[C], matching: &Matching) -> bool {
        if self.len != y.len() {
            return false;
        }
        let (mut matches, mut has_all) = (0, true);
        for (j, &symbol) in y.iter().enumerate() {
            matching.for_each_partner(symbol.into(), |code| {
                matches += 1;
                has_all &= self.of(code)[j / 64] >> (j % 64) & 1 == 1;
            });
        }
        let bits = self.bits.as_flattened().iter().map(|word| word.count_ones() as usize);
        has_all && bits.sum::<usize>() == matches
    }

    /// A symbol's whole mask.
    pub(super) fn of(&self, symbol: impl Code) -> &[u64] {
        self.bits[self.ranks.get(symbol.into()) * self.strips..][..self.strips].as_flattened()
    }

    /// A function from a symbol to its mask within one strip.
    #[inline(always)]
    pub(super) fn in_strip<'a, C: Code>(
        &'a self,
        strip: usize,
    ) -> impl Fn(C) -> &'a [u64; STRIP_WORDS] {
        let (bits, strips) = (&self.bits[strip..], self.strips);
        move |symbol| &bits[self.ranks.get(symbol.into()) * strips]
    }

    /// The length of Y.
    pub(super) fn len(&self) -> usize {
        self.len
    }
}
