//! The [fit](crate::fit) of one pair, on the kernels of the LCS.
//!
//! Write every symbol of both sequences twice. A cell becomes a square of four that all match or
//! all do not, so at the squares' corners the LCS follows the recurrence of S, in which a match is
//! worth 2. The text runs down the rows, and its free start is a carry in every other row.

use super::length::lower_bound;
use super::sweep::{self, LeftMasks, Scratch};
use super::window::Edge;
use super::{Context, SHORT, hirschberg};
use crate::band::Band;
use crate::results::fit::Fit;
use std::ops::Range;

/// From this length of the pattern on, it pays to bound the indels by a quick global alignment.
const ESTIMATE_FROM: usize = 4 * SHORT;

/// The shares of an alignment's time that go to finding the stretch, and to aligning it.
const LOCATING_SHARE: f64 = 0.6;
const ALIGNING_SHARE: f64 = 1.0 - LOCATING_SHARE;

/// Where a pattern's best stretch ends.
#[derive(Clone, Copy)]
pub(crate) struct Ending {
    pub indels: usize,
    end: usize,
}

/// The first best stretch of `text`, if it has `most` indels or fewer.
pub(crate) fn best_ending(
    context: Context,
    pattern: &[u8],
    text: &[u8],
    most: usize,
    scratch: &mut Scratch,
) -> Option<Ending> {
    let (m, n) = (pattern.len(), text.len());
    debug_assert!(m <= n);
    let mut most = most.min(m);
    if m >= ESTIMATE_FROM && n - m < most {
        most = most.min(m + n - 2 * lower_bound(context, pattern, text, scratch));
    }
    // A stretch lacks at most `most` of the pattern's symbols, and so starts by `last_start`. Each
    // symbol that it lacks is two skipped columns, and what is skipped of the text is as many rows.
    let last_start = n - m + most;
    let band = Band { below: last_start, above: 2 * most };
    let start = Edge { row: 2 * last_start, length: last_start };

    let [mut x, mut y] = std::mem::take(&mut scratch.doubled);
    double(text, &mut x);
    double(pattern, &mut y);
    let swept = sweep::run_from(context, &x, &y, band, start, LeftMasks::Stale, scratch);
    scratch.doubled = [x, y];
    swept?;

    // The two carries of a symbol of the text add up to what S gains with it, and D = m + end − S.
    let (mut best, mut indels) = (Ending { indels: m, end: 0 }, m);
    for ([first, second], end) in scratch.carries.as_chunks().0.iter().zip(1..) {
        indels = (indels + 1).saturating_sub(usize::from(first.get() + second.get()));
        if indels < best.indels {
            best = Ending { indels, end };
        }
    }
    (best.indels <= most).then_some(best)
}

fn double(sequence: &[u8], doubled: &mut Vec<u8>) {
    doubled.clear();
    doubled.extend(sequence.iter().flat_map(|&symbol| [symbol; 2]));
}

/// Which of two sequences is fitted into the other.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pattern {
    A,
    B,
}

/// The better of the ways round that the lengths allow.
fn better_way(
    context: Context,
    a: &[u8],
    b: &[u8],
    most: usize,
    scratch: &mut Scratch,
) -> Option<(Pattern, Ending)> {
    let context = if a.len() == b.len() { context.part(0.5) } else { context };
    let mut best = None;
    let mut most = most;
    for (which, pattern, text) in [(Pattern::A, a, b), (Pattern::B, b, a)] {
        if pattern.len() <= text.len()
            && let Some(ending) = best_ending(context, pattern, text, most, scratch)
        {
            best = Some((which, ending));
            let Some(fewer) = ending.indels.checked_sub(1) else { break };
            most = fewer;
        }
    }
    best
}

/// The indels, if they are `most` or fewer.
pub(crate) fn indels(
    context: Context,
    a: &[u8],
    b: &[u8],
    most: usize,
    scratch: &mut Scratch,
) -> Option<usize> {
    if context.matching.is_equality() && a == b {
        return Some(0);
    }
    better_way(context, a, b, most, scratch).map(|(_, ending)| ending.indels)
}

/// The best fit, if it has `most` indels or fewer. Its alignment is as Hirschberg's method leaves it.
pub(crate) fn align(
    context: Context,
    a: &[u8],
    b: &[u8],
    most: usize,
    scratch: &mut Scratch,
) -> Option<Fit> {
    let (which, ending) = better_way(context.part(LOCATING_SHARE), a, b, most, scratch)?;
    let (in_a, in_b) = match which {
        Pattern::A => (0..a.len(), stretch(context, a, b, ending, scratch)),
        Pattern::B => (stretch(context, b, a, ending, scratch), 0..b.len()),
    };
    let context = context.part(ALIGNING_SHARE);
    let alignment = hirschberg::align(context, &a[in_a.clone()], &b[in_b.clone()], scratch);
    Some(Fit { indels: ending.indels, a: in_a, b: in_b, alignment })
}

/// The shortest stretch with this ending. Backwards from its end, that is a plain LCS.
fn stretch(
    context: Context,
    pattern: &[u8],
    text: &[u8],
    ending: Ending,
    scratch: &mut Scratch,
) -> Range<usize> {
    let (Ending { indels, end }, m) = (ending, pattern.len());
    let x: Vec<u8> = text[..end].iter().rev().take(m + indels).copied().collect();
    let y: Vec<u8> = pattern.iter().rev().copied().collect();
    let band = Band { below: indels, above: indels };
    sweep::run(context.silent(), &x, &y, band, LeftMasks::Stale, scratch);
    let (mut length, mut lcs) = (0, 0);
    for carry in scratch.carries.iter().take(x.len()) {
        if m + length == indels + 2 * lcs {
            break;
        }
        (length, lcs) = (length + 1, lcs + usize::from(carry.get()));
    }
    debug_assert!(m + length == indels + 2 * lcs || context.workers.is_cancelled());
    end - length..end
}
