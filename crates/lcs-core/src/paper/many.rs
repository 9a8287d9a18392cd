//! One L_Y for many sequences, and the driver over it, with one set for each.
//!
//! ```text
//! for each symbol c of X:
//!     for each (member, j) in L_Y(c), each member's from the last to the first:
//!         Update(S[member], j)
//! ```
//!
//! So a query visits only its true matches, and a member that shares nothing costs nothing.

use super::driver::{MATCHES_PER_POLL, ROWS_PER_REPORT, SetKind};
use super::finger::FingerVector;
use super::red_black::RedBlackTree;
use super::set::OrderedSet;
use super::veb::VebTree;
use super::vector::OrderedVector;
use crate::Workers;
use std::ops::Range;

/// A match that follows others along a diagonal, and one whose place has to be searched for.
const FOLLOWING_NS: f64 = 5.0;
const SEARCHING_NS: f64 = 25.0;

/// The share of the matches that follow others is estimated from one row in so many.
const ROWS_PER_SAMPLE: usize = 16;

/// One match is drawn from each such row. A prime step spreads the draws over the lists.
const SAMPLE_STRIDE: usize = 7919;

/// A position, counted from 1, of one member.
#[derive(Clone, Copy, Debug, Default)]
struct Occurrence {
    member: u32,
    j: u32,
}

/// All lists, end to end. Along each, the members and each one's positions decrease.
#[derive(Debug)]
pub(crate) struct SharedLists {
    /// The list of code c is `occurrences[starts[c]..starts[c + 1]]`.
    starts: Vec<u32>,
    occurrences: Vec<Occurrence>,
    sizes: Vec<u32>,
}

/// One set of each kind for each member, kept between queries for their memory.
#[derive(Default)]
pub(crate) struct SharedSets {
    finger: Vec<FingerVector>,
    veb: Vec<VebTree>,
    red_black: Vec<RedBlackTree>,
    vector: Vec<OrderedVector>,
}

impl SharedLists {
    /// By counting sort. The codes are less than `symbols`, and fewer than 2³² in all.
    pub fn new(members: &[&[u32]], symbols: usize) -> Self {
        let mut starts = vec![0u32; symbols + 1];
        members.iter().copied().flatten().for_each(|&code| starts[code as usize] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        // Each list fills from its end, which leaves `starts` pointing at the beginnings.
        let mut occurrences = vec![Occurrence::default(); total as usize];
        for (codes, member) in members.iter().zip(0..) {
            for (&code, j) in codes.iter().zip(1..) {
                starts[code as usize] -= 1;
                occurrences[starts[code as usize] as usize] = Occurrence { member, j };
            }
        }
        Self { starts, occurrences, sizes: members.iter().map(|one| one.len() as u32).collect() }
    }

    /// L_Y(code), which is empty for a code that no member has.
    #[inline(always)]
    fn of(&self, code: u32) -> &[Occurrence] {
        match self.starts.get(code as usize..) {
            Some(&[start, end, ..]) => &self.occurrences[start as usize..end as usize],
            _ => &[],
        }
    }

    /// About how long [`Self::lengths`] takes on the fastest set, for all the `members`.
    pub fn nanoseconds(&self, x: &[u32], members: &[impl AsRef<[u32]>]) -> f64 {
        let (mut matches, mut sampled, mut following) = (0, 0, 0);
        for (rows, nth) in x.chunks(ROWS_PER_SAMPLE).zip(0usize..) {
            matches += rows.iter().map(|&code| self.of(code).len() as u64).sum::<u64>();
            let &[earlier, before, code, ..] = rows else { continue };
            let list = self.of(code);
            if let Some(&Occurrence { member, j }) =
                list.get(nth * SAMPLE_STRIDE % list.len().max(1))
            {
                let prefix = &members[member as usize].as_ref()[..j as usize];
                sampled += list.len();
                following += list.len() * usize::from(prefix.ends_with(&[earlier, before, code]));
            }
        }
        let following = following as f64 / sampled.max(1) as f64;
        matches as f64 * (following * FOLLOWING_NS + (1.0 - following) * SEARCHING_NS)
    }

    /// Writes the LCS length of `x` with each of the `wanted` members.
    pub fn lengths(
        &self,
        x: &[u32],
        wanted: Range<usize>,
        kind: SharedKind,
        sets: &mut SharedSets,
        lengths: &mut [u32],
        workers: &dyn Workers,
    ) {
        let driver = Driver { lists: self, x, wanted, lengths, workers };
        match kind {
            SharedKind::Finger => driver.run(&mut sets.finger),
            SharedKind::Named(SetKind::VanEmdeBoas) => driver.run(&mut sets.veb),
            SharedKind::Named(SetKind::RedBlack) => driver.run(&mut sets.red_black),
            SharedKind::Named(SetKind::Vector) => driver.run(&mut sets.vector),
        }
    }
}

/// The set that each member gets.
#[derive(Clone, Copy)]
pub(crate) enum SharedKind {
    /// The vector with a finger, which is the fastest here.
    Finger,
    Named(SetKind),
}

struct Driver<'a> {
    lists: &'a SharedLists,
    x: &'a [u32],
    wanted: Range<usize>,
    /// One for each member.
    lengths: &'a mut [u32],
    workers: &'a dyn Workers,
}

impl Driver<'_> {
    fn run<S: OrderedSet + Default>(self, sets: &mut Vec<S>) {
        let Self { lists, x, wanted, lengths, workers } = self;
        sets.resize_with(lists.sizes.len(), S::default);
        let sets = &mut sets[wanted.clone()];
        sets.iter_mut().zip(&lists.sizes[wanted.clone()]).for_each(|(set, &n)| set.reset(n));
        let mut since_poll = 0;
        for rows in x.chunks(ROWS_PER_REPORT) {
            for &code in rows {
                let (list, mut last) = (lists.of(code), u32::MAX);
                for &Occurrence { member, j } in list {
                    if let Some(set) = sets.get_mut((member as usize).wrapping_sub(wanted.start)) {
                        if std::mem::replace(&mut last, member) != member {
                            set.start_row();
                        }
                        set.update(j);
                    }
                }
                since_poll += list.len();
                if since_poll >= MATCHES_PER_POLL {
                    if workers.is_cancelled() {
                        return;
                    }
                    since_poll = 0;
                }
            }
            if rows.len() == ROWS_PER_REPORT {
                workers.advance(ROWS_PER_REPORT as f64 / x.len() as f64);
            }
        }
        lengths[wanted].iter_mut().zip(sets).for_each(|(length, set)| *length = set.size() as u32);
    }
}
