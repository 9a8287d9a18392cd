//! The last row computed of every member's table, and the loop that moves it down.
//!
//! ```text
//! column 0          retired                reached
//! |---- tally ------|--------- v ----------|-- not yet needed --|
//! ```
//!
//! The [recurrence's](crate::cell) S(i, j) is the number of zeros before column j in row i. The band
//! only ever moves right, so of the columns that it has left behind, only that number is kept.
//! Cells outside the band count as gaps. So S is never too high, and it is exact along every path
//! that stays within the band.
//!
//! Members that are shorter than the longest are padded with columns that match nothing. With free
//! ends, such a column costs every path one difference, and so changes no score. With fixed ends it
//! would add to S if mismatches score, so it is then left out of the counts.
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

use super::goal::Ends;
use super::layout::{LONGEST_MEMBER, Layout, MAX_MEMBERS, ROWS, Sums};
use super::profile::{Digits, MOST_DIGITS, Profile};
use super::tile::{is_even, run_tile, run_wide_tile};
use crate::band::Band;
use crate::cell::{Cell, EvenIndel, load};
use crate::matching::Code;
use crate::simd::{Buffer, Vector};
use std::marker::PhantomData;
use std::ops::Range;

/// The most rows in a segment, times the cell's bits. Their carries take half of a 32 KiB first-level cache.
pub(super) const SEGMENT: usize = 256;

/// The most vectors in a tally: one for each bit of a little more than twice a member's length.
const TALLY: usize = u16::BITS as usize + 2;

/// The vectors of padded columns that are counted at once: a whole step of [`Layout::count`].
const PADDED_AT_ONCE: usize = 8;

/// The cells (i, j) with j − i from `lowest` to `highest`: a band that may lie off the main diagonal.
#[derive(Clone, Copy, Debug, Default)]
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
    pub fn intersection(self, other: Self) -> Self {
        Self { lowest: self.lowest.max(other.lowest), highest: self.highest.min(other.highest) }
    }

    #[inline(always)]
    pub fn columns(self, rows: Range<usize>) -> Range<usize> {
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
    /// The diagonals that the next rows will cover.
    pub band: Diagonals,
    /// S at column 0, which no tally includes: the free rows so far.
    pub border: usize,
    /// With free rows, whether the frontier has come to the end of any member.
    pub has_endings: bool,
    /// The vectors of `v` before this one have left the band, and are counted in the tally.
    retired: usize,
    /// The band has not yet reached the vectors from this one on, and they hold nothing.
    reached: usize,
}

/// `TILE` is `L::TILE`, which cannot be the size of an array.
pub(super) struct Frontier<'a, V, L, R, const TILE: usize> {
    profile: &'a Profile,
    ends: Ends,
    at: Position,
    tally: &'a mut [V],
    /// With free rows, by how much the best ending so far beats the one at the frontier's right
    /// end. Otherwise it is empty.
    lead: &'a mut [V],
    /// `R::BITS` vectors for each vector of columns.
    v: &'a mut [V],
    parked: &'a mut Parked,
    /// Room for the answer of [`Self::count_before`].
    counted: &'a mut [V],
    /// For each row of a segment, its symbol's rank.
    ranks: &'a mut [u16; SEGMENT],
    /// In place of the ranks, for symbols wider than a byte.
    digits: &'a mut [Digits; SEGMENT],
    /// For each such row, the carry from one tile to the next.
    carries: &'a mut [V],
    kind: PhantomData<(L, R)>,
}

/// A stack of frontiers that wait for their turn, each with a band of its own.
#[derive(Debug, Default)]
struct Parked {
    /// Each one's position, and where it lies among the `vectors`.
    entries: Vec<(Position, Range<usize>)>,
    vectors: Buffer,
}

/// The memory of a frontier, kept for the next one.
#[derive(Debug)]
pub(super) struct Scratch {
    vectors: Buffer,
    parked: Parked,
    ranks: [u16; SEGMENT],
    digits: [Digits; SEGMENT],
}

