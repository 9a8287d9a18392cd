//! Weighs the seed index against the scan, by running it on ever larger samples.

use super::request::Request;
use super::seed_cost::{HIT_NS, SeedCosts};
use crate::engine::candidates::seeds::{Class, Join, Route, SeedLimits, prefilter};
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use std::collections::{BTreeSet, HashMap};

/// The first sample has about this many items.
const FIRST_SAMPLE: usize = 32;

/// Each further sample is this many times as large as the one before.
const SAMPLE_GROWTH: usize = 4;

/// The last sample has one item in this many.
const LAST_SAMPLE_ONE_IN: usize = 16;

/// This many candidate pairs turn up in a sample by luck, and tell nothing of the whole.
const LUCKY_PAIRS: usize = 3;

/// In a sample, a seed is repetitive only if more items than this have it.
const SMALLEST_SAMPLED_FAMILY: usize = 4;

/// Where this share of a small sample is related, the set is one family, and no larger sample is needed.
const ONE_FAMILY: f64 = 0.25;

pub enum SeedVerdict {
    /// Building the index and looking the texts up would alone take about as long as the scan.
    TooCostly,
    /// What the seeds and the scan would take, in nanoseconds.
    Weighed { seeds_ns: f64, scan_ns: f64 },
}

/// Gives the classes of the `joins` their shapes, and estimates what those seeds cost. It stops
/// early if they would take more than `margin` times the scan's time.
pub fn weigh_seeds(
    request: Request,
    joins: &mut [Join],
    limits: SeedLimits,
    margin: f64,
    progress: ProgressSpan,
) -> Result<SeedVerdict> {
    let costs = SeedCosts::new(request, limits);
    let scan: f64 = joins.iter().map(|join| costs.scan(join)).sum();
    let indexing = joins.iter_mut().filter_map(|join| costs.choose_shapes(join));
    let indexing = indexing.reduce(|sum, cost| sum + cost);
    // Relatives would add to the scan, but a sample costs too much to look for them in every set.
    let Some(indexing) = indexing.filter(|&cost| cost <= margin * scan) else {
        return Ok(SeedVerdict::TooCostly);
    };
    let patterns = |join: &Join| join.classes.iter().map(|class| class.patterns.len()).sum();
    let items = joins.iter().map(|join| join.texts.len().max(patterns(join))).max().unwrap_or(0);
    let mut one_in = (items / FIRST_SAMPLE).max(LAST_SAMPLE_ONE_IN);
    loop {
        let sample = Sample::new(&costs, joins, one_in, progress)?;
        let seeds_ns = indexing + sample.hits + sample.candidates + sample.scanned * scan;
        let scan_ns = scan + sample.long_passes;
        let is_hopeless = seeds_ns > margin * scan_ns && sample.related >= ONE_FAMILY;
        if is_hopeless || one_in == LAST_SAMPLE_ONE_IN {
            return Ok(SeedVerdict::Weighed { seeds_ns, scan_ns });
        }
        one_in = (one_in / SAMPLE_GROWTH).max(LAST_SAMPLE_ONE_IN);
    }
}

/// What a sample foretells of the whole.
struct Sample {
    /// The share of its items that have a candidate, or are left to the scan.
    related: f64,
    /// The cost of counting the hits.
    hits: f64,
    /// The cost of scoring the candidate pairs.
    candidates: f64,
    /// What the patterns that have a candidate would add to the scan.
    long_passes: f64,
    /// The share of the scan that is left to do.
    scanned: f64,
}

impl Sample {
    /// Runs the prefilter on one sequence in `one_in`.
    fn new(
        costs: &SeedCosts,
        joins: &[Join],
        one_in: usize,
        progress: ProgressSpan,
    ) -> Result<Self> {
        let store = costs.store;
        // Relatives sort together, so evenly spaced sequences would miss them.
        let hash =
            |item| xxhash_rust::xxh3::xxh3_64(&(store.seq_id(item).index() as u32).to_le_bytes());
        let is_drawn = |item| hash(item) % one_in as u64 == 0;
        let joins: Vec<Join> = joins.iter().map(|join| join.only(is_drawn)).collect();
        let family = (costs.limits.family / one_in).max(SMALLEST_SAMPLED_FAMILY);
        let found =
            prefilter(store, &joins, SeedLimits { family, ..costs.limits }, progress.silent())?;
        let route = |item| found.routes.of(store.seq_id(item));
        let scan_of = |keep: &dyn Fn(Route) -> bool| -> f64 {
            joins.iter().map(|join| costs.scan(&join.only(|item| keep(route(item))))).sum()
        };
        let all = scan_of(&|_| true);
        let scanned = all - scan_of(&|route| route != Route::Unindexed)
            + scan_of(&|route| route == Route::Repetitive);

        let classes = joins.iter().flat_map(|join| &join.classes);
        let classes: HashMap<usize, &Class> = classes.map(|one| (one.length, one)).collect();
        let class_of = |pattern: ItemId| classes[&store.length(pattern)];
        let (mut candidates, mut paired) = (Vec::new(), BTreeSet::new());
        for &[pattern, text] in &found.pairs {
            candidates.push(costs.candidate(class_of(pattern), store.length(text) as f64));
            paired.extend([pattern, text]);
        }
        candidates.sort_unstable_by(|x, y| y.total_cmp(x));
        let patterns: BTreeSet<ItemId> = found.pairs.iter().map(|&[pattern, _]| pattern).collect();
        let long_passes = patterns.iter().map(|&pattern| costs.long_pass(class_of(pattern)));

        let is_related = |item: &&ItemId| route(**item) != Route::Indexed || paired.contains(*item);
        let (items, pairs_per_sampled) = (&joins[0].texts, (one_in as f64).powi(2));
        let count = items.len().max(1) as f64;
        Ok(Self {
            related: items.iter().filter(is_related).count() as f64 / count,
            hits: pairs_per_sampled * found.hits as f64 * HIT_NS,
            candidates: pairs_per_sampled * candidates.iter().skip(LUCKY_PAIRS).sum::<f64>(),
            long_passes: one_in as f64 * long_passes.skip(LUCKY_PAIRS).sum::<f64>(),
            scanned: if all > 0.0 { scanned / all } else { 0.0 },
        })
    }
}
