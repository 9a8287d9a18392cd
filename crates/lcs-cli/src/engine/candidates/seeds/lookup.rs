//! Finds the seeds of an index that occur in a text, whole or with one indel.
//!
//! Most of the time is spent waiting for memory. So the words go through each step in batches, and
//! what a step will read is fetched ahead.

use super::index::{Address, Index, TAGS_AT_ONCE};
use super::shape::{Cut, Indel, REST_BITS, Reading, Third, Word};
use crate::resources::memory::prefetch;
use crate::resources::progress::ProgressSpan;
use std::ops::{ControlFlow, Range};
use wide::u32x8;

/// What this many words read stays in the caches.
const WORDS_PER_BATCH: usize = 1024;

/// The Bloom filter is fetched this many words ahead: about as many as the processor can wait for at once.
const WORDS_AHEAD: usize = 24;

/// The tags in a line of the caches.
const TAGS_PER_LINE: usize = 16;

/// A seed that occurs. Hits sort by seed, and then by weight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SeedHit(u32);

impl SeedHit {
    pub fn seed(self) -> u32 {
        self.0 / 2
    }

    /// 2 if it is whole, and 1 if it has an indel.
    pub fn weight(self) -> u32 {
        1 + self.0 % 2
    }
}

/// What a hit takes, first as an entry and then as a seed, in lists that may be half empty.
pub const BYTES_PER_HIT: usize = 2 * (size_of::<(u32, bool)>() + size_of::<SeedHit>());

/// One thread's scratch memory.
#[derive(Default)]
pub struct Lookup {
    /// The hits of the last text, in which a seed may come several times.
    pub hits: Vec<SeedHit>,
    words: Vec<Word>,
    probes: Probes,
}

impl Lookup {
    /// Fills `hits`. It breaks off if there are more than `most`, or once `progress` is cancelled.
    pub fn find(
        &mut self,
        index: &Index,
        text: &[u8],
        most: usize,
        progress: ProgressSpan,
    ) -> ControlFlow<()> {
        let shape = index.shape;
        self.hits.clear();
        let Some((start, rest)) = text.split_at_checked(shape.length - 1) else {
            return ControlFlow::Continue(());
        };
        // A seed's first or last residue may be deleted at the very end of the text. So the words
        // run on beyond both ends, by one that is looked up and one that is only its neighbour.
        let mut word = start.iter().fold(0, |word, &code| shape.roll(word, code));
        self.words.clear();
        self.words.extend([0, word]);
        let mut batches = rest.chunks(WORDS_PER_BATCH).peekable();
        loop {
            let mut roll = |&code: &u8| {
                word = shape.roll(word, code);
                word
            };
            self.words.extend(batches.next().unwrap_or_default().iter().map(&mut roll));
            let is_last = batches.peek().is_none();
            if is_last {
                self.words.extend([0, 0].iter().map(roll));
            }
            self.probes.room = most - self.hits.len();
            self.find_in_batch(index);
            if self.hits.len() > most || progress.is_cancelled() {
                return ControlFlow::Break(());
            } else if is_last {
                return ControlFlow::Continue(());
            }
            self.words.drain(..self.words.len() - 2);
        }
    }

    /// Looks up all the words but the first and the last, which are there as neighbours.
    fn find_in_batch(&mut self, index: &Index) {
        let count = self.words.len() - 2;
        let [before, words, after] = [0, 1, 2].map(|first| &self.words[first..][..count]);
        let deletion = |fronts, backs| Readings { fronts, backs, indel: Indel::Deletion };
        let insertion = |fronts, backs| Readings { fronts, backs, indel: Indel::Insertion };
        let probes = &mut self.probes;
        probes.find(index, Third::Last, [deletion(words, before), insertion(words, after)]);
        probes.find(index, Third::First, [deletion(after, words), insertion(before, words)]);
        probes.find(index, Third::Middle, [deletion(words, before)]);
        probes.find(index, Third::Middle, [insertion(words, after)]);
        let hit =
            |(entry, is_whole)| SeedHit(2 * index.seeds[entry as usize] + u32::from(is_whole));
        self.hits.extend(probes.found.drain(..).map(hit));
    }
}

