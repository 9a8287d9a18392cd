//! The sequences as bit planes, for the wavefront kernel to compare 512 symbols at a time.

use crate::Matching;
use crate::matching::Code;
use crate::ranks::Ranks;
use crate::simd::{Kernel, Simd, Vector};

/// The planes needed to number this many symbols.
pub(super) fn to_number(symbols: usize) -> usize {
    symbols.max(2).next_power_of_two().ilog2() as usize
}

/// Gives each symbol a key, whose bits are the planes.
///
/// Under equality a key is the symbol's number, and two symbols match when their keys are equal.
/// Under any other relation, each symbol of Y has a plane of its own, and the key of a symbol of X
/// has the planes of those it does *not* match. Two symbols then match when their keys are disjoint.
#[derive(Default)]
pub(super) struct Keys {
    ranks: Ranks,
    /// The row keys by byte, under a relation other than equality.
    conflicts: Vec<u32>,
    /// `None` if a key would need more than 32 bits.
    pub planes: Option<usize>,
}

impl Keys {
    pub fn rebuild<C: Code>(&mut self, x: &[C], y: &[C], matching: &Matching) {
        self.ranks.clear();
        self.conflicts.clear();
        for &symbol in y {
            self.ranks.insert(symbol.into());
        }
        let count = self.ranks.count();
        if matching.is_equality() {
            // The symbols that Y lacks share one more number, which may take one more plane.
            // X is searched for such symbols only if it would.
            let has_room = count < 1 << to_number(count);
            let one_more = has_room || x.iter().any(|&symbol| self.ranks.get(symbol.into()) == 0);
            self.planes = Some(to_number(count + usize::from(one_more)));
        } else if count <= u32::BITS as usize {
            // Rank r has plane r − 1, as rank 0 is for the symbols that Y lacks.
            self.conflicts.extend((0..256).map(|code| {
                let mut matched = 0u64;
                matching.for_each_partner(code, |partner| matched |= 1 << self.ranks.get(partner));
                !(matched >> 1) as u32
            }));
            self.planes = Some(count);
        } else {
            self.planes = None;
        }
    }

    /// The number of distinct symbols in Y.
    pub fn symbols(&self) -> usize {
        self.ranks.count()
    }

    /// From 1 to [`Self::symbols`], or 0 for a symbol that Y lacks.
    #[inline(always)]
    pub fn rank(&self, symbol: impl Code) -> usize {
        self.ranks.get(symbol.into())
    }

    pub fn match_when_disjoint(&self) -> bool {
        !self.conflicts.is_empty()
    }

    #[inline(always)]
    fn row(&self, symbol: impl Code) -> u32 {
        match self.match_when_disjoint() {
            true => self.conflicts[symbol.into() as usize],
            false => self.ranks.get(symbol.into()) as u32,
        }
    }

    /// Under equality the ranks run from 1 to at most 2^planes, so their low bits tell them apart.
    #[inline(always)]
    pub fn column(&self, symbol: impl Code) -> u32 {
        let rank = self.ranks.get(symbol.into()) as u32;
        if self.match_when_disjoint() { 1 << (rank - 1) } else { rank }
    }
}

/// Bit `plane` of each of 64 keys.
#[inline(always)]
pub(super) fn gather(keys: &[u32; 64], plane: usize) -> u64 {
    let mut bytes = [0u8; 64];
    for (byte, key) in bytes.iter_mut().zip(keys) {
        *byte = (key >> plane) as u8 & 1;
    }
    // The multiplication collects the low bits of eight bytes in the top byte.
    let mut word = 0;
    for (index, eight) in bytes.as_chunks::<8>().0.iter().enumerate() {
        word |=
            (u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56) << (8 * index);
    }
    word
}

/// The planes of X, reversed, so that one load gives lane l the symbol of row t − l.
///
/// A load can start only on a byte, so there are eight copies, each shifted by one more bit.
#[derive(Default)]
pub(super) struct RowPlanes {
    /// Indexed by shift, plane and byte.
    bytes: Vec<u8>,
    /// Bytes in one plane of one copy.
    pub stride: usize,
    planes: usize,
    /// The row, past the end of X, that bit 0 stands for.
    origin: usize,
}

/// Rows before and after X that a load can reach: the lanes of the widest vector.
const MARGIN: usize = 512;

impl RowPlanes {
    pub fn rebuild<C: Code>(&mut self, simd: Simd, x: &[C], keys: &Keys, planes: usize) {
        self.planes = planes;
        self.origin = x.len() + MARGIN - 1;
        self.stride = 8 * ((x.len() + 2 * MARGIN).div_ceil(64) + 1);
        self.bytes.resize(8 * planes * self.stride, 0);
        simd.run(Transpose { rows: self, x, keys });
    }

    /// The bytes that start with row `t` in plane 0. Each further plane is one stride on.
    #[inline(always)]
    pub fn at(&self, t: usize) -> &[u8] {
        let bit = self.origin - t;
        &self.bytes[bit % 8 * self.planes * self.stride + bit / 8..]
    }
}

struct Transpose<'a, C> {
    rows: &'a mut RowPlanes,
    x: &'a [C],
    keys: &'a Keys,
}

impl<C: Code> Kernel for Transpose<'_, C> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let RowPlanes { bytes, stride, planes, .. } = self.rows;
        let (words, stride) = (bytes.as_chunks_mut::<8>().0, *stride / 8);
        let (first, copies) = words.split_at_mut(*planes * stride);
        // The margins keep whatever they held: no live lane ever reads them.
        for (word, symbols) in (MARGIN / 64..).zip(self.x.rchunks(64)) {
            let mut keys = [0; 64];
            for (key, &symbol) in keys.iter_mut().zip(symbols.iter().rev()) {
                *key = self.keys.row(symbol);
            }
            for plane in 0..*planes {
                first[plane * stride + word] = gather(&keys, plane).to_le_bytes();
            }
        }
        for (shift, copy) in (1..).zip(copies.chunks_exact_mut(first.len())) {
            for ((word, low), high) in copy.iter_mut().zip(&*first).zip(&first[1..]) {
                let (low, high) = (u64::from_le_bytes(*low), u64::from_le_bytes(*high));
                *word = (low >> shift | high << (64 - shift)).to_le_bytes();
            }
        }
    }
}
