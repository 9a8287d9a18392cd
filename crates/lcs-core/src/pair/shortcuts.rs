//! The parts of an LCS that take only linear time: matching ends, and one sequence within the other.

use crate::Matching;
use crate::matching::Code;

/// A sequence nearly always lies whole within one that is more than this many times as long: a
/// random base of DNA turns up after four others. The check takes linear time.
const CONTAINED_FROM: usize = 4;

/// The LCS length if it is `cutoff` or more, and otherwise some smaller number.
///
/// Unless a shortcut settles it, `rest` is given the longer and the shorter of what lies between
/// the matching ends, and the cutoff for those.
#[inline]
pub(super) fn with_shortcuts<C: Code>(
    matching: &Matching,
    x: &[C],
    y: &[C],
    cutoff: usize,
    rest: impl FnOnce(&[C], &[C], usize) -> usize,
) -> usize {
    let (affixes, x, y) = trim(matching.affixes(x, y), x, y);
    let cutoff = cutoff.saturating_sub(affixes);
    if cutoff > y.len() {
        return affixes;
    }
    if y.is_empty() || (x.len() > CONTAINED_FROM * y.len() && is_subsequence(matching, y, x)) {
        return affixes + y.len();
    }
    affixes + rest(x, y, cutoff)
}

/// The total length of the matching ends, then the longer and the shorter of what remains.
#[inline]
pub(super) fn trim<'a, C>(
    (prefix, suffix): (usize, usize),
    x: &'a [C],
    y: &'a [C],
) -> (usize, &'a [C], &'a [C]) {
    let (x, y) = (&x[prefix..x.len() - suffix], &y[prefix..y.len() - suffix]);
    let (longer, shorter) = if x.len() < y.len() { (y, x) } else { (x, y) };
    (prefix + suffix, longer, shorter)
}

fn is_subsequence<C: Code>(matching: &Matching, part: &[C], whole: &[C]) -> bool {
    let mut rest = whole.iter();
    part.iter().all(|&a| rest.any(|&b| matching.matches(a, b)))
}
