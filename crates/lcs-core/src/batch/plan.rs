//! Which sequences share a vector.
//!
//! A group costs what its longest member costs, however many lanes are in use. So sequences are
//! grouped in order of length, and a few stragglers get a narrower layout or go alone.

use super::layout::{LONGEST_MEMBER, Layout, Packed, Sliced};
use crate::method::Method;
use crate::pair::WORD_NS;
use crate::{Options, Simd};
use std::ops::Range;

/// How many of its longest members a group may leave to the next. Trying only powers of two keeps
/// the search cheap, and comes within a factor of two of any number of outliers.
const LEAVE_OUT: [usize; 9] = [0, 1, 2, 4, 8, 16, 32, 64, 128];

/// What a cell of the wavefront kernel costs in cells of a sliced group. It takes twice the
/// instructions, and has to find its band for itself.
const WAVEFRONT_FACTOR: f64 = 3.5;

/// What it costs to set the wavefront kernel up, as so many more columns.
const WAVEFRONT_SETUP_COLUMNS: usize = 4096;

/// What one cell costs in each layout, in the time of one full-width instruction, on back ends with
/// and without ternary logic. The sliced ones include a little for loads and counting. A packed
/// step does a whole word of cells.
const SLICED_TERNARY: f64 = 2.3;
const SLICED_BINARY: f64 = 4.2;
const PACKED_TERNARY: f64 = 6.0 / Packed::COLUMNS as f64;
const PACKED_BINARY: f64 = 8.0 / Packed::COLUMNS as f64;

/// Half a vector takes 0.6 of a whole one's time on Zen 4, and nearly all of it on Zen 5. This errs
/// towards the latter, as the members that half a vector leaves over tend to cost more than planned.
const HALF_SLICED: f64 = 2.0;

/// How the members of a group are laid across vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Sliced,
    /// [`Sliced`] on vectors of half the width.
    HalfSliced,
    Packed,
}

impl Shape {
    /// The words in one vector.
    pub fn words(self, simd: Simd) -> usize {
        let full = simd.traits().lanes / 64;
        if self == Self::HalfSliced { full / 2 } else { full }
    }

    /// The most members.
    fn capacity(self, simd: Simd) -> usize {
        let members_per_word = if self == Self::Packed { 1 } else { 64 };
        self.words(simd) * members_per_word
    }

    /// The columns in a tile.
    pub fn tile_width(self) -> usize {
        match self {
            Self::Sliced | Self::HalfSliced => Sliced::TILE * Sliced::COLUMNS,
            Self::Packed => Packed::TILE * Packed::COLUMNS,
        }
    }

    /// Nanoseconds for one cell of every member.
    pub fn cell_ns(self, simd: Simd) -> f64 {
        let traits = simd.traits();
        let instructions = match (self, traits.ternary) {
            (Self::Sliced, true) => SLICED_TERNARY,
            (Self::Sliced, false) => SLICED_BINARY,
            (Self::HalfSliced, _) => HALF_SLICED,
            (Self::Packed, true) => PACKED_TERNARY,
            (Self::Packed, false) => PACKED_BINARY,
        };
        instructions * traits.instruction_ns
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Arrangement {
    Together(Shape),
    /// A single member, which the kernels for one pair take.
    Alone,
}

/// A group that is yet to be built.
#[derive(Debug)]
pub(super) struct Planned {
    pub places: Range<usize>,
    pub arrangement: Arrangement,
}

/// Nanoseconds for one row of a member that goes alone, on the word or the wavefront kernel.
fn row_ns_alone(simd: Simd, length: usize) -> f64 {
    let word = (length.div_ceil(64) as f64 + 1.0) * WORD_NS;
    let columns = (length + WAVEFRONT_SETUP_COLUMNS) as f64;
    word.min(columns * WAVEFRONT_FACTOR * Shape::Sliced.cell_ns(simd) / simd.traits().lanes as f64)
}

/// The cheapest division of ascending `lengths` into groups.
///
/// `rows(i)` is proportional to the number of rows that a group starting at `i` will meet.
pub(super) fn divide(
    lengths: &[usize],
    options: &Options,
    rows: impl Fn(usize) -> f64,
) -> Vec<Planned> {
    let simd = options.simd;
    let shapes: &[Shape] = match Method::of(options.algorithm) {
        Method::Sparse(_) => &[],
        Method::BitParallel if simd.traits().ternary => {
            &[Shape::Sliced, Shape::HalfSliced, Shape::Packed]
        }
        Method::BitParallel => &[Shape::Sliced, Shape::Packed],
    };
    let groupable = lengths.partition_point(|&length| length <= LONGEST_MEMBER);
    let mut best = vec![
        Rest { cost: 0.0, end: lengths.len(), arrangement: Arrangement::Alone };
        lengths.len() + 1
    ];
    for start in (0..lengths.len()).rev() {
        let rows = rows(start);
        let cost = best[start + 1].cost + rows * row_ns_alone(simd, lengths[start]);
        best[start] = Rest { cost, end: start + 1, arrangement: Arrangement::Alone };
        for &shape in shapes.iter().filter(|_| start < groupable) {
            let (full, width) = (groupable.min(start + shape.capacity(simd)), shape.tile_width());
            for end in
                LEAVE_OUT.into_iter().filter(|count| start + count < full).map(|count| full - count)
            {
                // One more tile stands for what a row costs however short it is.
                let columns = lengths[end - 1].next_multiple_of(width) + width;
                let cost = best[end].cost + rows * columns as f64 * shape.cell_ns(simd);
                if cost < best[start].cost {
                    best[start] = Rest { cost, end, arrangement: Arrangement::Together(shape) };
                }
            }
        }
    }
    let mut groups = Vec::new();
    let mut start = 0;
    while start < lengths.len() {
        let Rest { end, arrangement, .. } = best[start];
        groups.push(Planned { places: start..end, arrangement });
        start = end;
    }
    groups
}

/// The cheapest division of the members from some place on: what it costs, and its first group.
#[derive(Clone, Copy)]
struct Rest {
    cost: f64,
    end: usize,
    arrangement: Arrangement,
}
