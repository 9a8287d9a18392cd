//! Which sequences share a vector.
//!
//! A group costs what its longest member costs, however many lanes are in use. So sequences are
//! grouped in order of length, and a few stragglers get a narrower layout or go alone.

use super::layout::{Layout, MAX_LENGTH, Packed, Sliced};
use crate::method::Method;
use crate::pair::WORD_NS;
use crate::{Options, Simd};
use std::ops::Range;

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
        simd.traits().lanes / if self == Self::HalfSliced { 128 } else { 64 }
    }

    fn capacity(self, simd: Simd) -> usize {
        self.words(simd) * if self == Self::Packed { 1 } else { 64 }
    }

    /// The columns in a tile.
    pub fn tile(self) -> usize {
        match self {
            Self::Sliced | Self::HalfSliced => Sliced::TILE * Sliced::COLUMNS,
            Self::Packed => Packed::TILE * Packed::COLUMNS,
        }
    }

    /// Nanoseconds for one cell of every member.
    pub fn cell_ns(self, simd: Simd) -> f64 {
        let traits = simd.traits();
        let instructions = match (self, traits.ternary) {
            (Self::Sliced, true) => 2.3,
            (Self::Sliced, false) => 4.2,
            (Self::HalfSliced, _) => 1.4,
            (Self::Packed, true) => 6.0 / 63.0,
            (Self::Packed, false) => 8.0 / 63.0,
        };
        instructions * traits.instruction_ns
    }
}

/// Nanoseconds for one row of a sequence that goes alone. A long one gets the wavefront kernel,
/// which takes twice the instructions of a sliced group, and has to find its band for itself.
fn row_ns_alone(simd: Simd, length: usize) -> f64 {
    let word = (length.div_ceil(64) as f64 + 1.0) * WORD_NS;
    word.min(
        (length + 4096) as f64 * 3.5 * Shape::Sliced.cell_ns(simd) / simd.traits().lanes as f64,
    )
}

/// The cheapest division of ascending `lengths` into groups. `None` is a sequence on its own.
///
/// `rows(i)` is proportional to the number of rows that a group starting at `i` will meet.
pub(super) fn divide(
    lengths: &[usize],
    options: &Options,
    rows: impl Fn(usize) -> f64,
) -> Vec<(Range<usize>, Option<Shape>)> {
    let simd = options.simd;
    let shapes: &[Shape] = match Method::of(options.algorithm) {
        Method::Sparse(_) => &[],
        Method::BitParallel if simd.traits().ternary => {
            &[Shape::Sliced, Shape::HalfSliced, Shape::Packed]
        }
        Method::BitParallel => &[Shape::Sliced, Shape::Packed],
    };
    let groupable = lengths.partition_point(|&length| length <= MAX_LENGTH);
    // For each start: the least cost of all from there on, and the first group's end and shape.
    let mut best = vec![(0.0, lengths.len(), None); lengths.len() + 1];
    for start in (0..lengths.len()).rev() {
        let rows = rows(start);
        best[start] =
            (best[start + 1].0 + rows * row_ns_alone(simd, lengths[start]), start + 1, None);
        for &shape in shapes.iter().filter(|_| start < groupable) {
            let full = groupable.min(start + shape.capacity(simd));
            // A group may also stop short, to leave out a few much longer sequences.
            let cuts =
                [0, 1, 2, 4, 8, 16, 32, 64, 128].into_iter().filter(|cut| start + cut < full);
            for end in cuts.map(|cut| full - cut) {
                let columns = lengths[end - 1].next_multiple_of(shape.tile()) + shape.tile();
                let cost = best[end].0 + rows * columns as f64 * shape.cell_ns(simd);
                if cost < best[start].0 {
                    best[start] = (cost, end, Some(shape));
                }
            }
        }
    }
    let mut groups = Vec::new();
    let mut start = 0;
    while start < lengths.len() {
        let (_, end, shape) = best[start];
        groups.push((start..end, shape));
        start = end;
    }
    groups
}
