//! L_Y for a whole group: for each symbol and column, the members that match there.

use super::layout::{Counts, Layout, Packed, Sliced};
use super::plan::Shape;
use crate::ranks::Ranks;
use crate::simd::Buffer;
use crate::{Options, Simd};

#[derive(Debug)]
pub(super) struct Profile {
    pub shape: Shape,
    pub simd: Simd,
    /// Indexed by tile, then by rank, then by vector, so that a tile is contiguous in the cache.
    /// Columns past a member's end match nothing, and so change nothing.
    pub vectors: Buffer,
    /// Each byte's rank. Rank 0 matches nothing.
    pub rank: [u16; 256],
    /// How many ranks there are, with rank 0.
    pub rank_count: usize,
    /// The members' lengths.
    pub sizes: Counts,
}

impl Profile {
    /// `members` are in ascending order of length.
    pub fn new(members: &[&[u8]], shape: Shape, options: &Options) -> Self {
        let mut present = [false; 256];
        members.iter().copied().flatten().for_each(|&symbol| present[usize::from(symbol)] = true);
        let mut ranks = Ranks::default();
        let mut partners = [const { Vec::new() }; 256];
        for symbol in (0..256).filter(|&symbol| present[symbol]) {
            options
                .matching
                .for_each_partner(symbol as u32, |code| partners[symbol].push(ranks.insert(code)));
        }
        let mut profile = Self {
            shape,
            simd: options.simd,
            vectors: Buffer::default(),
            rank: std::array::from_fn(|code| ranks.get(code as u32) as u16),
            rank_count: ranks.count() + 1,
            sizes: std::array::from_fn(|member| {
                members.get(member).map_or(0, |member| member.len() as u16)
            }),
        };
        match (shape, options.matching.is_equality()) {
            (Shape::Packed, _) => {
                profile.fill::<Packed, _>(members, |symbol| partners[symbol].iter().copied())
            }
            (_, false) => {
                profile.fill::<Sliced, _>(members, |symbol| partners[symbol].iter().copied())
            }
            (_, true) => {
                let rank = profile.rank;
                profile.fill::<Sliced, _>(members, |symbol| [usize::from(rank[symbol])]);
            }
        }
        profile
    }

    fn fill<L: Layout, R: IntoIterator<Item = usize>>(
        &mut self,
        members: &[&[u8]],
        ranks_of: impl Fn(usize) -> R,
    ) {
        let (words, width) = (self.shape.words(self.simd), L::TILE * L::COLUMNS);
        let tiles = members.last().map_or(0, |longest| longest.len().div_ceil(width));
        let tile_words = self.rank_count * L::TILE * words;
        for (index, tile) in
            self.vectors.words_mut(tiles * tile_words).chunks_exact_mut(tile_words).enumerate()
        {
            for (member, sequence) in members.iter().enumerate() {
                let symbols = sequence.get(index * width..).unwrap_or_default();
                for (column, &symbol) in (0..width).zip(symbols) {
                    let (word, bit) = L::locate(member, column);
                    for rank in ranks_of(symbol.into()) {
                        tile[(rank * L::TILE + column / L::COLUMNS) * words + word] |= 1 << bit;
                    }
                }
            }
        }
    }
}
