//! Two ways to lay a group of sequences across vectors.

use crate::cell::{Bits, Cell, PACKED_COLUMNS};
use crate::simd::{Vector, words_of, words_of_mut};
use std::ops::Range;

/// Rows that a tile takes at once. Their carry chains overlap in the CPU.
pub(super) const ROWS: usize = 4;

/// The most members in a group: the lanes of the widest vector.
pub(super) const MAX_MEMBERS: usize = 512;

/// One number for each member.
pub(super) type Counts = [u16; MAX_MEMBERS];

/// One number for each member, which may be large or negative.
pub(super) type Sums = [i32; MAX_MEMBERS];

/// The longest member of a group: its scores fit in 16 bits.
pub(super) const LONGEST_MEMBER: usize = u16::MAX as usize;

pub(super) trait Layout {
    /// The columns of each member that one vector holds.
    const COLUMNS: usize;
    /// The vectors in a tile, which stay in registers while the rows go by.
    const TILE: usize;
    /// Each word of `v` before the first row.
    const START: u64;
    /// Each word of a carry that is 1 for every member.
    const CARRY: u64;
    /// The vectors between two looks at the tally along a row: a divisor of `TILE` that is a whole
    /// step of [`Self::count`].
    const LOOK_EVERY: usize;

    /// The most members in a group.
    fn members<V: Vector>() -> usize;

    /// Where a member's column lies within its vector: the word and the bit.
    fn locate(member: usize, column: usize) -> (usize, usize);

    /// Takes `v` down one row and `carry` across one vector.
    fn cell<R: Cell, V: Vector>(matches: V, v: &mut Bits<V>, carry: &mut Bits<V>);

    /// Ones in all the columns of each member that has a `carry` of 1.
    fn spread<V: Vector>(carry: V) -> V;

    /// One column of a vector of `v`, in the form of a carry.
    fn column<V: Vector>(v: V, column: usize) -> V;

    /// Adds the carry `up` to each member's count, and takes off `down` unless the count is 0. No
    /// member has both.
    fn step<V: Vector>(tally: &mut [V], up: V, down: V);

    /// The vectors in a tally, which holds one count of up to `columns` for each member.
    fn tally_size(columns: usize) -> usize;

    /// Adds the number of zeros in `v` to each member's count.
    fn count<V: Vector>(tally: &mut [V], v: &[V]);

    /// A carry of 1 for each of these `members` whose count is `length` or more.
    fn at_least<V: Vector>(tally: &[V], length: usize, members: Range<usize>) -> V;

    /// Writes each member's count.
    fn read<V: Vector>(tally: &[V], lengths: &mut Counts);

    /// Adds each member's count, which may pass 16 bits, to its sum.
    fn add_to<V: Vector>(tally: &[V], sums: &mut Sums);
}

/// One member in each bit, and one vector a column: two instructions for 512 cells.
///
/// The counts are sliced too. Vector p of a tally holds bit p of every count.
pub(super) struct Sliced;

/// The sum and the carry of three bits, in every lane.
#[inline(always)]
fn full_add<V: Vector>(a: V, b: V, c: V) -> (V, V) {
    (a.xor(b).xor(c), a.and(b).or(c.and(a.or(b))))
}

/// Ones in the lanes from `first` on.
#[inline(always)]
fn lanes_from<V: Vector>(first: usize) -> V {
    let mut lanes = V::splat(0);
    for (index, word) in words_of_mut(&mut lanes).iter_mut().enumerate() {
        *word = u64::MAX.unbounded_shl(first.saturating_sub(64 * index) as u32);
    }
    lanes
}

impl Layout for Sliced {
    const COLUMNS: usize = 1;
    const TILE: usize = 8;
    const START: u64 = u64::MAX;
    const CARRY: u64 = u64::MAX;
    const LOOK_EVERY: usize = 8;

    #[inline(always)]
    fn members<V: Vector>() -> usize {
        V::LANES
    }

    #[inline(always)]
    fn locate(member: usize, _: usize) -> (usize, usize) {
        (member / 64, member % 64)
    }

    #[inline(always)]
    fn cell<R: Cell, V: Vector>(matches: V, v: &mut Bits<V>, carry: &mut Bits<V>) {
        R::sliced(matches, v, carry);
    }

    #[inline(always)]
    fn spread<V: Vector>(carry: V) -> V {
        carry
    }

    #[inline(always)]
    fn column<V: Vector>(v: V, _: usize) -> V {
        v
    }

    #[inline(always)]
    fn step<V: Vector>(tally: &mut [V], up: V, down: V) {
        let mut is_positive = V::splat(0);
        for &plane in &*tally {
            is_positive = is_positive.or(plane);
        }
        // Going up, a change ripples on through the ones, and going down through the zeros.
        let mut changes = up.or(down.and(is_positive));
        for plane in tally {
            (*plane, changes) = (plane.xor(changes), changes.and(plane.xor(down)));
        }
    }

    #[inline(always)]
    fn tally_size(columns: usize) -> usize {
        // `count` needs three planes, however small the counts are.
        columns.max(4).ilog2() as usize + 1
    }

