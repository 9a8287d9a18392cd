//! The innermost loops: one tile of a [frontier](super::frontier), held in registers.

use super::layout::{Layout, ROWS};
use super::profile::Digits;
use crate::simd::Vector;

/// Takes one tile's `v`, which is `saved` between segments, down the rows of these `ranks`.
#[inline(always)]
pub(super) fn run_tile<V: Vector, L: Layout, const TILE: usize, const BITS: usize>(
    masks: &[[V; TILE]],
    ranks: &[[u16; ROWS]],
    carries: &mut [[[V; BITS]; ROWS]],
    saved: &mut [[V; BITS]; TILE],
) {
    let mut v = *saved;
    for (ranks, carries) in ranks.iter().zip(carries) {
        let rows: [_; ROWS] = std::array::from_fn(|row| &masks[usize::from(ranks[row])]);
        let mut carry = *carries;
        // Along anti-diagonals, so that neighbouring instructions do not wait for each other. They
        // are spelt out because the compiler does not unroll a loop of this size.
        macro_rules! diagonals {
            ($($diagonal:literal)*) => {$(
                for row in 0..ROWS {
                    let column = usize::wrapping_sub($diagonal, row);
                    if column < TILE {
                        cell::<V, L, BITS>(rows[row][column], &mut v[column], &mut carry[row]);
                    }
                }
            )*};
        }
        const { assert!(TILE + ROWS - 1 <= 11, "a diagonal is missing below") };
        diagonals!(0 1 2 3 4 5 6 7 8 9 10);
        *carries = carry;
    }
    *saved = v;
}

/// The same for rows whose symbols have so many `DIGITS`. The loads set its pace, so it goes row by
/// row.
#[inline(always)]
pub(super) fn run_wide_tile<
    V: Vector,
    L: Layout,
    const TILE: usize,
    const BITS: usize,
    const DIGITS: usize,
>(
    masks: &[[V; TILE]],
    rows: &[Digits],
    carries: &mut [[V; BITS]],
    saved: &mut [[V; BITS]; TILE],
) {
    let mut v = *saved;
    for (digits, saved_carry) in rows.iter().zip(carries) {
        let masks: [_; DIGITS] = std::array::from_fn(|digit| &masks[usize::from(digits[digit])]);
        let mut carry = *saved_carry;
        for column in 0..TILE {
            let mut matches = masks[0][column];
            for mask in &masks[1..] {
                matches = matches.and(mask[column]);
            }
            cell::<V, L, BITS>(matches, &mut v[column], &mut carry);
        }
        *saved_carry = carry;
    }
    *saved = v;
}

/// One cell of the recurrence whose differences take so many `BITS`.
#[inline(always)]
fn cell<V: Vector, L: Layout, const BITS: usize>(
    matches: V,
    v: &mut [V; BITS],
    carry: &mut [V; BITS],
) {
    match (&mut v[..], &mut carry[..]) {
        ([v], [carry]) => L::cell(matches, v, carry),
        ([v1, v2], [carry1, carry2]) => L::fit_cell(matches, [v1, v2], [carry1, carry2]),
        _ => unreachable!("a difference takes one bit or two"),
    }
}
