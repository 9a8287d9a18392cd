//! The best stretch of a text for one pattern, under either recurrence that counts differences.
//!
//! A close pair is settled by diagonal transitions. Otherwise the text runs down the rows of a
//! sweep, and its free start is a carry of 1 in each row at which a stretch can begin.

use super::context::Context;
use super::pieces::{self, Hits};
use super::sweep::{self, LeftMasks, Scratch};
use super::transitions::{self, Ending, Search, Searched};
use super::window::Window;
use super::{chain, global, length, limits};
use crate::band::Band;
use crate::cell::Cell;
use crate::matching::Code;
use std::ops::Range;

/// The limit of the first search by transitions. Each further one is about twice as high.
const FIRST_LIMIT: usize = 3;

/// A search is cheaper than looking for pieces while it has fewer transitions than the text has
/// symbols over this number.
const SYMBOLS_PER_TRANSITION: usize = 8;

/// The stretches of `a` and of `b` that are compared, and their differences.
pub(super) struct Stretches {
    pub differences: usize,
    pub a: Range<usize>,
    pub b: Range<usize>,
}

/// The differences, if they are `most` or fewer.
pub(super) fn distance<R: Cell, C: Code>(
    context: Context,
    a: &[C],
    b: &[C],
    most: usize,
    scratch: &mut Scratch,
) -> Option<usize> {
    if context.matching.is_equality() && a == b {
        return Some(0);
    }
    better_way::<R, C>(context, a, b, most, scratch).map(|(_, ending)| ending.differences)
}

/// The differences of `pattern` with its best stretch of `text`, if they are `most` or fewer.
pub(crate) fn in_text<R: Cell, C: Code>(
    context: Context,
    pattern: &[C],
    text: &[C],
    most: usize,
    scratch: &mut Scratch,
) -> Option<usize> {
    best_ending::<R, C>(context, pattern, text, most, scratch).map(|ending| ending.differences)
}

/// Where the shorter sequence fits best, if it has `most` differences or fewer there.
pub(super) fn locate<R: Cell, C: Code>(
    context: Context,
    a: &[C],
    b: &[C],
    most: usize,
    scratch: &mut Scratch,
) -> Option<Stretches> {
    let (which, ending) = better_way::<R, C>(context, a, b, most, scratch)?;
    let (a, b) = match which {
        Pattern::A => (0..a.len(), stretch::<R, C>(context, a, b, ending, scratch)?),
        Pattern::B => (stretch::<R, C>(context, b, a, ending, scratch)?, 0..b.len()),
    };
    Some(Stretches { differences: ending.differences, a, b })
}

/// Which of two sequences is fitted into the other.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pattern {
    A,
    B,
}

/// The better of the ways round that the lengths allow.
fn better_way<R: Cell, C: Code>(
    context: Context,
    a: &[C],
    b: &[C],
    mut most: usize,
    scratch: &mut Scratch,
) -> Option<(Pattern, Ending)> {
    let context = if a.len() == b.len() { context.part(0.5) } else { context };
    let mut best = None;
    for (which, pattern, text) in [(Pattern::A, a, b), (Pattern::B, b, a)] {
        if pattern.len() <= text.len()
            && let Some(ending) = best_ending::<R, C>(context, pattern, text, most, scratch)
        {
            best = Some((which, ending));
            let Some(fewer) = ending.differences.checked_sub(1) else { break };
            most = fewer;
        }
    }
    best
}

/// The first best stretch of `text`, if it has `most` differences or fewer.
fn best_ending<R: Cell, C: Code>(
    context: Context,
    pattern: &[C],
    text: &[C],
    most: usize,
    scratch: &mut Scratch,
) -> Option<Ending> {
    debug_assert!(pattern.len() <= text.len());
    let (m, mut most) = (pattern.len(), most.min(pattern.len()));
    match by_transitions::<R, C>(context, pattern, text, most, scratch) {
        Searched::Found(ending) => return Some(ending),
        Searched::BeyondLimit => return None,
        Searched::Abandoned => {}
    }
    for limit in limits::trials(m, 0, most) {
        if let Some(ending) = swept::<R, C>(context.silent(), pattern, text, limit, scratch) {
            return Some(ending);
        }
    }
    if limits::chain_pays(m, most) {
        most = most.min(along_chain::<R, C>(context.silent(), pattern, text));
    }
    swept::<R, C>(context, pattern, text, most, scratch)
}

