//! An ordered vector that is searched, first where the last search ended and then by halving.
//!
//! Where two sequences agree, each match follows the one before, and costs O(1). Any other costs
//! O(log L), as in the red-black tree, but in four bytes a member. That is what lets hundreds of
//! sets stay in the cache at once.

use super::set::OrderedSet;

#[derive(Default)]
pub(super) struct FingerVector {
    members: Vec<u32>,
    /// The index of the member that `succ` found last, or the length if it found none.
    finger: usize,
}

impl OrderedSet for FingerVector {
    fn reset(&mut self, _: u32) {
        self.members.clear();
        self.finger = 0;
    }

    fn size(&self) -> usize {
        self.members.len()
    }

    #[inline(always)]
    fn succ(&mut self, x: u32) -> u32 {
        let members = &self.members[..];
        if members.last().is_none_or(|&last| last <= x) {
            self.finger = members.len();
            return 0;
        }
        let is_next = |at: usize| match members.get(at.wrapping_sub(1)..) {
            Some(&[below, next, ..]) => below <= x && x < next,
            _ => false,
        };
        // Along a diagonal the finger moves up, and within a run of one symbol it stays or moves down.
        let near = [self.finger + 1, self.finger, self.finger.wrapping_sub(1)];
        let near = near.into_iter().find(|&at| is_next(at));
        self.finger = near.unwrap_or_else(|| members.partition_point(|&member| member <= x));
        members[self.finger]
    }

    fn pred(&self, _: u32) -> u32 {
        self.members[..self.finger].last().copied().unwrap_or(0)
    }

    #[inline(always)]
    fn append(&mut self, j: u32) {
        self.members.push(j);
    }

    #[inline(always)]
    fn replace(&mut self, _: u32, j: u32) {
        self.members[self.finger] = j;
    }
}
