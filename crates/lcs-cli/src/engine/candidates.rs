//! Pairs that are proposed in place of all pairs, and scored one by one.

use super::Engine;
use super::similar::Receiver;
use crate::metric::Cutoff;
use crate::model::error::{Error, Result};
use crate::model::labels::Pair;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

/// The longest items come last and cost the most, so a thread takes only a few at a time.
const ITEMS_PER_TASK: usize = 16;

/// Sorted pairs of numbers, each once.
pub struct Listed(Vec<[u32; 2]>);

impl Listed {
    pub fn of(mut pairs: Vec<[u32; 2]>) -> Self {
        pairs.par_sort_unstable();
        pairs.dedup();
        Self(pairs)
    }

    /// The items of each of the caller's `pairs`, which are of a row and a column, in both orders.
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
        Ok(Self::of(listed))
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<[u32; 2]>()
    }

    pub fn keep_partners(&mut self, is_kept: impl Fn(u32) -> bool) {
        self.0.retain(|&[_, partner]| is_kept(partner));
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
        progress: ProgressSpan,
        receiver: &impl Receiver,
    ) -> Result {
        let key = |item: &u32| self.seq_id(*item);
        // Equal sequences score alike, so one of them stands for all, on either side.
        let items = self.sorted(items.to_vec());
        let copies: Vec<&[u32]> = self.duplicates(&items).collect();
        let _ = copies.par_iter().with_max_len(ITEMS_PER_TASK).try_for_each(|&copies| {
            let mut scores: BTreeMap<u32, Option<Pair>> = BTreeMap::new();
            for &a in copies.iter().take_while(|_| !progress.is_cancelled()) {
                let partners = propose(a);
                let mut new = partners.clone();
                new.retain(|b| {
                    !scores.contains_key(&key(b)) && scores.insert(key(b), None).is_none()
                });
                if !new.is_empty() {
                    self.against_one(a, &new, progress.silent(), |task| {
                        for query in task.live_queries() {
                            scores.insert(
                                key(&new[query]),
                                task.hits(query, cutoff).first().copied(),
                            );
                        }
                    });
                }
                let pair = |&b: &u32| scores[&key(&b)].map(|pair| Pair { a, b, ..pair });
                let pairs: Vec<Pair> = partners.iter().filter_map(pair).collect();
                if !pairs.is_empty() {
                    receiver(&pairs)?;
                }
            }
            progress.advance(copies.len() as f64 / items.len() as f64);
            ControlFlow::Continue(())
        });
        progress.check()
    }
}
