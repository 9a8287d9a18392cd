//! The table of some seeds: three *entries* for each, in buckets by the hash of their keys.
//!
//! In front of it is a Bloom filter, with a bit for each half of an entry's rest. It answers most lookups
//! in one load from memory, where the table takes two.
//!
//! Both are far larger than the caches. So they are built by first dealing the entries into *bins*,
//! each a run of buckets that a cache does hold.

use super::shape::{Cut, REST_BITS, Shape, Third, Word};
use crate::model::error::Result;
use crate::resources::memory::take_front;
use crate::resources::pages::Pages;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;

/// A bucket for this many seeds has about as many entries as a lookup reads at once.
const SEEDS_PER_BUCKET: usize = 2;

/// The `u64`s of the Bloom filter that go with a bucket. With these, one bit in twenty is set.
const BLOOM_WORDS_PER_BUCKET: usize = 4;

/// The most that an index takes for a seed: a word, three tags and numbers, and a share of a bucket.
pub const BYTES_PER_SEED: usize = size_of::<Word>()
    + Third::ALL.len() * size_of::<Entry>()
    + (size_of::<u32>() + size_of::<[u64; BLOOM_WORDS_PER_BUCKET]>()) / SEEDS_PER_BUCKET;

/// A *ticket* stands for an entry in a `u32`: it is its seed times this, plus its third.
const TICKETS_PER_SEED: u32 = 4;
pub const MOST_SEEDS: usize = (u32::MAX / TICKETS_PER_SEED) as usize;

/// Stands in place of a seed's number, in the one entry that is kept of too many equal ones.
pub const REPETITIVE: u32 = MOST_SEEDS as u32;

/// A lookup reads this many tags at once, even beyond the end of its bucket.
pub const TAGS_AT_ONCE: usize = 8;

/// The entries of this many buckets, and a copy of them, fit in a second-level cache.
const BUCKETS_PER_BIN: usize = 1 << 12;
const BLOOM_WORDS_PER_BIN: usize = BUCKETS_PER_BIN * BLOOM_WORDS_PER_BUCKET;

/// How keys are spread over the buckets.
#[derive(Clone, Copy)]
pub struct Hasher {
    buckets: usize,
}

/// Where a key is kept.
#[derive(Clone, Copy, Default)]
pub struct Address {
    hash: u64,
    /// Its `u64` of the Bloom filter.
    pub bloom_word: usize,
}

/// 2⁶⁴ over the golden ratio, which spreads like keys far apart.
const MIX: u64 = 0x9e37_79b9_7f4a_7c15;

impl Hasher {
    /// An address does not depend on the third, so a text's key is fetched once for both outer thirds.
    #[inline(always)]
    pub fn address(self, key: u64) -> Address {
        let (hash, size) = (key.wrapping_mul(MIX), self.buckets * BLOOM_WORDS_PER_BUCKET);
        Address { hash, bloom_word: (((hash >> 32) * size as u64) >> 32) as usize }
    }
}

impl Address {
    #[inline(always)]
    fn bucket(self) -> usize {
        self.bloom_word / BLOOM_WORDS_PER_BUCKET
    }

    /// The bucket's index among the starts, where each bin has one more for its end.
    #[inline(always)]
    pub fn slot(self) -> usize {
        self.bucket() + self.bucket() / BUCKETS_PER_BIN
    }

    /// The bit of the Bloom filter for a word of which only one `half` of the rest is left.
    #[inline(always)]
    pub fn bit(self, half: Word) -> u32 {
        ((self.hash ^ half).wrapping_mul(MIX) >> (u64::BITS - u64::BITS.ilog2())) as u32
    }

    /// The bits of a tag above its rest: the third, and more of the hash.
    #[inline(always)]
    pub fn fingerprint(self, third: Third) -> u32 {
        const THIRD_BITS: u32 = 2;
        let more_hash = self.hash as u32 >> (REST_BITS + THIRD_BITS);
        (more_hash << THIRD_BITS | third as u32) << REST_BITS
    }
}

