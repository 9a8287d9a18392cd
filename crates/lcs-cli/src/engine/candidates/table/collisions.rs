//! The members of one set that share a key, found bin by bin.
//!
//! Looking every member's own keys up in a [table](super::Table) waits for memory at each key, and
//! most keys meet no other. Within a bin, the cache finds the few that do.

use super::bins::{Key, Layout, deal};
use crate::model::error::Result;
use crate::resources::memory::take_front;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A bin's hashes are sifted by this many of their bits. About one in thirty passes by chance.
const SIEVE_BITS: u32 = 19;

/// The bits of a member's number in a collision.
const MEMBER_BITS: u32 = super::MOST_MEMBERS.ilog2();

/// A sorted list. From its highest bits down, a collision has a member, an earlier member and a note.
pub struct Collisions(Vec<u64>);

impl Collisions {
    /// Takes what [`Table::new`](super::Table::new) does, and no more memory for each key.
    ///
    /// Of two equal keys of two members, `judge` gets the later member's tag. Any function that it
    /// returns gets the earlier one's, and the collision is kept if that gives a note. Returns `None`
    /// if more collisions are kept than there are keys.
    pub fn new<F: Fn(u16) -> Option<u16>>(
        members: usize,
        expected: usize,
        keys_of: impl Fn(usize, &mut Vec<Key>) + Sync,
        judge: impl Fn(u16) -> Option<F> + Sync,
        progress: ProgressSpan,
    ) -> Result<Option<Self>> {
        let layout = Layout::new(members, expected);
        let (mut entries, bin_sizes) = deal(layout, members, keys_of, progress)?;
        let room = AtomicUsize::new(entries.len());
        let mut unassigned = &mut entries[..];
        let bins: Vec<_> =
            bin_sizes.iter().map(|&size| take_front(&mut unassigned, size)).collect();
        let of_bin = |sieve: &mut Sieve, entries| {
            let claim_room = |count: usize| {
                let claimed = room.fetch_update(Relaxed, Relaxed, |room| room.checked_sub(count));
                claimed.is_ok() && !progress.is_cancelled()
            };
            collide(layout, sieve.repeated(entries), &judge, claim_room)
        };
        let lists: Option<Vec<_>> = bins.into_par_iter().map_init(Sieve::new, of_bin).collect();
        drop(entries);
        progress.check()?;
        Ok(lists.map(|lists| {
            let mut all = lists.concat();
            all.par_sort_unstable();
            Self(all)
        }))
    }

    /// The earlier member and the note of each collision of `member`.
    pub fn of(&self, member: usize) -> impl Iterator<Item = (usize, u16)> {
        let later = |collision: u64| (collision >> (MEMBER_BITS + u16::BITS)) as usize;
        let first = self.0.partition_point(|&collision| later(collision) < member);
        let own = self.0[first..].iter().take_while(move |&&collision| later(collision) == member);
        own.map(|&collision| {
            ((collision >> u16::BITS) as usize % super::MOST_MEMBERS, collision as u16)
        })
    }
}

/// The collisions among some `entries`, unless `claim_room` refuses a number of them.
fn collide<F: Fn(u16) -> Option<u16>>(
    layout: Layout,
    entries: &mut [u64],
    judge: impl Fn(u16) -> Option<F>,
    claim_room: impl Fn(usize) -> bool,
) -> Option<Vec<u64>> {
    /// Room is asked for once this many collisions have been tried.
    const TRIED_PER_REQUEST: usize = 4096;
    entries.sort_unstable();
    let (mut found, mut granted, mut tried) = (Vec::new(), 0, 0);
    for equal in entries.chunk_by(|a, b| a & !layout.payload == b & !layout.payload) {
        for (place, &later) in equal.iter().enumerate().skip(1) {
            let Some(note) = judge(later as u16) else { continue };
            let member = layout.member(later);
            for &earlier in equal[..place].iter().take_while(|&&one| layout.member(one) < member) {
                let pair = (member as u64) << MEMBER_BITS | layout.member(earlier) as u64;
                found.extend(note(earlier as u16).map(|note| pair << u16::BITS | u64::from(note)));
            }
            tried += place;
            if tried >= TRIED_PER_REQUEST {
                claim_room(found.len() - granted).then_some(())?;
                (granted, tried) = (found.len(), 0);
            }
        }
    }
    found.shrink_to_fit();
    claim_room(found.len() - granted).then_some(found)
}

/// For each start of a hash, whether it has been seen, and whether it has been seen again.
struct Sieve(Vec<[u64; 2]>);

impl Sieve {
    fn new() -> Self {
        Self(vec![[0; 2]; (1 << SIEVE_BITS) / u64::BITS as usize])
    }

    /// Gathers those `entries` whose hashes start like another's, and overwrites the rest.
    fn repeated<'a>(&mut self, entries: &'a mut [u64]) -> &'a mut [u64] {
        let locate = |entry: u64| {
            let start = entry >> (u64::BITS - SIEVE_BITS);
            ((start / u64::from(u64::BITS)) as usize, 1 << (start % u64::from(u64::BITS)))
        };
        self.0.fill([0; 2]);
        for &entry in &*entries {
            let (word, bit) = locate(entry);
            let [seen, again] = &mut self.0[word];
            (*seen, *again) = (*seen | bit, *again | *seen & bit);
        }
        let mut kept = 0;
        for place in 0..entries.len() {
            let (word, bit) = locate(entries[place]);
            // This avoids a branch, which the processor could not predict.
            entries[kept] = entries[place];
            kept += usize::from(self.0[word][1] & bit != 0);
        }
        &mut entries[..kept]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::monitor::Unwatched;
    use crate::resources::progress::Tracker;

    const MEMBERS: usize = 30_000;

    /// Member i has one key, of its class i % `classes`, with the tag i % 3. Tag 0 asks for nothing.
    fn of_classes(classes: usize) -> Option<Collisions> {
        let keys_of = |member: usize, keys: &mut Vec<Key>| {
            let hash = fastrand::Rng::with_seed((member % classes) as u64).u64(..);
            keys.push(Key::new(hash, (member % 3) as u16));
        };
        let judge = |later: u16| (later > 0).then_some(move |earlier| Some(10 * later + earlier));
        let tracker = Tracker::new(&Unwatched);
        Collisions::new(MEMBERS, MEMBERS, keys_of, judge, tracker.whole()).unwrap()
    }

    #[test]
    fn each_member_meets_the_earlier_ones_of_its_class() {
        const CLASSES: usize = 12_001;
        let collisions = of_classes(CLASSES).unwrap();
        for member in 0..MEMBERS {
            let earlier = (member % CLASSES..member).step_by(CLASSES).filter(|_| member % 3 > 0);
            let expected = earlier.map(|other| (other, (10 * (member % 3) + other % 3) as u16));
            assert!(collisions.of(member).eq(expected), "member {member}");
        }
    }

    #[test]
    fn more_collisions_than_keys_are_refused() {
        assert!(of_classes(1000).is_none());
    }
}
