//! A sweep: one crossing of a table, strip by strip, within a band.

use super::adder::Adder;
use super::context::{Context, ROWS_PER_POLL, SHORT};
use super::masks::Masks;
use super::planes::{Keys, RowPlanes};
use super::relay::{Descent, StripKernel};
use super::strips::{self, Strips, Table};
use super::wavefront::Wavefront;
use super::window::{Carry, Edge};
use super::{relay, word};
use crate::Workers;
use crate::band::Band;
use crate::matching::Code;
use crate::simd::Buffer;
use crate::workers::{Alone, Cancelled, poll};
use std::ops::Range;

/// The memory of a sweep, kept for the next one.
#[derive(Default)]
pub(crate) struct Scratch {
    pub(super) masks: Masks,
    /// After a sweep, the first i of these add up to F(i, n) wherever the window reached.
    pub(super) carries: Vec<Carry>,
    /// The two sequences of a [fit](super::fit).
    pub(super) doubled: [Vec<u8>; 2],
    keys: Keys,
    rows: RowPlanes,
    strip: Buffer,
}

/// Which masks earlier work has left in a [`Scratch`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LeftMasks {
    OfY,
    Stale,
}

/// The carries at column 0, where F grows in every other row down to `start`.
fn reset(carries: &mut Vec<Carry>, m: usize, start: Edge) -> &[Carry] {
    debug_assert!(start.row == 2 * start.length && start.row <= m);
    carries.clear();
    carries.resize_with(m, Carry::default);
    carries[..start.row].iter().step_by(2).for_each(|carry| carry.set(1));
    carries
}

/// The length of a common subsequence: the longest, if that skips no more than `band` allows.
pub(super) fn run<C: Code>(
    context: Context,
    x: &[C],
    y: &[C],
    band: Band,
    masks: LeftMasks,
    scratch: &mut Scratch,
) -> usize {
    run_from(context, x, y, band, Edge::default(), masks, scratch).unwrap_or(0)
}

/// As [`run`], with F at column 0 growing in every other row down to `start`. It gives nothing,
/// and the carries mean nothing, if the window closes on the way or the sweep is cancelled.
pub(super) fn run_from<C: Code>(
    context: Context,
    x: &[C],
    y: &[C],
    band: Band,
    start: Edge,
    masks: LeftMasks,
    scratch: &mut Scratch,
) -> Option<usize> {
    poll(context.workers).ok()?;
    let table = Table { m: x.len(), n: y.len(), band, threads: context.threads };
    let Scratch { keys, rows, carries, strip: buffer, .. } = scratch;
    let mut choice = Strips::Word;
    if y.len() > SHORT {
        keys.rebuild(x, y, context.matching);
        choice = strips::cheapest(context.simd.traits(), table, keys.symbols(), keys.planes).strips;
    }
    if choice == Strips::Adder {
        debug_assert!(context.matching.is_equality());
        let adder =
            Adder { simd: context.simd, keys, x, y, carries: reset(carries, x.len(), start) };
        return cross(context, &adder, table, start, buffer);
    }
    let (Strips::Wavefront(depth), Some(planes)) = (choice, keys.planes) else {
        if masks == LeftMasks::Stale {
            scratch.masks.rebuild(y, context.matching);
        }
        debug_assert!(scratch.masks.are_of(y, context.matching));
        let before_strip = |share| {
            if y.len() > SHORT {
                context.advance(share)
            }
            poll(context.workers)
        };
        return word_sweep(
            x,
            &scratch.masks,
            band,
            start,
            &mut scratch.carries,
            context.workers,
            before_strip,
        );
    };

    rows.rebuild(context.simd, x, keys, planes);
    let carries = reset(carries, x.len(), start);
    let has_border = start.row > 0;
    let wavefront =
        Wavefront { simd: context.simd, depth, planes, keys, rows, y, carries, has_border };
    cross(context, &wavefront, table, start, buffer)
}

