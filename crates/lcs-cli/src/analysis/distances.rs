//! A whole symmetric matrix of distances in memory, for a tree or a picture.

use crate::engine::{Engine, Slab, Span};
use crate::format::failure::Result;
use crate::model::labels::Labels;
use crate::resources::memory::Memory;
use crate::resources::progress::Share;
use rayon::prelude::*;

pub struct Distances {
    pub labels: Labels,
    /// The upper triangle, row by row.
    pub condensed: Vec<f64>,
}

/// The place of the pair (a, b), with a before b, in a condensed matrix of `count` items.
pub fn condensed_index(count: usize, a: usize, b: usize) -> usize {
    a * count + b - (a + 1) * (a + 2) / 2
}

impl Distances {
    /// Sets aside `bytes` for each pair.
    pub fn reserve(labels: &Labels, bytes: usize, memory: Memory) -> Result<Memory> {
        let what = format!(
            "the whole matrix of {}",
            crate::cli::console::counted(labels.rows.len(), "item")
        );
        let needed = usize::try_from(labels.pairs()).unwrap_or(usize::MAX).saturating_mul(bytes);
        memory.reserve(needed, &what, ", or first reduce the items with `lcs cluster --centroids`")
    }

    pub fn compute(engine: &Engine, share: Share) -> Result<Self> {
        let labels = engine.labels;
        let mut condensed = vec![0.0; labels.pairs() as usize];
        let mut rest = &mut condensed[..];
        engine.for_each_block(&Slab::whole(labels, Span::Upper), share, |block| {
            let rows = block.slab.rows.clone().map(|row| {
                (row, rest.split_off_mut(..labels.rows.len() - row - 1).expect("the rows add up"))
            });
            rows.collect::<Vec<_>>().into_par_iter().for_each_init(
                Vec::new,
                |lengths, (row, distances)| {
                    block.read(row, lengths);
                    for ((distance, &lcs), column) in
                        distances.iter_mut().zip(&*lengths).zip(&labels.rows[row + 1..])
                    {
                        *distance = labels
                            .measure
                            .distance(
                                lcs as usize,
                                labels.rows[row].length as usize,
                                column.length as usize,
                            )
                            .to_f64();
                    }
                },
            );
            Ok(())
        })?;
        Ok(Self { labels: labels.clone(), condensed })
    }
}
