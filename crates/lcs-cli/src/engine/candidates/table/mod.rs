//! A hash table from keys to the members that have them. It is built once, and read by all threads.
//!
//! The table is far larger than the caches, and most keys that are looked up are not in it. So each
//! bucket has a small Bloom filter beside its start, which answers those in one load from memory.
//! To build it, the entries are first dealt into [bins], each a run of buckets that a cache does hold.

mod bins;
mod collisions;

pub use bins::Key;
pub use collisions::Collisions;

use crate::model::error::Result;
use crate::resources::memory::{prefetch, take_front};
use crate::resources::pages::Pages;
use crate::resources::progress::ProgressSpan;
use bins::{LEAST_LOAD, Layout, deal};
use rayon::prelude::*;
use std::ops::Range;

/// The most that a table takes for an entry: itself, its share of a bucket, and a copy while its
/// bin is sorted. That copy is of all entries at once only if all keys are equal.
pub const BYTES_PER_ENTRY: usize = 2 * size_of::<u64>() + size_of::<Bucket>() / LEAST_LOAD;

/// These limits leave an entry enough bits of its hash, and let 32 bits number the entries.
pub const MOST_MEMBERS: usize = 1 << 24;
pub const MOST_ENTRIES: usize = 1 << 31;

/// A bucket is fetched this many keys ahead: about as many as the processor can wait for at once.
const KEYS_AHEAD: usize = 24;

/// The number of its first entry, and its Bloom filter.
type Bucket = [u32; 2];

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
        keys_of: impl Fn(usize, &mut Vec<Key>) + Sync,
        progress: ProgressSpan,
    ) -> Result<Self> {
        debug_assert!((1..=MOST_MEMBERS).contains(&members));
        let layout = Layout::new(members, expected);
        let bits = layout.bin_bits + layout.bucket_bits;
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
            progress.check().map(|()| sort_bin(layout, buckets, first, entries, copy))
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
            let member = self.layout.member(entry);
            if member >= met {
                break;
            }
            if entry & !payload == hash {
                visit(member, entry as u16);
            }
        }
    }
}

/// Sorts a bin's `entries` into its `buckets`. The first of them is number `first` in the table.
fn sort_bin(
    layout: Layout,
    buckets: &mut [Bucket],
    first: usize,
    entries: &mut [u64],
    copy: &mut Vec<u64>,
) {
    let bucket_of = |entry: u64| (entry >> (u64::BITS - layout.bucket_bits)) as usize;
    copy.clear();
    copy.extend_from_slice(entries);
    for &entry in &*copy {
        let [count, filter] = &mut buckets[bucket_of(entry)];
        *count += 1;
        *filter |= layout.filter_bits(entry & !layout.payload);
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
