//! The fewest differences of a pair, given how many of the member's pieces occur in the query.
//!
//! Where all of the member is aligned, each of its pieces occurs or holds a difference. That is so
//! under a global measure, and under a semi-global one if the member is the shorter.
//!
//! Otherwise the query, of length m, is aligned with a region of the member. With d differences that
//! region has at least m − d residues, so it holds at least ⌊(m − d + 1) / k⌋ − 1 whole pieces. Each
//! of those occurs or holds a difference. This is the weaker bound, so it also serves equal lengths,
//! where either may be the one that is aligned from end to end.
//!
//! A piece can also match through a wildcard without being found. Such pieces are counted as found.

use crate::engine::candidates::budgets::Budgets;
use crate::engine::store::Store;
use crate::metric::Extent;
use crate::model::ids::ItemId;
use lcs_seq::Alphabet;

/// Pieces of one length, under one measure.
#[derive(Clone, Copy)]
pub struct Pieces {
    pub length: usize,
    pub extent: Extent,
}

impl Pieces {
    /// The lengths that are worth trying, longest first. Each lower cutoff needs shorter pieces.
    pub fn lengths(alphabet: Alphabet) -> &'static [usize] {
        match alphabet {
            Alphabet::Dna => &[32, 24, 18, 16, 14, 12, 10, 8],
            _ => &[12, 9, 8, 7, 6, 5, 4, 3],
        }
    }

    pub fn new(store: &Store, length: usize) -> Self {
        Self { length, extent: store.labels.measure.traits().extent }
    }

    /// The fewest differences if `found` pieces of a member of length `n` occur, and all of it is aligned.
    #[inline(always)]
    pub fn least_in_whole(self, n: usize, found: usize) -> usize {
        (n / self.length).saturating_sub(found)
    }

    /// The same if a query of length `m` is aligned with a region of the member.
    #[inline(always)]
    pub fn least_in_region(self, m: usize, found: usize) -> usize {
        let k = self.length;
        (m + 1).checked_sub(k * (found + 2)).map_or(0, |excess| excess / (k + 1) + 1)
    }

    /// The pieces that must occur if a member of length `n` is aligned with this many `differences`.
    pub fn needed_in_whole(self, n: usize, differences: usize) -> isize {
        (n / self.length) as isize - differences as isize
    }

    /// The same if a query of length `m` is aligned with a region of the member.
    pub fn needed_in_region(self, m: usize, differences: usize) -> isize {
        ((m + 1).saturating_sub(differences) / self.length) as isize - 1 - differences as isize
    }

    /// The most disjoint pieces that an item's wildcards can touch.
    pub fn hidden_by_wildcards(self, store: &Store, item: ItemId) -> usize {
        let touched = |&run: &u32| (run as usize + self.length - 2) / self.length + 1;
        store.wildcard_runs(item).iter().map(touched).sum()
    }

    /// About how many hits a pair of `item` needs, if its partner has as many wildcards. Unless that
    /// is positive, the item's pairs would be candidates without a hit.
    pub fn hits_needed(self, store: &Store, budgets: &Budgets, item: ItemId) -> isize {
        let length = store.length(item);
        let differences = budgets.of(length).differences;
        let needed = match self.extent {
            Extent::Global => self.needed_in_whole(length, differences),
            Extent::SemiGlobal => self.needed_in_region(length, differences),
        };
        needed - 2 * self.hidden_by_wildcards(store, item) as isize
    }
}

#[test]
fn the_bound_of_a_region_is_the_fewest_differences_that_explain_the_count() {
    for (length, m) in (3..20).flat_map(|length| (0..200).map(move |m| (length, m))) {
        let pieces = Pieces { length, extent: Extent::SemiGlobal };
        for found in 0..=m / length {
            let fewest = (0..).find(|&d| pieces.needed_in_region(m, d) <= found as isize);
            assert_eq!(Some(pieces.least_in_region(m, found)), fewest, "{length} {m} {found}");
        }
    }
}
