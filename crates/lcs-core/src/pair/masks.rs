//! L_Y as bit masks: for each symbol, one bit for each position of Y.

use crate::Matching;
use crate::matching::Code;
use crate::ranks::Ranks;

#[derive(Debug, Default)]
pub(crate) struct Masks {
    ranks: Ranks,
    /// One row of `words` for each rank. Row 0, for symbols that match nothing, is all zeros.
    bits: Vec<u64>,
    words: usize,
    len: usize,
}

impl Masks {
    pub fn new<C: Code>(y: &[C], matching: &Matching) -> Self {
        let mut masks = Self::default();
        masks.rebuild(y, matching);
        masks
    }

    pub(super) fn rebuild<C: Code>(&mut self, y: &[C], matching: &Matching) {
        let words = y.len().div_ceil(64);
        (self.words, self.len) = (words, y.len());
        self.ranks.clear();
        self.bits.clear();
        self.bits.resize(words, 0);
        for (j, &symbol) in y.iter().enumerate() {
            matching.for_each_partner(symbol.into(), |code| {
                let row = self.ranks.insert(code) * words;
                if row == self.bits.len() {
                    self.bits.resize(row + words, 0);
                }
                self.bits[row + j / 64] |= 1 << (j % 64);
            });
        }
    }

    /// `count` words of a symbol's mask, from word `first`.
    #[inline(always)]
    pub(super) fn of(&self, symbol: impl Code, first: usize, count: usize) -> &[u64] {
        &self.bits[self.ranks.get(symbol.into()) * self.words + first..][..count]
    }

    /// The length of Y.
    pub(super) fn len(&self) -> usize {
        self.len
    }
}
