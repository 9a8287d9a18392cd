//! The cell of the longest common subsequence.
//!
//! ```text
//! carry' = v & (matches | carry)
//! v'     = carry | (v & !matches)
//! ```
//!
//! Along a word, that is the carry of an addition. With U = V & M, a row makes
//! V = (V + U) | (V − U).

use super::logic::{Bits, Cell, PACKED_COLUMNS};
use crate::simd::{Vector, scalar};

#[derive(Clone, Copy)]
pub(crate) struct Lcs;

impl Lcs {
    /// Takes `v` down one row, and returns the carry out of its last word.
    #[inline(always)]
    pub fn step<const N: usize>(v: &mut [u64; N], masks: &[u64], mut carry: bool) -> bool {
        let (mut u, mut sums) = ([0; N], [0; N]);
        for word in 0..N {
            u[word] = v[word] & masks[word];
        }
        // The additions stand together, so that the carry can stay in the CPU's flag.
        for word in 0..N {
            let (sum, first) = v[word].overflowing_add(u[word]);
            let (sum, second) = sum.overflowing_add(carry.into());
            (sums[word], carry) = (sum, first | second);
        }
        for word in 0..N {
            v[word] = scalar(sums[word] | (v[word] - u[word]));
        }
        carry
    }
}

impl Cell for Lcs {
    const BITS: usize = 1;
    const SCORES_MISMATCH: bool = false;
    const COST: f64 = 1.0;
    const WORD_COST: f64 = 1.0;

    #[inline(always)]
    fn sliced<V: Vector>(matches: V, [v, _]: &mut Bits<V>, [carry, _]: &mut Bits<V>) {
        V::cell(matches, v, carry);
    }

    #[inline(always)]
    fn packed<V: Vector>(matches: V, [v, _]: &mut Bits<V>, [carry, _]: &mut Bits<V>) {
        let sum = v.add(*carry).add(v.and(matches));
        *v = sum.and(V::splat(PACKED_COLUMNS)).or(v.and_not(matches));
        *carry = sum.top_bits();
    }

    /// The bits after the last one match nothing, and so pass its carry on.
    #[inline(always)]
    fn words<const N: usize>(matches: &[u64], v: &mut Bits<[u64; N]>, carry: u8, _: u32) -> u8 {
        Self::step(&mut v[0], matches, carry != 0).into()
    }
}
