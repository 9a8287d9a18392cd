//! 128-bit vectors, which `wide` maps to SSE2, NEON, WebAssembly SIMD or plain integers.

use super::Vector;
use wide::u64x2;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Pair(u64x2);

const _: () = assert!(size_of::<Pair>() == 16 && align_of::<Pair>() == 16);

// SAFETY: `u64x2` is plain data holding two `u64`s, and its layout is checked above.
unsafe impl Vector for Pair {
    const WORDS: usize = 2;
    const REGISTERS: usize = if cfg!(target_arch = "aarch64") { 32 } else { 16 };

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self(u64x2::splat(word))
    }

    #[inline(always)]
    fn from_bytes(bytes: &[u8]) -> Self {
        let (words, _) = bytes[..16].as_chunks();
        Self(u64x2::from([u64::from_le_bytes(words[0]), u64::from_le_bytes(words[1])]))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }

    #[inline(always)]
    fn and_not(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    #[inline(always)]
    fn top_bits(self) -> Self {
        Self(self.0 >> 63)
    }

    #[inline(always)]
    fn shift_in(self, bit: u8) -> Self {
        let below = Self(u64x2::from([u64::from(bit) << 63, self.0.to_array()[0]]));
        self.add(self).or(below.top_bits())
    }

    #[inline(always)]
    fn top_mask(self) -> u32 {
        let [low, high] = self.0.to_array();
        (low >> 63 | high >> 63 << 1) as u32
    }
}
