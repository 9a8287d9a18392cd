//! The alignment in linear space, by Hirschberg's method.
//!
//! Sweep the left half of the columns forwards and the right half backwards. A longest path
//! crosses the middle at the row where the two lengths add up to most, which leaves two smaller
//! tables whose exact LCS lengths, and so whose tightest bands, are known.

use super::sweep::{self, LeftMasks, Scratch};
use super::{Context, estimate, traceback};
use crate::Alignment;
use crate::band::Band;
use crate::matching::Code;
use crate::workers;
use std::ops::Range;

/// A table with fewer columns is not worth handing to another thread.
const PARALLEL_FROM: usize = 16_384;

/// The shares of a table's time that go to splitting it, and to each half. The halves together have
/// half its cells, so all the splits below cost as much as this one.
const SPLIT_SHARE: f64 = 0.5;
const HALF_SHARE: f64 = (1.0 - SPLIT_SHARE) / 2.0;

/// Aligns `x`, as `a`, with `y`, as `b`. The result does not depend on the back end or threads.
pub(crate) fn align<C: Code>(
    context: Context,
    x: &[C],
    y: &[C],
    scratch: &mut Scratch,
) -> Alignment {
    let known = estimate::lower_bound(context, x, y, 0, scratch).length;
    let reverse = |sequence: &[C]| sequence.iter().rev().copied().collect::<Vec<_>>();
    let solver = Solver { x, y, x_reversed: &reverse(x), y_reversed: &reverse(y) };
    let mut alignment = Alignment::new(x.len(), y.len());
    let whole = Part { rows: 0..x.len(), columns: 0..y.len(), known };
    solver.solve(context, whole, scratch, &mut alignment);
    alignment
}

struct Solver<'a, C> {
    x: &'a [C],
    y: &'a [C],
    x_reversed: &'a [C],
    y_reversed: &'a [C],
}

/// A rectangle of the table, whose LCS is `known` to be at least so long.
#[derive(Clone)]
struct Part {
    rows: Range<usize>,
    columns: Range<usize>,
    known: usize,
}

/// A row at which a path crosses the middle column, and its length on either side.
#[derive(Clone, Copy)]
struct Crossing {
    row: usize,
    left: usize,
    right: usize,
}

impl<C: Code> Solver<'_, C> {
    fn solve(&self, context: Context, part: Part, scratch: &mut Scratch, out: &mut Alignment) {
        if context.workers.is_cancelled() {
            return;
        }
        let Part { rows, columns, known } = part;
        let (prefix, suffix) =
            context.matching.affixes(&self.x[rows.clone()], &self.y[columns.clone()]);
        out.push(rows.start, columns.start, prefix);
        let inner = |range: Range<usize>| range.start + prefix..range.end - suffix;
        let (rows, columns) = (inner(rows), inner(columns));
        let part = Part {
            rows: rows.clone(),
            columns: columns.clone(),
            known: known.saturating_sub(prefix + suffix),
        };

        if rows.is_empty() || columns.is_empty() {
            context.advance(1.0);
        } else if traceback::fits(rows.len(), columns.len()) {
            let (x, y) = (&self.x[rows.clone()], &self.y[columns.clone()]);
            for (i, j) in
                traceback::matches(x, y, context.matching, &mut scratch.masks).into_iter().rev()
            {
                out.push(rows.start + i, columns.start + j, 1);
            }
            context.advance(1.0);
        } else if context.threads > 1 && columns.len() >= PARALLEL_FROM {
            let halves = self.split(context.part(SPLIT_SHARE), part, scratch);
            let mut jobs = halves.map(|half| (half, Alignment::new(0, 0)));
            workers::for_each(context.workers, &mut jobs, &|(half, out)| {
                self.solve(context.part(HALF_SHARE), half.clone(), &mut Scratch::default(), out);
            });
            jobs.iter()
                .flat_map(|(_, half)| half.runs())
                .for_each(|run| out.push(run.a, run.b, run.len));
        } else {
            let context = context.on_threads(1);
            for half in self.split(context.part(SPLIT_SHARE), part, scratch) {
                self.solve(context.part(HALF_SHARE), half, scratch, out);
            }
        }
        out.push(rows.end, columns.end, suffix);
    }

    /// Divides a part at its middle column, and at the first row where a longest path crosses it.
    fn split(&self, context: Context, part: Part, scratch: &mut Scratch) -> [Part; 2] {
        let Part { rows, columns, known } = part;
        let band = Band::for_length(rows.len(), columns.len(), known);
        let middle = columns.start.midpoint(columns.end);
        let mirror = |range: Range<usize>, len: usize| len - range.end..len - range.start;
        let forward = (&self.x[rows.clone()], &self.y[columns.start..middle]);
        let backward = (
            &self.x_reversed[mirror(rows.clone(), self.x.len())],
            &self.y_reversed[mirror(middle..columns.end, self.y.len())],
        );
        let half = context.part(0.5).on_threads(context.threads.div_ceil(2));
        // For each row, whether it adds 1 to the LCS with this half of the columns.
        let gains = |(x, y): (&[C], &[C]), scratch: &mut Scratch| {
            sweep::run(
                half,
                &x[..x.len().min(y.len() + band.below)],
                y,
                band,
                LeftMasks::Stale,
                scratch,
            );
            let mut gains: Vec<u8> = scratch.carries.iter().map(|carry| carry.get()).collect();
            gains.resize(x.len(), 0);
            gains
        };
        let (mut forward_gains, mut backward_gains) = (Vec::new(), Vec::new());
        if context.threads > 1 {
            context.workers.join(&mut || forward_gains = gains(forward, scratch), &mut || {
                backward_gains = gains(backward, &mut Scratch::default());
            });
        } else {
            (forward_gains, backward_gains) = (gains(forward, scratch), gains(backward, scratch));
        }

        let right = backward_gains.iter().map(|&gain| usize::from(gain)).sum();
        let mut here = Crossing { row: rows.start, left: 0, right };
        let mut best = here;
        for (&gain, &loss) in forward_gains.iter().zip(backward_gains.iter().rev()) {
            here.row += 1;
            here.left += usize::from(gain);
            here.right -= usize::from(loss);
            if here.left + here.right > best.left + best.right {
                best = here;
            }
        }
        let Crossing { row, left, right } = best;
        debug_assert!(left + right >= known || context.workers.is_cancelled());
        [
            Part { rows: rows.start..row, columns: columns.start..middle, known: left },
            Part { rows: row..rows.end, columns: middle..columns.end, known: right },
        ]
    }
}
