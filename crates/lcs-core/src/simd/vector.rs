//! What a kernel may ask of a vector.

/// A row of bits, also seen as 64-bit words. Bit 0 of word 0 is lane 0.
///
/// # Safety
///
/// An implementor consists of exactly [`WORDS`](Self::WORDS) `u64`s, a power of two up to 8, is
/// valid for every bit pattern and is aligned to between 8 and 64 bytes. [`super::Buffer`] casts
/// memory on the strength of that.
pub(crate) unsafe trait Vector: Copy {
    const WORDS: usize;
    const LANES: usize = 64 * Self::WORDS;
    /// The registers that the CPU has for these vectors.
    const REGISTERS: usize;

    /// `word` in every word.
    fn splat(word: u64) -> Self;

    /// The first `8 * WORDS` bytes, in little-endian order.
    fn from_bytes(bytes: &[u8]) -> Self;

    fn and(self, other: Self) -> Self;

    fn or(self, other: Self) -> Self;

    fn xor(self, other: Self) -> Self;

    /// `self & !other`.
    fn and_not(self, other: Self) -> Self;

    /// `self` in the lanes where `a` and `b` agree, and 0 elsewhere.
    #[inline(always)]
    fn where_equal(self, a: Self, b: Self) -> Self {
        self.and_not(a.xor(b))
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        words_of(&self).iter().fold(0, |any, word| any | word) == 0
    }

    /// The number of lanes that hold 1.
    #[inline(always)]
    fn count_ones(self) -> usize {
        words_of(&self).iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Wrapping sums, word by word.
    fn add(self, other: Self) -> Self;

    /// Every word shifted right by 63.
    fn top_bits(self) -> Self;

    /// The top bit of each word, the first word's lowest.
    fn top_mask(self) -> u32;

    /// The sums of `self` and `part`, which lies within it. With them come a bit for each word that
    /// overflows, and one for each that 1 more would make overflow.
    #[inline(always)]
    fn add_part(self, part: Self) -> (Self, u32, u32) {
        let sum = self.add(part);
        // A word overflows if both have its top bit, or if the sum has lost it.
        let overflows = part.or(self.and_not(sum)).top_mask();
        (sum, overflows, sum.and_not(sum.add(Self::splat(1))).top_mask())
    }

    /// Adds 1 to each word whose bit is set in `mask`. Bits beyond the last word are ignored.
    #[inline(always)]
    fn increment(self, mask: u32) -> Self {
        /// For each mask of four words, its bits in those words.
        static ONES: [[[u8; 8]; 4]; 16] = {
            let (mut ones, mut at) = ([[[0; 8]; 4]; 16], 0);
            while at < 16 * 4 {
                ones[at / 4][at % 4][0] = ((at / 4) >> (at % 4)) as u8 & 1;
                at += 1;
            }
            ones
        };
        self.add(Self::from_bytes(ONES[mask as usize % 16].as_flattened()))
    }

    /// Moves every lane up by one and puts `bit` in lane 0.
    fn shift_in(self, bit: u8) -> Self;

    /// The bit in the last lane.
    #[inline(always)]
    fn last_lane(self) -> u8 {
        (self.top_mask() >> (Self::WORDS - 1)) as u8
    }

    /// Gathers 32 numbers from their bit planes, the most significant first.
    #[inline(always)]
    fn unslice(planes: impl Iterator<Item = u32>) -> [u16; 32] {
        let mut numbers = [[0u16; 16]; 2];
        for plane in planes {
            for (numbers, bits) in numbers.iter_mut().zip([plane as u16, (plane >> 16) as u16]) {
                for (lane, number) in numbers.iter_mut().enumerate() {
                    *number = 2 * *number + u16::from(bits & 1 << lane != 0);
                }
            }
        }
        std::array::from_fn(|lane| numbers[lane / 16][lane % 16])
    }

    /// One cell of the LCS table in every lane.
    ///
    /// `v` comes from the cell above, and is 0 where the LCS grows from the previous column to
    /// this one. `carry` comes from the cell to the left, and is 1 where the LCS grows from the
    /// previous row to this one. This is one bit of the addition in the word recurrence:
    ///
    /// ```text
    /// carry' = v & (matches | carry)
    /// v'     = carry | (v & !matches)
    /// ```
    #[inline(always)]
    fn cell(matches: Self, v: &mut Self, carry: &mut Self) {
        (*carry, *v) = (v.and(matches.or(*carry)), carry.or(v.and_not(matches)));
    }
}

/// The words of a vector.
#[inline(always)]
pub(crate) fn words_of<V: Vector>(vector: &V) -> &[u64] {
    // SAFETY: by `Vector`'s contract, it consists of that many aligned `u64`s.
    unsafe { std::slice::from_raw_parts(std::ptr::from_ref(vector).cast(), V::WORDS) }
}

/// The words of a vector, to be changed.
#[inline(always)]
pub(crate) fn words_of_mut<V: Vector>(vector: &mut V) -> &mut [u64] {
    // SAFETY: as in `words_of`, and whatever is written leaves a valid vector.
    unsafe { std::slice::from_raw_parts_mut(std::ptr::from_mut(vector).cast(), V::WORDS) }
}
