//! 512-bit vectors. They need only what the first AVX-512 server CPUs (Skylake) have.

use super::avx2::{self, NEXT_CARRY, NEXT_V};
use super::{Kernel, Vector};
use std::arch::x86_64::*;

pub(super) fn is_available() -> bool {
    avx2::is_available()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512dq")
}

#[target_feature(enable = "avx512f,avx512vl,avx512bw,avx512dq,popcnt")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Zmm>()
}

#[target_feature(enable = "avx512f,avx512vl,avx512bw,avx512dq,popcnt")]
pub(super) fn run_half<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<avx2::Ymm<true>>()
}

/// [`Vector::cell`], as `(matches, v, carry) -> (v', carry')`.
///
/// The two instructions are independent. Deriving one result from the other saves a register
/// copy, but runs a quarter slower on Zen 4.
#[inline]
#[target_feature(enable = "avx512f")]
fn cell_512(m: __m512i, v: __m512i, c: __m512i) -> (__m512i, __m512i) {
    (_mm512_ternarylogic_epi64::<NEXT_V>(v, m, c), _mm512_ternarylogic_epi64::<NEXT_CARRY>(c, m, v))
}

/// Only [`run`] names this type, so wherever a method runs, the CPU has AVX-512.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct Zmm(__m512i);

// SAFETY: eight `u64`s, aligned to 64 bytes.
unsafe impl Vector for Zmm {
    const WORDS: usize = 8;
    const REGISTERS: usize = 32;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        // SAFETY: the CPU has AVX-512; see `Zmm`.
        Self(unsafe { _mm512_set1_epi64(word as i64) })
    }

    #[inline(always)]
    fn from_bytes(bytes: &[u8]) -> Self {
        // SAFETY: the CPU has AVX-512, and the slice has the 64 bytes that are read.
        Self(unsafe { _mm512_loadu_si512(bytes[..64].as_ptr().cast()) })
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: the CPU has AVX-512.
        Self(unsafe { _mm512_and_si512(self.0, other.0) })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: the CPU has AVX-512.
        Self(unsafe { _mm512_or_si512(self.0, other.0) })
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        // SAFETY: the CPU has AVX-512.
        Self(unsafe { _mm512_xor_si512(self.0, other.0) })
    }

    #[inline(always)]
    fn and_not(self, other: Self) -> Self {
        // SAFETY: the CPU has AVX-512.
        Self(unsafe { _mm512_andnot_si512(other.0, self.0) })
    }

    #[inline(always)]
    fn where_equal(self, a: Self, b: Self) -> Self {
        // SAFETY: the CPU has AVX-512.
        Self(unsafe { _mm512_ternarylogic_epi64::<0x90>(self.0, a.0, b.0) })
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // SAFETY: the CPU has AVX-512.
        Self(unsafe { _mm512_add_epi64(self.0, other.0) })
    }

    #[inline(always)]
    fn top_bits(self) -> Self {
        // SAFETY: the CPU has AVX-512.
        Self(unsafe { _mm512_srli_epi64::<63>(self.0) })
    }

    #[inline(always)]
    fn top_mask(self) -> u32 {
        // SAFETY: the CPU has AVX-512.
        unsafe { _mm512_cmplt_epi64_mask(self.0, _mm512_setzero_si512()) }.into()
    }

    #[inline(always)]
    fn add_part(self, part: Self) -> (Self, u32, u32) {
        let (sum, ones) = (self.add(part), Self::splat(u64::MAX));
        // SAFETY: the CPU has AVX-512.
        let (overflows, is_full) = unsafe {
            (_mm512_cmplt_epu64_mask(sum.0, self.0), _mm512_cmpeq_epi64_mask(sum.0, ones.0))
        };
        (sum, overflows.into(), is_full.into())
    }

    #[inline(always)]
    fn increment(self, mask: u32) -> Self {
        // SAFETY: the CPU has AVX-512.
        Self(unsafe { _mm512_mask_add_epi64(self.0, mask as u8, self.0, Self::splat(1).0) })
    }

    #[inline(always)]
    fn shift_in(self, bit: u8) -> Self {
        let incoming = Self::splat(u64::from(bit) << 63);
        // SAFETY: the CPU has AVX-512.
        let below = Self(unsafe { _mm512_alignr_epi64::<7>(self.0, incoming.0) });
        self.add(self).or(below.top_bits())
    }

    #[inline(always)]
    fn unslice(planes: impl Iterator<Item = u32>) -> [u16; 32] {
        let mut numbers = Self::splat(0);
        for plane in planes {
            // SAFETY: the CPU has AVX-512BW.
            numbers.0 = unsafe {
                let doubled = _mm512_add_epi16(numbers.0, numbers.0);
                _mm512_mask_add_epi16(doubled, plane, doubled, _mm512_set1_epi16(1))
            };
        }
        // SAFETY: both types are 64 bytes, and valid for every bit pattern.
        unsafe { std::mem::transmute(numbers) }
    }

    #[inline(always)]
    fn cell(matches: Self, v: &mut Self, carry: &mut Self) {
        // SAFETY: the CPU has AVX-512.
        (v.0, carry.0) = unsafe { cell_512(matches.0, v.0, carry.0) };
    }
}
