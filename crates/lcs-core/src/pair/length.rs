//! The LCS length of one pair.

use super::context::{Context, SHORT};
use super::masks::Masks;
use super::shortcuts::{trim, with_shortcuts};
use super::sweep::{self, Scratch};
use super::{ends, estimate, planes, stack, strips};
use crate::Options;
use crate::band::Band;
use crate::cell::Lcs;
use crate::matching::Code;
use crate::simd::Traits;

/// Up to this many columns, sweeping with masks that are already built beats building them again
/// for the estimate and the choice of kernels that [`length`] makes.
const REUSE_MASKS_UP_TO: usize = 4 * SHORT;

/// The LCS length if it is `cutoff` or more, and otherwise some smaller number.
pub(crate) fn length<C: Code>(
    context: Context,
    x: &[C],
    y: &[C],
    cutoff: usize,
    scratch: &mut Scratch,
) -> usize {
    with_shortcuts(context.matching, x, y, cutoff, |x, y, cutoff| {
        let estimate = estimate::lower_bound(context, x, y, cutoff, scratch);
        if estimate.is_exact {
            return estimate.length;
        }
        let band = Band::for_length(x.len(), y.len(), cutoff.max(estimate.length));
        sweep::length(context, x, y, band, estimate.masks, scratch)
    })
}

/// As [`length`], for a Y of at most [`SHORT`] symbols whose masks are already built.
pub(crate) fn length_with_masks<C: Code>(
    x: &[C],
    masks: &Masks,
    cutoff: usize,
    scratch: &mut Scratch,
) -> usize {
    sweep::with_masks(x, masks, cutoff, &mut scratch.carries)
}

/// One sequence in several comparisons in a row, which keeps its masks in the scratch memory.
pub(crate) struct Repeated<'a, C> {
    context: Context<'a>,
    y: &'a [C],
    scratch: &'a mut Scratch,
}

impl<'a, C: Code> Repeated<'a, C> {
    pub fn new(context: Context<'a>, y: &'a [C], scratch: &'a mut Scratch) -> Self {
        if y.len() <= REUSE_MASKS_UP_TO {
            scratch.masks.rebuild(y, context.matching);
        }
        Self { context, y, scratch }
    }

    /// As [`length`].
    pub fn length(&mut self, x: &[C], cutoff: usize) -> usize {
        if self.y.len() > REUSE_MASKS_UP_TO {
            return length(self.context, x, self.y, cutoff, self.scratch);
        }
        debug_assert!(self.scratch.masks.are_of(self.y, self.context.matching));
        sweep::with_masks(x, &self.scratch.masks, cutoff, &mut self.scratch.carries)
    }
}

/// As [`length`], for bytes that match by equality. A short pair needs no heap.
#[inline]
pub(crate) fn length_once(x: &[u8], y: &[u8], cutoff: usize) -> usize {
    let (affixes, x, y) = trim(ends::affixes(x, y), x, y);
    let rest = stack::length(x, y).unwrap_or_else(|| {
        let options = Options::new();
        let context = Context::new(&options, &crate::workers::Alone);
        length(context, x, y, cutoff.saturating_sub(affixes), &mut Scratch::default())
    });
    affixes + rest
}

/// About how many nanoseconds [`length`] takes with AVX-512 on sequences of `symbols` distinct
/// codes, when it knows that the result is at least `known`.
pub(crate) fn cost(m: usize, n: usize, symbols: usize, known: usize) -> f64 {
    let table = strips::Table { m, n, band: Band::for_length(m, n, known), threads: 1 };
    strips::cheapest::<Lcs>(Traits::AVX512, table, symbols, Some(planes::to_number(symbols))).ns
}

/// The length of some common subsequence, often nearly the longest, in about linear time.
pub(crate) fn lower_bound<C: Code>(
    context: Context,
    x: &[C],
    y: &[C],
    scratch: &mut Scratch,
) -> usize {
    let (affixes, x, y) = trim(context.matching.affixes(x, y), x, y);
    affixes + estimate::lower_bound(context, x, y, 0, scratch).length
}
