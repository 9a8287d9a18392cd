//! The alignment in linear space, by Hirschberg's method.
//!
//! Sweep the left half of the columns forwards and the right half backwards. A best path crosses
//! the middle at the row where the two sums add up to most, which leaves two smaller tables whose
//! exact sums, and so whose tightest bands, are known.

use super::sweep::{self, LeftMasks, Scratch};
use super::window::Window;
use super::{Context, estimate, traceback, transitions};
use crate::Alignment;
use crate::band::Band;
use crate::cell::{Cell, Edit, Lcs};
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
    align_by::<Lcs, C>(context, x, y, known, scratch)
}

/// The matches of a global alignment of `x` and `y`, whose edit distance is `edits`.
pub(super) fn align_edits<C: Code>(
    context: Context,
    x: &[C],
    y: &[C],
    edits: usize,
    scratch: &mut Scratch,
) -> Alignment {
    align_by::<Edit, C>(context, x, y, x.len() + y.len() - edits, scratch)
}

/// A recurrence whose small tables can be aligned without splitting them.
trait Traceback: Cell {
    /// Appends the matches of `x` and `y`, which are those of `part`, unless it is too large.
    fn align_small<C: Code>(
        context: Context,
        sequences: [&[C]; 2],
        part: &Part,
        scratch: &mut Scratch,
        out: &mut Alignment,
    ) -> bool;
}

impl Traceback for Lcs {
    fn align_small<C: Code>(
        context: Context,
        [x, y]: [&[C]; 2],
        part: &Part,
        scratch: &mut Scratch,
        out: &mut Alignment,
    ) -> bool {
        if !traceback::fits(x.len(), y.len()) {
            return false;
        }
        let matches = traceback::matches(x, y, context.matching, &mut scratch.masks);
        for (i, j) in matches.into_iter().rev() {
            out.push(part.rows.start + i, part.columns.start + j, 1);
        }
        true
    }
}

impl Traceback for Edit {
    fn align_small<C: Code>(
        context: Context,
        [x, y]: [&[C]; 2],
        part: &Part,
        scratch: &mut Scratch,
        out: &mut Alignment,
    ) -> bool {
        let (edits, origin) =
            (x.len() + y.len() - part.known, [part.rows.start, part.columns.start]);
        if let [only] = *y {
            if let Some(row) = x.iter().position(|&symbol| context.matching.matches(symbol, only)) {
                out.push(origin[0] + row, origin[1], 1);
            }
        } else if edits <= transitions::MOST_ALIGNED {
            transitions::align(context.matching, [x, y], edits, origin, &mut scratch.fronts, out);
        } else {
            return false;
        }
        true
    }
}

fn align_by<R: Traceback, C: Code>(
    context: Context,
    x: &[C],
    y: &[C],
    known: usize,
    scratch: &mut Scratch,
) -> Alignment {
    let reverse = |sequence: &[C]| sequence.iter().rev().copied().collect::<Vec<_>>();
    let solver = Solver { x, y, x_reversed: &reverse(x), y_reversed: &reverse(y) };
    let mut alignment = Alignment::new(x.len(), y.len());
    let whole = Part { rows: 0..x.len(), columns: 0..y.len(), known };
    solver.solve::<R>(context, whole, scratch, &mut alignment);
    alignment
}

struct Solver<'a, C> {
    x: &'a [C],
    y: &'a [C],
    x_reversed: &'a [C],
    y_reversed: &'a [C],
}

/// A rectangle of the table, whose S is at least `known`.
#[derive(Clone)]
struct Part {
    rows: Range<usize>,
    columns: Range<usize>,
    known: usize,
}

/// A row at which a path crosses the middle column, and its S on either side.
#[derive(Clone, Copy)]
struct Crossing {
    row: usize,
    left: usize,
    right: usize,
}

impl<C: Code> Solver<'_, C> {
    fn solve<R: Traceback>(
        &self,
        context: Context,
        part: Part,
        scratch: &mut Scratch,
        out: &mut Alignment,
    ) {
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
            known: known.saturating_sub(R::BITS * (prefix + suffix)),
        };

        let (x, y) = (&self.x[rows.clone()], &self.y[columns.clone()]);
        if x.is_empty() || y.is_empty() || R::align_small(context, [x, y], &part, scratch, out) {
            context.advance(1.0);
        } else if context.threads > 1 && columns.len() >= PARALLEL_FROM {
            let halves = self.split::<R>(context.part(SPLIT_SHARE), part, scratch);
            let mut jobs = halves.map(|half| (half, Alignment::new(0, 0)));
            workers::for_each(context.workers, &mut jobs, &|(half, out)| {
                self.solve::<R>(
                    context.part(HALF_SHARE),
                    half.clone(),
                    &mut Scratch::default(),
                    out,
                );
            });
            jobs.iter()
                .flat_map(|(_, half)| half.runs())
                .for_each(|run| out.push(run.a, run.b, run.len));
        } else {
            let context = context.on_threads(1);
            for half in self.split::<R>(context.part(SPLIT_SHARE), part, scratch) {
                self.solve::<R>(context.part(HALF_SHARE), half, scratch, out);
            }
        }
        out.push(rows.end, columns.end, suffix);
    }

    /// Divides a part at its middle column, and at the first row where a best path crosses it.
    fn split<R: Cell>(&self, context: Context, part: Part, scratch: &mut Scratch) -> [Part; 2] {
        let Part { rows, columns, known } = part;
        let band = Band::for_length(rows.len(), columns.len(), known.div_ceil(R::BITS));
        let middle = columns.start.midpoint(columns.end);
        let mirror = |range: Range<usize>, len: usize| len - range.end..len - range.start;
        let forward = (&self.x[rows.clone()], &self.y[columns.start..middle]);
        let backward = (
            &self.x_reversed[mirror(rows.clone(), self.x.len())],
            &self.y_reversed[mirror(middle..columns.end, self.y.len())],
        );
        let half = context.part(0.5).on_threads(context.threads.div_ceil(2));
        // For each row, what it adds to S with this half of the columns.
        let gains = |(x, y): (&[C], &[C]), scratch: &mut Scratch| {
            let reachable = &x[..x.len().min(y.len() + band.below)];
            sweep::run::<R, C>(
                half,
                reachable,
                y,
                Window::global::<R>(band),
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
