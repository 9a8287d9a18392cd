//! The cell of the [edit distance](crate::edit), after Myers (1999).
//!
//! ```text
//! x = v2 & (matches | carry2)           y = carry2 | (v2 & !matches)
//! carry1' = x | v1                      v1' = y & carry1
//! carry2' = x & v1                      v2' = y | carry1
//! ```
//!
//! The first line is one cell of the LCS. In Myers's terms, `v` is P and the complement of M, and
//! the carry is the complement of P, and M. Along a word only `carry2` takes an addition, because
//! `carry1'` does not depend on `carry1`.

use super::logic::{Bits, Cell, PACKED_COLUMNS};
use crate::simd::{Vector, scalar};

#[derive(Clone, Copy)]
pub(crate) struct Edit;

impl Cell for Edit {
    const BITS: usize = 2;
    const SCORES_MISMATCH: bool = true;
    const COST: f64 = 2.1;
    const WORD_COST: f64 = 4.0;

    /// This form of the equations takes eight binary instructions, or five ternary ones.
    #[inline(always)]
    fn sliced<V: Vector>(matches: V, v: &mut Bits<V>, carry: &mut Bits<V>) {
        let ([v1, v2], [carry1, carry2]) = (*v, *carry);
        let diagonal_gains_one = v2.and_not(matches.or(carry2));
        *carry = [v2.and_not(diagonal_gains_one.and_not(v1)), v1.and_not(diagonal_gains_one)];
        *v = [carry2.or(diagonal_gains_one.and(carry1)), diagonal_gains_one.or(carry1)];
    }

    #[inline(always)]
    fn packed<V: Vector>(matches: V, [v1, v2]: &mut Bits<V>, [carry1, carry2]: &mut Bits<V>) {
        let starts = v1.and(matches);
        let sum = v1.add(*carry2).add(starts);
        let into2 = sum.xor(v1.xor(starts));
        let out1 = v2.and(matches.or(into2)).or(*v1);
        let shifted = out1.add(out1).or(*carry1);
        let (into1, unmatched) = (shifted.and(V::splat(PACKED_COLUMNS)), v2.and_not(matches));
        (*carry1, *carry2) = (shifted.top_bits(), sum.top_bits());
        (*v1, *v2) = (into2.or(unmatched).and(into1), unmatched.or(into1));
    }

    #[inline(always)]
    fn words<const N: usize>(
        matches: &[u64],
        v: &mut Bits<[u64; N]>,
        carry: u8,
        last_bit: u32,
    ) -> u8 {
        let (mut carry1, mut carry2) = (u64::from(carry != 0), u64::from(carry >> 1));
        for word in 0..N {
            let (matches, v1, v2) = (matches[word], v[0][word], v[1][word]);
            let starts = v1 & matches;
            let into2 = v1.wrapping_add(starts).wrapping_add(carry2) ^ v1 ^ starts;
            let x = v2 & (matches | into2);
            let (into1, unmatched) = ((x | v1) << 1 | carry1, v2 & !matches);
            let top = if word == N - 1 { last_bit } else { 63 };
            // Hiding the carries keeps the compiler from a double shift, which is slow on Zen.
            (carry1, carry2) = (scalar((x | v1) >> top & 1), scalar((x & v1) >> top & 1));
            (v[0][word], v[1][word]) =
                (scalar((into2 | unmatched) & into1), scalar(unmatched | into1));
        }
        (carry1 + carry2) as u8
    }
}
