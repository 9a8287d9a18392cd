//! Scores one query with one sequence after another, where a lower bound is known for each strand.

use super::meter::Meter;
use super::verifier::Verifier;
use crate::engine::store::Distinct;
use crate::model::ids::ItemId;
use lcs_core::Workspace;
use std::borrow::Cow;

/// One thread's scorer of single pairs of residues.
pub struct PairScorer<'a> {
    verifier: &'a Verifier<'a>,
    meter: &'a Meter<'a>,
    workspace: Workspace<'a>,
    /// The last query whose reverse strand was needed, and that strand.
    reversed: Option<(ItemId, Cow<'a, [u8]>)>,
}

/// The score of a pair on its better strand.
#[derive(Clone, Copy)]
pub struct Scored {
    pub score: u32,
    pub reverse: bool,
}

impl<'a> PairScorer<'a> {
    pub fn new(verifier: &'a Verifier, meter: &'a Meter) -> Self {
        Self { verifier, meter, workspace: Workspace::with_workers(meter), reversed: None }
    }

    /// The score of `query` and `other`, if it is `least_score` or more. On each strand they are
    /// known to have at least the `least_differences`.
    pub fn score(
        &mut self,
        [query, other]: [Distinct; 2],
        mut least_score: usize,
        least_differences: [u32; 2],
    ) -> Option<Scored> {
        let store = self.verifier.store;
        let (recurrence, [m, n]) =
            (store.labels.measure.recurrence(), [query, other].map(|one| one.codes.len()));
        let options = self.verifier.options_for([query, other]);
        // The likelier strand goes first, and sets the score to beat.
        let reverse_first = least_differences[1] < least_differences[0];
        let mut best = None;
        for reverse in [reverse_first, !reverse_first] {
            let most = recurrence.differences(least_score as u32, m as u32, n as u32);
            let is_possible = least_score <= m.min(n)
                && least_differences[usize::from(reverse)] as usize <= most
                && (!reverse || store.labels.has_strands());
            if !is_possible {
                continue;
            }
            if reverse && self.reversed.as_ref().is_none_or(|(item, _)| *item != query.item()) {
                self.reversed = Some((query.item(), store.strand(query.item(), true)));
            }
            let strand = match &self.reversed {
                Some((_, strand)) if reverse => strand,
                _ => query.codes,
            };
            let pair = [strand, other.codes];
            self.meter.add_scored(1);
            if let Some(score) =
                recurrence.score_at_least(pair, least_score, options, &mut self.workspace)
            {
                best = Some(Scored { score, reverse });
                // The forward strand wins a tie.
                least_score = score as usize + usize::from(!reverse);
            }
        }
        best
    }
}
