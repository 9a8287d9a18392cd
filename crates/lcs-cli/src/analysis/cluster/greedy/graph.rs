//! Greedy clustering that proposes its centroids, and then proves them.
//!
//! A heuristic finds most items an earlier partner that looks like a centroid. Those items are
//! *followers*, and the rest are the *nodes* of a graph. However large a family is, only a few of it
//! are nodes, so all pairs of nodes can be found exactly.
//!
//! ```text
//! until every follower has a partner that is a centroid:
//!     propose partners for the items that have none, and make nodes of the rest
//!     find every link of a new node, and settle in order which nodes are centroids
//!     let a follower whose partner is no centroid try that partner's centroid
//! find each follower's best centroid, among those that are as good as its partner
//! ```
//!
//! Then no two centroids are linked, and every other item reaches an earlier one. So the result is
//! that of the definition, whatever was proposed.

use super::choices::Choices;
use super::links::{LINKS_ONE_IN, Links};
use super::rivals::{self, cutoff_of_close};
use crate::engine::candidates::Scope;
use crate::engine::{Engine, Goal, Hit, PairSet, Planner, can_propose, propose};
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::model::ids::{ItemId, ItemSet};
use crate::model::words::counted;
use crate::resources::progress::ProgressSpan;
use lcs_seq::Alphabet;
use rayon::prelude::*;
use std::collections::HashMap;

/// Along a chain of overlapping reads, each repair can undo the next centroid. After this many,
/// every item becomes a node.
const MOST_REPAIRS: usize = 24;

/// If a scan finds more links than this for each node, the centroids are few, and rounds are faster.
const MOST_SCANNED_LINKS: usize = 16;

/// Up to this many differences in a thousand residues, seeds serve a cutoff.
const SEEDS_PER_THOUSAND_BASES: usize = 130;
const SEEDS_PER_THOUSAND_AMINO_ACIDS: usize = 220;

/// A family with fewer followers than this is small.
const LARGE_FAMILY: usize = 32;

/// Where the first proposals end on the progress bar, and where the first links and the repairs do.
const PROPOSED: f64 = 0.2;
const LINKED: f64 = 0.6;
const REPAIRED: f64 = 0.7;

/// Gives each item of `order` its centroid in `choices`. Returns false, with nothing done that can
/// be kept, if rounds suit the input better.
pub fn cluster(
    engine: &Engine,
    planner: Planner,
    cutoff: Cutoff,
    order: &[ItemId],
    choices: &Choices,
    progress: ProgressSpan,
) -> Result<bool> {
    if !planner.treats_duplicates_alike() {
        return Ok(false);
    }
    let has_proposals = can_propose(planner, order);
    let is_for_seeds =
        cutoff_of_close(cutoff).is_some() && suits_seeds(cutoff, engine.store.alphabet());
    let mut graph =
        Graph { engine, planner, cutoff, choices, nodes: Vec::new(), links: Vec::new() };
    let (mut followers, mut homeless) = (order.to_vec(), order.to_vec());
    for repair in 0..=MOST_REPAIRS {
        let [proposing, linking] = match repair {
            0 => [progress.between(0.0, PROPOSED), progress.between(PROPOSED, LINKED)],
            _ => [progress.silent(); 2],
        };
        if repair == MOST_REPAIRS {
            homeless = followers.clone();
        } else if has_proposals {
            propose(planner, &homeless, cutoff, |hit| choices.offer(hit), proposing)?;
            let nodes = homeless.iter().filter(|&&item| choices.is_alone(item)).count();
            if is_for_seeds && 2 * nodes > order.len() {
                dissolve_small_families(order, choices);
            }
            homeless.retain(|&item| choices.is_alone(item));
        }
        let new_nodes = ItemSet::of(&homeless);
        followers.retain(|&item| !new_nodes.contains(item));
        if !graph.add_nodes(homeless, has_proposals, linking)? {
            return Ok(false);
        }
        homeless = graph.rehome(&followers, progress)?;
        if homeless.is_empty() {
            break;
        }
    }
    let Graph { nodes: mut centroids, links, .. } = graph;
    drop(links);
    centroids.retain(|&node| choices.is_alone(node));
    let cutoff = rivals::for_earlier_centroids(engine.store, cutoff, order);
    let progress = progress.begin(REPAIRED, 1.0);
    rivals::find_best(engine.store, planner, cutoff, &followers, &centroids, choices, progress)?;
    Ok(true)
}

