//! Pairs that are proposed in place of all pairs, and scored one by one.

use super::Engine;
use super::similar::Receiver;
use crate::model::cutoff::Cutoff;
use crate::model::error::{Error, Result};
use crate::model::labels::Pair;
use crate::resources::progress::Share;
use rayon::prelude::*;

/// Candidates that the caller has named: sorted pairs of items, each in both orders.
pub struct Listed(Vec<[u32; 2]>);

impl Listed {
    /// `pairs` are of a row and a column.
    pub fn new(engine: &Engine, pairs: &[(usize, usize)]) -> Result<Self> {
        let labels = engine.labels;
        let mut listed = Vec::with_capacity(2 * pairs.len());
        for &(a, b) in pairs {
            if a >= labels.rows.len() || b >= labels.columns().len() {
                return Err(Error::NoSuchPair { a, b });
            }
            let (a, b) = (a as u32, b as u32 + engine.first_column());
            listed.extend([[a, b], [b, a]]);
        }
        listed.par_sort_unstable();
        listed.dedup();
        Ok(Self(listed))
    }

    pub fn partners(&self, item: u32) -> impl Iterator<Item = u32> {
        let own = &self.0[self.0.partition_point(|&[a, _]| a < item)..];
        own.iter().take_while(move |&&[a, _]| a == item).map(|&[_, b]| b)
    }
}

impl Engine<'_> {
    /// Scores each of `items`, as `a`, with the items that `propose` gives for it, as `b`. Those
    /// that reach `cutoff` go to `receiver`.
    pub(super) fn verify(
        &self,
        items: &[u32],
        propose: impl Fn(u32) -> Vec<u32> + Sync,
        cutoff: Cutoff,
        share: Share,
        receiver: &impl Receiver,
    ) -> Result {
        let _ = items.par_iter().try_for_each(|&item| {
            let (partners, mut pairs) = (propose(item), Vec::new());
            if !partners.is_empty() && !share.is_cancelled() {
                self.against_one(item, &partners, share.unseen(), |task| {
                    for query in task.live_queries() {
                        pairs.extend(task.hits(query, cutoff).iter().copied().map(Pair::swapped));
                    }
                });
            }
            share.advance(1.0 / items.len() as f64);
            receiver(&pairs)
        });
        share.check()
    }
}
