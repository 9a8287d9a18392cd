//! The ordered vector: one cursor moves down it in each row, so a row costs O(L).

use super::set::OrderedSet;

#[derive(Default)]
pub(super) struct OrderedVector {
    members: Vec<u32>,
    /// The index of the member that `succ` found last, or the length if it found none.
    cursor: usize,
}

impl OrderedSet for OrderedVector {
    fn reset(&mut self, _: u32) {
        self.members.clear();
    }

    #[inline]
    fn start_row(&mut self) {
        self.cursor = self.members.len();
    }

    fn size(&self) -> usize {
        self.members.len()
    }

    #[inline]
    fn succ(&mut self, x: u32) -> u32 {
        let below = self.members[..self.cursor].iter().rposition(|&member| member <= x);
        self.cursor = below.map_or(0, |index| index + 1);
        self.members.get(self.cursor).copied().unwrap_or(0)
    }

    #[inline]
    fn pred(&self, _: u32) -> u32 {
        self.members[..self.cursor].last().copied().unwrap_or(0)
    }

    #[inline]
    fn append(&mut self, j: u32) {
        self.members.push(j);
    }

    #[inline]
    fn replace(&mut self, _: u32, j: u32) {
        self.members[self.cursor] = j;
    }
}
