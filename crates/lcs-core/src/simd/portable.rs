//! 128-bit vectors in plain Rust, which the compiler maps to SSE2, NEON or two registers.

use super::Vector;

#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(super) struct Pair([u64; 2]);

impl Pair {
    #[inline(always)]
    fn zip(self, other: Self, op: impl Fn(u64, u64) -> u64) -> Self {
        Self([op(self.0[0], other.0[0]), op(self.0[1], other.0[1])])
    }
}

// SAFETY: two `u64`s, aligned to 16 bytes.
unsafe impl Vector for Pair {
    const WORDS: usize = 2;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self([word; 2])
    }

    #[inline(always)]
    fn from_bytes(bytes: &[u8]) -> Self {
        let (words, _) = bytes[..16].as_chunks();
        Self([u64::from_le_bytes(words[0]), u64::from_le_bytes(words[1])])
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        self.zip(other, |a, b| a ^ b)
    }

    #[inline(always)]
    fn and_not(self, other: Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, u64::wrapping_add)
    }

    #[inline(always)]
    fn top_bits(self) -> Self {
        Self([self.0[0] >> 63, self.0[1] >> 63])
    }

    #[inline(always)]
    fn shift_in(self, bit: u8) -> Self {
        let below = Self([u64::from(bit) << 63, self.0[0]]);
        self.add(self).or(below.top_bits())
    }

    #[inline(always)]
    fn last_lane(self) -> u8 {
        (self.0[1] >> 63) as u8
    }
}
