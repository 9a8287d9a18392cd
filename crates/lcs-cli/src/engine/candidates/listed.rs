//! The pairs that the caller has named, with [`Selection::among`](crate::Selection::among).
//!
//! This is the one source that leaves passing pairs out, because the caller has asked for that.

use super::adjacency::Adjacency;
use crate::engine::job::{CandidateSource, Job, PairSet};
use crate::engine::store::Store;
use crate::model::error::{Error, Result};
use crate::model::ids::{Column, ItemId};

/// Has each pair in both orders.
pub struct ListedPairs(Adjacency<ItemId, ItemId>);

impl ListedPairs {
    /// Each of the `pairs` is a row and a column.
    pub fn new(store: &Store, pairs: &[(usize, usize)]) -> Result<Self> {
        let mut both_orders = Vec::with_capacity(2 * pairs.len());
        for &(a, b) in pairs {
            if a >= store.labels.rows.len() || b >= store.labels.columns().len() {
                return Err(Error::NoSuchPair { a, b });
            }
            let (a, b) = (ItemId::new(a), store.item_in(Column::new(b)));
            both_orders.extend([(a, b), (b, a)]);
        }
        Ok(Self(Adjacency::new(both_orders)))
    }
}

impl CandidateSource for ListedPairs {
    fn jobs(&self, pairs: PairSet) -> Vec<Job<'_>> {
        vec![Job::of_partners(pairs, |item| self.0.neighbours(item))]
    }

    fn bytes(&self) -> usize {
        self.0.bytes()
    }
}
