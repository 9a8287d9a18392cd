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

use super::masks::Masks;
use super::window::Carry;
use crate::matching::Code;
use crate::simd::scalar;
use std::ops::Range;

/// The columns in a strip: as many words as stay in registers.
pub(super) const STRIP: usize = 4 * 64;

/// Nanoseconds for one word of one row, measured on Zen 4.
pub(crate) const WORD_NS: f64 = 0.5;

/// Takes `v` down one row, and returns the carry out of its last word.
#[inline(always)]
pub(super) fn step(v: &mut [u64], masks: &[u64], mut carry: bool) -> bool {
    for (v, mask) in v.iter_mut().zip(masks) {
        let u = *v & mask;
        let (sum, first) = v.overflowing_add(u);
        let (sum, second) = sum.overflowing_add(carry.into());
        (*v, carry) = (scalar(sum | (*v - u)), first | second);
    }
    carry
}

fn zeros(v: &[u64]) -> usize {
    v.iter().map(|word| word.count_zeros() as usize).sum()
}

/// Runs the rows `x` through one strip, and returns the length that it adds to the LCS.
pub(super) fn strip<C: Code>(
    masks: &Masks,
    columns: Range<usize>,
    x: &[C],
    carries: &[Carry],
) -> usize {
    fn run<C: Code, const N: usize>(
        masks: &Masks,
        first: usize,
        x: &[C],
        carries: &[Carry],
    ) -> usize {
        let mut v = [u64::MAX; N];
        for (&symbol, carry) in x.iter().zip(carries) {
            carry.set(step(&mut v, masks.of(symbol, first, N), carry.get() != 0).into());
        }
        zeros(&v)
    }
    let run = match columns.len().div_ceil(64) {
        1 => run::<C, 1>,
        2 => run::<C, 2>,
        3 => run::<C, 3>,
        _ => run::<C, 4>,
    };
    run(masks, columns.start / 64, x, carries)
}

/// The LCS length under equality, if `y` fits in one strip.
#[inline]
pub(super) fn on_stack(x: &[u8], y: &[u8]) -> Option<usize> {
    fn run<const N: usize>(x: &[u8], y: &[u8]) -> usize {
        let mut masks = [[0; N]; 256];
        for (word, symbols) in (0..N).zip(y.chunks(64)) {
            for (bit, &symbol) in symbols.iter().enumerate() {
                masks[usize::from(symbol)][word] |= 1 << bit;
            }
        }
        let mut v = [u64::MAX; N];
        for &symbol in x {
            step(&mut v, &masks[usize::from(symbol)], false);
        }
        zeros(&v)
    }
    match y.len().div_ceil(64) {
        0 => Some(0),
        1 => Some(run::<1>(x, y)),
        2 => Some(run::<2>(x, y)),
        3 => Some(run::<3>(x, y)),
        4 => Some(run::<4>(x, y)),
        _ => None,
    }
}