impl Default for Scratch {
    fn default() -> Self {
        Self {
            vectors: Buffer::default(),
            parked: Parked::default(),
            ranks: [0; SEGMENT],
            digits: [Digits::default(); SEGMENT],
        }
    }
}

impl<'a, V: Vector, L: Layout, R: Cell, const TILE: usize> Frontier<'a, V, L, R, TILE> {
    /// The columns in a tile.
    const WIDTH: usize = TILE * L::COLUMNS;

    /// The frontier above the first row, for the members' first `columns`.
    #[inline(always)]
    pub fn new(
        profile: &'a Profile,
        ends: Ends,
        columns: usize,
        band: Band,
        scratch: &'a mut Scratch,
    ) -> Self {
        const { assert!(TILE == L::TILE) };
        let Scratch { vectors, parked, ranks, digits } = scratch;
        parked.entries.clear();
        let tiles = columns.div_ceil(Self::WIDTH);
        let all = vectors.vectors_mut(SEGMENT + 3 * TALLY + tiles * TILE * R::BITS);
        let (carries, rest) = all.split_at_mut(SEGMENT);
        let (tallies, v) = rest.split_at_mut(3 * TALLY);
        let padded = tiles * Self::WIDTH;
        let size =
            L::tally_size(if R::BITS == 1 { padded.min(LONGEST_MEMBER) } else { 2 * padded });
        // The pass ends once the band has left the table, which limits how far an ending can lead.
        let lead_size =
            if ends == Ends::FreeRows { L::tally_size(2 * padded + SEGMENT) } else { 0 };
        let (counted, tallies) = tallies[..2 * size + lead_size].split_at_mut(size);
        tallies.fill(V::splat(0));
        let (tally, lead) = tallies.split_at_mut(size);
        let mut at = Position { band: band.into(), ..Position::default() };
        if ends == Ends::FreeColumns {
            // S grows by 1 with each column at which a path may start.
            at.reached = band.above.div_ceil(Self::WIDTH).min(tiles) * TILE;
            v[..2 * at.reached].as_chunks_mut().0.fill([V::splat(0), V::splat(L::START)]);
        }
        Self {
            profile,
            ends,
            at,
            tally,
            lead,
            v,
            parked,
            counted,
            ranks,
            digits,
            carries,
            kind: PhantomData,
        }
    }

    #[inline(always)]
    pub fn position(&self) -> Position {
        self.at
    }

