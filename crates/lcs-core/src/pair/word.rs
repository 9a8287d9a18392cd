//! The word kernel: 64 columns of one pair in each machine word.
//!
//! Bit j of V is 0 where the LCS grows from column j to j + 1. It starts as all ones, and each
//! row, with M the mask of its symbol, makes
//!
//! ```text
//! U = V & M
//! V = (V + U) | (V - U)
//! ```
//!
//! so L is the number of zeros at the end. The carry out of a word is 1 where the LCS grows from
//! the previous row to this one, which is all that the next strip of columns needs to know.

use super::context::ROWS_PER_POLL;
use super::masks::{Masks, STRIP_WORDS};
use super::window::Carry;
use crate::Workers;
use crate::matching::Code;
use crate::simd::scalar;
use std::ops::Range;

/// The columns in a strip.
pub(crate) const STRIP: usize = 64 * STRIP_WORDS;

/// Nanoseconds for one word of one row, measured on Zen 4.
pub(crate) const WORD_NS: f64 = 0.55;

/// Takes `v` down one row, and returns the carry out of its last word.
#[inline(always)]
pub(super) fn step<const N: usize>(v: &mut [u64; N], masks: &[u64], mut carry: bool) -> bool {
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

/// Takes a `v` of any length down one row.
#[inline]
pub(super) fn step_all(v: &mut [u64], masks: &[u64]) {
    let words = v.as_chunks_mut::<1>().0.iter_mut().zip(masks);
    words.fold(false, |carry, (v, &mask)| step(v, &[mask], carry));
}

/// Whether more than `limit` zeros appear in V on the way down the whole table.
///
/// The zeros are the members of the sparse algorithms' set, and each new one takes a link. So this
/// tells, hundreds of times sooner than they would, that their links cannot fit.
pub(crate) fn makes_more_zeros<C: Code>(
    x: &[C],
    masks: &Masks,
    limit: usize,
    workers: &dyn Workers,
) -> bool {
    let mut v = vec![u64::MAX; masks.len().div_ceil(64)];
    let (mut before, mut count) = (v.clone(), 0);
    let rows_per_poll = (ROWS_PER_POLL * STRIP_WORDS).div_ceil(v.len().max(1));
    x.chunks(rows_per_poll).take_while(|_| !workers.is_cancelled()).flatten().any(|&symbol| {
        before.copy_from_slice(&v);
        step_all(&mut v, masks.of(symbol));
        count += before
            .iter()
            .zip(&v)
            .map(|(old, new)| (old & !new).count_ones() as usize)
            .sum::<usize>();
        count > limit
    })
}

#[inline(always)]
pub(super) fn zeros<const N: usize>(v: [u64; N]) -> usize {
    v.into_iter().map(|word| word.count_zeros() as usize).sum()
}

/// Runs the rows `x` through one strip, and returns the length that it adds to the LCS.
///
/// A tall strip stops short if `workers` cancel. One of ordinary height never asks them.
pub(super) fn strip<C: Code>(
    masks: &Masks,
    columns: Range<usize>,
    x: &[C],
    carries: &[Carry],
    workers: &dyn Workers,
) -> usize {
    fn run<C: Code, const N: usize>(
        masks: &Masks,
        strip: usize,
        x: &[C],
        carries: &[Carry],
        workers: &dyn Workers,
    ) -> usize {
        let (mut v, mask_of) = ([u64::MAX; N], masks.in_strip(strip));
        for first in (0..x.len()).step_by(ROWS_PER_POLL) {
            if first > 0 && workers.is_cancelled() {
                break;
            }
            let rows = first..x.len().min(first + ROWS_PER_POLL);
            for (&symbol, carry) in x[rows.clone()].iter().zip(&carries[rows]) {
                carry.set(step(&mut v, mask_of(symbol), carry.get() != 0).into());
            }
        }
        zeros(v)
    }
    let run = match columns.len().div_ceil(64) {
        1 => run::<C, 1>,
        2 => run::<C, 2>,
        3 => run::<C, 3>,
        _ => run::<C, 4>,
    };
    run(masks, columns.start / STRIP, x, carries, workers)
}
