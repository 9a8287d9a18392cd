//! The cell of the [fit](crate::fit), which counts insertions and deletions.
//!
//! ```text
//! x = v2 & (matches | carry2)           y = carry2 | (v2 & !matches)
//! carry1' = x | (carry1 & v1)           v1' = y & (v1 | carry1)
//! carry2' = x & v1                      v2' = y | carry1
//! ```
//!
//! The first line is one cell of the LCS. Along a word, each of the two carries takes an addition.

use super::lcs::Lcs;
use super::logic::{Bits, Cell, PACKED_COLUMNS};
use crate::simd::{Vector, scalar};

#[derive(Clone, Copy)]
pub(crate) struct Indel;

impl Cell for Indel {
    const BITS: usize = 2;
    const SCORES_MISMATCH: bool = false;
    const KEEPS_EVEN: bool = true;
    const COST: f64 = 2.6;
    const WORD_COST: f64 = 4.5;

    #[inline(always)]
    fn sliced<V: Vector>(matches: V, v: &mut Bits<V>, carry: &mut Bits<V>) {
        let ([v1, mut y], [carry1, mut x]) = (*v, *carry);
        V::cell(matches, &mut y, &mut x);
        *carry = [x.or(carry1.and(v1)), x.and(v1)];
        *v = [y.and(v1.or(carry1)), y.or(carry1)];
    }

    #[inline(always)]
    fn packed<V: Vector>(matches: V, [v1, v2]: &mut Bits<V>, [carry1, carry2]: &mut Bits<V>) {
        /// The carry into each column, where one starts in `starts` and runs on through `passes`.
        #[inline(always)]
        fn ripple<V: Vector>(starts: V, passes: V, carry: &mut V) -> V {
            let either = starts.or(passes);
            let sum = either.add(starts).add(*carry);
            *carry = sum.top_bits();
            sum.xor(either).xor(starts).and(V::splat(PACKED_COLUMNS))
        }
        let into2 = ripple(v1.and(matches), *v1, carry2);
        let (x, y) = (v2.and(matches.or(into2)), into2.or(v2.and_not(matches)));
        let into1 = ripple(x, *v1, carry1);
        (*v1, *v2) = (y.and(v1.or(into1)), y.or(into1));
    }

    /// The bits after the last one match nothing, and so pass its carry on.
    #[inline(always)]
    fn words<const N: usize>(matches: &[u64], v: &mut Bits<[u64; N]>, carry: u8, _: u32) -> u8 {
        let (mut carry1, mut carry2) = (u64::from(carry != 0), u64::from(carry >> 1));
        for word in 0..N {
            let (matches, v1, v2) = (matches[word], v[0][word], v[1][word]);
            let starts = v1 & matches;
            let into2 = v1.wrapping_add(starts).wrapping_add(carry2) ^ v1 ^ starts;
            let (x, y) = (v2 & (matches | into2), into2 | (v2 & !matches));
            let into1 = (x | v1).wrapping_add(x).wrapping_add(carry1) ^ (v1 & !x);
            (carry1, carry2) = ((x | (into1 & v1)) >> 63, (x & v1) >> 63);
            (v[0][word], v[1][word]) = (scalar(y & (v1 | into1)), scalar(y | into1));
        }
        (carry1 + carry2) as u8
    }
}

/// [`Indel`] where every difference that comes in is 0 or 2. Its two bits are then equal, and so are
/// those that go out, and one cell of the LCS computes them.
///
/// An odd difference lies only between paths that start an odd number of symbols apart. For related
/// sequences one start soon beats all others, so most of the table is even.
#[derive(Clone, Copy)]
pub(crate) struct EvenIndel;

impl Cell for EvenIndel {
    const BITS: usize = 2;
    const SCORES_MISMATCH: bool = false;
    const COST: f64 = Lcs::COST;
    const WORD_COST: f64 = Lcs::WORD_COST;

    #[inline(always)]
    fn sliced<V: Vector>(matches: V, v: &mut Bits<V>, carry: &mut Bits<V>) {
        Lcs::sliced(matches, v, carry);
        (v[1], carry[1]) = (v[0], carry[0]);
    }

    #[inline(always)]
    fn packed<V: Vector>(matches: V, v: &mut Bits<V>, carry: &mut Bits<V>) {
        Lcs::packed(matches, v, carry);
        (v[1], carry[1]) = (v[0], carry[0]);
    }

    #[inline(always)]
    fn words<const N: usize>(
        matches: &[u64],
        v: &mut Bits<[u64; N]>,
        carry: u8,
        last_bit: u32,
    ) -> u8 {
        let carry = Lcs::words(matches, v, carry, last_bit);
        v[1] = v[0];
        2 * carry
    }
}
