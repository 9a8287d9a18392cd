//! The paper's abstract data type, DS.

/// An ordered set of positions in Y. Positions count from 1, and 0 means "none".
pub(super) trait OrderedSet {
    /// Empties the set, and makes room for the positions up to `n`.
    fn reset(&mut self, n: u32);

    /// Announces a new row. Until the next call, the arguments of `succ` only decrease.
    #[inline]
    fn start_row(&mut self) {}

    /// `Size(S)`.
    fn size(&self) -> usize;

    /// `Succ(S, x)`: the least member above `x`. A set may remember where it found it.
    fn succ(&mut self, x: u32) -> u32;

    /// `Pred(S, x)`: the greatest member below `x`, where `x` was the last argument of `update`.
    fn pred(&self, x: u32) -> u32;

    /// Adds `j`, which exceeds every member.
    fn append(&mut self, j: u32);

    /// Replaces `k`, which `succ(j - 1)` has just returned, with `j`.
    fn replace(&mut self, k: u32, j: u32);

    /// `Update(S, j)`: replaces the least member that is `j` or more with `j`, or adds `j` if
    /// there is none. Returns that member.
    #[inline]
    fn update(&mut self, j: u32) -> u32 {
        let k = self.succ(j - 1);
        if k == 0 {
            self.append(j);
        } else if k != j {
            self.replace(k, j);
        }
        k
    }
}

#[cfg(test)]
mod tests {
    use super::super::{
        finger::FingerVector, red_black::RedBlackTree, veb::VebTree, vector::OrderedVector,
    };
    use super::*;
    use std::collections::BTreeSet;

    fn follows_btree_set(mut set: impl OrderedSet) {
        let mut rng = fastrand::Rng::with_seed(1);
        for n in [5000, 1, 63, 64, 65, 4095, 4096, 300_000, 10] {
            set.reset(n);
            let mut model = BTreeSet::new();
            for _ in 0..400 {
                let row: BTreeSet<u32> = (0..rng.usize(..8)).map(|_| rng.u32(1..=n)).collect();
                set.start_row();
                for &j in row.iter().rev() {
                    let k = model.range(j..).next().copied().unwrap_or(0);
                    model.remove(&k);
                    model.insert(j);
                    assert_eq!(set.update(j), k);
                    assert_eq!(set.pred(j), model.range(..j).next_back().copied().unwrap_or(0));
                    assert_eq!(set.size(), model.len());
                }
            }
        }
    }

    #[test]
    fn update_follows_its_definition() {
        follows_btree_set(VebTree::default());
        follows_btree_set(RedBlackTree::default());
        follows_btree_set(OrderedVector::default());
        follows_btree_set(FingerVector::default());
    }
}
