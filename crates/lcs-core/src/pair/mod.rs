//! The bit-parallel comparison of one pair.
//!
//! X runs down the rows and Y along the columns. A [`sweep`] crosses the table in strips of
//! columns, with the [`word`] kernel for short or very similar sequences, the [`adder`] kernel for
//! a large alphabet, and the [`wavefront`] kernel for the rest. It visits only what a subsequence of
//! a known length can reach, so a long pair starts with a cheap [`estimate`] of that length.

mod adder;
mod chain;
mod ends;
mod estimate;
pub(crate) mod fit;
mod hirschberg;
mod masks;
mod planes;
mod relay;
mod stack;
mod strips;
mod sweep;
mod traceback;
mod wavefront;
mod window;
mod word;

pub(crate) use hirschberg::align;
pub(crate) use masks::Masks;
pub(crate) use sweep::Scratch;
pub(crate) use word::{STRIP, WORD_NS, makes_more_zeros};

use crate::band::Band;
use crate::matching::Code;
use crate::simd::Traits;
use crate::{Matching, Options, Simd, Workers};

/// Up to this many columns, a pair costs less than it takes to estimate its length.
pub(crate) const SHORT: usize = 1024;

/// Up to this many columns, sweeping with masks that are already built beats building them again
/// for the estimate and the choice of kernels that [`length`] makes.
const REUSE_MASKS_UP_TO: usize = 4 * SHORT;

/// A sequence nearly always lies whole within one that is more than this many times as long: a
/// random base of DNA turns up after four others. The check takes linear time.
const CONTAINED_FROM: usize = 4;

/// The rows that a strip takes between two polls for cancellation: milliseconds of work at most.
const ROWS_PER_POLL: usize = 1 << 16;

/// What stays the same throughout a comparison, and a part's claim on the workers.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    simd: Simd,
    matching: &'a Matching,
    workers: &'a dyn Workers,
    /// The threads that this part of the work may use.
    threads: usize,
    progress: Progress,
}

/// What a part of the work adds to the progress that the workers are told of.
#[derive(Clone, Copy)]
enum Progress {
    /// This share of the whole comparison.
    Share(f64),
    Silent,
}

impl<'a> Context<'a> {
    pub fn new(options: &'a Options, workers: &'a dyn Workers) -> Self {
        let Options { simd, matching, .. } = options;
        Self {
            simd: *simd,
            matching,
            workers,
            threads: workers.threads(),
            progress: Progress::Share(1.0),
        }
    }

    /// For work that reports no progress.
    pub fn silent(self) -> Self {
        Self { progress: Progress::Silent, ..self }
    }

    /// For work that may use so many threads.
    pub fn on_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// For this `share` of the work.
    fn part(self, share: f64) -> Self {
        match self.progress {
            Progress::Share(whole) => Self { progress: Progress::Share(whole * share), ..self },
            Progress::Silent => self,
        }
    }

    /// Reports that a further `share` of this part is done.
    fn advance(&self, share: f64) {
        if let Progress::Share(whole) = self.progress {
            self.workers.advance(whole * share);
        }
    }
}

/// The LCS length if it is `cutoff` or more, and otherwise some smaller number.
pub(crate) fn length<C: Code>(
    context: Context,
    x: &[C],
    y: &[C],
    cutoff: usize,
    scratch: &mut Scratch,
) -> usize {
    let (affixes, x, y) = trim(context.matching.affixes(x, y), x, y);
    let cutoff = cutoff.saturating_sub(affixes);
    if cutoff > y.len() {
        return affixes;
    }
    if y.is_empty()
        || (x.len() > CONTAINED_FROM * y.len() && is_subsequence(context.matching, y, x))
    {
        return affixes + y.len();
    }
    let estimate = estimate::lower_bound(context, x, y, cutoff, scratch);
    if estimate.is_exact {
        return affixes + estimate.length;
    }
    let band = Band::for_length(x.len(), y.len(), cutoff.max(estimate.length));
    affixes + sweep::run(context, x, y, band, estimate.masks, scratch)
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
    strips::cheapest(Traits::AVX512, table, symbols, Some(planes::to_number(symbols))).ns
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

/// The total length of the matching ends, then the longer and the shorter of what remains.
#[inline]
fn trim<'a, C>(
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
