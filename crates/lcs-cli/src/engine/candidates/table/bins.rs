//! Keys, and how they are dealt into *bins*: runs of hashes whose entries fit in a cache together.

use crate::model::error::Result;
use crate::resources::memory::take_front;
use crate::resources::pages::Pages;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;

/// A bucket has between this number of entries and twice as many, on average.
pub const LEAST_LOAD: usize = 2;

/// A bin has 2 to this power buckets. Its entries, and a copy of them, fit in a second-level cache.
const MOST_BUCKET_BITS: u32 = 12;

/// The most parts into which the members are cut for the threads. Each has a cursor in every bin.
const MOST_TASKS: usize = 64;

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

/// How a key's bits are used. From the top, they name its bin and its bucket within that.
///
/// An entry has the hash without the bits of its bin, then the member, and then the tag.
#[derive(Clone, Copy)]
pub struct Layout {
    pub bin_bits: u32,
    pub bucket_bits: u32,
    /// The bits of an entry below its hash.
    pub payload: u64,
}

impl Layout {
    /// The layout for about this many `entries` of these `members`.
    pub fn new(members: usize, entries: usize) -> Self {
        let bits = (entries / LEAST_LOAD).max(2).ilog2();
        Self {
            bin_bits: bits.saturating_sub(MOST_BUCKET_BITS),
            bucket_bits: bits.min(MOST_BUCKET_BITS),
            payload: ((members.next_power_of_two() as u64) << u16::BITS) - 1,
        }
    }

    #[inline(always)]
    pub fn member(self, entry: u64) -> usize {
        ((entry & self.payload) >> u16::BITS) as usize
    }

    #[inline(always)]
    pub fn bucket(self, key: Key) -> usize {
        (key.0 >> (u64::BITS - self.bin_bits - self.bucket_bits)) as usize
    }

    #[inline(always)]
    fn bin(self, key: Key) -> usize {
        self.bucket(key) >> self.bucket_bits
    }

    #[inline(always)]
    pub fn stored_hash(self, key: Key) -> u64 {
        key.hash() << self.bin_bits & !self.payload
    }

    /// The two bits of the Bloom filter for an entry. They come from the hash below its bucket.
    #[inline(always)]
    pub fn filter_bits(self, entry: u64) -> u32 {
        const BITS: u32 = u32::BITS.ilog2();
        let both = (entry << self.bucket_bits >> (u64::BITS - 2 * BITS)) as u32;
        1 << (both % u32::BITS) | 1 << (both / u32::BITS)
    }
}

/// Writes the entries of one bin after another, and returns them with the size of each bin.
pub fn deal(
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
