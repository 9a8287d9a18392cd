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
//! For the LCS of DNA that is four instructions for 512 cells.

use super::planes::{Keys, RowPlanes, gather};
use super::relay::{Descent, StripKernel};
use super::window::Carry;
use crate::cell::{Cell, load, store};
use crate::matching::Code;
use crate::simd::{Buffer, Kernel, Simd, Vector, words_of_mut};
use std::marker::PhantomData;
use std::ops::Range;

/// The vectors at the start of a strip's buffer: the two bits of `carry`, and `live`.
const STATE: usize = 3;

/// Deeper lanes spread the cost of a step over more cells, but follow the band less closely.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Depth {
    Three = 3,
    Six = 6,
    Twelve = 12,
}

/// What all strips of a table share.
#[derive(Clone, Copy)]
pub(super) struct Wavefront<'a, R, C> {
    pub simd: Simd,
    pub depth: Depth,
    pub planes: usize,
    pub keys: &'a Keys,
    pub rows: &'a RowPlanes,
    pub y: &'a [C],
    pub carries: &'a [Carry],
    /// Whether a path may start and end in any row, so that carries come into the first strip.
    pub has_free_rows: bool,
    pub cell: PhantomData<R>,
}

impl<R: Cell, C: Code> StripKernel for Wavefront<'_, R, C> {
    fn width(&self) -> usize {
        self.depth as usize * self.simd.traits().lanes
    }

    fn strips(&self) -> usize {
        self.y.len().div_ceil(self.width())
    }

    /// One strip is short, and is padded.
    ///
    /// It is the first, if no carry comes in there. Padding on its left whose `v` is 0 then stays 0
    /// and passes no carry on, whatever it matches. With free rows it is the last, and the padding
    /// on its right is *masked* to match nothing. That costs every ending the same.
    fn columns(&self, strip: usize) -> Range<usize> {
        if self.has_free_rows {
            return strip * self.width()..self.y.len().min((strip + 1) * self.width());
        }
        let end = self.y.len() - (self.strips() - 1 - strip) * self.width();
        end.saturating_sub(self.width())..end
    }

    fn carries(&self) -> &[Carry] {
        self.carries
    }

    fn begin(&self, columns: Range<usize>, top: usize, buffer: &mut Buffer) -> impl Descent {
        let padding = self.width() - columns.len();
        self.simd.run(Load { wavefront: *self, y: &self.y[columns], buffer });
        Strip { wavefront: *self, buffer, padding, top, row: top }
    }
}

/// A strip on its way down. Its buffer holds `carry`, `live`, then `v`, each plane of Y, and the
/// mask of the columns that are no padding.
struct Strip<'a, 'b, R, C> {
    wavefront: Wavefront<'a, R, C>,
    buffer: &'b mut Buffer,
    padding: usize,
    top: usize,
    /// The next row for lane 0.
    row: usize,
}

impl<R: Cell, C: Code> Descent for Strip<'_, '_, R, C> {
    fn row(&self) -> usize {
        self.row
    }

    fn feed(&mut self, end: usize) -> usize {
        debug_assert!(self.row <= end && end <= self.wavefront.carries.len());
        let lanes = self.wavefront.simd.traits().lanes;
        if self.row < self.top + lanes {
            self.steps(end.min(self.top + lanes), Phase::Filling);
        }
        self.steps(end, Phase::Full);
        end.saturating_sub(lanes).max(self.top)
    }

    fn finish(mut self) -> usize {
        let lanes = self.wavefront.simd.traits().lanes;
        self.steps(self.row + lanes, Phase::Draining);
        let (words, depth) = (lanes / 64, self.wavefront.depth as usize);
        let v = &self.buffer.words_mut((STATE + R::BITS * depth) * words)[STATE * words..];
        let zeros: usize = v.iter().map(|word| word.count_zeros() as usize).sum();
        zeros - if self.is_masked() { 0 } else { R::BITS * self.padding }
    }
}

impl<R: Cell, C: Code> Strip<'_, '_, R, C> {
    fn is_masked(&self) -> bool {
        self.wavefront.has_free_rows && self.padding > 0
    }

    fn steps(&mut self, end: usize, phase: Phase) {
        self.wavefront.simd.run(Steps { strip: self, end, phase });
        self.row = end;
    }
}

/// Which lanes hold a row.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// The first row has not yet left the last lane.
    Filling,
    Full,
    /// No new rows enter lane 0, and those in the lanes move on to the last.
    Draining,
}

/// Fills a strip's buffer for its first row.
struct Load<'a, 'b, R, C> {
    wavefront: Wavefront<'a, R, C>,
    y: &'a [C],
    buffer: &'b mut Buffer,
}

