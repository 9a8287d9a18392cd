//! A hash table from keys to the members that have them. It is built once, and read by all threads.
//!
//! The table is far larger than the caches, and most keys that are looked up are not in it. So each
//! bucket has a small Bloom filter beside its start, which answers those in one load from memory.
//! To build it, the entries are first dealt into *bins*, each a run of buckets that a cache does hold.

use crate::model::error::Result;
use crate::resources::memory::{prefetch, take_front};
use crate::resources::pages::Pages;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;
use std::ops::Range;

/// The most that a table takes for an entry: itself, its share of a bucket, and a copy while its
/// bin is sorted. That copy is of all entries at once only if all keys are equal.
pub const BYTES_PER_ENTRY: usize = 2 * size_of::<u64>() + size_of::<Bucket>() / LEAST_LOAD;

/// These limits leave an entry enough bits of its hash, and let 32 bits number the entries.
pub const MOST_MEMBERS: usize = 1 << 24;
pub const MOST_ENTRIES: usize = 1 << 31;

/// A bucket has between this number of entries and twice as many, on average.
const LEAST_LOAD: usize = 2;

/// A bin has 2 to this power buckets. Its entries, and a copy of them, fit in a second-level cache.
const BIN_BITS: u32 = 12;

/// The most parts into which the members are cut for the threads. Each has a cursor in every bin.
const MOST_TASKS: usize = 64;

/// A bucket is fetched this many keys ahead: about as many as the processor can wait for at once.
const KEYS_AHEAD: usize = 24;

/// A hash in its high bits, and a *tag* in its low ones, which the table stores but does not compare.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(u64);

impl Key {
    #[inline(always)]
    pub fn new(hash: u64, tag: u16) -> Self {
        Self(hash >> u16::BITS << u16::BITS | u64::from(tag))
    }

    #[inline(always)]
    pub fn hash(self) -> u64 {
        self.0 >> u16::BITS << u16::BITS
    }

    #[inline(always)]
    pub fn tag(self) -> u16 {
        self.0 as u16
    }
}

/// What a table will be asked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lookups {
    AnyKeys,
    /// Each member looks its own keys up, to find the others that have them. The Bloom filters then
    /// leave out the keys that occur only once.
    OwnKeys,
}

/// The number of its first entry, and its Bloom filter.
type Bucket = [u32; 2];

/// How a key's bits are used. From the top, they name its bin and its bucket within that.
///
/// An entry has the hash without the bits of its bin, then the member, and then the tag.
#[derive(Clone, Copy)]
struct Layout {
    bin_bits: u32,
    bucket_bits: u32,
    /// The bits of an entry below its hash.
    payload: u64,
}

impl Layout {
    #[inline(always)]
    fn bucket(self, key: Key) -> usize {
        (key.0 >> (u64::BITS - self.bin_bits - self.bucket_bits)) as usize
    }

    #[inline(always)]
    fn bin(self, key: Key) -> usize {
        self.bucket(key) >> self.bucket_bits
    }

    #[inline(always)]
    fn stored_hash(self, key: Key) -> u64 {
        key.hash() << self.bin_bits & !self.payload
    }

    /// The two bits of the Bloom filter for an entry. They come from the hash below its bucket.
    #[inline(always)]
    fn filter_bits(self, entry: u64) -> u32 {
        const BITS: u32 = u32::BITS.ilog2();
        let both = (entry << self.bucket_bits >> (u64::BITS - 2 * BITS)) as u32;
        1 << (both % u32::BITS) | 1 << (both / u32::BITS)
    }
}

pub struct Table {
    layout: Layout,
    /// One more bucket marks the end of the last.
    buckets: Pages<Bucket>,
    /// Within a bucket they are in order of their members.
    entries: Pages<u64>,
}

impl Table {
    /// Indexes the keys that `keys_of` appends for each of this many `members`. There are about
    /// `expected` keys in all.
    pub fn new(
        members: usize,
        expected: usize,
        lookups: Lookups,
        keys_of: impl Fn(usize, &mut Vec<Key>) + Sync,
        progress: ProgressSpan,
    ) -> Result<Self> {
        debug_assert!((1..=MOST_MEMBERS).contains(&members));
        let bits = (expected / LEAST_LOAD).max(2).ilog2();
        let layout = Layout {
            bin_bits: bits.saturating_sub(BIN_BITS),
            bucket_bits: bits.min(BIN_BITS),
            payload: ((members.next_power_of_two() as u64) << u16::BITS) - 1,
        };
        let (mut entries, bin_sizes) = deal(layout, members, keys_of, progress)?;
        let mut buckets: Pages<Bucket> = Pages::zeroed((1 << bits) + 1)?;
        let (mut unsorted, mut first) = (&mut entries[..], 0);
        let bin = |(buckets, size)| {
            first += size;
            (buckets, first - size, take_front(&mut unsorted, size))
        };
        let bins: Vec<_> =
            buckets.chunks_mut(1 << layout.bucket_bits).zip(bin_sizes).map(bin).collect();
        bins.into_par_iter().try_for_each_init(Vec::new, |copy, (buckets, first, entries)| {
            progress.check().map(|()| sort_bin(layout, lookups, buckets, first, entries, copy))
        })?;
        buckets[1 << bits][0] = entries.len() as u32;
        Ok(Self { layout, buckets, entries })
    }

