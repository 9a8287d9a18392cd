//! The pairs that pass a filter, in no particular order.

use super::Engine;
use super::filter::{Filter, Source};
use super::pairing::{Pairing, Roles};
use crate::model::cutoff::Cutoff;
use crate::model::error::Result;
use crate::model::labels::Pair;
use crate::resources::progress::Share;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The pairs that a thread gathers before it hands them over, so that a receiver's lock is seldom taken.
const PAIRS_PER_HANDOVER: usize = 2048;

/// Takes some pairs of items, on any thread, and may break the search off.
pub trait Receiver: Fn(&[Pair]) -> ControlFlow<()> + Sync {}
impl<F: Fn(&[Pair]) -> ControlFlow<()> + Sync> Receiver for F {}

impl Engine<'_> {
    /// Finds the pairs among `items`, each with the earlier item as `a`.
    pub fn similar_within(
        &self,
        items: impl IntoIterator<Item = u32>,
        filter: &Filter,
        share: Share,
        receiver: impl Receiver,
    ) -> Result {
        match &filter.source {
            Source::All => {
                self.search(Pairing::triangle(&self.sorted(items)), filter.cutoff, share, receiver)
            }
            Source::Listed(listed) => {
                let items = ascending(items);
                let is_later = |a, b| a < b && items.binary_search(&b).is_ok();
                let propose = |a| listed.partners(a).filter(|&b| is_later(a, b)).collect();
                self.verify(&items, propose, filter.cutoff, share, &receiver)
            }
        }
    }

    /// Finds the pairs of one of `rows`, as `a`, and one of `columns`, as `b`.
    pub fn similar_between(
        &self,
        rows: impl IntoIterator<Item = u32>,
        columns: impl IntoIterator<Item = u32>,
        filter: &Filter,
        share: Share,
        receiver: impl Receiver,
    ) -> Result {
        match &filter.source {
            Source::All => {
                let (rows, columns) = (self.sorted(rows), self.sorted(columns));
                self.search(Pairing::rectangle(&rows, &columns), filter.cutoff, share, receiver)
            }
            Source::Listed(listed) => {
                let columns = ascending(columns);
                let is_column = |b: &u32| columns.binary_search(b).is_ok();
                let propose = |a| listed.partners(a).filter(is_column).collect();
                self.verify(&ascending(rows), propose, filter.cutoff, share, &receiver)
            }
        }
    }

    fn search(
        &self,
        pairing: Pairing,
        cutoff: Cutoff,
        share: Share,
        receiver: impl Receiver,
    ) -> Result {
        let oriented = |&hit: &Pair| match pairing.roles {
            Roles::RowsAreMembers => hit.swapped(),
            Roles::Triangle if hit.a > hit.b => hit.swapped(),
            Roles::Triangle | Roles::RowsAreQueries => hit,
        };
        let is_broken_off = AtomicBool::new(false);
        self.scan(pairing, share, |task| {
            let mut pairs = Vec::new();
            for query in task.live_queries().take_while(|_| !is_broken_off.load(Relaxed)) {
                pairs.extend(task.hits(query, cutoff).iter().map(oriented));
                if pairs.len() >= PAIRS_PER_HANDOVER || query + 1 == task.queries.end {
                    if receiver(&pairs).is_break() {
                        is_broken_off.store(true, Relaxed);
                    }
                    pairs.clear();
                }
            }
        })
    }
}

fn ascending(items: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut items: Vec<u32> = items.into_iter().collect();
    items.sort_unstable();
    items
}
