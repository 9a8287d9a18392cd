//! Memory that vectors of any width can live in.

use super::Vector;
use std::slice;

#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
struct CacheLine([u64; 8]);

/// A growable run of words, aligned to a cache line.
#[derive(Debug, Default)]
pub(crate) struct Buffer(Vec<CacheLine>);

impl Buffer {
    /// The first `count` words. The buffer grows as needed, with zeros.
    #[inline(always)]
    pub fn words_mut(&mut self, count: usize) -> &mut [u64] {
        if self.0.len() * 8 < count {
            self.0.resize(count.div_ceil(8), CacheLine([0; 8]));
        }
        // SAFETY: a `CacheLine` is eight `u64`s without padding, and there are enough of them.
        unsafe { slice::from_raw_parts_mut(self.0.as_mut_ptr().cast(), count) }
    }

    /// The first `count` vectors. The buffer grows as needed, with zeros.
    #[inline(always)]
    pub fn vectors_mut<V: Vector>(&mut self, count: usize) -> &mut [V] {
        let words = self.words_mut(count * V::WORDS);
        // SAFETY: the words start on a cache line, so `Vector`'s contract makes them valid `V`s.
        unsafe { slice::from_raw_parts_mut(words.as_mut_ptr().cast(), count) }
    }

    /// The whole buffer.
    #[inline(always)]
    pub fn vectors<V: Vector>(&self) -> &[V] {
        // SAFETY: by `Vector`'s contract, a cache line holds `8 / WORDS` valid, aligned vectors.
        unsafe { slice::from_raw_parts(self.0.as_ptr().cast(), self.0.len() * (8 / V::WORDS)) }
    }
}
