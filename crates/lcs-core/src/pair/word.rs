//! The word kernel: 64 columns of one pair in each machine word.
//!
//! A strip keeps the differences along its few words of columns in registers while the rows go by.
//! The carry out of its last word is how much S grows from the previous row to this one, which is
//! all that the next strip needs to know.

use super::context::ROWS_PER_POLL;
use super::masks::{Masks, STRIP_WORDS};
use super::window::Carry;
use crate::Workers;
use crate::cell::{Cell, Lcs};
use crate::matching::Code;
use std::ops::Range;

/// The columns in a strip of the LCS.
pub(crate) const STRIP: usize = 64 * STRIP_WORDS;

/// Nanoseconds for one word of one row, measured on Zen 4.
pub(crate) const WORD_NS: f64 = 0.55;

/// The columns in a strip of a recurrence. One with more bits has registers for fewer columns.
pub(super) const fn width<R: Cell>() -> usize {
    STRIP / R::BITS
}

/// Takes a `v` of any length down one row.
#[inline]
pub(super) fn step_all(v: &mut [u64], masks: &[u64]) {
    let words = v.as_chunks_mut::<1>().0.iter_mut().zip(masks);
    words.fold(false, |carry, (v, &mask)| Lcs::step(v, &[mask], carry));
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

/// Runs the rows `x` through one strip, and returns what it adds to S in the last of them.
///
/// A tall strip stops short if `workers` cancel. One of ordinary height never asks them.
pub(super) fn strip<R: Cell, C: Code>(
    masks: &Masks,
    columns: Range<usize>,
    x: &[C],
    carries: &[Carry],
    workers: &dyn Workers,
) -> usize {
    fn run<R: Cell, C: Code, const N: usize>(
        masks: &Masks,
        columns: Range<usize>,
        x: &[C],
        carries: &[Carry],
        workers: &dyn Workers,
    ) -> usize {
        let (mut v, mask_of) = ([[u64::MAX; N]; 2], masks.in_strip(columns.start / STRIP));
        let first_word = if width::<R>() == STRIP { 0 } else { columns.start % STRIP / 64 };
        let last_bit = (columns.len() as u32 - 1) % 64;
        for first in (0..x.len()).step_by(ROWS_PER_POLL) {
            if first > 0 && workers.is_cancelled() {
                break;
            }
            let rows = first..x.len().min(first + ROWS_PER_POLL);
            for (&symbol, carry) in x[rows.clone()].iter().zip(&carries[rows]) {
                let matches = &mask_of(symbol)[first_word..][..N];
                carry.set(R::words(matches, &mut v, carry.get(), last_bit));
            }
        }
        if R::SCORES_MISMATCH {
            v.iter_mut().for_each(|bit| bit[N - 1] |= u64::MAX << last_bit << 1);
        }
        v.into_iter().take(R::BITS).map(zeros).sum()
    }
    let run = match columns.len().div_ceil(64) {
        1 => run::<R, C, 1>,
        3 if R::BITS == 1 => run::<R, C, 3>,
        4 if R::BITS == 1 => run::<R, C, 4>,
        _ => run::<R, C, 2>,
    };
    run(masks, columns, x, carries, workers)
}
