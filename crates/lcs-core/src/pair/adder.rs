//! The adder kernel: the [word kernel](super::word) on whole vectors, for a large alphabet.
//!
//! The wavefront kernel takes an instruction for each bit of a symbol. This one looks the symbol's
//! mask up, in a table of only the strip's own symbols. Its addition runs through all words of a
//! vector, by a second addition on one bit for each word:
//!
//! ```text
//! sum     = V + U, word by word
//! starts  = the words that overflow
//! passes  = the words of the sum that are all ones
//! carries = (2 * starts + carry in + passes) ^ passes
//! ```

use super::planes::Keys;
use super::relay::{Descent, StripKernel};
use super::window::Carry;
use crate::matching::Code;
use crate::simd::{Buffer, Kernel, Simd, Vector};
use std::ops::Range;

/// The vectors across a strip. With fewer, each row would wait for the one before.
pub(super) const VECTORS: usize = 8;

/// What all strips of a table share. Its symbols match by equality.
#[derive(Clone, Copy)]
pub(super) struct Adder<'a, C> {
    pub simd: Simd,
    pub keys: &'a Keys,
    pub x: &'a [C],
    pub y: &'a [C],
    pub carries: &'a [Carry],
}

impl<C: Code> StripKernel for Adder<'_, C> {
    fn width(&self) -> usize {
        VECTORS * self.simd.traits().lanes
    }

    fn strips(&self) -> usize {
        self.y.len().div_ceil(self.width())
    }

    /// The last strip is padded with columns that match nothing, and so pass every carry on.
    fn columns(&self, strip: usize) -> Range<usize> {
        strip * self.width()..self.y.len().min((strip + 1) * self.width())
    }

    fn carries(&self) -> &[Carry] {
        self.carries
    }

    fn begin(&self, columns: Range<usize>, top: usize, buffer: &mut Buffer) -> impl Descent {
        let (y, words) = (&self.y[columns], self.width() / 64);
        let (mut slots, mut count) = (vec![0u16; self.keys.symbols() + 1], 0);
        for &symbol in y {
            let slot = &mut slots[self.keys.rank(symbol)];
            if *slot == 0 {
                count += 1;
                *slot = count;
            }
        }
        let (v, masks) = buffer.words_mut((2 + usize::from(count)) * words).split_at_mut(words);
        v.fill(u64::MAX);
        masks.fill(0);
        for (column, &symbol) in y.iter().enumerate() {
            let slot = usize::from(slots[self.keys.rank(symbol)]);
            masks[slot * words + column / 64] |= 1 << (column % 64);
        }
        Strip { adder: *self, slots, masks: 1 + usize::from(count), buffer, row: top }
    }
}

/// A strip on its way down. Its buffer holds `v`, and then the masks.
struct Strip<'a, 'b, C> {
    adder: Adder<'a, C>,
    /// For each rank of Y, which mask is its. The first is for the symbols that the strip lacks.
    slots: Vec<u16>,
    masks: usize,
    buffer: &'b mut Buffer,
    row: usize,
}

impl<C: Code> Descent for Strip<'_, '_, C> {
    fn row(&self) -> usize {
        self.row
    }

    fn feed(&mut self, end: usize) -> usize {
        self.adder.simd.run(Rows { strip: self, end });
        self.row = end;
        end
    }

    fn finish(self) -> usize {
        let v = self.buffer.words_mut(self.adder.width() / 64);
        v.iter().map(|word| word.count_zeros() as usize).sum()
    }
}

/// Takes a strip down to row `end`.
struct Rows<'s, 'a, 'b, C> {
    strip: &'s mut Strip<'a, 'b, C>,
    end: usize,
}

impl<C: Code> Kernel for Rows<'_, '_, '_, C> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Strip { adder: Adder { keys, x, carries, .. }, ref slots, masks, row, .. } =
            *self.strip;
        let vectors = self.strip.buffer.vectors_mut::<V>((1 + masks) * VECTORS);
        let (saved, masks) = vectors.as_chunks_mut::<VECTORS>().0.split_at_mut(1);
        let mut v = saved[0];
        for (&symbol, saved_carry) in x[row..self.end].iter().zip(&carries[row..]) {
            let masks = &masks[usize::from(slots[keys.rank(symbol)])];
            let mut carry = u32::from(saved_carry.get());
            for (v, &mask) in v.iter_mut().zip(masks) {
                let (sum, starts, passes) = v.add_part(v.and(mask));
                let rippled = 2 * starts + passes + carry;
                *v = sum.increment(rippled ^ passes).or(v.and_not(mask));
                carry = rippled >> V::WORDS;
            }
            saved_carry.set(carry as u8);
        }
        saved[0] = v;
    }
}