fn suits_seeds(cutoff: Cutoff, alphabet: Alphabet) -> bool {
    let is_dna = alphabet == Alphabet::Dna;
    let most = if is_dna { SEEDS_PER_THOUSAND_BASES } else { SEEDS_PER_THOUSAND_AMINO_ACIDS };
    cutoff.for_close_pairs(most).is_none()
}

/// Leaves the followers of small families without a partner. Where most items are nodes anyway, one
/// search by seeds of them all is faster than the further searches that followers would need.
fn dissolve_small_families(items: &[ItemId], choices: &Choices) {
    let mut sizes: HashMap<ItemId, usize> = HashMap::new();
    items
        .iter()
        .filter_map(|&item| choices.centroid(item))
        .for_each(|node| *sizes.entry(node).or_default() += 1);
    for &item in items {
        if choices.centroid(item).is_some_and(|node| sizes[&node] < LARGE_FAMILY) {
            choices.forget(item);
        }
    }
}

struct Graph<'a> {
    engine: &'a Engine<'a>,
    planner: Planner<'a>,
    cutoff: Cutoff,
    choices: &'a Choices<'a>,
    nodes: Vec<ItemId>,
    /// Every pair of two nodes that reaches the cutoff.
    links: Vec<Hit>,
}

impl Graph<'_> {
    /// Finds the links of the `new` nodes, and settles all nodes anew. Returns false if the links
    /// are too many, or if all items are nodes and would be scanned.
    fn add_nodes(
        &mut self,
        new: Vec<ItemId>,
        has_proposals: bool,
        progress: ProgressSpan,
    ) -> Result<bool> {
        let room = self.planner.memory.free() / LINKS_ONE_IN;
        let planner = self.planner.beside(room, "the links")?;
        let scope =
            Scope { rows_meet: true, ..Scope::between(self.engine.store, &new, &self.nodes) };
        let plan = planner.plan(&scope, self.cutoff, Goal::AllPairs, progress)?;
        let mut capacity = room / Links::BYTES_EACH;
        if plan.scans_all() && self.nodes.is_empty() {
            if !has_proposals {
                return Ok(false);
            }
            capacity = capacity.min(MOST_SCANNED_LINKS * new.len());
        }
        let purpose = has_proposals.then(|| counted(new.len(), "proposed centroid"));
        let (search, progress) = planner.search(plan, &scope, purpose.as_deref(), progress)?;
        let links = Links::new(std::mem::take(&mut self.links), capacity);
        search.run(PairSet::Within(&new), &links, progress)?;
        search.run(
            PairSet::Between { rows: &new, columns: &self.nodes },
            &links,
            progress.silent(),
        )?;
        let Some(links) = links.into_hits() else { return Ok(false) };

        self.links = links;
        self.nodes.extend(new);
        self.nodes.iter().for_each(|&node| self.choices.forget(node));
        self.choices.settle(&mut self.links);
        Ok(true)
    }

    /// Lets each of the `followers` whose partner is no centroid try the centroid of that partner.
    /// Returns those that are then left without one, in their order.
    fn rehome(&self, followers: &[ItemId], progress: ProgressSpan) -> Result<Vec<ItemId>> {
        let Self { engine, cutoff, choices, .. } = *self;
        followers.par_iter().try_for_each(|&follower| -> Result {
            if let Some(centroid) =
                choices.centroid(follower).and_then(|node| choices.centroid(node))
            {
                choices.forget(follower);
                let hit = engine.score_pair([follower, centroid], cutoff, progress)?;
                hit.into_iter().for_each(|hit| choices.offer(hit));
            }
            Ok(())
        })?;
        Ok(followers.iter().copied().filter(|&follower| choices.is_alone(follower)).collect())
    }
}
