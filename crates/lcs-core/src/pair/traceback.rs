//! The alignment of a table small enough to keep whole, one bit a cell.

use super::masks::Masks;
use super::word;
use crate::Matching;
use crate::matching::Code;

/// The most words in a table that is kept whole: 64 KiB, which stays in the cache. A larger one is
/// split first, and where it is split decides among equally long alignments.
const MAX_WORDS: usize = 8192;

/// Whether a table is small enough. One word a row always is, as that is linear space.
pub(super) fn fits(m: usize, n: usize) -> bool {
    n <= 64 || (n <= super::SHORT && m.saturating_mul(n.div_ceil(64)) <= MAX_WORDS)
}

/// The matches of a longest common subsequence, from the last to the first.
pub(super) fn matches<C: Code>(
    x: &[C],
    y: &[C],
    matching: &Matching,
    masks: &mut Masks,
) -> Vec<(usize, usize)> {
    masks.rebuild(y, matching);
    let words = y.len().div_ceil(64);
    // Row i holds the word kernel's V after i symbols of X.
    let mut table = vec![u64::MAX; (x.len() + 1) * words];
    for (i, &symbol) in x.iter().enumerate() {
        let (above, row) = table[i * words..(i + 2) * words].split_at_mut(words);
        row.copy_from_slice(above);
        word::step_all(row, masks.of(symbol));
    }
    // Walk back from the last cell: over a match if there is one, else to the left if that loses
    // nothing, which is where V has a 1, else up.
    let (mut i, mut j) = (x.len(), y.len());
    let mut matches = Vec::with_capacity(i.min(j));
    while i > 0 && j > 0 {
        if matching.matches(x[i - 1], y[j - 1]) {
            (i, j) = (i - 1, j - 1);
            matches.push((i, j));
        } else if table[i * words + (j - 1) / 64] >> ((j - 1) % 64) & 1 == 1 {
            j -= 1;
        } else {
            i -= 1;
        }
    }
    matches
}
