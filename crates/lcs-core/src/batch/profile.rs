//! L_Y for a whole group: for each symbol and column, the members that match there.
//!
//! With thousands of symbols that would outgrow every cache. So a symbol wider than a byte is
//! written as a few *digits*, and only each digit's values have vectors. The symbol matches where
//! all its digits do.

use super::layout::{Counts, Layout, Packed, Sliced};
use super::plan::Shape;
use crate::matching::Code;
use crate::ranks::Ranks;
use crate::simd::Buffer;
use crate::{Options, Simd};
use std::sync::OnceLock;

/// The most digits of a symbol. Each costs a load for every cell.
pub(super) const MOST_DIGITS: usize = 4;

/// A further digit costs less than more values than this do, whose vectors leave the first-level
/// cache.
const USUAL_RADIX: usize = 24;

/// The ranks of one symbol's digits.
pub(super) type Digits = [u16; MOST_DIGITS];

/// How many digits it takes to number so many `symbols`.
pub(super) fn digits_for(symbols: usize) -> usize {
    (1..MOST_DIGITS)
        .find(|&digits| USUAL_RADIX.pow(digits as u32) >= symbols)
        .unwrap_or(MOST_DIGITS)
}

/// What a cell costs with so many `digits`, in cells of bytes.
pub(super) fn slowness(digits: usize) -> f64 {
    /// Several digits' vectors no longer all stay in the first-level cache.
    const CROWDING: f64 = 1.3;
    digits as f64 * if digits == 1 { 1.0 } else { CROWDING }
}

#[derive(Debug)]
pub(super) struct Profile {
    pub shape: Shape,
    pub simd: Simd,
    /// Indexed by tile, then by rank, then by vector, so that a tile is contiguous in the cache.
    /// Columns past a member's end match nothing.
    pub vectors: Buffer,
    /// Each byte's rank. Rank 0 matches nothing.
    pub rank: [u16; 256],
    /// For symbols wider than a byte, those of each code. Any further code matches nothing.
    pub digits: Vec<Digits>,
    /// How many of a symbol's digits are in use.
    pub digit_count: usize,
    /// How many ranks there are, with rank 0.
    pub rank_count: usize,
    /// The members' lengths.
    pub sizes: Counts,
    pub member_count: usize,
    padding: OnceLock<Buffer>,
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
            digits: Vec::new(),
            digit_count: 1,
            rank_count: ranks.count() + 1,
            sizes: sizes(members),
            member_count: members.len(),
            padding: OnceLock::new(),
        };
        match (shape, options.matching.is_equality()) {
            (Shape::Packed, _) => {
                profile.fill::<Packed, _, _>(members, |symbol| partners[symbol].iter().copied())
            }
            (_, false) => {
                profile.fill::<Sliced, _, _>(members, |symbol| partners[symbol].iter().copied())
            }
            (_, true) => {
                let rank = profile.rank;
                profile.fill::<Sliced, _, _>(members, |symbol| [usize::from(rank[symbol])]);
            }
        }
        profile
    }

    /// The same for codes that are less than `symbols`, and match by equality.
    pub fn of_codes(members: &[&[u32]], symbols: usize, shape: Shape, simd: Simd) -> Self {
        let digit_count = digits_for(symbols);
        let radix = (1usize..).find(|radix| radix.pow(digit_count as u32) >= symbols);
        let radix = radix.expect("some radix is large enough");
        let digits_of = |mut code: usize| -> Digits {
            std::array::from_fn(|digit| {
                let value = code % radix;
                code /= radix;
                (1 + digit * radix + value) as u16
            })
        };
        let digits: Vec<Digits> = (0..symbols).map(digits_of).collect();
        let mut profile = Self {
            shape,
            simd,
            vectors: Buffer::default(),
            rank: [0; 256],
            digits: Vec::new(),
            digit_count,
            rank_count: 1 + digit_count * radix,
            sizes: sizes(members),
            member_count: members.len(),
            padding: OnceLock::new(),
        };
        let ranks_of = |code: usize| digits[code][..digit_count].iter().map(|&rank| rank.into());
        match shape {
            Shape::Packed => profile.fill::<Packed, _, _>(members, ranks_of),
            Shape::Sliced | Shape::HalfSliced => profile.fill::<Sliced, _, _>(members, ranks_of),
        }
        Self { digits, ..profile }
    }

    /// Nanoseconds for one cell of every member.
    pub fn cell_ns(&self) -> f64 {
        self.shape.cell_ns(self.simd) * slowness(self.digit_count)
    }

    /// How many different symbols the members may have.
    pub fn symbols(&self) -> usize {
        self.rank_count.max(self.digits.len())
    }

    /// For each vector of a row, ones in the columns that lie past their member's end.
    pub fn padding<L: Layout>(&self) -> &Buffer {
        self.padding.get_or_init(|| {
            let (sizes, words) = (&self.sizes[..self.member_count], self.shape.words(self.simd));
            let longest = usize::from(sizes[sizes.len() - 1]);
            let columns = longest.next_multiple_of(L::TILE * L::COLUMNS);
            let mut padding = Buffer::default();
            let bits = padding.words_mut(columns / L::COLUMNS * words);
            for (member, &size) in sizes.iter().enumerate() {
                for column in size.into()..columns {
                    let (word, bit) = L::locate(member, column);
                    bits[column / L::COLUMNS * words + word] |= 1 << bit;
                }
            }
            padding
        })
    }

    fn fill<L: Layout, C: Code, R: IntoIterator<Item = usize>>(
        &mut self,
        members: &[&[C]],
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
                    for rank in ranks_of(symbol.into() as usize) {
                        tile[(rank * L::TILE + column / L::COLUMNS) * words + word] |= 1 << bit;
                    }
                }
            }
        }
    }
}

fn sizes<C>(members: &[&[C]]) -> Counts {
    std::array::from_fn(|member| members.get(member).map_or(0, |member| member.len() as u16))
}
