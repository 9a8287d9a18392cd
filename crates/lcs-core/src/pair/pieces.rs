//! Where a close pattern can lie in a text, by the pigeonhole principle.
//!
//! Take some disjoint pieces of the pattern. Each difference spoils at most one, so a stretch with
//! d differences holds all but d of them, on diagonals that are at most d apart. One scan of the
//! text finds the pieces, and then serves every limit on d.

use std::ops::RangeInclusive;

/// The bytes in a piece: one machine word. Shorter pieces of DNA turn up by chance too often.
const PIECE: usize = 8;

/// The most pieces, so that a piece's number is a byte and 0 can stand for none.
const MOST_PIECES: usize = u8::MAX as usize;

/// The table of pieces has 2 to this power slots, so that few positions of the text find one taken.
const SLOT_BITS: u32 = 12;

/// If the pieces occur more often than this on average, they are repeats and tell nothing.
const MOST_HITS_PER_PIECE: usize = 4;

/// The occurrences of a pattern's pieces in a text.
pub(super) struct Hits<'a> {
    pieces: usize,
    /// The diagonal of each occurrence, ascending.
    diagonals: &'a [i32],
}

/// The number of pieces of a pattern of length `m`. They serve every limit below it.
pub(super) fn count(m: usize) -> usize {
    (m / PIECE).min(MOST_PIECES)
}

#[inline(always)]
fn word_at(bytes: &[u8]) -> u64 {
    u64::from_le_bytes(*bytes.first_chunk().expect("a piece is one word"))
}

#[inline(always)]
fn slot_of(word: u64) -> usize {
    /// 2⁶⁴ over the golden ratio. Multiplying by it spreads every bit over the higher ones.
    const MIX: u64 = 0x9e37_79b9_7f4a_7c15;
    (word.wrapping_mul(MIX) >> (u64::BITS - SLOT_BITS)) as usize
}

impl<'a> Hits<'a> {
    /// Finds the pieces of `pattern`, which must have some, under equality. It gives nothing if they
    /// are repeats.
    pub fn find(pattern: &[u8], text: &[u8], diagonals: &'a mut Vec<i32>) -> Option<Self> {
        let pieces = count(pattern.len());
        let spacing = pattern.len() / pieces;
        // Pieces are numbered from 1. Those with the same slot are chained through `earlier`.
        let (mut latest, mut earlier) = ([0u8; 1 << SLOT_BITS], [0u8; MOST_PIECES + 1]);
        for (piece, number) in pattern.chunks_exact(spacing).zip(1..=pieces) {
            earlier[number] = std::mem::replace(&mut latest[slot_of(word_at(piece))], number as u8);
        }
        diagonals.clear();
        let mut start = 0;
        // Most positions find an empty slot, so they get a loop of their own.
        let is_taken = |bytes: &[u8]| latest[slot_of(word_at(bytes))] != 0;
        while let Some(skipped) = text[start..].windows(PIECE).position(is_taken) {
            let column = start + skipped;
            let word = word_at(&text[column..]);
            start = column + 1;
            let mut number = usize::from(latest[slot_of(word)]);
            while number != 0 {
                let row = (number - 1) * spacing;
                if word_at(&pattern[row..]) == word {
                    diagonals.push(column as i32 - row as i32);
                }
                if diagonals.len() > MOST_HITS_PER_PIECE * pieces {
                    return None;
                }
                number = earlier[number].into();
            }
        }
        diagonals.sort_unstable();
        Some(Self { pieces, diagonals })
    }

    /// No stretch has fewer differences than this.
    pub fn least_differences(&self) -> usize {
        self.pieces.saturating_sub(self.diagonals.len())
    }

    /// Whether there are enough pieces to say anything about this `limit`.
    pub fn serve(&self, limit: usize) -> bool {
        limit < self.pieces
    }

    /// The diagonals that hold every path within `limit`, or `None` if there can be no such path.
    pub fn diagonals(&self, limit: usize) -> Option<RangeInclusive<isize>> {
        let (whole, limit) = (self.pieces - limit, limit as isize);
        let spans = self
            .diagonals
            .windows(whole)
            .map(|hits| [hits[0], hits[whole - 1]].map(|hit| hit as isize));
        // A path starts at the text's first column or later, so never below diagonal 0.
        let mut close = spans.filter(|[low, high]| high - low <= limit && low + limit >= 0);
        let first = close.next()?;
        let last = close.next_back().unwrap_or(first);
        // A path is never further than its limit from either end of its own span.
        Some(first[1] - limit..=last[0] + limit)
    }
}