    /// Drops most of the `keys` that the table lacks, and starts to fetch the entries of the rest.
    pub fn retain_likely(&self, keys: &mut Vec<Key>) {
        let (layout, buckets, all) = (self.layout, &self.buckets[..], &mut keys[..]);
        all.iter().take(KEYS_AHEAD).for_each(|&key| prefetch(&buckets[layout.bucket(key)]));
        let mut kept = 0;
        for place in 0..all.len() {
            if let Some(&ahead) = all.get(place + KEYS_AHEAD) {
                prefetch(&buckets[layout.bucket(ahead)]);
            }
            let key = all[place];
            let wanted = layout.filter_bits(layout.stored_hash(key));
            // This avoids a branch, which the processor could not predict.
            all[kept] = key;
            kept += usize::from(buckets[layout.bucket(key)][1] & wanted == wanted);
        }
        keys.truncate(kept);
        let entries = &self.entries[..];
        keys.iter().for_each(|&key| prefetch(&entries[self.bucket(key).start]));
    }

    /// The entries that a lookup of `key` has to go through.
    #[inline(always)]
    pub fn bucket(&self, key: Key) -> Range<usize> {
        let both = &self.buckets[self.layout.bucket(key)..][..2];
        both[0][0] as usize..both[1][0] as usize
    }

    /// Calls `visit` with the member and the tag of each entry that has the hash of `key`, among the
    /// first `met` members. Rarely, an entry with another hash is taken for one.
    #[inline(always)]
    pub fn for_each(&self, key: Key, met: usize, mut visit: impl FnMut(usize, u16)) {
        let (hash, payload) = (self.layout.stored_hash(key), self.layout.payload);
        for &entry in &self.entries[self.bucket(key)] {
            let member = ((entry & payload) >> u16::BITS) as usize;
            if member >= met {
                break;
            }
            if entry & !payload == hash {
                visit(member, entry as u16);
            }
        }
    }
}

/// Writes the entries of one bin after another, and returns them with the size of each bin.
fn deal(
    layout: Layout,
    members: usize,
    keys_of: impl Fn(usize, &mut Vec<Key>) + Sync,
    progress: ProgressSpan,
) -> Result<(Pages<u64>, Vec<usize>)> {
    let (bins, per_task) =
        (1 << layout.bin_bits, members.div_ceil(MOST_TASKS.min(1 << layout.bin_bits)));
    let tasks = (0..members.div_ceil(per_task)).into_par_iter().with_max_len(1);
    let for_each_member = |task: usize, visit: &mut dyn FnMut(usize, &[Key])| {
        let mut keys = Vec::new();
        (task * per_task..members.min((task + 1) * per_task)).try_for_each(|member| {
            keys.clear();
            keys_of(member, &mut keys);
            visit(member, &keys);
            progress.check()
        })
    };
    let count = |task| {
        let mut counts = vec![0; bins];
        for_each_member(task, &mut |_, keys| {
            keys.iter().for_each(|&key| counts[layout.bin(key)] += 1)
        })?;
        Ok(counts)
    };
    let counts: Vec<Vec<usize>> = tasks.clone().map(count).collect::<Result<_>>()?;
    let bin_sizes: Vec<usize> =
        (0..bins).map(|bin| counts.iter().map(|own| own[bin]).sum()).collect();

    let mut entries = Pages::zeroed(bin_sizes.iter().sum())?;
    let mut unassigned = &mut entries[..];
    let mut cursors: Vec<Vec<_>> = counts.iter().map(|_| Vec::with_capacity(bins)).collect();
    for bin in 0..bins {
        for (cursors, counts) in cursors.iter_mut().zip(&counts) {
            cursors.push(take_front(&mut unassigned, counts[bin]).iter_mut());
        }
    }
    tasks.zip(cursors).try_for_each(|(task, mut cursors)| {
        for_each_member(task, &mut |member, keys| {
            for &key in keys {
                *cursors[layout.bin(key)].next().expect("the keys were counted") =
                    layout.stored_hash(key) | (member as u64) << u16::BITS | u64::from(key.tag());
            }
        })
    })?;
    Ok((entries, bin_sizes))
}

/// Sorts a bin's `entries` into its `buckets`. The first of them is number `first` in the table.
fn sort_bin(
    layout: Layout,
    lookups: Lookups,
    buckets: &mut [Bucket],
    first: usize,
    entries: &mut [u64],
    copy: &mut Vec<u64>,
) {
    let bucket_of = |entry: u64| (entry >> (u64::BITS - layout.bucket_bits)) as usize;
    copy.clear();
    copy.extend_from_slice(entries);
    let mut seen = vec![if lookups == Lookups::OwnKeys { 0 } else { u32::MAX }; buckets.len()];
    for &entry in &*copy {
        let ([count, filter], seen) = (&mut buckets[bucket_of(entry)], &mut seen[bucket_of(entry)]);
        let bits = layout.filter_bits(entry & !layout.payload);
        *count += 1;
        *filter |= if *seen & bits == bits { bits } else { 0 };
        *seen |= bits;
    }
    // Each count becomes its bucket's end. Filling the bucket from the back makes that its start.
    buckets.iter_mut().fold(first as u32, |before, [count, _]| {
        *count += before;
        *count
    });
    for &entry in copy.iter().rev() {
        let [next, _] = &mut buckets[bucket_of(entry)];
        *next -= 1;
        entries[*next as usize - first] = entry;
    }
}
