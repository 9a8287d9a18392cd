//! The global edit distance of one pair: by diagonal transitions if it is close, else by a sweep.

use super::context::Context;
use super::shortcuts::trim;
use super::sweep::{self, LeftMasks, Scratch};
use super::transitions::{self, Search, Searched};
use super::window::Window;
use super::{chain, ends, limits};
use crate::band::Band;
use crate::cell::Edit;
use crate::matching::Code;

/// The edit distance, if it is `most` or less.
#[inline]
pub(crate) fn distance<C: Code>(
    context: Context,
    a: &[C],
    b: &[C],
    most: usize,
    scratch: &mut Scratch,
) -> Option<usize> {
    if a.len().abs_diff(b.len()) > most {
        return None;
    }
    let (_, longer, shorter) = trim(ends::affixes_under(context.matching, a, b), a, b);
    if shorter.is_empty() || longer.len() == 1 {
        return (longer.len() <= most).then_some(longer.len());
    }
    // What is left differs at both of its ends.
    if most < 2 {
        return None;
    }
    between_affixes(context, longer, shorter, most.min(longer.len()), scratch)
}

fn between_affixes<C: Code>(
    context: Context,
    x: &[C],
    y: &[C],
    mut most: usize,
    scratch: &mut Scratch,
) -> Option<usize> {
    let mut least = x.len() - y.len();
    let limit = most.min(transitions::affordable_limit(x.len(), 0));
    if least <= limit {
        match Search::global(x, y, limit).run::<Edit>(context, &mut scratch.fronts) {
            Searched::Found(ending) => return Some(ending.differences),
            Searched::BeyondLimit if limit == most => return None,
            Searched::BeyondLimit => least = limit,
            Searched::Abandoned => {}
        }
    }
    for limit in limits::trials(y.len(), least, most) {
        if let Some(edits) = swept(context.silent(), x, y, limit, scratch) {
            return Some(edits);
        }
    }
    if limits::chain_pays(y.len(), most) {
        let cuts = chain::cuts(context.silent(), x, y, chain::Span::Whole);
        let bound = chain::sum(context.silent(), x, y, &cuts, unlimited);
        most = most.min(bound.max(least));
    }
    swept(context, x, y, most, scratch)
}

/// The edit distance of one piece of a [chain].
pub(super) fn unlimited<C: Code>(
    context: Context,
    x: &[C],
    y: &[C],
    scratch: &mut Scratch,
) -> usize {
    distance(context, x, y, usize::MAX, scratch).unwrap_or(x.len().max(y.len()))
}

fn swept<C: Code>(
    context: Context,
    x: &[C],
    y: &[C],
    most: usize,
    scratch: &mut Scratch,
) -> Option<usize> {
    let both = x.len() + y.len();
    let window =
        Window::global::<Edit>(Band::for_length(x.len(), y.len(), (both - most).div_ceil(2)));
    let sum = sweep::run::<Edit, C>(context, x, y, window, LeftMasks::Stale, scratch)?;
    Some(both - sum).filter(|&edits| edits <= most)
}
