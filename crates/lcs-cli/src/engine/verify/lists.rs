//! Scores each query with its own list of candidates, one pair at a time.

use super::task::against_one;
use super::verifier::Verifier;
use crate::engine::job::{Hit, PairSink};
use crate::engine::store::SeqId;
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

/// The longest queries come last and cost the most, so a thread takes only a few at a time.
const QUERIES_PER_TASK: usize = 16;

/// Scores each of the sorted `queries`, as `a`, with each of its `candidates`, as `b`.
pub fn verify_lists(
    verifier: &Verifier,
    queries: &[ItemId],
    candidates: &(dyn Fn(ItemId) -> Vec<ItemId> + Sync),
    cutoff: Cutoff,
    sink: &dyn PairSink,
    progress: ProgressSpan,
) -> Result {
    let runs: Vec<&[ItemId]> = verifier.store.duplicates(queries).collect();
    let _ = runs.par_iter().with_max_len(QUERIES_PER_TASK).try_for_each(|&duplicates| {
        let mut scored = Scored { verifier, cutoff, by_candidate: BTreeMap::new() };
        for &query in duplicates.iter().take_while(|_| !progress.is_cancelled()) {
            let mut wanted = candidates(query);
            wanted.retain(|&candidate| sink.wants(query, &[candidate]));
            let hits = scored.hits(query, &wanted, progress.silent());
            if !hits.is_empty() {
                sink.accept(&hits)?;
            }
        }
        progress.advance(duplicates.len() as f64 / queries.len() as f64);
        ControlFlow::Continue(())
    });
    progress.check()
}

/// The results so far for one query's sequence. Duplicates score alike, so two sequences are
/// compared only once, however many items have them.
struct Scored<'a> {
    verifier: &'a Verifier<'a>,
    cutoff: Cutoff,
    /// `None` stands for a candidate that failed.
    by_candidate: BTreeMap<SeqId, Option<Hit>>,
}

impl Scored<'_> {
    fn hits(&mut self, a: ItemId, candidates: &[ItemId], progress: ProgressSpan) -> Vec<Hit> {
        let store = self.verifier.store;
        let mut unscored = Vec::new();
        for &candidate in candidates {
            self.by_candidate.entry(store.seq_id(candidate)).or_insert_with(|| {
                unscored.push(candidate);
                None
            });
        }
        if !unscored.is_empty() {
            against_one(self.verifier, a, &unscored, progress, |task| {
                for place in task.live_queries() {
                    let hit = task.hits(place, self.cutoff).first().copied();
                    self.by_candidate.insert(store.seq_id(unscored[place]), hit);
                }
            });
        }
        let hit = |&b: &ItemId| self.by_candidate[&store.seq_id(b)].map(|hit| Hit { a, b, ..hit });
        candidates.iter().filter_map(hit).collect()
    }
}
