//! Divides a join's patterns into index chunks, each of which fits in memory.

use super::join::{Class, Join};
use super::route::{Route, Routes};
use super::shape::{Shape, Word};
use crate::engine::store::Store;
use crate::model::ids::ItemId;
use crate::resources::memory::take_front;
use rayon::prelude::*;

/// The patterns that are indexed together, in order of length, and the texts that they meet.
pub struct IndexChunk<'a> {
    pub shape: Shape,
    pub patterns: Vec<Pattern<'a>>,
    pub texts: &'a [ItemId],
}

#[derive(Clone, Copy)]
pub struct Pattern<'a> {
    pub item: ItemId,
    pub class: &'a Class,
}

impl<'a> IndexChunk<'a> {
    /// The chunks of a join. Each has seeds of one shape, and at most `most_seeds` of them.
    pub fn all(store: &Store, join: &'a Join, routes: &Routes, most_seeds: usize) -> Vec<Self> {
        let mut chunks = Vec::new();
        for (shape, classes) in join.by_shape() {
            let (mut patterns, mut seeds) = (Vec::new(), 0);
            for class in classes {
                debug_assert!(class.least_weight(shape) > 0);
                for &item in &class.patterns {
                    if routes.of(store.seq_id(item)) == Route::Unindexed {
                        continue;
                    }
                    if seeds + class.seeds(shape) > most_seeds {
                        chunks.extend(Self::new(store, join, shape, std::mem::take(&mut patterns)));
                        seeds = 0;
                    }
                    patterns.push(Pattern { item, class });
                    seeds += class.seeds(shape);
                }
            }
            chunks.extend(Self::new(store, join, shape, patterns));
        }
        chunks
    }

    /// There is no chunk if the patterns meet no text.
    fn new(
        store: &Store,
        join: &'a Join,
        shape: Shape,
        patterns: Vec<Pattern<'a>>,
    ) -> Option<Self> {
        let partners = patterns.iter().map(|pattern| &pattern.class.partners);
        let shortest = partners.clone().map(|lengths| *lengths.start()).min()?;
        let longest = partners.map(|lengths| *lengths.end()).max()?;
        let texts = &join.texts[join.texts_of(store, &(shortest..=longest))];
        (!texts.is_empty()).then_some(Self { shape, patterns, texts })
    }

    /// The seeds of one pattern after another. Each pattern's seeds are spread evenly over it.
    pub fn words(&self, store: &Store) -> Vec<Word> {
        let counts = self.patterns.iter().map(|pattern| pattern.class.seeds(self.shape));
        let mut words = vec![0; counts.clone().sum()];
        let mut unassigned = &mut words[..];
        let rooms: Vec<_> = counts.map(|count| take_front(&mut unassigned, count)).collect();
        self.patterns.par_iter().zip(rooms).for_each(|(pattern, words)| {
            let (codes, count) = (store.bytes(pattern.item), words.len());
            for (seed, word) in words.iter_mut().enumerate() {
                *word = self.shape.word(&codes[seed * codes.len() / count..]);
            }
        });
        words
    }
}

/// Tells which pattern of a chunk each seed belongs to.
pub struct Owners {
    /// For each pattern, the number of the first seed that belongs to a later one.
    pub ends: Vec<u32>,
    /// The owners of evenly spaced seeds, to start a search from.
    signposts: Vec<u32>,
}

impl Owners {
    /// A gene has about this many seeds.
    const SEEDS_PER_SIGNPOST: usize = 32;

    pub fn new(chunk: &IndexChunk) -> Self {
        let (mut ends, mut signposts, mut end) = (Vec::new(), Vec::new(), 0);
        for (pattern, owner) in chunk.patterns.iter().zip(0..) {
            end += pattern.class.seeds(chunk.shape);
            signposts.resize(end.div_ceil(Self::SEEDS_PER_SIGNPOST), owner);
            ends.push(end as u32);
        }
        Self { ends, signposts }
    }

    /// The place of the seed's pattern in the chunk.
    pub fn of(&self, seed: u32) -> usize {
        let from = self.signposts[seed as usize / Self::SEEDS_PER_SIGNPOST] as usize;
        from + self.ends[from..].iter().take_while(|&&end| end <= seed).count()
    }
}
