//! The equal ends of two byte strings, 16 bytes at a time.
//!
//! They are most of a short pair that is nearly equal, and so most of its time.

use crate::Matching;
use crate::matching::Code;
use wide::u8x16;

const LANES: usize = 16;

/// As [`Matching::affixes`], under equality.
#[inline]
pub(super) fn affixes(x: &[u8], y: &[u8]) -> (usize, usize) {
    let prefix = prefix(x, y);
    (prefix, suffix(&x[prefix..], &y[prefix..]))
}

/// As [`Matching::affixes`], by whichever way is faster.
#[inline]
pub(super) fn affixes_under<C: Code>(matching: &Matching, x: &[C], y: &[C]) -> (usize, usize) {
    match C::as_bytes(x).zip(C::as_bytes(y)) {
        Some((x, y)) if matching.is_equality() => affixes(x, y),
        _ => matching.affixes(x, y),
    }
}

/// The length of the equal prefix of `x` from `i` on and `y` from `j` on, where that is usually short.
#[inline(always)]
pub(super) fn equal_run<C: Code>(x: &[C], i: usize, y: &[C], j: usize) -> usize {
    let word_at = |codes, at: usize| {
        Some(u64::from_le_bytes(C::as_bytes(codes)?.get(at..at + 8)?.try_into().ok()?))
    };
    match word_at(x, i).zip(word_at(y, j)) {
        Some((a, b)) if a != b => (a ^ b).trailing_zeros() as usize / 8,
        Some(_) => long_run(&x[i..], &y[j..]),
        None => x[i..].iter().zip(&y[j..]).take_while(|(a, b)| a == b).count(),
    }
}

/// It is kept out of the loop that calls [`equal_run`], whose registers it would crowd.
#[cold]
#[inline(never)]
fn long_run<C: Code>(x: &[C], y: &[C]) -> usize {
    C::as_bytes(x).zip(C::as_bytes(y)).map_or(0, |(x, y)| prefix(x, y))
}

#[inline]
fn prefix(x: &[u8], y: &[u8]) -> usize {
    let mut length = 0;
    for (a, b) in x.as_chunks().0.iter().zip(y.as_chunks().0) {
        match equal_lanes(a, b) {
            u16::MAX => length += LANES,
            lanes => return length + lanes.trailing_ones() as usize,
        }
    }
    length + x[length..].iter().zip(&y[length..]).take_while(|(a, b)| a == b).count()
}

#[inline]
fn suffix(x: &[u8], y: &[u8]) -> usize {
    let mut length = 0;
    for (a, b) in x.as_rchunks().1.iter().rev().zip(y.as_rchunks().1.iter().rev()) {
        match equal_lanes(a, b) {
            u16::MAX => length += LANES,
            lanes => return length + lanes.leading_ones() as usize,
        }
    }
    let (x, y) = (&x[..x.len() - length], &y[..y.len() - length]);
    length + x.iter().rev().zip(y.iter().rev()).take_while(|(a, b)| a == b).count()
}

/// A bit for each place where `a` and `b` are equal, the first in the lowest.
#[inline(always)]
fn equal_lanes(a: &[u8; LANES], b: &[u8; LANES]) -> u16 {
    u8x16::from(*a).simd_eq(u8x16::from(*b)).to_bitmask() as u16
}

#[cfg(test)]
mod tests {
    use crate::Matching;

    #[test]
    fn the_ends_are_those_found_a_byte_at_a_time() {
        let x: Vec<u8> = b"AAAC".iter().copied().cycle().take(50).collect();
        for start in 0..=x.len() {
            for end in start..=x.len() {
                for middle in [&b""[..], b"A", b"G", b"GAAAAG"] {
                    let y = [&x[..start], middle, &x[end..]].concat();
                    assert_eq!(super::affixes(&x, &y), Matching::default().affixes(&x, &y));
                }
            }
        }
    }
}
