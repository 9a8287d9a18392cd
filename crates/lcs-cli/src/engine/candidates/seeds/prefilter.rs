//! Finds all candidate pairs of some joins, one index chunk after another.

use super::chunk::{IndexChunk, Owners};
use super::hit_counter::{Counted, HitCounter};
use super::index::Index;
use super::join::Join;
use super::limits::SeedLimits;
use super::route::{Route, Routes};
use crate::engine::store::Store;
use crate::model::error::Result;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;
use std::sync::Mutex;

/// The most texts that a thread takes at a time.
const TEXTS_PER_TASK: usize = 64;

/// The share of an index chunk's time that goes to building it.
const BUILDING_SHARE: f64 = 0.15;

pub struct Prefiltered {
    pub routes: Routes,
    /// Each pattern and text that are heavy enough, and are not left to the scan.
    pub pairs: Vec<[ItemId; 2]>,
    /// The number of hits between different sequences.
    pub hits: usize,
}

pub fn prefilter(
    store: &Store,
    joins: &[Join],
    limits: SeedLimits,
    progress: ProgressSpan,
) -> Result<Prefiltered> {
    let routes = Routes::new(store);
    joins.iter().for_each(|join| divert_unindexable(store, join, limits, &routes));
    let chunks: Vec<IndexChunk> =
        joins.iter().flat_map(|join| IndexChunk::all(store, join, &routes, limits.seeds)).collect();
    let total: usize = chunks.iter().map(|chunk| chunk.texts.len()).sum();
    let (found, mut done) = (Mutex::default(), 0.0);
    for chunk in chunks {
        let done_after = done + chunk.texts.len() as f64 / total as f64;
        search_chunk(store, &chunk, limits, &routes, &found, progress.between(done, done_after))?;
        done = done_after;
    }
    let Counted { mut pairs, hits } = found.into_inner().expect("no thread panics");
    pairs.retain(|pair| !routes.is_scanned(pair.map(|item| store.seq_id(item))));
    Ok(Prefiltered { routes, pairs, hits })
}

/// Leaves to the scan the items whose pairs the seeds could miss: those with letters that match
/// more than themselves, and the patterns that have no seeds.
fn divert_unindexable(store: &Store, join: &Join, limits: SeedLimits, routes: &Routes) {
    let has_wildcards = |&item: &ItemId| store.has_wildcards(item);
    let divert = |item: ItemId| routes.divert(store.seq_id(item), Route::Unindexed);
    join.texts.par_iter().copied().filter(has_wildcards).for_each(divert);
    join.classes.par_iter().for_each(|class| {
        let has_seeds = class.shape.is_some_and(|shape| class.seeds(shape) <= limits.seeds);
        let patterns = class.patterns.iter().copied();
        patterns.filter(|item| !has_seeds || has_wildcards(item)).for_each(divert);
    });
}

/// Indexes the chunk's patterns, and looks all its texts up.
fn search_chunk(
    store: &Store,
    chunk: &IndexChunk,
    limits: SeedLimits,
    routes: &Routes,
    found: &Mutex<Counted>,
    progress: ProgressSpan,
) -> Result {
    let owners = &Owners::new(chunk);
    let divert_owner = |seed| {
        routes.divert(store.seq_id(chunk.patterns[owners.of(seed)].item), Route::Repetitive);
    };
    let index =
        Index::new(chunk.shape, &chunk.words(store), limits.family, divert_owner, progress)?;
    progress.advance(BUILDING_SHARE);

    let counter = HitCounter { store, limits, routes, chunk, index: &index, owners };
    let work = |texts: &[ItemId]| texts.iter().map(|&text| store.weight(text)).sum::<f64>();
    let share_per_work = (1.0 - BUILDING_SHARE) / work(chunk.texts);
    let per_task = (chunk.texts.len() / TEXTS_PER_TASK).clamp(1, TEXTS_PER_TASK);
    chunk.texts.par_chunks(per_task).with_max_len(1).try_for_each(|texts| {
        let counted = counter.count(texts, progress);
        progress.advance(work(texts) * share_per_work);
        let found = &mut *found.lock().expect("no thread panics");
        found.hits += counted.hits;
        if found.pairs.len() + counted.pairs.len() <= limits.pairs {
            found.pairs.extend(counted.pairs);
        } else {
            counter.leave_to_scan(&counted.pairs);
        }
        progress.check()
    })
}