    #[inline(always)]
    pub fn profile(&self) -> &'a Profile {
        self.profile
    }

    /// The compiler can see from this that the ends of the LCS are always fixed.
    #[inline(always)]
    pub fn ends(&self) -> Ends {
        if R::BITS == 1 { Ends::Fixed } else { self.ends }
    }

    /// The columns that the frontier holds, padding included.
    #[inline(always)]
    pub fn columns(&self) -> Range<usize> {
        self.at.retired * L::COLUMNS..self.at.reached * L::COLUMNS
    }

    /// Whether the band has passed the last column.
    #[inline(always)]
    pub fn has_left_table(&self) -> bool {
        self.at.row as isize + self.at.band.lowest >= (self.v.len() / R::BITS * L::COLUMNS) as isize
    }

    /// Takes the next rows, whose `symbols` these are, across the tiles that the band meets.
    #[inline(always)]
    pub fn descend<C: Code>(&mut self, symbols: &[C]) {
        debug_assert!((1..=SEGMENT / R::BITS).contains(&symbols.len()));
        let (band, first, height) = (self.at.band, self.at.row, symbols.len());
        if C::IS_BYTE {
            for (rank, &symbol) in self.ranks.iter_mut().zip(symbols) {
                *rank = self.profile.rank[symbol.into() as usize];
            }
        } else {
            for (digits, &symbol) in self.digits.iter_mut().zip(symbols) {
                *digits =
                    self.profile.digits.get(symbol.into() as usize).copied().unwrap_or_default();
            }
        }
        self.carries[..height * R::BITS].fill(V::splat(0));
        if self.ends() == Ends::FreeRows {
            // S grows by 1 with each row in which the band meets column 0.
            let free = (-band.lowest - first as isize).clamp(0, height as isize) as usize;
            self.carries[..2 * free]
                .iter_mut()
                .step_by(2)
                .for_each(|bit| *bit = V::splat(L::CARRY));
            self.at.border += free;
        }

        let (columns, all) = (band.columns(first..first + height), self.v.len() / (TILE * R::BITS));
        let tiles =
            (columns.start / Self::WIDTH).min(all)..columns.end.div_ceil(Self::WIDTH).min(all);
        self.slide_to(tiles.start * TILE..tiles.end * TILE);

        let masks = self.profile.vectors.vectors::<V>().as_chunks::<TILE>().0;
        let rank_count = self.profile.rank_count;
        let existing = L::spread(L::at_least(self.tally, 0, 0..self.profile.member_count));
        let mut has_even_carries = false;
        for tile in tiles {
            // The rows in which the band meets the tile, from the segment's first, in whole `ROWS`.
            let met = band.rows(tile * Self::WIDTH..(tile + 1) * Self::WIDTH);
            let met = met.start.saturating_sub(first) / ROWS * ROWS
                ..(met.end - first).next_multiple_of(ROWS).min(height);
            let masks = &masks[tile * rank_count..][..rank_count];
            let carries = &mut self.carries[met.start * R::BITS..met.end * R::BITS];
            let v = &mut self.v[tile * TILE * R::BITS..][..TILE * R::BITS];
            // The carries that an even tile hands on need no check.
            has_even_carries = R::KEEPS_EVEN
                && is_even(v, existing)
                && (has_even_carries || is_even(carries, existing));
            if C::IS_BYTE && has_even_carries {
                run_tile::<V, L, EvenIndel, TILE>(masks, &self.ranks[met], carries, v);
                continue;
            }
            if C::IS_BYTE {
                run_tile::<V, L, R, TILE>(masks, &self.ranks[met], carries, v);
                continue;
            }
            let digits = &self.digits[met];
            match self.profile.digit_count {
                1 => run_wide_tile::<V, L, R, TILE, 1>(masks, digits, carries, v),
                2 => run_wide_tile::<V, L, R, TILE, 2>(masks, digits, carries, v),
                3 => run_wide_tile::<V, L, R, TILE, 3>(masks, digits, carries, v),
                _ => run_wide_tile::<V, L, R, TILE, MOST_DIGITS>(masks, digits, carries, v),
            }
        }
        self.at.row += height;
        if self.ends() == Ends::FreeRows {
            self.follow_endings(height);
        }
    }

    /// Takes the lead down the last segment, which had this `height`.
    #[inline(always)]
    fn follow_endings(&mut self, height: usize) {
        self.at.has_endings |= self.columns().end >= self.profile.sizes[0].into();
        if self.at.has_endings {
            for &[gains_one, gains_two] in self.carries[..2 * height].as_chunks().0 {
                L::step(self.lead, V::splat(L::CARRY).and_not(gains_one), gains_two);
            }
        }
    }

    /// Makes these `vectors` of columns the ones in use.
    #[inline(always)]
    fn slide_to(&mut self, vectors: Range<usize>) {
        let Position { retired, reached, .. } = self.at;
        debug_assert!(retired <= vectors.start && reached <= vectors.end, "the band moves left");
        debug_assert!(vectors.start <= reached, "the band jumps over columns");
        Self::count(self.tally, self.v, self.padding(), retired..vectors.start);
        self.v[reached * R::BITS..vectors.end * R::BITS].fill(V::splat(L::START));
        (self.at.retired, self.at.reached) = (vectors.start, vectors.end);
    }

    /// Trims the band to `band`, and forgets the tiles to the right of it. They start afresh when
    /// it reaches them.
    #[inline(always)]
    pub fn narrow(&mut self, band: Diagonals) {
        self.at.band = self.at.band.intersection(band);
        let tiles = self.at.row.saturating_add_signed(self.at.band.highest).div_ceil(Self::WIDTH);
        let kept = self.at.reached.min(tiles * TILE);
        debug_assert!(self.at.retired <= kept);
        if self.ends() == Ends::FreeRows && self.at.has_endings {
            // The ending at the right end loses what these tiles added, and the best one does not.
            Self::count(self.lead, self.v, None, kept..self.at.reached);
        }
        self.at.reached = kept;
    }

    /// Rounds the odd differences of all members but the `live` ones down, so that a member of no
    /// further interest does not keep the others from the [cheaper cell](EvenIndel).
    #[inline(always)]
    pub fn make_even_but_for(&mut self, live: V) {
        if !R::KEEPS_EVEN {
            return;
        }
        let existing = L::at_least(self.tally, 0, 0..self.profile.member_count);
        let dead = L::spread(existing.and_not(live));
        for tile in self.v[2 * self.at.retired..2 * self.at.reached].chunks_exact_mut(2 * TILE) {
            if is_even(tile, dead) {
                continue;
            }
            let mut lost = [dead; TILE];
            for ([under_one, under_two], lost) in tile.as_chunks_mut().0.iter_mut().zip(&mut lost) {
                let odd = under_two.and_not(*under_one).and(dead);
                (*under_one, *lost) = (under_one.or(odd), V::splat(L::START).and_not(odd));
            }
            if self.at.has_endings {
                L::count(self.lead, &lost);
            }
        }
    }

    /// The padding that the counts must leave out, if any, and the first vector that has some.
    #[inline(always)]
    fn padding(&self) -> Option<(&'a [V], usize)> {
        if !R::SCORES_MISMATCH || self.ends != Ends::Fixed {
            return None;
        }
        let first = usize::from(self.profile.sizes[0]) / L::COLUMNS;
        Some((self.profile.padding::<L>().vectors(), first))
    }

    /// Adds to `tally` what S gains across these `vectors` of columns.
    #[inline(always)]
    fn count(tally: &mut [V], v: &[V], padding: Option<(&[V], usize)>, vectors: Range<usize>) {
        let Some((padding, first_padded)) = padding else {
            return L::count(tally, &v[vectors.start * R::BITS..vectors.end * R::BITS]);
        };
        // The step keeps the part before the padding in whole steps of the count.
        let step = PADDED_AT_ONCE / R::BITS;
        let middle = (first_padded / step * step).clamp(vectors.start, vectors.end);
        L::count(tally, &v[vectors.start * R::BITS..middle * R::BITS]);
        let padded = v[middle * R::BITS..vectors.end * R::BITS].chunks(PADDED_AT_ONCE);
        for (bits, padding) in padded.zip(padding[middle..].chunks(step)) {
            let mut hidden = [V::splat(L::START); PADDED_AT_ONCE];
            for (index, &bit) in bits.iter().enumerate() {
                hidden[index] = bit.or(padding[index / R::BITS]);
            }
            L::count(tally, &hidden);
        }
    }

    /// A tally of S at `column`, without the border. The band must not have left it behind.
    #[inline(always)]
    pub fn count_before(&mut self, column: usize) -> &[V] {
        let (Position { retired, reached, .. }, padding) = (self.at, self.padding());
        let (whole, rest) = ((column / L::COLUMNS).min(reached), column % L::COLUMNS);
        debug_assert!(retired <= whole, "column {column} is in the tally");
        self.counted.copy_from_slice(self.tally);
        Self::count(self.counted, self.v, padding, retired..whole);
        if rest > 0 && whole < reached {
            // The column lies within a vector. Ones hide the zeros from there on.
            let mut hidden = V::splat(L::START & u64::MAX << rest);
            if let Some((padding, _)) = padding {
                hidden = hidden.or(padding[whole]);
            }
            let [first, second] = load::<R, V>(self.v, whole);
            L::count(self.counted, &[first.or(hidden), second.or(hidden)][..R::BITS]);
        }
        self.counted
    }

    /// With free ends, shows `look` the tally at both ends of the frontier, and every
    /// [`Layout::LOOK_EVERY`] vectors in between, each with its column.
    #[inline(always)]
    pub fn count_along(&mut self, mut look: impl FnMut(usize, &[V])) {
        let mut column = self.columns().start;
        self.counted.copy_from_slice(self.tally);
        look(column, self.counted);
        let held = &self.v[self.at.retired * R::BITS..self.at.reached * R::BITS];
        for vectors in held.chunks_exact(L::LOOK_EVERY * R::BITS) {
            L::count(self.counted, vectors);
            column += L::LOOK_EVERY * L::COLUMNS;
            look(column, self.counted);
        }
    }

    /// Each member's S at `column`, plus `offset`.
    #[inline(always)]
    pub fn sums_at(&mut self, column: usize, offset: isize) -> Sums {
        let mut sums = [(self.at.border as isize + offset) as i32; MAX_MEMBERS];
        L::add_to(self.count_before(column), &mut sums);
        sums
    }

    /// Each member's greatest S(j) − j for j from the start of `columns` to their end, both
    /// included, plus `offset`. That is the least distance there, with its sign changed.
    #[inline(always)]
    pub fn best_among(&mut self, columns: Range<usize>, offset: isize) -> Sums {
        let held = self.columns();
        let [start, end] = [columns.start, columns.end].map(|j| j.clamp(held.start, held.end));
        // The lead is by how much the best column so far beats the present one.
        let mut lead = [V::splat(0); TALLY];
        let lead = &mut lead[..L::tally_size(end - start)];
        for column in start..end {
            let (vector, within) = (column / L::COLUMNS, column % L::COLUMNS);
            let [under_one, under_two] = load::<R, V>(self.v, vector);
            let gains_two = V::splat(L::CARRY).and_not(L::column(under_two, within));
            L::step(lead, L::column(under_one, within), gains_two);
        }
        let mut sums = self.sums_at(end, offset - end as isize);
        L::add_to(lead, &mut sums);
        sums
    }

    /// With free rows, each member's score for the best ending so far.
    #[inline(always)]
    pub fn best_ending(&mut self) -> Sums {
        let mut sums = self.sums_at(self.columns().end, -(self.at.row as isize));
        L::add_to(self.lead, &mut sums);
        sums
    }

    /// Sets a copy of the frontier aside, to go on later within `band`.
    #[inline(always)]
    pub fn park(&mut self, band: Diagonals) {
        let mut parked = std::mem::take(self.parked);
        let start = parked.entries.last().map_or(0, |(_, vectors)| vectors.end);
        let end = start + self.saved_size();
        self.save(&mut parked.vectors.vectors_mut(end)[start..]);
        parked.entries.push((Position { band, ..self.at }, start..end));
        *self.parked = parked;
    }

    /// Becomes the frontier that was parked last. Returns false if none is left.
    #[inline(always)]
    pub fn unpark(&mut self) -> bool {
        let Some((at, vectors)) = self.parked.entries.pop() else { return false };
        let parked = std::mem::take(self.parked);
        self.restore(at, &parked.vectors.vectors()[vectors]);
        self.narrow(at.band);
        *self.parked = parked;
        true
    }

    /// The vectors that [`Self::save`] writes.
    #[inline(always)]
    pub fn saved_size(&self) -> usize {
        self.tally.len() + self.lead.len() + (self.at.reached - self.at.retired) * R::BITS
    }

    #[inline(always)]
    pub fn save(&self, saved: &mut [V]) {
        let (tally, rest) = saved.split_at_mut(self.tally.len());
        let (lead, v) = rest.split_at_mut(self.lead.len());
        tally.copy_from_slice(self.tally);
        lead.copy_from_slice(self.lead);
        v.copy_from_slice(&self.v[self.at.retired * R::BITS..self.at.reached * R::BITS]);
    }

    /// Returns to where a frontier of as many columns was when it was `saved`.
    #[inline(always)]
    pub fn restore(&mut self, at: Position, saved: &[V]) {
        self.at = at;
        debug_assert_eq!(saved.len(), self.saved_size());
        let (tally, rest) = saved.split_at(self.tally.len());
        let (lead, v) = rest.split_at(self.lead.len());
        self.tally.copy_from_slice(tally);
        self.lead.copy_from_slice(lead);
        self.v[at.retired * R::BITS..at.reached * R::BITS].copy_from_slice(v);
    }
}
