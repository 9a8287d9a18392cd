//! The innermost loops: one tile of a [frontier](super::frontier), held in registers.

use super::layout::{Layout, ROWS};
use super::profile::Digits;
use crate::cell::{Cell, Lcs, load, store};
use crate::simd::Vector;

/// Takes one tile's `v`, which is `saved` between segments, down the rows of these `ranks`.
#[inline(always)]
pub(super) fn run_tile<V: Vector, L: Layout, R: Cell, const TILE: usize>(
    masks: &[[V; TILE]],
    ranks: &[u16],
    carries: &mut [V],
    saved: &mut [V],
) {
    let whole = ranks.len() / ROWS * ROWS;
    let (ranks, last_ranks) = ranks.split_at(whole);
    let (carries, last_carries) = carries.split_at_mut(whole * R::BITS);
    // The cheap cells have only one bit to keep in registers.
    if R::COST <= Lcs::COST || V::REGISTERS >= 32 {
        run_block::<V, L, R, TILE, TILE, ROWS>(masks, 0, ranks, carries, saved);
    } else if TILE <= 4 {
        run_block::<V, L, R, TILE, TILE, 2>(masks, 0, ranks, carries, saved);
    } else {
        // Four columns and two rows of two bits each leave four of 16 registers to work in.
        run_block::<V, L, R, TILE, 4, 2>(masks, 0, ranks, carries, saved);
        run_block::<V, L, R, TILE, 4, 2>(masks, 4, ranks, carries, saved);
    }
    if !last_ranks.is_empty() {
        run_block::<V, L, R, TILE, TILE, 1>(masks, 0, last_ranks, last_carries, saved);
    }
}

/// Whether all these differences of two bits are 0 or 2, in the lanes that `members` has.
#[inline(always)]
pub(super) fn is_even<V: Vector>(differences: &[V], members: V) -> bool {
    let mut odd = V::splat(0);
    for [first, second] in differences.as_chunks().0 {
        odd = odd.or(first.xor(*second));
    }
    odd.and(members).is_zero()
}

/// Takes `WIDTH` vectors of a tile, from the `first` on, down the rows, `HEIGHT` at a time.
#[inline(always)]
fn run_block<
    V: Vector,
    L: Layout,
    R: Cell,
    const TILE: usize,
    const WIDTH: usize,
    const HEIGHT: usize,
>(
    masks: &[[V; TILE]],
    first: usize,
    ranks: &[u16],
    carries: &mut [V],
    saved: &mut [V],
) {
    let mut v = [[V::splat(0); 2]; WIDTH];
    for (column, v) in v.iter_mut().enumerate() {
        *v = load::<R, V>(saved, first + column);
    }
    let blocks =
        ranks.as_chunks::<HEIGHT>().0.iter().zip(carries.chunks_exact_mut(HEIGHT * R::BITS));
    for (ranks, carries) in blocks {
        let rows: [_; HEIGHT] = std::array::from_fn(|row| &masks[usize::from(ranks[row])]);
        let mut carry: [_; HEIGHT] = std::array::from_fn(|row| load::<R, V>(carries, row));
        // Along anti-diagonals, so that neighbouring instructions do not wait for each other. They
        // are spelt out because the compiler does not unroll a loop of this size.
        macro_rules! diagonals {
            ($($diagonal:literal)*) => {$(
                for row in 0..HEIGHT {
                    let column = usize::wrapping_sub($diagonal, row);
                    if column < WIDTH {
                        L::cell::<R, V>(rows[row][first + column], &mut v[column], &mut carry[row]);
                    }
                }
            )*};
        }
        const { assert!(WIDTH + HEIGHT - 1 <= 11, "a diagonal is missing below") };
        diagonals!(0 1 2 3 4 5 6 7 8 9 10);
        for (row, &carry) in carry.iter().enumerate() {
            store::<R, V>(carries, row, carry);
        }
    }
    for (column, &v) in v.iter().enumerate() {
        store::<R, V>(saved, first + column, v);
    }
}

/// As [`run_tile`], for rows whose symbols have several `DIGITS`. The loads set its pace, so it goes
/// row by row.
#[inline(always)]
pub(super) fn run_wide_tile<
    V: Vector,
    L: Layout,
    R: Cell,
    const TILE: usize,
    const DIGITS: usize,
>(
    masks: &[[V; TILE]],
    rows: &[Digits],
    carries: &mut [V],
    saved: &mut [V],
) {
    let mut v: [_; TILE] = std::array::from_fn(|column| load::<R, V>(saved, column));
    for (digits, saved_carry) in rows.iter().zip(carries.chunks_exact_mut(R::BITS)) {
        let masks: [_; DIGITS] = std::array::from_fn(|digit| &masks[usize::from(digits[digit])]);
        let mut carry = load::<R, V>(saved_carry, 0);
        for column in 0..TILE {
            let mut matches = masks[0][column];
            for mask in &masks[1..] {
                matches = matches.and(mask[column]);
            }
            L::cell::<R, V>(matches, &mut v[column], &mut carry);
        }
        store::<R, V>(saved_carry, 0, carry);
    }
    for (column, &v) in v.iter().enumerate() {
        store::<R, V>(saved, column, v);
    }
}