pub struct Index {
    pub shape: Shape,
    pub hasher: Hasher,
    pub bloom: Pages<u64>,
    /// The first entry of each [slot](Address::slot).
    pub starts: Pages<u32>,
    /// Each entry's fingerprint and rest.
    pub tags: Pages<u32>,
    /// Each entry's seed, or [`REPETITIVE`].
    pub seeds: Pages<u32>,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    tag: u32,
    seed: u32,
}

/// What the entries are made from.
struct Builder<'a, F> {
    words: &'a [Word],
    cuts: [Cut; 3],
    hasher: Hasher,
    most_equal: usize,
    on_repetitive: F,
}

impl Index {
    /// Indexes the seeds, which are numbered as in `words`. More than `most_equal` equal entries
    /// become one, and `on_repetitive` is called with the seed of each.
    pub fn new(
        shape: Shape,
        words: &[Word],
        most_equal: usize,
        on_repetitive: impl Fn(u32) + Sync,
        progress: ProgressSpan,
    ) -> Result<Self> {
        debug_assert!((1..=MOST_SEEDS).contains(&words.len()));
        let buckets = words.len().div_ceil(SEEDS_PER_BUCKET);
        let hasher = Hasher { buckets };
        let cuts = Third::ALL.map(|third| shape.cut(third));
        let builder = Builder { words, cuts, hasher, most_equal, on_repetitive };
        let (bins, entries) = (buckets.div_ceil(BUCKETS_PER_BIN), cuts.len() * words.len());
        let mut bloom = Pages::zeroed(buckets * BLOOM_WORDS_PER_BUCKET)?;
        let mut starts = Pages::zeroed(buckets + bins)?;
        let mut tags = Pages::zeroed(entries + TAGS_AT_ONCE)?;
        let mut seeds = Pages::zeroed(entries)?;

        let sizes = builder.deal(bins, &mut seeds);
        let (mut all_tags, mut all_seeds, mut first) = (&mut tags[..], &mut seeds[..], 0);
        let bin = |((bloom, starts), size)| {
            first += size;
            let (tags, seeds) = (take_front(&mut all_tags, size), take_front(&mut all_seeds, size));
            Bin { first: (first - size) as u32, bloom, starts, tags, seeds }
        };
        let bins =
            bloom.chunks_mut(BLOOM_WORDS_PER_BIN).zip(starts.chunks_mut(BUCKETS_PER_BIN + 1));
        let bins: Vec<_> = bins.zip(sizes).map(bin).collect();
        bins.into_par_iter().try_for_each(|bin| progress.check().map(|()| builder.fill(bin)))?;
        Ok(Self { shape, hasher, bloom, starts, tags, seeds })
    }
}

/// One bin's stretch of each of the index's lists.
struct Bin<'a> {
    /// The number of its first entry.
    first: u32,
    bloom: &'a mut [u64],
    starts: &'a mut [u32],
    tags: &'a mut [u32],
    seeds: &'a mut [u32],
}

