//! Where the items of a small sample share words, on either strand.
//!
//! Each item gives a few words, evenly spaced. Then each is read through once, and every word of it
//! is looked up among those.

use lcs_seq::{Alphabet, Codes};
use rayon::prelude::*;

/// The most words that an item gives. They tell a share of it to within a few percent.
const MOST_WORDS: usize = 256;

/// The least distance between two words of an item.
const LEAST_STRIDE: usize = 12;

/// The items that are read at a time.
const ITEMS_PER_ROUND: usize = 8;

/// Reading may stop at this many hits, which tell enough.
const ENOUGH_HITS: usize = 2048;

/// It goes on while the hits are cheap beside the residues read: one costs as much as this many.
const RESIDUES_PER_HIT: usize = 64;

/// An item that has more than this many hits for each word is taken to be a repeat.
const HITS_PER_WORD: usize = 2;

/// The bits of the filter for each word, so that one look in about this many gets past it in vain.
const FILTER_BITS_PER_WORD: usize = 256;

/// One item's word, found in an item that may be the same. They sort by pair, and then by word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hit {
    pub giver: u32,
    pub holder: u32,
    /// The word's number among the giver's.
    pub word: u32,
    pub is_reverse: bool,
    /// Where it ends in the holder.
    pub position: u32,
}

/// The residues in a word: enough not to turn up by chance in a genome, or in a sample of proteins.
fn word_length(alphabet: Alphabet) -> usize {
    if alphabet == Alphabet::Dna { 20 } else { 8 }
}

/// A word as a number. Codes are small, so three overlapping loads of eight, each shifted by a
/// little, mix them well enough, and no word depends on the one before.
#[inline(always)]
fn hash(word: &[u8]) -> u64 {
    /// 2⁶⁴ over the golden ratio, which spreads like words far apart.
    const MIX: u64 = 0x9e37_79b9_7f4a_7c15;
    let eight = |at: usize| {
        u64::from_le_bytes(*word[at..].first_chunk().expect("a word has eight residues"))
    };
    let last = word.len() - 8;
    eight(0).wrapping_add(eight(last / 2) << 2).wrapping_add(eight(last) << 4).wrapping_mul(MIX)
}

/// How many words a sequence of `length` residues gives.
pub fn word_count(alphabet: Alphabet, length: usize) -> usize {
    length
        .checked_sub(word_length(alphabet))
        .map_or(0, |room| (room / LEAST_STRIDE + 1).min(MOST_WORDS))
}

/// The words of all givers, sorted, behind a filter of bits.
struct Words {
    length: usize,
    /// Each word's hash, with a hit that lacks only its holder and position.
    sorted: Vec<(u64, Hit)>,
    filter: Vec<u64>,
}

impl Words {
    fn new(items: &[Codes]) -> Self {
        let (alphabet, mut sorted) = (items[0].alphabet(), Vec::new());
        let length = word_length(alphabet);
        // The code of each code's complement, if there are two strands.
        let complements =
            alphabet.encode(alphabet.letters()).ok().and_then(|all| all.reverse_complement());
        let complements: Option<Vec<u8>> =
            complements.map(|all| all.as_bytes().iter().rev().copied().collect());
        let mut reverse_complement = Vec::new();
        for (item, giver) in items.iter().zip(0..) {
            let count = word_count(alphabet, item.len());
            for word in 0..count {
                let start = (item.len() - length) * word / count;
                let codes = &item.as_bytes()[start..start + length];
                let hit = |is_reverse| Hit {
                    giver,
                    holder: 0,
                    word: word as u32,
                    is_reverse,
                    position: 0,
                };
                sorted.push((hash(codes), hit(false)));
                if let Some(complements) = &complements {
                    reverse_complement.clear();
                    reverse_complement
                        .extend(codes.iter().rev().map(|&code| complements[usize::from(code)]));
                    sorted.push((hash(&reverse_complement), hit(true)));
                }
            }
        }
        sorted.sort_unstable_by_key(|&(hashed, _)| hashed);
        let mut filter = vec![0; (sorted.len() * FILTER_BITS_PER_WORD / 64).next_power_of_two()];
        for &(hashed, _) in &sorted {
            let (index, bit) = filter_place(hashed, filter.len());
            filter[index] |= bit;
        }
        Self { length, sorted, filter }
    }

    /// The hits in one item. It ends early in a repeat, which has hits without end.
    fn hits_in(&self, codes: &[u8], holder: u32) -> Vec<Hit> {
        let mut hits = Vec::new();
        let (filter, mut words) = (&self.filter[..], codes.windows(self.length));
        let passes = |word: &[u8]| {
            let (index, bit) = filter_place(hash(word), filter.len());
            filter[index] & bit != 0
        };
        while let Some(word) = words.find(|word| passes(word)) {
            let (found, position) = (hash(word), (codes.len() - words.len()) as u32);
            let from = &self.sorted[self.sorted.partition_point(|&(other, _)| other < found)..];
            let same = from.iter().take_while(|&&(other, _)| other == found);
            hits.extend(same.map(|&(_, hit)| Hit { holder, position, ..hit }));
            if hits.len() > HITS_PER_WORD * self.sorted.len() {
                return Vec::new();
            }
        }
        hits
    }
}

/// A word's bit in a filter of this many `u64`s, a power of two. The top of a hash is its best part.
#[inline(always)]
fn filter_place(hash: u64, size: usize) -> (usize, u64) {
    /// The top six bits choose the bit, and the 22 below them the `u64`.
    const BIT_FROM: u32 = 58;
    const INDEX_FROM: u32 = BIT_FROM - 22;
    ((hash >> INDEX_FROM) as usize & (size - 1), 1 << (hash >> BIT_FROM))
}

/// The sorted hits among the first items, of the words that occur once in both giver and holder.
/// At least `least_items` are read, each for its first `reach` residues.
pub fn unique_hits(items: &[Codes], least_items: usize, reach: usize) -> Vec<Hit> {
    let (words, mut hits, mut read) = (Words::new(items), Vec::new(), 0);
    let residues = |some: &[Codes]| some.iter().map(Codes::len).sum::<usize>();
    for round in items.chunks(ITEMS_PER_ROUND) {
        let hits_in = |(place, item): (usize, &Codes)| {
            words.hits_in(&item.as_bytes()[..item.len().min(reach)], (read + place) as u32)
        };
        hits.par_extend(round.par_iter().enumerate().flat_map_iter(hits_in));
        read += round.len();
        let enough = ENOUGH_HITS.max(residues(&items[..read]) / RESIDUES_PER_HIT);
        if read >= least_items && hits.len() >= enough {
            break;
        }
    }
    hits.sort_unstable();
    let is_same_word =
        |x: &Hit, y: &Hit| (x.giver, x.holder, x.word) == (y.giver, y.holder, y.word);
    let mut unique: Vec<Hit> =
        hits.chunk_by(is_same_word).filter(|same| same.len() == 1).map(|same| same[0]).collect();
    let own = unique.iter().filter(|hit| hit.giver == hit.holder);
    let own: Vec<_> = own.map(|hit| (hit.giver, hit.word)).collect();
    unique
        .retain(|hit| hit.giver != hit.holder && own.binary_search(&(hit.giver, hit.word)).is_ok());
    unique
}