/// As [`run_from`], with one of the vector kernels.
fn cross(
    context: Context,
    kernel: &impl StripKernel,
    table: Table,
    start: Edge,
    buffer: &mut Buffer,
) -> Option<usize> {
    let (band, threads) = (table.band, table.runners(kernel.width()));
    if threads > 1 {
        return relay::run(context, kernel, band, start, threads);
    }
    let strips = (0..kernel.strips()).map(|strip| kernel.columns(strip));
    sweep(strips, band, start, kernel.carries(), |columns, rows| {
        context.advance(1.0 / kernel.strips() as f64);
        let mut strip = kernel.begin(columns, rows.start, buffer);
        while strip.row() < rows.end {
            poll(context.workers)?;
            strip.feed(rows.end.min(strip.row() + ROWS_PER_POLL));
        }
        Ok(strip.finish())
    })
}

/// As [`run`] in the band of `cutoff`, on the word kernel, with masks that are already built.
///
/// It is for tables so small that it neither reports progress nor can be cancelled.
pub(super) fn with_masks<C: Code>(
    x: &[C],
    masks: &Masks,
    cutoff: usize,
    carries: &mut Vec<Carry>,
) -> usize {
    let band = Band::for_length(x.len(), masks.len(), cutoff);
    word_sweep(x, masks, band, Edge::default(), carries, &Alone, |_| Ok(())).unwrap_or(0)
}

/// The longest common subsequence within `band`, however much it skips.
pub(super) fn corridor<C: Code>(
    context: Context,
    x: &[C],
    y: &[C],
    band: Band,
    scratch: &mut Scratch,
) -> usize {
    scratch.masks.rebuild(y, context.matching);
    let carries = reset(&mut scratch.carries, x.len(), Edge::default());
    let lengths =
        word_strips(y.len()).take_while(|_| !context.workers.is_cancelled()).map(|columns| {
            let rows = band.rows(columns.clone());
            let rows = rows.start.min(x.len())..rows.end.min(x.len());
            word::strip(&scratch.masks, columns, &x[rows.clone()], &carries[rows], context.workers)
        });
    lengths.sum()
}

fn word_strips(n: usize) -> impl Iterator<Item = Range<usize>> {
    (0..n).step_by(word::STRIP).map(move |start| start..n.min(start + word::STRIP))
}

/// `before_strip` is given the share of the table that the next strip is.
fn word_sweep<C: Code>(
    x: &[C],
    masks: &Masks,
    band: Band,
    start: Edge,
    carries: &mut Vec<Carry>,
    workers: &dyn Workers,
    before_strip: impl Fn(f64) -> Result<(), Cancelled>,
) -> Option<usize> {
    let carries = reset(carries, x.len(), start);
    sweep(word_strips(masks.len()), band, start, carries, |columns, rows| {
        before_strip(columns.len() as f64 / masks.len() as f64)?;
        Ok(word::strip(masks, columns, &x[rows.clone()], &carries[rows], workers))
    })
}

/// Moves the window across `strips`. `kernel` takes columns and rows, updates those rows' carries
/// and returns the length that the strip adds.
fn sweep(
    strips: impl Iterator<Item = Range<usize>>,
    band: Band,
    start: Edge,
    carries: &[Carry],
    mut kernel: impl FnMut(Range<usize>, Range<usize>) -> Result<usize, Cancelled>,
) -> Option<usize> {
    let (mut top, mut bottom) = (Edge::default(), start);
    for columns in strips {
        if !top.descend(band, columns.start, &carries[..bottom.row]) || top.is_hopeless(band) {
            return None;
        }
        bottom.row = bottom.reach(band, columns.len(), carries.len());
        debug_assert!(top.row <= bottom.row && top.length <= bottom.length);
        bottom.length += kernel(columns, top.row..bottom.row).ok()?;
    }
    Some(bottom.length)
}