impl<F: Fn(u32) + Sync> Builder<'_, F> {
    #[inline(always)]
    fn address(&self, word: Word, third: Third) -> Address {
        self.hasher.address(self.cuts[third as usize].key(word, word))
    }

    /// Calls `visit` with the bin of each entry of some `words`, and with its ticket.
    #[inline(always)]
    fn for_each_ticket(&self, first: usize, words: &[Word], mut visit: impl FnMut(usize, u32)) {
        for (&word, seed) in words.iter().zip(first as u32..) {
            for third in Third::ALL {
                visit(
                    self.address(word, third).bucket() / BUCKETS_PER_BIN,
                    TICKETS_PER_SEED * seed + third as u32,
                );
            }
        }
    }

    /// Writes the tickets of one bin after another, and returns how many each has.
    fn deal(&self, bins: usize, mut tickets: &mut [u32]) -> Vec<usize> {
        let per_thread = self.words.len().div_ceil(rayon::current_num_threads());
        let chunks = self.words.par_chunks(per_thread).enumerate();
        let count = |(_, words)| {
            let mut counts = vec![0; bins];
            self.for_each_ticket(0, words, |bin, _| counts[bin] += 1);
            counts
        };
        let counts: Vec<Vec<usize>> = chunks.clone().map(count).collect();
        let mut rooms: Vec<Vec<_>> = counts.iter().map(|_| Vec::with_capacity(bins)).collect();
        for bin in 0..bins {
            for (room, counts) in rooms.iter_mut().zip(&counts) {
                room.push(take_front(&mut tickets, counts[bin]).iter_mut());
            }
        }
        chunks.zip(rooms).for_each(|((chunk, words), mut room)| {
            self.for_each_ticket(chunk * per_thread, words, |bin, ticket| {
                *room[bin].next().expect("the tickets were counted") = ticket;
            });
        });
        (0..bins).map(|bin| counts.iter().map(|counts| counts[bin]).sum()).collect()
    }

    /// Replaces a bin's tickets by its entries.
    fn fill(&self, Bin { first, bloom, starts, tags, seeds }: Bin) {
        let (mut entries, ends) = self.enter(seeds, bloom);
        let (mut start, mut kept) = (0, 0);
        starts[0] = first;
        for (end, next_start) in ends.into_iter().zip(&mut starts[1..]) {
            let bucket = &mut entries[std::mem::replace(&mut start, end)..end];
            let mut keep = |entry: &Entry| {
                (tags[kept], seeds[kept]) = (entry.tag, entry.seed);
                kept += 1;
            };
            if bucket.len() <= self.most_equal {
                bucket.iter().for_each(keep);
            } else {
                bucket.sort_unstable_by_key(|entry| entry.tag);
                for equal in bucket.chunk_by(|x, y| x.tag == y.tag) {
                    if equal.len() <= self.most_equal {
                        equal.iter().for_each(&mut keep);
                    } else {
                        equal.iter().for_each(|entry| (self.on_repetitive)(entry.seed));
                        keep(&Entry { seed: REPETITIVE, ..equal[0] });
                    }
                }
            }
            *next_start = first + kept as u32;
        }
    }

    /// Sets the bits of one bin's `tickets` in its `bloom`. Returns their entries in order of their
    /// buckets, and where each bucket ends.
    fn enter(&self, tickets: &[u32], bloom: &mut [u64]) -> (Vec<Entry>, Vec<usize>) {
        // In a loop of their own, these loads wait for memory all at once.
        let words: Vec<Word> =
            tickets.iter().map(|&one| self.words[(one / TICKETS_PER_SEED) as usize]).collect();
        let entries = tickets.iter().zip(words.iter().copied()).map(|(&ticket, word)| {
            let third = Third::ALL[(ticket % TICKETS_PER_SEED) as usize];
            (ticket / TICKETS_PER_SEED, word, third, self.address(word, third))
        });
        let mut next = vec![0; bloom.len() / BLOOM_WORDS_PER_BUCKET];
        for (_, word, third, address) in entries.clone() {
            next[address.bucket() % BUCKETS_PER_BIN] += 1;
            for half in self.cuts[third as usize].halves {
                bloom[address.bloom_word % BLOOM_WORDS_PER_BIN] |= 1 << address.bit(word & half);
            }
        }
        // Each count becomes the sum of those before it.
        next.iter_mut().fold(0, |before, count| before + std::mem::replace(count, before));
        let mut sorted = vec![Entry::default(); tickets.len()];
        for (seed, word, third, address) in entries {
            let next = &mut next[address.bucket() % BUCKETS_PER_BIN];
            let tag = address.fingerprint(third) | self.cuts[third as usize].rest(word);
            sorted[*next] = Entry { tag, seed };
            *next += 1;
        }
        (sorted, next)
    }
}
