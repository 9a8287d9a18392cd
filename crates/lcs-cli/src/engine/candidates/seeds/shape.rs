//! How a seed is looked up although it may hold an indel.
//!
//! A seed has three thirds, and one indel leaves two of them whole. Those two are its *key*, and the
//! other is its *rest*. So it is indexed three times, once for each third that may be the rest.
//!
//! ```text
//! seed     ACGTAC GGATCA TTGACC     key: the first and the last third
//! front    ACGTAC GGTCAT ......     the text, read on from where the seed starts
//! back     ...... CGGTCA TTGACC     the text, read back from where the seed ends
//!                 ^^ ^^^            the rest begins like the front, and ends like the back
//! ```
//!
//! Likewise, the indel leaves one *half* of the rest whole. That makes a quick test, which few pass.

use lcs_seq::Alphabet;
use std::ops::{Range, RangeInclusive};

/// As many residues as a seed has, packed with the first one in the lowest bits.
pub type Word = u64;

/// A packed third fits in this many bits.
pub const REST_BITS: u32 = 16;

/// The third of a seed that is left out of its key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Third {
    First,
    Middle,
    Last,
}

impl Third {
    pub const ALL: [Self; 3] = [Self::First, Self::Middle, Self::Last];
}

/// The length of some seeds, and how their residues are packed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub length: usize,
    /// The bits of a residue. DNA's ambiguity codes lose their upper ones and pass for bases, which
    /// can only add candidates.
    bits: u32,
}

impl Shape {
    /// Shorter seeds turn up everywhere by chance, and a third of a longer one outgrows [`REST_BITS`].
    fn lengths(alphabet: Alphabet) -> RangeInclusive<usize> {
        if alphabet == Alphabet::Dna { 9..=24 } else { 5..=9 }
    }

    pub fn all(alphabet: Alphabet) -> impl Iterator<Item = Self> {
        let bits = if alphabet == Alphabet::Dna { 2 } else { 5 };
        Self::lengths(alphabet).map(move |length| Self { length, bits })
    }

    /// The word that follows `word` in a text whose next residue is `code`.
    #[inline(always)]
    pub fn roll(self, word: Word, code: u8) -> Word {
        let code = Word::from(code) & low_bits(self.bits);
        word >> self.bits | code << (self.bits * (self.length as u32 - 1))
    }

    /// The word at the start of `codes`.
    pub fn word(self, codes: &[u8]) -> Word {
        codes[..self.length].iter().fold(0, |word, &code| self.roll(word, code))
    }

    /// The first and the last third are equally long, so that one key of a text serves for both.
    fn residues(self, third: Third) -> Range<u32> {
        let length = self.length as u32;
        let outer = (length + 1) / 3;
        match third {
            Third::First => 0..outer,
            Third::Middle => outer..length - outer,
            Third::Last => length - outer..length,
        }
    }

    pub fn cut(self, third: Third) -> Cut {
        let Range { start, end } = self.residues(third);
        debug_assert!((end - start) * self.bits <= REST_BITS);
        let [start, middle, end] = [start, start.midpoint(end), end].map(|at| at * self.bits);
        let halves = [low_bits(middle) - low_bits(start), low_bits(end) - low_bits(middle)];
        Cut { start, end, bits: self.bits, halves }
    }
}

/// Splits words into a key and a rest.
#[derive(Clone, Copy)]
pub struct Cut {
    /// The bits at which the rest starts and ends.
    start: u32,
    end: u32,
    bits: u32,
    /// The bits of a word that hold the first half of its rest, and the second.
    pub halves: [Word; 2],
}

/// How a seed differs from the text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Indel {
    /// The text lacks one of its residues.
    Deletion,
    /// The text has one more.
    Insertion,
}

/// Two neighbouring words of a text, as the two ends of a seed with an indel.
#[derive(Clone, Copy)]
pub struct Reading {
    pub front: Word,
    pub back: Word,
    pub indel: Indel,
}

impl Cut {
    /// What lies before the rest in `front`, and after it in `back`. A seed is its own front and back.
    #[inline(always)]
    pub fn key(self, front: Word, back: Word) -> u64 {
        front & low_bits(self.start) | back >> self.end << self.start
    }

    #[inline(always)]
    pub fn rest(self, word: Word) -> u32 {
        ((word & low_bits(self.end)) >> self.start) as u32
    }

    /// Whether a seed with the key of `reading` and this `rest` occurs there.
    ///
    /// The indel is put as late as the front allows. All the residues after it must then be those
    /// of the back, so shifting the others out leaves no difference.
    #[inline(always)]
    pub fn occurs(self, rest: u32, reading: Reading) -> bool {
        let like_front = (rest ^ self.rest(reading.front)).trailing_zeros() / self.bits;
        let skipped = u32::from(reading.indel == Indel::Deletion);
        u64::from(rest ^ self.rest(reading.back)) >> ((like_front + skipped) * self.bits) == 0
    }
}

#[inline(always)]
fn low_bits(count: u32) -> u64 {
    (1 << count) - 1
}
