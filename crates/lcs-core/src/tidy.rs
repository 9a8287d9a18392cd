//! Of the many longest common subsequences, one that a person can read: in few pieces.
//!
//! Gaps cost nothing, so an algorithm is free to scatter matches that could lie together. Nothing
//! here changes their number.

use crate::matching::Code;
use crate::{Alignment, Matching, Run};

/// Returns `alignment` of `a` and `b`, or one as long in fewer pieces.
pub(crate) fn tidied<C: Code>(
    mut alignment: Alignment,
    a: &[C],
    b: &[C],
    matching: &Matching,
) -> Alignment {
    if alignment.runs().len() < 2 {
        return alignment;
    }
    if matching.is_equality() && alignment.len() == a.len().min(b.len()) {
        let start = match a.len() <= b.len() {
            true => find(a, b).map(|start| (0, start)),
            false => find(b, a).map(|start| (start, 0)),
        };
        if let Some((in_a, in_b)) = start {
            let mut whole = Alignment::new(a.len(), b.len());
            whole.push(in_a, in_b, alignment.len());
            return whole;
        }
    }
    let matches_from_end = |i, j| matching.matches(a[a.len() - 1 - i], b[b.len() - 1 - j]);
    loop {
        let pieces = alignment.runs().len();
        alignment = absorb_following(&alignment, |i, j| matching.matches(a[i], b[j]));
        alignment = absorb_following(&alignment.reversed(), matches_from_end).reversed();
        if alignment.runs().len() == pieces {
            return alignment;
        }
    }
}

/// Lets each run swallow those after it, whole, for as long as its own diagonal goes on matching.
fn absorb_following(alignment: &Alignment, matches: impl Fn(usize, usize) -> bool) -> Alignment {
    let (m, n) = alignment.lengths();
    let mut joined = Alignment::new(m, n);
    let mut runs = alignment.runs().iter().copied().peekable();
    while let Some(mut run) = runs.next() {
        // The next run starts beyond this one in both sequences, so it ends beyond the longer run.
        let continues = |run: Run, next: &Run| {
            (run.len..run.len + next.len).all(|step| matches(run.a + step, run.b + step))
        };
        while let Some(next) = runs.next_if(|next| continues(run, next)) {
            run.len += next.len;
        }
        joined.push(run.a, run.b, run.len);
    }
    joined
}

/// Where `pattern`, which is not empty, first occurs in `text`, by Knuth, Morris and Pratt.
fn find<C: Code>(pattern: &[C], text: &[C]) -> Option<usize> {
    // For each prefix of the pattern, the length of its longest proper suffix that is a prefix too.
    let mut borders = vec![0u32; pattern.len() + 1];
    let extended = |borders: &[u32], mut matched: usize, symbol: C| {
        while matched > 0 && pattern[matched] != symbol {
            matched = borders[matched] as usize;
        }
        matched + usize::from(pattern[matched] == symbol)
    };
    for end in 1..pattern.len() {
        borders[end + 1] = extended(&borders, borders[end] as usize, pattern[end]) as u32;
    }
    let mut matched = 0;
    let last = text.iter().position(|&symbol| {
        matched = extended(&borders, matched, symbol);
        matched == pattern.len()
    })?;
    Some(last + 1 - pattern.len())
}
