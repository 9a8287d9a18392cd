//! The most differences that a cutoff allows an item of each length, whatever its partner.

use super::scope::Scope;
use crate::engine::store::Store;
use crate::metric::{Cutoff, Difference, Extent};
use rayon::prelude::*;
use std::ops::RangeInclusive;

/// No index can serve an item that may have more differences than this, and a third of its length.
const HOPELESS_BEYOND: usize = 8;

#[derive(Clone, Debug)]
pub struct Budget {
    /// Under a global measure, this holds for every pair of the item. Under a semi-global one, it
    /// holds for the pairs in which the item is no longer than its partner.
    pub differences: usize,
    /// Under a global measure, the most of the item's own residues that such a pair leaves unmatched.
    pub unmatched: usize,
    /// The lengths of the items that could reach the cutoff with it, and its own.
    pub partners: RangeInclusive<usize>,
}

/// The budget of each length in a scope.
pub struct Budgets {
    lengths: Vec<usize>,
    budgets: Vec<Budget>,
}

impl Budgets {
    pub fn new(store: &Store, scope: &Scope, cutoff: &Cutoff) -> Self {
        let classes = store.classes(&scope.rows).chain(store.classes(&scope.others));
        let mut lengths: Vec<usize> = classes.map(|class| store.length(class[0])).collect();
        lengths.sort_unstable();
        lengths.dedup();
        let budget = |place| Budget::new(store, &lengths, place, cutoff);
        Self { budgets: (0..lengths.len()).into_par_iter().map(budget).collect(), lengths }
    }

    /// `length` must be that of an item in the scope.
    pub fn of(&self, length: usize) -> &Budget {
        &self.budgets[self.lengths.binary_search(&length).expect("the scope has this length")]
    }

    /// Each length, ascending, with its budget.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &Budget)> {
        self.lengths.iter().copied().zip(&self.budgets)
    }
}

impl Budget {
    /// The budget of the length in this `place` among the ascending `lengths`.
    fn new(store: &Store, lengths: &[usize], place: usize, cutoff: &Cutoff) -> Self {
        let (m, traits) = (lengths[place], store.labels.measure.traits());
        // The further a length is from m, the less it can reach.
        let can_reach = |&n: &usize| cutoff.least_score(m, n).is_some();
        let first = lengths[..place].partition_point(|n| !can_reach(n));
        let last = place + lengths[place + 1..].partition_point(can_reach);
        let mut budget =
            Self { differences: 0, unmatched: 0, partners: lengths[first]..=lengths[last] };
        let partners = match traits.extent {
            Extent::Global => &lengths[first..=last],
            Extent::SemiGlobal => &lengths[place..=place],
        };
        for &n in partners {
            let Some(differences) = cutoff.max_differences(m, n) else { continue };
            if differences > m / 3 + HOPELESS_BEYOND {
                return Self { differences: m + lengths[last], unmatched: m, ..budget };
            }
            let unmatched = match traits.difference {
                Difference::Indel => (differences + m).saturating_sub(n) / 2,
                Difference::Edit => differences.saturating_sub(n.saturating_sub(m)),
            };
            budget.differences = budget.differences.max(differences);
            budget.unmatched = budget.unmatched.max(unmatched.min(m));
        }
        budget
    }
}
