//! Checkpoints along the previous query, from which one with the same prefix can resume.
//!
//! Sorted amplicons share half their length with their neighbours.

use crate::band::Band;
use crate::simd::{Buffer, Vector};

/// The most bytes of checkpoints, which should stay in the second-level cache.
const CAPACITY: usize = 384 << 10;

/// How far a pass has come.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Position {
    pub row: usize,
    /// The vectors of `v` before this one have left the band, and are counted in the tally.
    pub retired: usize,
    /// The band has not yet reached the vectors from this one on.
    pub reached: usize,
}

/// The part of the table that a pass covers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Region {
    pub band: Band,
    pub columns: usize,
}

#[derive(Debug, Default)]
pub(super) struct Trail {
    query: Vec<u8>,
    pub region: Region,
    /// Each checkpoint, and where its tally and its `v` end in `saved`.
    marks: Vec<(Position, usize)>,
    saved: Buffer,
    /// The row at which no member could stay within the band any longer.
    pub abandoned: Option<usize>,
    /// A running mean of the prefix that queries have shared.
    mean_shared: usize,
}

impl Trail {
    /// Moves on to `query`, keeping what holds for it too.
    pub fn follow(&mut self, query: &[u8]) {
        let blocks = self.query.as_chunks::<16>().0.iter().zip(query.as_chunks::<16>().0);
        // Checkpoints lie at multiples of 16 rows.
        let shared = 16 * blocks.take_while(|(a, b)| a == b).count();
        self.query.truncate(shared);
        self.query.extend_from_slice(&query[shared..]);
        self.marks.truncate(self.marks.partition_point(|(mark, _)| mark.row <= shared));
        self.abandoned = self.abandoned.filter(|&row| row <= shared);
        self.mean_shared = (7 * self.mean_shared + shared) / 8;
    }

    /// Whether recent queries have shared enough to pay for checkpoints.
    pub fn pays(&self) -> bool {
        self.mean_shared > self.query.len() / 12
    }

    /// The rows that a pass over the same region would be spared.
    pub fn spared(&self) -> usize {
        self.marks.last().map_or(0, |(mark, _)| mark.row)
    }

    pub fn enter(&mut self, region: Region) {
        if region != self.region {
            (self.region, self.abandoned) = (region, None);
            self.marks.clear();
        }
    }

    #[inline(always)]
    pub fn save<V: Vector>(&mut self, at: Position, tally: &[V], v: &[V]) {
        let start = self.marks.last().map_or(0, |&(_, end)| end);
        let end = start + tally.len() + at.reached - at.retired;
        if end * size_of::<V>() <= CAPACITY {
            let (saved_tally, saved_v) =
                self.saved.vectors_mut(end)[start..].split_at_mut(tally.len());
            saved_tally.copy_from_slice(tally);
            saved_v.copy_from_slice(&v[at.retired..at.reached]);
            self.marks.push((at, end));
        }
    }

    /// Restores the last checkpoint, or the start.
    #[inline(always)]
    pub fn resume<V: Vector>(&self, tally: &mut [V], v: &mut [V]) -> Position {
        let Some(&(at, end)) = self.marks.last() else {
            tally.fill(V::splat(0));
            return Position::default();
        };
        let saved = &self.saved.vectors()[..end];
        let (saved, saved_v) = saved.split_at(end - (at.reached - at.retired));
        tally.copy_from_slice(&saved[saved.len() - tally.len()..]);
        v[at.retired..at.reached].copy_from_slice(saved_v);
        at
    }
}
