//! The wavefront kernel: one long pair, with a few adjacent columns in each bit of a vector.
//!
//! Lane l owns `DEPTH` columns of the strip and runs one row behind lane l − 1, so the lanes lie
//! along an anti-diagonal and do not depend on each other within a step:
//!
//! ```text
//! for each step t:
//!     the last lane's carry goes to the next strip
//!     carry = carry moved up one lane, with row t's carry from the previous strip in lane 0
//!     for d in 0..DEPTH:
//!         matches = lanes in which X[t - l] matches the lane's column d, plane by plane
//!         cell(matches, v[d], carry)
//! ```
//!
//! For DNA that is four instructions for 512 cells.

use super::planes::{Keys, RowPlanes, gather};
use super::relay::{Descent, StripKernel};
use super::window::Carry;
use crate::matching::Code;
use crate::simd::{Buffer, Kernel, Simd, Vector, words_of_mut};
use std::ops::Range;

/// The vectors at the start of a strip's buffer: `carry` and `live`.
const STATE: usize = 2;

/// Deeper lanes spread the cost of a step over more cells, but follow the band less closely.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Depth {
    Three = 3,
    Six = 6,
    Twelve = 12,
}

/// What all strips of a table share.
#[derive(Clone, Copy)]
pub(super) struct Wavefront<'a, C> {
    pub simd: Simd,
    pub depth: Depth,
    pub planes: usize,
    pub keys: &'a Keys,
    pub rows: &'a RowPlanes,
    pub y: &'a [C],
    pub carries: &'a [Carry],
    /// Whether carries come into the first strip, as they do in a [fit](super::fit).
    pub has_border: bool,
}

impl<C: Code> StripKernel for Wavefront<'_, C> {
    fn width(&self) -> usize {
        self.depth as usize * self.simd.traits().lanes
    }

    fn strips(&self) -> usize {
        self.y.len().div_ceil(self.width())
    }

    /// The first strip is the short one, and is padded on its left.
    ///
    /// If no carry comes in there, padding whose `v` is 0 stays 0 and passes none on, whatever it
    /// matches. Otherwise its `v` is 1 and it is *masked* to match nothing, so that it passes all on.
    fn columns(&self, strip: usize) -> Range<usize> {
        let end = self.y.len() - (self.strips() - 1 - strip) * self.width();
        end.saturating_sub(self.width())..end
    }

    fn carries(&self) -> &[Carry] {
        self.carries
    }

    fn begin(&self, columns: Range<usize>, top: usize, buffer: &mut Buffer) -> impl Descent {
        let padding = self.width() - columns.len();
        self.simd.run(Load { wavefront: *self, y: &self.y[columns], padding, buffer });
        Strip { wavefront: *self, buffer, padding, top, row: top }
    }
}

/// A strip on its way down. Its buffer holds `carry`, `live`, then `v`, each plane of Y, and the
/// mask of the columns that are no padding.
struct Strip<'a, 'b, C> {
    wavefront: Wavefront<'a, C>,
    buffer: &'b mut Buffer,
    padding: usize,
    top: usize,
    /// The next row for lane 0.
    row: usize,
}

impl<C: Code> Descent for Strip<'_, '_, C> {
    fn row(&self) -> usize {
        self.row
    }

    fn feed(&mut self, end: usize) -> usize {
        debug_assert!(self.row <= end && end <= self.wavefront.carries.len());
        self.steps(end, Phase::Feeding);
        end.saturating_sub(self.wavefront.simd.traits().lanes).max(self.top)
    }

    fn finish(mut self) -> usize {
        let lanes = self.wavefront.simd.traits().lanes;
        self.steps(self.row + lanes, Phase::Draining);
        let (words, depth) = (lanes / 64, self.wavefront.depth as usize);
        let v = &self.buffer.words_mut((STATE + depth) * words)[STATE * words..];
        v.iter().map(|word| word.count_zeros() as usize).sum::<usize>()
            - if self.is_masked() { 0 } else { self.padding }
    }
}

impl<C: Code> Strip<'_, '_, C> {
    fn is_masked(&self) -> bool {
        self.wavefront.has_border && self.padding > 0
    }

    fn steps(&mut self, end: usize, phase: Phase) {
        self.wavefront.simd.run(Steps { strip: self, end, phase });
        self.row = end;
    }
}

/// Whether new rows enter lane 0, or those in the lanes are only moving on to the last.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Feeding,
    Draining,
}

/// Fills a strip's buffer for its first row.
struct Load<'a, 'b, C> {
    wavefront: Wavefront<'a, C>,
    y: &'a [C],
    padding: usize,
    buffer: &'b mut Buffer,
}

