//! 256-bit vectors.

use super::{Kernel, Vector};
use std::arch::x86_64::*;

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt")
}

#[target_feature(enable = "avx2,popcnt")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Ymm<false>>()
}

/// The truth table of `c | (v & !m)`, for operands in the order v, m, c.
pub(super) const NEXT_V: i32 = 0xba;
/// The truth table of `(c | m) & v`, for operands in the order c, m, v.
pub(super) const NEXT_CARRY: i32 = 0xa8;

/// [`Vector::cell`] in two ternary instructions, as `(matches, v, carry) -> (v', carry')`.
#[inline]
#[target_feature(enable = "avx512f,avx512vl")]
fn cell_256(m: __m256i, v: __m256i, c: __m256i) -> (__m256i, __m256i) {
    (_mm256_ternarylogic_epi64::<NEXT_V>(v, m, c), _mm256_ternarylogic_epi64::<NEXT_CARRY>(c, m, v))
}

/// Returns `vector`, and hides from the compiler where it came from.
///
/// The cell can be written so that it uses its matches once, straight from memory. Left alone, the
/// compiler simplifies it to a form that uses them twice, which takes a load of its own.
#[inline]
#[target_feature(enable = "avx2")]
fn opaque(#[allow(unused_mut)] mut vector: __m256i) -> __m256i {
    // SAFETY: the assembly is a comment, and does nothing.
    #[cfg(not(miri))]
    unsafe {
        std::arch::asm!("/* {} */", inout(ymm_reg) vector, options(pure, nomem, nostack, preserves_flags));
    }
    vector
}

/// Only [`run`] names `Ymm<false>`, and only [`run_half`](super::avx512::run_half) names
/// `Ymm<true>`. So wherever a method runs, the CPU has AVX2, and with `TERNARY` it has AVX-512VL too.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Ymm<const TERNARY: bool>(__m256i);

// SAFETY: four `u64`s, aligned to 32 bytes.
unsafe impl<const TERNARY: bool> Vector for Ymm<TERNARY> {
    const WORDS: usize = 4;
    const REGISTERS: usize = if TERNARY { 32 } else { 16 };

    #[inline(always)]
    fn splat(word: u64) -> Self {
        // SAFETY: the CPU has AVX2; see `Ymm`.
        Self(unsafe { _mm256_set1_epi64x(word as i64) })
    }

    #[inline(always)]
    fn from_bytes(bytes: &[u8]) -> Self {
        // SAFETY: the CPU has AVX2, and the slice has the 32 bytes that are read.
        Self(unsafe { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) })
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: the CPU has AVX2.
        Self(unsafe { _mm256_and_si256(self.0, other.0) })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: the CPU has AVX2.
        Self(unsafe { _mm256_or_si256(self.0, other.0) })
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        // SAFETY: the CPU has AVX2.
        Self(unsafe { _mm256_xor_si256(self.0, other.0) })
    }

    #[inline(always)]
    fn and_not(self, other: Self) -> Self {
        // SAFETY: the CPU has AVX2.
        Self(unsafe { _mm256_andnot_si256(other.0, self.0) })
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // SAFETY: the CPU has AVX2.
        Self(unsafe { _mm256_add_epi64(self.0, other.0) })
    }

    #[inline(always)]
    fn top_bits(self) -> Self {
        // SAFETY: the CPU has AVX2.
        Self(unsafe { _mm256_srli_epi64::<63>(self.0) })
    }

    #[inline(always)]
    fn shift_in(self, bit: u8) -> Self {
        let incoming = Self::splat(u64::from(bit) << 63);
        // SAFETY: the CPU has AVX2.
        let below = Self(unsafe {
            let rotated = _mm256_permute4x64_epi64::<0b10_01_00_11>(self.0);
            _mm256_blend_epi32::<0b11>(rotated, incoming.0)
        });
        self.add(self).or(below.top_bits())
    }

    #[inline(always)]
    fn top_mask(self) -> u32 {
        // SAFETY: the CPU has AVX2.
        (unsafe { _mm256_movemask_pd(_mm256_castsi256_pd(self.0)) }) as u32
    }

    #[inline(always)]
    fn cell(matches: Self, v: &mut Self, carry: &mut Self) {
        if TERNARY {
            // SAFETY: with `TERNARY` the CPU has AVX-512VL; see `Ymm`.
            (v.0, carry.0) = unsafe { cell_256(matches.0, v.0, carry.0) };
        } else {
            // SAFETY: the CPU has AVX2.
            let either = Self(unsafe { opaque(matches.or(*carry).0) });
            (*carry, *v) = (v.and(either), carry.or(v.and_not(either)));
        }
    }
}