/// A [`Reading`] at each place of a batch.
#[derive(Clone, Copy)]
struct Readings<'a> {
    fronts: &'a [Word],
    backs: &'a [Word],
    indel: Indel,
}

impl Readings<'_> {
    #[inline(always)]
    fn at(self, place: usize) -> Reading {
        Reading { front: self.fronts[place], back: self.backs[place], indel: self.indel }
    }
}

#[derive(Default)]
struct Probes {
    /// The address of the key at each place, followed by padding to fetch ahead into.
    addresses: Vec<Address>,
    /// The places that pass the Bloom filter.
    passed: Vec<u32>,
    /// The entries that occur, and whether whole.
    found: Vec<(u32, bool)>,
    /// It stops as soon as it has found more than this.
    room: usize,
}

impl Probes {
    /// Finds the entries whose rest is `third`. The readings at one place all have the same key.
    #[inline(never)]
    fn find<const N: usize>(&mut self, index: &Index, third: Third, readings: [Readings; N]) {
        let (cut, hasher) = (index.shape.cut(third), index.hasher);
        let keys = readings[0].fronts.iter().zip(readings[0].backs);
        self.addresses.clear();
        self.addresses.extend(keys.map(|(&front, &back)| hasher.address(cut.key(front, back))));
        self.addresses.extend([Address::default(); WORDS_AHEAD]);
        self.passed.resize(readings[0].fronts.len(), 0);
        let count =
            test_bloom_filter(&index.bloom, &self.addresses, cut, readings, &mut self.passed);

        let (starts, tags, passed) = (&index.starts[..], &index.tags[..], &self.passed[..count]);
        let slots = passed.iter().map(|&place| self.addresses[place as usize].slot());
        slots.clone().for_each(|slot| prefetch(&starts[slot]));
        for slot in slots {
            let (start, end) = (starts[slot] as usize, starts[slot + 1] as usize);
            let read = &tags[start..start + (end - start).max(1).next_multiple_of(TAGS_AT_ONCE)];
            read.iter().step_by(TAGS_PER_LINE).chain(read.last()).for_each(prefetch);
        }
        for &place in passed {
            if self.found.len() > self.room {
                return;
            }
            let address = self.addresses[place as usize];
            let bucket = starts[address.slot()]..starts[address.slot() + 1];
            let readings = readings.map(|one| one.at(place as usize));
            for_each_occurring(
                tags,
                bucket,
                address.fingerprint(third),
                cut,
                readings,
                |entry, rest| {
                    // A whole seed occurs under both outer thirds. It counts under the last.
                    match third {
                        Third::First if rest == cut.rest(readings[0].back) => {}
                        Third::Last => {
                            self.found.push((entry, rest == cut.rest(readings[0].front)))
                        }
                        Third::First | Third::Middle => self.found.push((entry, false)),
                    }
                },
            );
        }
    }
}

/// Writes the places at which the Bloom filter has the bit of either half, and returns how many there are.
#[inline(never)]
fn test_bloom_filter<const N: usize>(
    bloom: &[u64],
    addresses: &[Address],
    cut: Cut,
    readings: [Readings; N],
    passed: &mut [u32],
) -> usize {
    // The slices are cut to one length, so that the loop needs no bounds checks.
    let (places, mut count) = (passed.len(), 0);
    let (addresses, ahead) = (&addresses[..places], &addresses[WORDS_AHEAD..][..places]);
    let readings = readings.map(|one| (&one.fronts[..places], &one.backs[..places]));
    addresses.iter().take(WORDS_AHEAD).for_each(|address| prefetch(&bloom[address.bloom_word]));
    for place in 0..places {
        prefetch(&bloom[ahead[place].bloom_word]);
        let (address, mut bits) = (addresses[place], 0);
        let all = bloom[address.bloom_word];
        for (fronts, backs) in readings {
            bits |= all >> address.bit(fronts[place] & cut.halves[0]);
            bits |= all >> address.bit(backs[place] & cut.halves[1]);
        }
        // This avoids a branch, which the processor could not predict.
        passed[count] = place as u32;
        count += bits as usize & 1;
    }
    count
}

