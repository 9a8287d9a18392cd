//! The last row computed of every member's table, and the loop that moves it down.
//!
//! ```text
//! column 0          retired                reached
//! |---- tally ------|--------- v ----------|-- not yet needed --|
//! ```
//!
//! Write F(i, j) for the length found in the first i rows and j columns. It is the number of zeros
//! before column j in row i. The band only ever moves right, so of the columns that it has left
//! behind, only that number is kept.
//!
//! For the LCS, neighbouring cells differ by 0 or 1, which takes one bit. For the fit they differ
//! by up to 2, which takes two `BITS`: in `v` "under 1" and "under 2", and in a carry "at least 1"
//! and "at least 2". The zeros of `v` then add up to the [fit's S](crate::fit) in just the same way.
//!
//! ```text
//! to take a segment of rows down:
//!     add the zeros of the columns that the band has left behind to the tally
//!     for each tile that the band meets:
//!         load the tile's v into registers
//!         for each row in which the band meets the tile:
//!             for each vector of the tile:
//!                 cell(profile[row's symbol][vector], v[vector], carries[row])
//! ```

use super::layout::{LONGEST_MEMBER, Layout, ROWS};
use super::profile::{Digits, MOST_DIGITS, Profile};
use super::tile::{run_tile, run_wide_tile};
use crate::band::Band;
use crate::matching::Code;
use crate::simd::{Buffer, Vector};
use std::marker::PhantomData;
use std::ops::Range;

/// The most rows in a segment, times the `BITS`. Their carries take half of a 32 KiB first-level cache.
pub(super) const SEGMENT: usize = 256;

/// The most vectors in a tally: one for each bit of twice a member's length.
const TALLY: usize = u16::BITS as usize + 1;

/// The cells (i, j) with j − i from `lowest` to `highest`: a band that may lie off the main diagonal.
#[derive(Clone, Copy, Debug)]
pub(super) struct Diagonals {
    pub lowest: isize,
    pub highest: isize,
}

impl From<Band> for Diagonals {
    #[inline(always)]
    fn from(band: Band) -> Self {
        Self { lowest: -(band.below as isize), highest: band.above as isize }
    }
}

impl Diagonals {
    #[inline(always)]
    fn columns(self, rows: Range<usize>) -> Range<usize> {
        rows.start.saturating_add_signed(self.lowest)..rows.end.saturating_add_signed(self.highest)
    }

    #[inline(always)]
    fn rows(self, columns: Range<usize>) -> Range<usize> {
        columns.start.saturating_add_signed(-self.highest)
            ..columns.end.saturating_add_signed(-self.lowest)
    }
}

/// Where a frontier lies.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Position {
    /// The rows before this one are done.
    pub row: usize,
    /// The vectors of `v` before this one have left the band, and are counted in the tally.
    retired: usize,
    /// The band has not yet reached the vectors from this one on, and they hold nothing.
    reached: usize,
}

/// `TILE` is `L::TILE`, which cannot be the size of an array.
pub(super) struct Frontier<'a, V, L, const TILE: usize, const BITS: usize = 1> {
    profile: &'a Profile,
    at: Position,
    tally: &'a mut [V],
    v: &'a mut [[V; BITS]],
    /// Room for the answer of [`Self::count_before`].
    counted: &'a mut [V],
    /// For each row of a segment, its symbol's rank.
    ranks: &'a mut [u16; SEGMENT],
    /// In place of the ranks, for symbols wider than a byte.
    digits: &'a mut [Digits; SEGMENT],
    /// For each such row, the carry from one tile to the next.
    carries: &'a mut [[V; BITS]],
    /// The rows that get a carry of 1 from the table's left border.
    free_rows: usize,
    layout: PhantomData<L>,
}

/// The memory of a frontier, kept for the next one.
#[derive(Debug)]
pub(super) struct Scratch {
    vectors: Buffer,
    ranks: [u16; SEGMENT],
    digits: [Digits; SEGMENT],
}

impl Default for Scratch {
    fn default() -> Self {
        Self {
            vectors: Buffer::default(),
            ranks: [0; SEGMENT],
            digits: [Digits::default(); SEGMENT],
        }
    }
}