    #[inline(always)]
    fn count<V: Vector>(tally: &mut [V], v: &[V]) {
        #[inline(always)]
        fn ripple<V: Vector>(planes: &mut [V], mut carry: V) {
            for plane in planes {
                (*plane, carry) = (plane.xor(carry), plane.and(carry));
            }
        }
        let all = V::splat(u64::MAX);
        let (eights, rest) = v.as_chunks::<8>();
        // A tree of full adders turns eight inputs into one carry out of the third plane.
        for eight in eights {
            let mut fours = [all; 2];
            for (four, inputs) in fours.iter_mut().zip(eight.as_chunks::<4>().0) {
                let (sum, low) = full_add(tally[0], inputs[0].xor(all), inputs[1].xor(all));
                let (sum, high) = full_add(sum, inputs[2].xor(all), inputs[3].xor(all));
                tally[0] = sum;
                (tally[1], *four) = full_add(tally[1], low, high);
            }
            let (sum, carry) = full_add(tally[2], fours[0], fours[1]);
            tally[2] = sum;
            ripple(&mut tally[3..], carry);
        }
        for one in rest {
            ripple(tally, one.xor(all));
        }
    }

    #[inline(always)]
    fn at_least<V: Vector>(tally: &[V], length: usize, members: Range<usize>) -> V {
        if length >> tally.len() != 0 {
            return V::splat(0);
        }
        // Compare from the lowest bit up. Where `length` has a 1, a count needs a 1 and lower bits
        // that are enough; where it has a 0, either will do.
        let mut at_least = V::splat(u64::MAX);
        for (bit, &plane) in tally.iter().enumerate() {
            let needed = V::splat(((length >> bit) as u64 & 1).wrapping_neg());
            at_least = at_least.and(plane).or(at_least.or(plane).and_not(needed));
        }
        at_least.and(lanes_from(members.start)).and_not(lanes_from(members.end))
    }

    #[inline(always)]
    fn read<V: Vector>(tally: &[V], lengths: &mut Counts) {
        // `unslice` takes 32 members at a time, which is half a word of each plane.
        for (index, lengths) in lengths[..V::LANES].as_chunks_mut().0.iter_mut().enumerate() {
            let planes = tally
                .iter()
                .rev()
                .map(|plane| (words_of(plane)[index / 2] >> (index % 2 * 32)) as u32);
            *lengths = V::unslice(planes);
        }
    }

    #[inline(always)]
    fn add_to<V: Vector>(tally: &[V], sums: &mut Sums) {
        let mut counts = [0; MAX_MEMBERS];
        for (planes, shift) in tally.chunks(u16::BITS as usize).zip([0, u16::BITS]) {
            Self::read(planes, &mut counts);
            for (sum, &count) in sums[..V::LANES].iter_mut().zip(&counts) {
                *sum += i32::from(count) << shift;
            }
        }
    }
}

/// One member in each word, 63 columns at a time: the word recurrence, side by side.
///
/// It takes three times the instructions of [`Sliced`] for a cell, but eight members fill it. The
/// top bit of a word is kept free to catch the carry.
pub(super) struct Packed;

impl Layout for Packed {
    const COLUMNS: usize = 63;
    const TILE: usize = 2;
    const START: u64 = PACKED_COLUMNS;
    const CARRY: u64 = 1;
    const LOOK_EVERY: usize = 1;

    #[inline(always)]
    fn members<V: Vector>() -> usize {
        V::WORDS
    }

    #[inline(always)]
    fn locate(member: usize, column: usize) -> (usize, usize) {
        (member, column % Self::COLUMNS)
    }

    #[inline(always)]
    fn cell<R: Cell, V: Vector>(matches: V, v: &mut Bits<V>, carry: &mut Bits<V>) {
        R::packed(matches, v, carry);
    }

    #[inline(always)]
    fn spread<V: Vector>(carry: V) -> V {
        carry.add(V::splat(u64::MAX)).xor(V::splat(u64::MAX)).and(V::splat(Self::START))
    }

    #[inline(always)]
    fn column<V: Vector>(mut v: V, column: usize) -> V {
        for word in words_of_mut(&mut v) {
            *word = *word >> column & 1;
        }
        v
    }

    #[inline(always)]
    fn step<V: Vector>(tally: &mut [V], up: V, down: V) {
        // Adding !down + 1 takes `down` off. A count that has passed below 0 then has its top bit set.
        let count = tally[0].add(up).add(down.xor(V::splat(u64::MAX))).add(V::splat(1));
        tally[0] = count.add(count.top_bits());
    }

    #[inline(always)]
    fn tally_size(_: usize) -> usize {
        1
    }

    #[inline(always)]
    fn count<V: Vector>(tally: &mut [V], v: &[V]) {
        for vector in v {
            for (count, word) in words_of_mut(&mut tally[0]).iter_mut().zip(words_of(vector)) {
                *count += u64::from((word ^ Self::START).count_ones());
            }
        }
    }

    #[inline(always)]
    fn at_least<V: Vector>(tally: &[V], length: usize, members: Range<usize>) -> V {
        let mut flags = tally[0];
        for (member, word) in words_of_mut(&mut flags).iter_mut().enumerate() {
            *word = u64::from(members.contains(&member) && *word >= length as u64);
        }
        flags
    }

    #[inline(always)]
    fn read<V: Vector>(tally: &[V], lengths: &mut Counts) {
        for (length, &count) in lengths.iter_mut().zip(words_of(&tally[0])) {
            *length = count as u16;
        }
    }

    #[inline(always)]
    fn add_to<V: Vector>(tally: &[V], sums: &mut Sums) {
        for (sum, &count) in sums.iter_mut().zip(words_of(&tally[0])) {
            *sum += count as i32;
        }
    }
}