/// Calls `visit` with each entry of `bucket` that has this fingerprint and occurs, and with its rest.
#[inline(always)]
fn for_each_occurring<const N: usize>(
    tags: &[u32],
    bucket: Range<u32>,
    fingerprint: u32,
    cut: Cut,
    readings: [Reading; N],
    mut visit: impl FnMut(u32, u32),
) {
    for first in bucket.clone().step_by(TAGS_AT_ONCE) {
        let some = tags[first as usize..].first_chunk().expect("the tags are padded");
        let mut likely = half_alike(some, fingerprint, cut, readings);
        while likely != 0 {
            let lane = likely.trailing_zeros();
            likely &= likely - 1;
            let (entry, rest) = (first + lane, some[lane as usize] ^ fingerprint);
            if entry < bucket.end && readings.iter().any(|&one| cut.occurs(rest, one)) {
                visit(entry, rest);
            }
        }
    }
}

/// A bit for each tag that has this fingerprint, and a rest whose first half is a front's or whose second
/// half is a back's. One indel cannot spoil both.
#[inline(always)]
fn half_alike<const N: usize>(
    tags: &[u32; TAGS_AT_ONCE],
    fingerprint: u32,
    cut: Cut,
    readings: [Reading; N],
) -> u32 {
    let alike = |mask: u32, word: Word| {
        let wanted = u32x8::splat((fingerprint | cut.rest(word)) & mask);
        (u32x8::from(*tags) & u32x8::splat(mask)).simd_eq(wanted)
    };
    let [first, second] = cut.halves.map(|half| u32::MAX << REST_BITS | cut.rest(half));
    let either = |all, one: &Reading| all | alike(first, one.front) | alike(second, one.back);
    readings.iter().fold(u32x8::splat(0), either).to_bitmask()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::candidates::seeds::shape::Shape;
    use crate::model::monitor::Unwatched;
    use crate::resources::progress::Tracker;
    use lcs_seq::Alphabet;

    /// Every seed length, every indel, and the text's very ends as well as the seam of two batches.
    #[test]
    fn a_seed_is_found_with_any_one_indel_anywhere() {
        let (mut rng, tracker) = (fastrand::Rng::with_seed(130), Tracker::new(&Unwatched));
        for (alphabet, codes) in [(Alphabet::Dna, 4), (Alphabet::Protein, 27)] {
            for shape in Shape::all(alphabet) {
                let mut random = |length| (0..length).map(|_| rng.u8(..codes)).collect::<Vec<_>>();
                let seed = random(shape.length);
                let index = Index::new(shape, &[shape.word(&seed)], 1, drop, tracker.whole());
                let (index, mut lookup) = (index.unwrap(), Lookup::default());
                let mut variants = vec![(seed.clone(), 2)];
                for at in 0..seed.len() {
                    variants.push(([&seed[..at], &seed[at + 1..]].concat(), 1));
                    variants.push(([&seed[..at], &random(1), &seed[at..]].concat(), 1));
                }
                let mut weight = |text: &[u8]| {
                    assert!(lookup.find(&index, text, usize::MAX, tracker.whole()).is_continue());
                    lookup.hits.iter().map(|hit| hit.weight()).max().unwrap_or(0)
                };
                for (variant, least) in variants {
                    for before in (0..3).chain(WORDS_PER_BATCH - 3..WORDS_PER_BATCH + 3) {
                        for after in 0..3 {
                            let text = [random(before), variant.clone(), random(after)].concat();
                            assert!(weight(&text) >= least, "{seed:?} in {text:?}");
                        }
                    }
                }
                let stranger: Vec<u8> = seed.iter().map(|code| (code + 1) % codes).collect();
                assert_eq!(weight(&stranger), 0, "{seed:?}");
            }
        }
    }
}
