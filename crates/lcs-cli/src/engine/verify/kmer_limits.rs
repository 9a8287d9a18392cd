//! How large a group may be. The kernels decide that for bytes, and this file for wider k-mers.

use crate::engine::store::Store;
use crate::model::dataset::usual_letters;
use lcs_core::Algorithm;
use lcs_seq::Kmers;
use std::ops::Range;

/// The most members of a group, and the longest that one can be.
pub const GROUP_MEMBERS: usize = 512;
pub const GROUP_LENGTH: usize = u16::MAX as usize;

/// What a group takes for each of its k-mers: its index, and the sets or tables of a query.
const BYTES_PER_KMER: usize = 80;

/// A group of long sequences may have this many k-mers, even if some threads then have none to build.
const ENOUGH_KMERS: usize = 1 << 24;

/// No group has more k-mers than this, which already take seconds to index.
const MOST_KMERS: usize = 1 << 25;

/// How large the groups of k-mers may be. A query is looked up once for each, so larger is faster.
#[derive(Clone, Copy)]
pub struct KmerLimits {
    /// The k-mers of all members together.
    per_group: usize,
    /// A longer member goes alone, as its pairs gain more from bands, threads and cutoffs.
    per_member: usize,
    /// What all threads' groups take, beyond the room that each has for one of short sequences.
    pub bytes: usize,
}

impl KmerLimits {
    /// The limits for the items of `store`, within `bytes`.
    pub fn new(store: &Store, kmers: Kmers, algorithm: Algorithm, bytes: usize) -> Self {
        // In a sequence longer than there are k-mers, every k-mer matches many by chance.
        let per_member = match algorithm {
            Algorithm::BitParallel => GROUP_LENGTH,
            _ => usual_letters(store.alphabet()).saturating_pow(kmers.k() as u32).max(GROUP_LENGTH),
        };
        let lengths = store.lengths().iter().map(|&length| length as usize);
        let mut short: Vec<usize> = lengths.clone().filter(|&one| one <= GROUP_LENGTH).collect();
        short.sort_unstable();
        let of_short: usize = short.iter().rev().take(GROUP_MEMBERS).sum();
        let long: usize = lengths.filter(|&one| GROUP_LENGTH < one && one <= per_member).sum();

        let threads = rayon::current_num_threads();
        let wanted = (long / threads).clamp(ENOUGH_KMERS, MOST_KMERS).min(long);
        let more = wanted.saturating_sub(of_short).min(bytes / threads / BYTES_PER_KMER);
        Self { per_group: of_short + more, per_member, bytes: more * threads * BYTES_PER_KMER }
    }

    /// Divides members of these ascending `lengths` into groups.
    pub fn partition(self, lengths: &[usize]) -> Vec<Range<usize>> {
        let (mut groups, mut kmers) = (Vec::<Range<usize>>::new(), 0);
        for (place, &length) in lengths.iter().enumerate() {
            kmers += length;
            let fits = kmers <= self.per_group && length <= self.per_member;
            match groups.last_mut() {
                Some(last) if fits && last.len() < GROUP_MEMBERS => last.end += 1,
                _ => {
                    groups.push(place..place + 1);
                    kmers = length;
                }
            }
        }
        groups
    }
}
