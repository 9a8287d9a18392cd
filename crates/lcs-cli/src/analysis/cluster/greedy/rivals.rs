//! Finds each follower's best centroid, once it is known which items are centroids.

use super::choices::Choices;
use crate::engine::candidates::Scope;
use crate::engine::{Goal, Hit, PairSet, PairSink, Planner, Store};
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::model::words::counted;
use crate::resources::progress::ProgressSpan;
use std::ops::ControlFlow;

/// A follower is *close* if it has at most this many differences in a thousand residues. Long pieces
/// can prove its centroid the best, even where the cutoff is too low for them.
const CLOSE_PER_THOUSAND: usize = 45;

/// Up to this many differences in a thousand residues, pieces serve the cutoff itself.
const PIECES_PER_THOUSAND: usize = 60;

/// The share of the time that goes to a first search for close centroids.
const CLOSE_SHARE: f64 = 0.2;

/// The cutoff of close followers, unless pieces serve `cutoff` as it is.
pub fn cutoff_of_close(cutoff: Cutoff) -> Option<Cutoff> {
    cutoff.for_close_pairs(PIECES_PER_THOUSAND).and(cutoff.for_close_pairs(CLOSE_PER_THOUSAND))
}

/// The cutoff for followers and centroids that are both from `order`. If the longest are taken
/// first, a shorter centroid comes later, and so does not count.
pub fn for_earlier_centroids(store: &Store, cutoff: Cutoff, order: &[ItemId]) -> Cutoff {
    let is_by_length = order.is_sorted_by(|&a, &b| store.length(a) >= store.length(b));
    if is_by_length { cutoff.with_full_cover() } else { cutoff }
}

/// Gives each of the `followers` the best of the `centroids`, unless it has a better one.
pub fn find_best(
    store: &Store,
    planner: Planner,
    cutoff: Cutoff,
    followers: &[ItemId],
    centroids: &[ItemId],
    choices: &Choices,
    progress: ProgressSpan,
) -> Result {
    if followers.is_empty() || centroids.is_empty() {
        return Ok(());
    }
    let plan_for = |followers: &[ItemId], cutoff| {
        let scope = Scope::between(store, followers, centroids);
        planner.plan(&scope, cutoff, Goal::Best, progress).map(|plan| (plan, scope))
    };
    let searches = match cutoff_of_close(cutoff) {
        None => vec![plan_for(followers, cutoff)?],
        Some(strict) => {
            let reaches = |Hit { a, b, score, .. }| {
                let least = strict.least_score(store.length(a), store.length(b));
                least.is_some_and(|least| score as usize >= least)
            };
            let is_close = |follower: &ItemId| choices.hit(*follower).is_some_and(reaches);
            let (close, far): (Vec<ItemId>, Vec<ItemId>) =
                followers.iter().copied().partition(is_close);
            vec![plan_for(&close, strict)?, plan_for(&far, cutoff)?]
        }
    };
    let (total, mut done) = (searches.iter().map(|(plan, _)| plan.cost).sum::<f64>().max(1.0), 0.0);
    for (plan, scope) in searches.into_iter().filter(|(_, scope)| !scope.rows.is_empty()) {
        let (sink, done_after) =
            (Rivals { choices, cutoff: plan.cutoff }, done + plan.cost / total);
        let purpose = format!("the best centroids of {}", counted(scope.rows.len(), "follower"));
        let (search, progress) =
            planner.search(plan, &scope, Some(&purpose), progress.between(done, done_after))?;
        search.run(PairSet::Between { rows: &scope.rows, columns: centroids }, &sink, progress)?;
        done = done_after;
    }
    Ok(())
}

/// As [`find_best`], for `items` that have no centroid yet. Most have a close one, which is cheap to
/// find, and then need no search under the `cutoff` itself.
pub fn find_from_scratch(
    store: &Store,
    planner: Planner,
    cutoff: Cutoff,
    items: &[ItemId],
    centroids: &[ItemId],
    choices: &Choices,
    mut progress: ProgressSpan,
) -> Result {
    let mut items = items.to_vec();
    if let Some(strict) = cutoff_of_close(cutoff) {
        let searching = progress.between(0.0, CLOSE_SHARE);
        find_best(store, planner, strict, &items, centroids, choices, searching)?;
        items.retain(|&item| choices.is_alone(item));
        progress = progress.begin(CLOSE_SHARE, 1.0);
    }
    find_best(store, planner, cutoff, &items, centroids, choices, progress)
}

/// Takes the hits of followers with the centroids that could replace the one that they have.
struct Rivals<'a> {
    choices: &'a Choices<'a>,
    cutoff: Cutoff,
}

impl PairSink for Rivals<'_> {
    fn accept(&self, hits: &[Hit]) -> ControlFlow<()> {
        self.choices.accept(hits)
    }

    fn gives_feedback(&self) -> bool {
        true
    }

    fn cutoff(&self, follower: ItemId) -> Option<Cutoff> {
        let raised = |hit| self.cutoff.raised_to(self.choices.similarity(hit));
        Some(self.choices.hit(follower).map_or(self.cutoff, raised))
    }

    fn wants(&self, follower: ItemId, centroids: &[ItemId]) -> bool {
        centroids.iter().any(|&centroid| self.choices.turn(centroid) < self.choices.turn(follower))
    }

    fn known_strand(&self, follower: ItemId, centroid: ItemId) -> Option<bool> {
        self.choices.hit(follower).filter(|hit| hit.b == centroid).map(|hit| hit.reverse)
    }
}
