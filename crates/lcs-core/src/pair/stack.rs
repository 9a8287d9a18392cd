//! One short pair of bytes in the [word](super::word) kernel, with its masks on the stack.
//!
//! Building the masks takes as long as the rows do. So where Y has only a few distinct symbols, as
//! DNA has, each symbol's mask comes from comparing it with 16 columns at a time.

use super::word::zeros;
use crate::cell::Lcs;
use wide::u8x16;

const LANES: usize = 16;

/// With more distinct symbols than this, setting one bit a column is faster.
const FEW_SYMBOLS: usize = 5;

/// The LCS length under equality, if `y` fits in one strip.
#[inline]
pub(super) fn length(x: &[u8], y: &[u8]) -> Option<usize> {
    match y.len().div_ceil(64) {
        0 => Some(0),
        1 => Some(in_words::<1>(x, y)),
        2 => Some(in_words::<2>(x, y)),
        3 => Some(in_words::<3>(x, y)),
        4 => Some(in_words::<4>(x, y)),
        _ => None,
    }
}

fn in_words<const N: usize>(x: &[u8], y: &[u8]) -> usize {
    with_few_symbols::<N>(x, y).unwrap_or_else(|| with_any_symbols::<N>(x, y))
}

#[inline(always)]
fn rows<'a, const N: usize>(x: &[u8], mask_of: impl Fn(usize) -> &'a [u64; N]) -> usize {
    let mut v = [u64::MAX; N];
    for &symbol in x {
        Lcs::step(&mut v, mask_of(symbol.into()), false);
    }
    zeros(v)
}

#[inline(never)]
fn with_any_symbols<const N: usize>(x: &[u8], y: &[u8]) -> usize {
    let mut masks = [[0; N]; 256];
    for (word, symbols) in (0..N).zip(y.chunks(64)) {
        for (bit, &symbol) in symbols.iter().enumerate() {
            masks[usize::from(symbol)][word] |= 1 << bit;
        }
    }
    rows(x, |symbol| &masks[symbol])
}

fn with_few_symbols<const N: usize>(x: &[u8], y: &[u8]) -> Option<usize> {
    let mut columns = [[0; 64]; N];
    columns.as_flattened_mut()[..y.len()].copy_from_slice(y);
    // The columns that no mask has yet. The padding is never among them, and so matches nothing.
    let mut left = [u64::MAX; N];
    left[N - 1] >>= 64 * N - y.len();
    // Mask 0 stays empty, for the symbols that Y lacks.
    let (mut masks, mut mask_number) = ([[0; N]; FEW_SYMBOLS + 1], [0u8; 256]);
    let mut free = 1..=FEW_SYMBOLS;
    while let Some(word) = left.iter().position(|&bits| bits != 0) {
        let (symbol, number) = (columns[word][left[word].trailing_zeros() as usize], free.next()?);
        mask_number[usize::from(symbol)] = number as u8;
        for word in 0..N {
            masks[number][word] = places_of(symbol, &columns[word]) & left[word];
            left[word] ^= masks[number][word];
        }
    }
    Some(rows(x, |symbol| &masks[usize::from(mask_number[symbol])]))
}

/// A bit for each of the `columns` that has this `symbol`.
#[inline(always)]
fn places_of(symbol: u8, columns: &[u8; 64]) -> u64 {
    columns.as_chunks::<LANES>().0.iter().rev().fold(0, |places, &some| {
        places << LANES | u64::from(u8x16::from(some).simd_eq(u8x16::splat(symbol)).to_bitmask())
    })
}
