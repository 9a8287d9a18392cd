//! The items that are sure to become centroids, because no earlier item is even a candidate.

use crate::engine::{Job, PairSet, Search};
use crate::model::ids::ItemId;
use std::collections::HashMap;

/// Those of `items` that the search would pair with no earlier one, in their order. Items that are
/// scanned against each other are left out, as one call could never return more than the first.
pub fn without_earlier_candidates(search: &Search, items: &[ItemId]) -> Vec<ItemId> {
    if search.scans_all {
        return Vec::new();
    }
    let places: HashMap<ItemId, usize> = items.iter().copied().zip(0..).collect();
    let mut is_left_out = vec![false; items.len()];
    let first_place = |some: &[ItemId]| some.iter().map(|item| places[item]).min();
    for job in search.source.jobs(PairSet::Within(items)) {
        match job {
            Job::Triangle(some) => some.iter().for_each(|item| is_left_out[places[item]] = true),
            Job::Rectangle { rows, columns } => {
                for (side, other_side) in [(&rows, &columns), (&columns, &rows)] {
                    let first_other = first_place(other_side).unwrap_or(usize::MAX);
                    for place in side.iter().map(|item| places[item]) {
                        is_left_out[place] |= first_other < place;
                    }
                }
            }
            Job::Lists { queries, candidates } => {
                for query in queries {
                    for candidate in candidates(query) {
                        is_left_out[places[&query].max(places[&candidate])] = true;
                    }
                }
            }
        }
    }
    items.iter().zip(is_left_out).filter(|&(_, out)| !out).map(|(&item, _)| item).collect()
}
