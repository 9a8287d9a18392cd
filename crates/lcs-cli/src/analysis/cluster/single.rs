//! Single linkage: the similar pairs go into a union-find forest as they are found.

use crate::engine::{Engine, Filter};
use crate::model::error::Result;
use crate::model::labels::Pair;
use crate::resources::progress::ProgressSpan;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// For each item, one item that stands for its connected component among those `compared`.
pub fn components(
    engine: &Engine,
    compared: &[u32],
    filter: &Filter,
    progress: ProgressSpan,
) -> Result<Vec<u32>> {
    let items = 0..engine.labels.rows.len() as u32;
    // A parent is never above its child, so threads can link and shorten paths without a lock.
    let parents: Vec<AtomicU32> = items.clone().map(AtomicU32::new).collect();
    let parent = |item: u32| parents[item as usize].load(Relaxed);
    let root = |mut item: u32| loop {
        let above = parent(item);
        let beyond = parent(above);
        if above == beyond {
            return above;
        }
        parents[item as usize].store(beyond, Relaxed);
        item = beyond;
    };
    let unite = |pair: &Pair| loop {
        let (a, b) = (root(pair.a), root(pair.b));
        let (low, high) = (a.min(b), a.max(b));
        if a == b || parents[high as usize].compare_exchange(high, low, Relaxed, Relaxed).is_ok() {
            return;
        }
    };
    engine.similar_within(compared.to_vec(), filter, progress, |pairs: &[Pair]| {
        pairs.iter().for_each(unite);
        ControlFlow::Continue(())
    })?;
    Ok(items.map(root).collect())
}
