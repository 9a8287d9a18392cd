//! A sweep: one crossing of a table, strip by strip, within a band.

use super::adder::Adder;
use super::context::{Context, ROWS_PER_POLL, SHORT};
use super::masks::Masks;
use super::planes::{Keys, RowPlanes};
use super::relay::{Descent, StripKernel};
use super::strips::{self, Strips, Table};
use super::wavefront::Wavefront;
use super::window::{Carry, Edge, Window};
use super::{relay, word};
use crate::Workers;
use crate::band::Band;
use crate::cell::{Cell, Lcs};
use crate::matching::Code;
use crate::simd::Buffer;
use crate::workers::{Alone, Cancelled, poll};
use std::marker::PhantomData;
use std::ops::Range;

/// The memory of a sweep, kept for the next one.
#[derive(Default)]
pub(crate) struct Scratch {
    pub(super) masks: Masks,
    /// After a sweep, the first i of these add up to S(i, n) wherever the window reached.
    pub(super) carries: Vec<Carry>,
    /// The fronts of the diagonal [transitions](super::transitions).
    pub(super) fronts: Vec<i32>,
    /// The diagonals on which a pattern's [pieces](super::pieces) occur.
    pub(super) hits: Vec<i32>,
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

/// The carries at column 0.
fn reset(carries: &mut Vec<Carry>, m: usize, free_rows: usize) -> &[Carry] {
    carries.clear();
    carries.resize_with(m, Carry::default);
    carries[..free_rows].iter().for_each(|carry| carry.set(1));
    carries
}

/// The length of a common subsequence: the longest, if that skips no more than `band` allows.
pub(super) fn length<C: Code>(
    context: Context,
    x: &[C],
    y: &[C],
    band: Band,
    masks: LeftMasks,
    scratch: &mut Scratch,
) -> usize {
    run::<Lcs, C>(context, x, y, Window::global::<Lcs>(band), masks, scratch).unwrap_or(0)
}

/// The S of a path to the last column: the best, if that stays within the `window`.
///
/// It gives nothing if the window closes on the way or the sweep is cancelled. With free rows, only
/// the carries that it leaves in `scratch` have a meaning.
pub(super) fn run<R: Cell, C: Code>(
    context: Context,
    x: &[C],
    y: &[C],
    window: Window,
    masks: LeftMasks,
    scratch: &mut Scratch,
) -> Option<usize> {
    poll(context.workers).ok()?;
    let table = Table::within(window, x.len(), y.len(), context.threads);
    let free_rows = window.start().row;
    let Scratch { keys, rows, carries, strip: buffer, .. } = scratch;
    let mut choice = Strips::Word;
    if y.len() > SHORT {
        keys.rebuild(x, y, context.matching);
        choice =
            strips::cheapest::<R>(context.simd.traits(), table, keys.symbols(), keys.planes).strips;
    }
    if choice == Strips::Adder {
        debug_assert!(context.matching.is_equality());
        let adder =
            Adder { simd: context.simd, keys, x, y, carries: reset(carries, x.len(), free_rows) };
        return cross(context, &adder, table, window, buffer);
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
        return word_sweep::<R, C>(
            x,
            &scratch.masks,
            window,
            &mut scratch.carries,
            context.workers,
            before_strip,
        );
    };

    rows.rebuild(context.simd, x, keys, planes);
    let carries = reset(carries, x.len(), free_rows);
    let (simd, has_free_rows, cell) = (context.simd, window.has_free_rows(), PhantomData::<R>);
    let wavefront = Wavefront { simd, depth, planes, keys, rows, y, carries, has_free_rows, cell };
    cross(context, &wavefront, table, window, buffer)
}

/// As [`run`], with one of the vector kernels.
fn cross(
    context: Context,
    kernel: &impl StripKernel,
    table: Table,
    window: Window,
    buffer: &mut Buffer,
) -> Option<usize> {
    let threads = table.runners(kernel.width());
    if threads > 1 {
        return relay::run(context, kernel, window, threads);
    }
    let strips = (0..kernel.strips()).map(|strip| kernel.columns(strip));
    sweep(strips, window, kernel.carries(), |columns, rows| {
        context.advance(1.0 / kernel.strips() as f64);
        let mut strip = kernel.begin(columns, rows.start, buffer);
        while strip.row() < rows.end {
            poll(context.workers)?;
            strip.feed(rows.end.min(strip.row() + ROWS_PER_POLL));
        }
        Ok(strip.finish())
    })
}

/// As [`length`] in the band of `cutoff`, on the word kernel, with masks that are already built.
///
/// It is for tables so small that it neither reports progress nor can be cancelled.
pub(super) fn with_masks<C: Code>(
    x: &[C],
    masks: &Masks,
    cutoff: usize,
    carries: &mut Vec<Carry>,
) -> usize {
    let window = Window::global::<Lcs>(Band::for_length(x.len(), masks.len(), cutoff));
    word_sweep::<Lcs, C>(x, masks, window, carries, &Alone, |_| Ok(())).unwrap_or(0)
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
    let carries = reset(&mut scratch.carries, x.len(), 0);
    let lengths = word_strips::<Lcs>(y.len()).take_while(|_| !context.workers.is_cancelled()).map(
        |columns| {
            let rows = band.rows(columns.clone());
            let rows = rows.start.min(x.len())..rows.end.min(x.len());
            let (x, carries) = (&x[rows.clone()], &carries[rows]);
            word::strip::<Lcs, C>(&scratch.masks, columns, x, carries, context.workers)
        },
    );
    lengths.sum()
}

fn word_strips<R: Cell>(n: usize) -> impl Iterator<Item = Range<usize>> {
    (0..n).step_by(word::width::<R>()).map(move |start| start..n.min(start + word::width::<R>()))
}

/// `before_strip` is given the share of the table that the next strip is.
fn word_sweep<R: Cell, C: Code>(
    x: &[C],
    masks: &Masks,
    window: Window,
    carries: &mut Vec<Carry>,
    workers: &dyn Workers,
    before_strip: impl Fn(f64) -> Result<(), Cancelled>,
) -> Option<usize> {
    let carries = reset(carries, x.len(), window.start().row);
    sweep(word_strips::<R>(masks.len()), window, carries, |columns, rows| {
        before_strip(columns.len() as f64 / masks.len() as f64)?;
        Ok(word::strip::<R, C>(masks, columns, &x[rows.clone()], &carries[rows], workers))
    })
}

/// Moves the window across `strips`. `kernel` takes columns and rows, updates those rows' carries
/// and returns what the strip adds to S.
fn sweep(
    strips: impl Iterator<Item = Range<usize>>,
    window: Window,
    carries: &[Carry],
    mut kernel: impl FnMut(Range<usize>, Range<usize>) -> Result<usize, Cancelled>,
) -> Option<usize> {
    let (mut top, mut bottom) = (Edge::default(), window.start());
    for columns in strips {
        let is_open = window.descend(&mut top, columns.start, &carries[..bottom.row]);
        if !is_open || window.is_hopeless(top) {
            return None;
        }
        window.ascend(&mut bottom, columns.start, carries);
        bottom.row = window.reach(bottom, &columns, carries.len());
        debug_assert!(top.row <= bottom.row && top.sum <= bottom.sum);
        bottom.sum += kernel(columns, top.row..bottom.row).ok()?;
    }
    Some(bottom.sum)
}
