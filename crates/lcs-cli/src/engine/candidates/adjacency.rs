//! The neighbours of each of many keys, in one sorted list.

use rayon::prelude::*;

/// Pairs of a key and a neighbour, sorted and each once.
pub struct Adjacency<K, V>(Vec<(K, V)>);

impl<K: Copy + Ord + Send, V: Copy + Ord + Send> Adjacency<K, V> {
    pub fn new(mut pairs: Vec<(K, V)>) -> Self {
        pairs.par_sort_unstable();
        pairs.dedup();
        Self(pairs)
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<(K, V)>()
    }

    pub fn neighbours(&self, key: K) -> impl Iterator<Item = V> {
        let from_key = &self.0[self.0.partition_point(|&(other, _)| other < key)..];
        from_key
            .iter()
            .take_while(move |&&(other, _)| other == key)
            .map(|&(_, neighbour)| neighbour)
    }
}
