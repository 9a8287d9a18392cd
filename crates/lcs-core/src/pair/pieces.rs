//! Where a close pattern can start in a much longer text, by the pigeonhole principle.
//!
//! Cut the pattern into one piece more than the differences allowed. One piece is then left whole,
//! and the pattern starts within that many columns of where the piece puts it.

use std::ops::RangeInclusive;
use wide::u8x16;

const LANES: usize = 16;

/// Shorter pieces of DNA turn up by chance too often.
const SHORTEST_PIECE: usize = 8;

/// The bytes of a piece that are compared in every lane before the whole piece is compared in one.
const PROBES: usize = 4;

/// Looking for more pieces than this takes longer than a sweep.
const MOST_PIECES: usize = 64;

/// Whether [`starts`] serves a pattern of length `m` with this `limit` on the differences.
pub(super) fn can_filter(m: usize, limit: usize) -> bool {
    limit < MOST_PIECES && (limit + 1) * SHORTEST_PIECE <= m
}

/// A range with the start of every stretch of `text` that is within `limit` differences of
/// `pattern` under equality. It is `None` if there can be no such stretch.
pub(super) fn starts(pattern: &[u8], text: &[u8], limit: usize) -> Option<RangeInclusive<usize>> {
    let (length, last_start) = (pattern.len() / (limit + 1), text.len() - pattern.len() + limit);
    let (mut lowest, mut highest) = (usize::MAX, 0);
    for (index, piece) in pattern.chunks_exact(length).take(limit + 1).enumerate() {
        let offset = index * length;
        let window = offset.saturating_sub(limit)..text.len().min(offset + last_start + length);
        for_each_occurrence(piece, &text[window.clone()], |at| {
            let column = window.start + at;
            lowest = lowest.min(column.saturating_sub(offset + limit));
            highest = highest.max(column + limit - offset);
        });
    }
    (lowest <= highest).then(|| lowest..=highest.min(last_start))
}

/// Calls `found` with every position of `piece` in `text`, and perhaps with some twice.
#[inline]
fn for_each_occurrence(piece: &[u8], text: &[u8], mut found: impl FnMut(usize)) {
    let positions = (text.len() + 1).saturating_sub(piece.len());
    let mut check = |at: usize| {
        if text[at..].starts_with(piece) {
            found(at);
        }
    };
    if positions < LANES {
        return (0..positions).for_each(check);
    }
    let probes: [_; PROBES] = std::array::from_fn(|probe| {
        let offset = probe * (piece.len() - 1) / (PROBES - 1);
        (&text[offset..offset + positions], u8x16::splat(piece[offset]))
    });
    for first in (0..positions).step_by(LANES).map(|first| first.min(positions - LANES)) {
        let mut agree = u8x16::splat(u8::MAX);
        for (shifted, wanted) in probes {
            let bytes: [u8; LANES] = shifted[first..first + LANES].try_into().expect("16 bytes");
            agree &= u8x16::from(bytes).simd_eq(wanted);
        }
        let mut lanes = agree.to_bitmask();
        while lanes != 0 {
            check(first + lanes.trailing_zeros() as usize);
            lanes &= lanes - 1;
        }
    }
}