/// Searches under growing limits, for as long as that is cheaper than a sweep.
fn by_transitions<R: Cell, C: Code>(
    context: Context,
    pattern: &[C],
    text: &[C],
    most: usize,
    scratch: &mut Scratch,
) -> Searched {
    let overhang = text.len() - pattern.len();
    let highest = most.min(transitions::affordable_limit(text.len(), 0));
    let bytes =
        C::as_bytes(pattern).zip(C::as_bytes(text)).filter(|_| context.matching.is_equality());
    let (mut unscanned, mut hits) = (bytes.map(|bytes| (bytes, &mut scratch.hits)), None);
    let mut limit = highest.min(FIRST_LIMIT);
    loop {
        let is_costly = SYMBOLS_PER_TRANSITION * (limit + 1) * (overhang + limit) > text.len();
        if is_costly
            && limit < pieces::count(pattern.len())
            && let Some(((pattern, text), diagonals)) = unscanned.take()
        {
            hits = Hits::find(pattern, text, diagonals);
            let least = hits.as_ref().map_or(0, Hits::least_differences);
            if least > highest {
                return if least > most { Searched::BeyondLimit } else { Searched::Abandoned };
            }
            // A few differences fall in one piece, or between two.
            limit = (least + least / 4 + FIRST_LIMIT).clamp(limit, highest);
        }
        let diagonals = match hits.as_ref().filter(|hits| hits.serve(limit)) {
            Some(hits) => hits.diagonals(limit),
            None => Some(-(limit as isize)..=(overhang + limit) as isize),
        };
        if let Some(diagonals) = diagonals {
            let starts =
                (diagonals.end() - diagonals.start()).unsigned_abs().saturating_sub(2 * limit);
            // A search that may fail to settle the pair has to be the cheaper.
            let rows = if limit == most { text.len() } else { text.len() / 2 };
            if limit > transitions::affordable_limit(rows, starts) {
                return Searched::Abandoned;
            }
            let search = Search::semi_global(pattern, text, diagonals, limit);
            match search.run::<R>(context, &mut scratch.fronts) {
                Searched::BeyondLimit => {}
                settled => return settled,
            }
        }
        if limit == highest {
            return if limit == most { Searched::BeyondLimit } else { Searched::Abandoned };
        }
        // A limit that is nearly the highest would cost nearly as much.
        limit = if 3 * limit < highest { 2 * limit + 1 } else { highest };
    }
}

/// The differences of some stretch, which a [chain] finds in about linear time.
fn along_chain<R: Cell, C: Code>(context: Context, pattern: &[C], text: &[C]) -> usize {
    let cuts = chain::cuts(context, text, pattern, chain::Span::AllColumns);
    chain::sum(context, text, pattern, &cuts, |context, x, y, scratch| {
        if R::SCORES_MISMATCH {
            global::unlimited(context, x, y, scratch)
        } else {
            x.len() + y.len() - 2 * length::length(context, x, y, 0, scratch)
        }
    })
}

fn swept<R: Cell, C: Code>(
    context: Context,
    pattern: &[C],
    text: &[C],
    most: usize,
    scratch: &mut Scratch,
) -> Option<Ending> {
    let m = pattern.len();
    let window = Window::with_free_rows(Band::for_length(text.len(), m, m - most));
    sweep::run::<R, C>(context, text, pattern, window, LeftMasks::Stale, scratch)?;
    let mut best = Ending { differences: m, end: 0 };
    for ending in endings(m, scratch) {
        if ending.differences < best.differences {
            best = ending;
        }
    }
    (best.differences <= most).then_some(best)
}

/// The differences at the last column in each row of the last sweep, whose pattern had length `m`.
fn endings(m: usize, scratch: &Scratch) -> impl Iterator<Item = Ending> {
    // The carries add up to S, and the differences are m + end − S.
    scratch.carries.iter().zip(1..).scan(m, |differences, (carry, end)| {
        *differences = (*differences + 1).saturating_sub(carry.get().into());
        Some(Ending { differences: *differences, end })
    })
}

/// The shortest stretch with this ending. Backwards from its end, the alignment is global.
fn stretch<R: Cell, C: Code>(
    context: Context,
    pattern: &[C],
    text: &[C],
    ending: Ending,
    scratch: &mut Scratch,
) -> Option<Range<usize>> {
    let (Ending { differences, end }, m) = (ending, pattern.len());
    if differences == m {
        return Some(end..end);
    }
    let x: Vec<C> = text[..end].iter().rev().take(m + differences).copied().collect();
    let y: Vec<C> = pattern.iter().rev().copied().collect();
    let window = Window::global::<R>(Band { below: differences, above: differences });
    sweep::run::<R, C>(context.silent(), &x, &y, window, LeftMasks::Stale, scratch)?;
    let shortest = endings(m, scratch).find(|backwards| backwards.differences == differences)?;
    Some(end - shortest.end..end)
}