impl<'a, V: Vector, L: Layout, const TILE: usize, const BITS: usize>
    Frontier<'a, V, L, TILE, BITS>
{
    /// The columns in a tile.
    const WIDTH: usize = TILE * L::COLUMNS;

    /// The frontier above the first row, for the first so many `columns` of the members.
    #[inline(always)]
    pub fn new(profile: &'a Profile, columns: usize, scratch: &'a mut Scratch) -> Self {
        const { assert!(TILE == L::TILE) };
        let Scratch { vectors, ranks, digits } = scratch;
        let tiles = columns.div_ceil(Self::WIDTH);
        let (carries, rest) =
            vectors.vectors_mut(SEGMENT + 2 * TALLY + tiles * TILE * BITS).split_at_mut(SEGMENT);
        let (tallies, v) = rest.split_at_mut(2 * TALLY);
        let size = L::tally_size(BITS * (tiles * Self::WIDTH).min(LONGEST_MEMBER));
        let (tally, counted) = tallies[..2 * size].split_at_mut(size);
        tally.fill(V::splat(0));
        Self {
            profile,
            at: Position::default(),
            tally,
            v: v.as_chunks_mut().0,
            counted,
            ranks,
            digits,
            carries: carries.as_chunks_mut().0,
            free_rows: 0,
            layout: PhantomData,
        }
    }

    #[inline(always)]
    pub fn position(&self) -> Position {
        self.at
    }

    /// Takes the next rows, whose `symbols` these are, across the tiles that `band` meets.
    ///
    /// The band must lie within the last one, and if it is narrower, [`Self::narrow`] comes first.
    #[inline(always)]
    pub fn descend<C: Code>(&mut self, band: Diagonals, symbols: &[C]) {
        debug_assert!((1..=SEGMENT / BITS).contains(&symbols.len()));
        let (first, end) = (self.at.row, self.at.row + symbols.len());
        // A tile takes `ROWS` rows at once. Those added to fill up have rank 0, and change nothing.
        let height = symbols.len().next_multiple_of(ROWS);
        if C::IS_BYTE {
            self.ranks[height - ROWS..height].fill(0);
            for (rank, &symbol) in self.ranks.iter_mut().zip(symbols) {
                *rank = self.profile.rank[symbol.into() as usize];
            }
        } else {
            self.digits[height - ROWS..height].fill(Digits::default());
            for (digits, &symbol) in self.digits.iter_mut().zip(symbols) {
                *digits =
                    self.profile.digits.get(symbol.into() as usize).copied().unwrap_or_default();
            }
        }
        self.carries[..height].fill([V::splat(0); BITS]);
        if BITS > 1 {
            let free = self.free_rows.clamp(first, end) - first;
            debug_assert!(free == 0 || band.columns(first + free - 1..end).start == 0);
            self.carries[..free].iter_mut().for_each(|carry| carry[0] = V::splat(L::CARRY));
        }

        let (columns, all) = (band.columns(first..end), self.v.len() / TILE);
        let tiles =
            (columns.start / Self::WIDTH).min(all)..columns.end.div_ceil(Self::WIDTH).min(all);
        self.slide_to(tiles.start * TILE..tiles.end * TILE);

        let masks = self.profile.vectors.vectors::<V>().as_chunks::<TILE>().0;
        let rank_count = self.profile.rank_count;
        for tile in tiles {
            // The rows in which the band meets the tile, from the segment's first, in `ROWS`.
            let met = band.rows(tile * Self::WIDTH..(tile + 1) * Self::WIDTH);
            let met = met.start.saturating_sub(first) / ROWS
                ..(met.end - first).min(height).div_ceil(ROWS);
            let masks = &masks[tile * rank_count..][..rank_count];
            let carries = &mut self.carries.as_chunks_mut().0[met.clone()];
            let v = &mut self.v.as_chunks_mut().0[tile];
            if C::IS_BYTE {
                run_tile::<V, L, TILE, BITS>(masks, &self.ranks.as_chunks().0[met], carries, v);
                continue;
            }
            let digits = self.digits.as_chunks::<ROWS>().0[met].as_flattened();
            let carries = carries.as_flattened_mut();
            match self.profile.digit_count {
                1 => run_wide_tile::<V, L, TILE, BITS, 1>(masks, digits, carries, v),
                2 => run_wide_tile::<V, L, TILE, BITS, 2>(masks, digits, carries, v),
                3 => run_wide_tile::<V, L, TILE, BITS, 3>(masks, digits, carries, v),
                _ => run_wide_tile::<V, L, TILE, BITS, MOST_DIGITS>(masks, digits, carries, v),
            }
        }
        self.at.row = end;
    }

    /// Makes these `vectors` of `v` the ones in use.
    #[inline(always)]
    fn slide_to(&mut self, vectors: Range<usize>) {
        let Position { retired, reached, .. } = self.at;
        debug_assert!(retired <= vectors.start && reached <= vectors.end, "the band moves left");
        debug_assert!(vectors.start <= reached, "the band jumps over columns");
        L::count(self.tally, self.v[retired..vectors.start].as_flattened());
        self.v[reached..vectors.end].fill([V::splat(L::START); BITS]);
        (self.at.retired, self.at.reached) = (vectors.start, vectors.end);
    }

    /// Forgets the tiles to the right of `band`. They start afresh when it reaches them.
    #[inline(always)]
    pub fn narrow(&mut self, band: Diagonals) {
        let tiles = self.at.row.saturating_add_signed(band.highest).div_ceil(Self::WIDTH);
        self.at.reached = self.at.reached.min(tiles * TILE);
        debug_assert!(self.at.retired <= self.at.reached);
    }

    /// A tally of F at `column`, which the band must not have left behind.
    #[inline(always)]
    pub fn count_before(&mut self, column: usize) -> &[V] {
        let Position { retired, reached, .. } = self.at;
        let (whole, rest) = ((column / L::COLUMNS).min(reached), column % L::COLUMNS);
        debug_assert!(retired <= whole, "column {column} is in the tally");
        self.counted.copy_from_slice(self.tally);
        L::count(self.counted, self.v[retired..whole].as_flattened());
        if rest > 0 && whole < reached {
            // The column lies within a vector. Ones hide the zeros from there on.
            let mut part = self.v[whole];
            for bit in &mut part {
                *bit = bit.or(V::splat(L::START & u64::MAX << rest));
            }
            L::count(self.counted, &part);
        }
        self.counted
    }
}

