//! The batch kernel: one query against every member of a group at once.
//!
//! ```text
//! for each segment of the query's rows:
//!     at the start of a stage, note F at the edges of its band and drop what lies beyond
//!     count the zeros of the columns that the band has left behind
//!     for each tile of columns in the band:
//!         load the tile's v into registers
//!         for each row in which the band meets the tile:
//!             for each vector of the tile:
//!                 cell(profile[row's symbol][vector], v[vector], carries[row])
//!     give up if no member can stay within the band; else leave a checkpoint
//! ```

use super::layout::{Counts, LONGEST_MEMBER, Layout, Packed, ROWS, Sliced};
use super::plan::Shape;
use super::profile::Profile;
use super::proof::Evidence;
use super::region::ROW_STEP;
use super::trail::{Position, Trail};
use crate::Workers;
use crate::band::Band;
use crate::simd::{Buffer, Kernel, Vector};

/// The most rows in a segment. Their carries take half of a 32 KiB first-level cache.
const SEGMENT: usize = 256;

/// The rows between two polls for cancellation: tens of milliseconds against the longest members.
const ROWS_PER_POLL: usize = 1024;

/// The most vectors in a tally.
const TALLY: usize = 16;

pub(super) struct Pass<'a> {
    pub profile: &'a Profile,
    pub query: &'a [u8],
    /// It must have followed the query and entered the region to be covered.
    pub trail: &'a mut Trail,
    pub scratch: &'a mut Buffer,
    /// If set, only subsequences that skip no more than this are of interest.
    pub allowance: Option<Band>,
    /// Only so many members, from the first, are of interest.
    pub members: usize,
    /// Needed if the region is a guess.
    pub evidence: Option<&'a mut Evidence>,
    /// Receives, for each member, the length of the longest subsequence found.
    pub lengths: &'a mut Counts,
    pub workers: &'a dyn Workers,
}

impl Pass<'_> {
    /// Returns false, and writes no lengths, if the pass was abandoned or cancelled.
    pub fn run(self) -> bool {
        match self.profile.shape {
            Shape::HalfSliced => self.profile.simd.run_half(self),
            _ => self.profile.simd.run(self),
        }
    }

    #[inline(always)]
    fn run_as<V: Vector, L: Layout, const TILE: usize>(self) -> bool {
        let Self { profile, query, trail, allowance, members, mut evidence, .. } = self;
        let region = trail.region;
        let width = TILE * L::COLUMNS;
        let tiles = region.columns.div_ceil(width);
        let masks = profile.vectors.vectors::<V>().as_chunks::<TILE>().0;
        let (carries, rest) =
            self.scratch.vectors_mut::<V>(SEGMENT + 2 * TALLY + tiles * TILE).split_at_mut(SEGMENT);
        let (tallies, v) = rest.split_at_mut(2 * TALLY);
        let size = L::tally_size((tiles * width).min(LONGEST_MEMBER));
        let (tally, probe) = tallies[..2 * size].split_at_mut(size);

        let leaves_trail = trail.pays();
        let mut ranks = [0; SEGMENT];
        let mut at = trail.resume(tally, v);
        while at.row < query.len() {
            let (first, stage) = (at.row, region.stage(at.row));
            let band = region.bands[stage];
            if first == region.starts[stage] {
                let edges = band.columns(first..first);
                if let Some(evidence) = &mut evidence {
                    // Empty stages before this one have no cells, but the proof visits them too.
                    for stage in (1..=stage).filter(|&other| region.starts[other] == first) {
                        let edges = region.bands[stage].columns(first..first);
                        for (found, edge) in
                            evidence[stage].iter_mut().zip([edges.start, edges.end])
                        {
                            count_before::<V, L>(probe, tally, v, at, edge);
                            L::read(probe, found);
                        }
                    }
                }
                at.reached = at.reached.min(edges.end.div_ceil(width) * TILE);
            }
            let height = match leaves_trail || allowance.is_some() {
                true => (band.width().min(region.columns) / 6)
                    .next_multiple_of(ROW_STEP)
                    .clamp(ROW_STEP, SEGMENT),
                false => SEGMENT,
            };
            let end = region.end(stage, query.len()).min(first + height);
            // Rows past the query's end have rank 0, and change nothing.
            let rows = (end - first).next_multiple_of(ROWS);
            ranks[rows - ROWS..rows].fill(0);
            for (rank, &symbol) in ranks.iter_mut().zip(&query[first..end]) {
                *rank = profile.rank[usize::from(symbol)];
            }
            carries[..rows].fill(V::splat(0));

            let window = band.columns(first..end);
            let window = (window.start / width).min(tiles)..window.end.div_ceil(width).min(tiles);
            L::count(tally, &v[at.retired..window.start * TILE]);
            v[at.reached..window.end * TILE].fill(V::splat(L::START));
            at = Position { row: end, retired: window.start * TILE, reached: window.end * TILE };

            for tile in window {
                let met = band.rows(tile * width..(tile + 1) * width);
                let met = met.start.saturating_sub(first) / ROWS
                    ..(met.end - first).min(rows).div_ceil(ROWS);
                run_tile::<V, L, TILE>(
                    &masks[tile * profile.rank_count..][..profile.rank_count],
                    &ranks.as_chunks().0[met.clone()],
                    &mut carries.as_chunks_mut().0[met],
                    &mut v.as_chunks_mut().0[tile],
                );
            }

            if let Some(allowed) = allowance
                && end > allowed.below
            {
                // A path that has kept within both allowances leaves F(i, j) ≥ i − below at the
                // column j where they run out together, whichever side of j it is on.
                let needed = end - allowed.below;
                count_before::<V, L>(probe, tally, v, at, needed + allowed.above);
                if !L::any_at_least(probe, needed, members) {
                    trail.abandoned = Some((end, allowed, members));
                    return false;
                }
            }
            if leaves_trail && end.is_multiple_of(ROW_STEP) {
                trail.save(at, tally, v);
            }
            if first / ROWS_PER_POLL < end / ROWS_PER_POLL && self.workers.is_cancelled() {
                return false;
            }
        }
        L::count(tally, &v[at.retired..at.reached]);
        L::read(tally, self.lengths);
        true
    }
}

