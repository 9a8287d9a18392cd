//! What a recurrence must provide to run on the kernels.

use crate::simd::Vector;

/// A difference between neighbouring cells, in unary. A recurrence of one bit ignores the second.
///
/// In `v`, which comes from the cell above, bit k is 0 if S grows by more than k from the previous
/// column to this one. In a `carry`, which comes from the cell to the left, bit k is 1 if S grows
/// by more than k from the previous row to this one.
pub(crate) type Bits<T> = [T; 2];

/// The bits of a word that hold columns in [`Cell::packed`]. The top bit catches the carry.
pub(crate) const PACKED_COLUMNS: u64 = u64::MAX >> 1;

/// One cell of a recurrence, in each of the three ways that the kernels lay out their bits.
pub(crate) trait Cell: Copy + Send + Sync + 'static {
    /// The worth of a match, and so the number of [`Bits`] in use.
    const BITS: usize;
    /// Whether a mismatch adds to S. If it does not, a row or a column that matches nothing changes
    /// nothing, and can serve as padding.
    const SCORES_MISMATCH: bool;
    /// Whether [`EvenIndel`](super::EvenIndel) can stand in for it where all differences are even.
    const KEEPS_EVEN: bool = false;
    /// The time that a cell takes on vectors, relative to a cell of the LCS.
    const COST: f64;
    /// The same in [`Self::words`], where the LCS has the help of the CPU's carry flag.
    const WORD_COST: f64;

    /// One cell in every lane, with no dependence between the lanes.
    fn sliced<V: Vector>(matches: V, v: &mut Bits<V>, carry: &mut Bits<V>);

    /// The 63 adjacent cells of one row in every word. A carry is the lowest bit of its word.
    fn packed<V: Vector>(matches: V, v: &mut Bits<V>, carry: &mut Bits<V>);

    /// The adjacent cells of one row in `N` words, of which the last ends at bit `last_bit`. The
    /// `carry` that comes in and the one returned are the differences themselves.
    fn words<const N: usize>(
        matches: &[u64],
        v: &mut Bits<[u64; N]>,
        carry: u8,
        last_bit: u32,
    ) -> u8;
}

/// Reads the difference at `index` from memory that holds only the bits in use.
#[inline(always)]
pub(crate) fn load<R: Cell, T: Copy>(stored: &[T], index: usize) -> Bits<T> {
    [stored[index * R::BITS], stored[index * R::BITS + R::BITS - 1]]
}

/// Writes what [`load`] reads.
#[inline(always)]
pub(crate) fn store<R: Cell, T: Copy>(stored: &mut [T], index: usize, bits: Bits<T>) {
    for bit in 0..R::BITS {
        stored[index * R::BITS + bit] = bits[bit];
    }
}