impl<V: Vector, L: Layout, const TILE: usize> Frontier<'_, V, L, TILE, 2> {
    /// Before the first row, makes S grow by 1 with each of at least the first `count` columns.
    /// The band must meet them all in that row.
    #[inline(always)]
    pub fn free_columns(&mut self, count: usize) {
        self.at.reached = (count.div_ceil(Self::WIDTH) * TILE).min(self.v.len());
        self.v[..self.at.reached].fill([V::splat(0), V::splat(L::START)]);
    }

    /// Makes S at column 0 grow by 1 with each of the first `count` rows. The band must meet that
    /// column in them all.
    #[inline(always)]
    pub fn free_rows(&mut self, count: usize) {
        self.free_rows = count;
    }

    /// S at column 0, which no tally includes.
    #[inline(always)]
    pub fn border(&self) -> usize {
        self.free_rows.min(self.at.row)
    }

    /// The columns that the frontier holds, padding included.
    #[inline(always)]
    pub fn columns(&self) -> Range<usize> {
        self.at.retired * L::COLUMNS..self.at.reached * L::COLUMNS
    }

    /// The `v` of those columns.
    #[inline(always)]
    pub fn differences(&self) -> &[[V; 2]] {
        &self.v[self.at.retired..self.at.reached]
    }

    /// The carries out of the right end, in the last segment, which had so many `rows`.
    #[inline(always)]
    pub fn carries(&self, rows: usize) -> &[[V; 2]] {
        &self.carries[..rows]
    }

    /// Shows `look` the tally at both ends of the frontier, and every [`Layout::LOOK_EVERY`]
    /// vectors in between, each with its column.
    #[inline(always)]
    pub fn count_along(&mut self, mut look: impl FnMut(usize, &[V])) {
        let mut column = self.columns().start;
        self.counted.copy_from_slice(self.tally);
        look(column, self.counted);
        for vectors in self.v[self.at.retired..self.at.reached].chunks_exact(L::LOOK_EVERY) {
            L::count(self.counted, vectors.as_flattened());
            column += L::LOOK_EVERY * L::COLUMNS;
            look(column, self.counted);
        }
    }
}

impl<'a, V: Vector, L: Layout, const TILE: usize> Frontier<'a, V, L, TILE> {
    /// A tally of F at the last column.
    #[inline(always)]
    pub fn finish(self) -> &'a [V] {
        L::count(self.tally, self.v[self.at.retired..self.at.reached].as_flattened());
        self.tally
    }

    /// The vectors that [`Self::save`] writes.
    #[inline(always)]
    pub fn saved_size(&self) -> usize {
        self.tally.len() + self.at.reached - self.at.retired
    }

    #[inline(always)]
    pub fn save(&self, saved: &mut [V]) {
        let (tally, v) = saved.split_at_mut(self.tally.len());
        tally.copy_from_slice(self.tally);
        v.copy_from_slice(self.v[self.at.retired..self.at.reached].as_flattened());
    }

    /// Returns to where a frontier of as many columns was when it was `saved`.
    #[inline(always)]
    pub fn restore(&mut self, at: Position, saved: &[V]) {
        self.at = at;
        debug_assert_eq!(saved.len(), self.saved_size());
        let (tally, v) = saved.split_at(self.tally.len());
        self.tally.copy_from_slice(tally);
        self.v[at.retired..at.reached].as_flattened_mut().copy_from_slice(v);
    }
}