impl<R: Cell, C: Code> Kernel for Load<'_, '_, R, C> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Wavefront { depth, planes, keys, has_free_rows, .. } = self.wavefront;
        let depth = depth as usize;
        let vectors = self.buffer.vectors_mut::<V>(STATE + (R::BITS + planes + 1) * depth);
        let (state, vectors) = vectors.split_at_mut(STATE);
        let (v, y_planes) = vectors.split_at_mut(R::BITS * depth);
        let first = if has_free_rows { 0 } else { depth * V::LANES - self.y.len() };
        state.fill(V::splat(0));
        for word in 0..V::WORDS {
            for d in 0..depth {
                let start = 64 * word * depth + d;
                let lanes_before =
                    |column: usize| column.saturating_sub(start).div_ceil(depth).min(64);
                let real = lanes_before(first)..lanes_before(first + self.y.len());
                let mut lanes = [0; 64];
                for lane in real.clone() {
                    lanes[lane] = keys.column(self.y[start + lane * depth - first]);
                }
                let [from_first, after_last] =
                    [real.start, real.end].map(|lane| u64::MAX.unbounded_shl(lane as u32));
                for bit in 0..R::BITS {
                    words_of_mut(&mut v[R::BITS * d + bit])[word] = from_first;
                }
                words_of_mut(&mut y_planes[planes * depth + d])[word] = from_first & !after_last;
                for plane in 0..planes {
                    words_of_mut(&mut y_planes[plane * depth + d])[word] = gather(&lanes, plane);
                }
            }
        }
    }
}

/// Takes a strip's lane 0 down to row `end`.
struct Steps<'s, 'a, 'b, R, C> {
    strip: &'s mut Strip<'a, 'b, R, C>,
    end: usize,
    phase: Phase,
}

impl<R: Cell, C: Code> Kernel for Steps<'_, '_, '_, R, C> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        match self.strip.wavefront.depth {
            Depth::Three => self.run_at::<V, 3>(),
            Depth::Six => self.run_at::<V, 6>(),
            Depth::Twelve if R::BITS == 1 => self.run_at::<V, 12>(),
            Depth::Twelve => unreachable!("twelve columns of two bits do not fit in registers"),
        }
    }
}

impl<R: Cell, C: Code> Steps<'_, '_, '_, R, C> {
    /// Gives DNA, with or without a few ambiguity codes, a loop with its planes unrolled.
    #[inline(always)]
    fn run_at<V: Vector, const DEPTH: usize>(self) {
        let Wavefront { planes, keys, .. } = self.strip.wavefront;
        let has_idle_lanes = self.phase != Phase::Full;
        let is_masked = self.strip.is_masked() || (R::SCORES_MISMATCH && has_idle_lanes);
        match (planes, keys.match_when_disjoint(), is_masked) {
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
        let vectors = self.strip.buffer.vectors_mut::<V>(STATE + (R::BITS + planes + 1) * DEPTH);
        let (state, vectors) = vectors.split_at_mut(STATE);
        let (saved, y) = vectors.split_at_mut(R::BITS * DEPTH);
        let y = y.as_chunks::<DEPTH>().0;
        // `live` marks the lanes that hold a row. In the others nothing matches and nothing changes.
        let (mut carry, mut live) = ([state[0], state[1]], state[2]);
        let mut v = [carry; DEPTH];
        for (d, v) in v.iter_mut().enumerate() {
            *v = load::<R, V>(saved, d);
        }
        let (stride, feeding) = (rows.stride, self.phase != Phase::Draining);
        // Where a mismatch scores, idle lanes need the masked loop, so this one has none.
        let is_always_full = R::SCORES_MISMATCH && !MASKED;
        for t in row..self.end {
            // All branches come before the cells. One after them makes the compiler spill `v`.
            if is_always_full || t >= top + V::LANES {
                let second = if R::BITS == 2 { carry[1].last_lane() } else { 0 };
                carries[t - V::LANES].set(carry[0].last_lane() + second);
            }
            let gain = if is_always_full || feeding { carries[t].get() } else { 0 };
            carry = match R::BITS {
                1 => [carry[0].shift_in(gain), carry[1]],
                _ => [carry[0].shift_in((gain != 0).into()), carry[1].shift_in(gain >> 1)],
            };
            if !is_always_full && self.phase != Phase::Full {
                live = live.shift_in(feeding.into());
            }
            let x_planes = rows.at(t);
            let mut matches = [if is_always_full { V::splat(u64::MAX) } else { live }; DEPTH];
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
                let before = v[d];
                R::sliced(matches[d], &mut v[d], &mut carry);
                if R::SCORES_MISMATCH && MASKED {
                    for (bit, before) in v[d].iter_mut().zip(before) {
                        *bit = bit.and(live).or(before.and_not(live));
                    }
                }
            }
        }
        (state[0], state[1], state[2]) = (carry[0], carry[1], live);
        for (d, v) in v.into_iter().enumerate() {
            store::<R, V>(saved, d, v);
        }
    }
}