impl<C: Code> Kernel for Load<'_, '_, C> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Wavefront { depth, planes, keys, has_border, .. } = self.wavefront;
        let depth = depth as usize;
        let (state, vectors) =
            self.buffer.vectors_mut::<V>(STATE + (2 + planes) * depth).split_at_mut(STATE);
        state.fill(V::splat(0));
        for word in 0..V::WORDS {
            for d in 0..depth {
                let start = 64 * word * depth + d;
                let padded = self.padding.saturating_sub(start).div_ceil(depth).min(64);
                let mut lanes = [0; 64];
                for (lane, key) in lanes.iter_mut().enumerate().skip(padded) {
                    *key = keys.column(self.y[start + lane * depth - self.padding]);
                }
                let real = u64::MAX.unbounded_shl(padded as u32);
                words_of_mut(&mut vectors[d])[word] = if has_border { u64::MAX } else { real };
                words_of_mut(&mut vectors[(1 + planes) * depth + d])[word] = real;
                for plane in 0..planes {
                    words_of_mut(&mut vectors[(1 + plane) * depth + d])[word] =
                        gather(&lanes, plane);
                }
            }
        }
    }
}

/// Takes a strip's lane 0 down to row `end`.
struct Steps<'s, 'a, 'b, C> {
    strip: &'s mut Strip<'a, 'b, C>,
    end: usize,
    phase: Phase,
}

impl<C: Code> Kernel for Steps<'_, '_, '_, C> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        match self.strip.wavefront.depth {
            Depth::Three => self.run_at::<V, 3>(),
            Depth::Six => self.run_at::<V, 6>(),
            Depth::Twelve => self.run_at::<V, 12>(),
        }
    }
}

impl<C: Code> Steps<'_, '_, '_, C> {
    /// Gives DNA, with or without a few ambiguity codes, a loop with its planes unrolled.
    #[inline(always)]
    fn run_at<V: Vector, const DEPTH: usize>(self) {
        let Wavefront { planes, keys, .. } = self.strip.wavefront;
        match (planes, keys.match_when_disjoint(), self.strip.is_masked()) {
            (_, true, false) => self.run_as::<V, DEPTH, true, false>(planes),
            (_, true, true) => self.run_as::<V, DEPTH, true, true>(planes),
            (2, false, false) => self.run_as::<V, DEPTH, false, false>(2),
            (3, false, false) => self.run_as::<V, DEPTH, false, false>(3),
            (_, false, false) => self.run_as::<V, DEPTH, false, false>(planes),
            (_, false, true) => self.run_as::<V, DEPTH, false, true>(planes),
        }
    }

    #[inline(always)]
    fn run_as<V: Vector, const DEPTH: usize, const DISJOINT: bool, const MASKED: bool>(
        self,
        planes: usize,
    ) {
        let Strip { wavefront: Wavefront { rows, carries, .. }, top, row, .. } = *self.strip;
        let vectors = self.strip.buffer.vectors_mut::<V>(STATE + (2 + planes) * DEPTH);
        let (state, vectors) = vectors.split_at_mut(STATE);
        let (saved, y) = vectors.as_chunks_mut::<DEPTH>().0.split_at_mut(1);
        // `live` marks the lanes that hold a row. In the others nothing matches and nothing changes.
        let (mut carry, mut live, mut v) = (state[0], state[1], saved[0]);
        let (stride, feeding) = (rows.stride, self.phase == Phase::Feeding);
        for t in row..self.end {
            // All branches come before the cells. One after them makes the compiler spill `v`.
            if t >= top + V::LANES {
                carries[t - V::LANES].set(carry.last_lane());
            }
            carry = carry.shift_in(if feeding { carries[t].get() } else { 0 });
            if !feeding || t < top + V::LANES {
                live = live.shift_in(feeding.into());
            }
            let x_planes = rows.at(t);
            let mut matches = [live; DEPTH];
            if MASKED {
                for d in 0..DEPTH {
                    matches[d] = live.and(y[planes][d]);
                }
            }
            for (plane, y) in y[..planes].iter().enumerate() {
                let x = V::from_bytes(&x_planes[plane * stride..]);
                for d in 0..DEPTH {
                    matches[d] = match DISJOINT {
                        true => matches[d].and_not(x.and(y[d])),
                        false => matches[d].where_equal(x, y[d]),
                    };
                }
            }
            for d in 0..DEPTH {
                V::cell(matches[d], &mut v[d], &mut carry);
            }
        }
        (state[0], state[1], saved[0]) = (carry, live, v);
    }
}