impl Kernel for Pass<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<V: Vector>(self) -> bool {
        match self.profile.shape {
            Shape::Sliced | Shape::HalfSliced => self.run_as::<V, Sliced, { Sliced::TILE }>(),
            Shape::Packed => self.run_as::<V, Packed, { Packed::TILE }>(),
        }
    }
}

#[inline(always)]
fn run_tile<V: Vector, L: Layout, const TILE: usize>(
    masks: &[[V; TILE]],
    ranks: &[[u16; ROWS]],
    carries: &mut [[V; ROWS]],
    saved: &mut [V; TILE],
) {
    let mut v = *saved;
    for (ranks, carries) in ranks.iter().zip(carries) {
        let rows: [_; ROWS] = std::array::from_fn(|row| &masks[usize::from(ranks[row])]);
        let mut carry = *carries;
        // Along anti-diagonals, so that neighbouring instructions do not wait for each other. They
        // are spelt out because the compiler does not unroll a loop of this size.
        macro_rules! diagonals {
            ($($diagonal:literal)*) => {$(
                for row in 0..ROWS {
                    let column = usize::wrapping_sub($diagonal, row);
                    if column < TILE {
                        L::cell(rows[row][column], &mut v[column], &mut carry[row]);
                    }
                }
            )*};
        }
        const { assert!(TILE + ROWS - 1 <= 11) };
        diagonals!(0 1 2 3 4 5 6 7 8 9 10);
        *carries = carry;
    }
    *saved = v;
}

/// Sets `probe` to F at `column`: the tally, and the zeros of `v` before that column.
#[inline(always)]
fn count_before<V: Vector, L: Layout>(
    probe: &mut [V],
    tally: &[V],
    v: &[V],
    at: Position,
    column: usize,
) {
    probe.copy_from_slice(tally);
    let (whole, rest) = ((column / L::COLUMNS).min(at.reached), column % L::COLUMNS);
    L::count(probe, &v[at.retired..whole]);
    if rest > 0 && whole < at.reached {
        L::count(probe, &[v[whole].or(V::splat(L::START & u64::MAX << rest))]);
    }
}
