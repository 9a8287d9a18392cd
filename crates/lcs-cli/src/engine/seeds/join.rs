//! Who is a pattern to whom, and how many indels the cutoff allows them.
//!
//! Under `fit` the pattern is the shorter item, as only that is aligned from end to end. Otherwise
//! both are, and it is the longer, which has more room for seeds. Items of equal length are each
//! other's patterns. Of equal sequences, a join has only one.

use super::shape::Shape;
use crate::engine::Engine;
use crate::metric::{Cutoff, Extent};
use crate::model::block::Block;
use rayon::prelude::*;
use std::ops::{Range, RangeInclusive};

/// A pattern gives no more seeds than it takes to ask a weight of `ENOUGH_WEIGHT` + d /
/// `INDELS_PER_WEIGHT`. That keeps out chance hits and distant relatives, and more would only cost.
const ENOUGH_WEIGHT: usize = 4;
const INDELS_PER_WEIGHT: usize = 8;

/// Some patterns, and the texts that they meet.
pub struct Join {
    /// In order of length, as are the texts.
    pub classes: Vec<Class>,
    pub texts: Vec<u32>,
}

/// The patterns of one length.
#[derive(Clone)]
pub struct Class {
    pub length: usize,
    pub patterns: Vec<u32>,
    /// The lengths of the texts that could reach the cutoff with them.
    pub partners: RangeInclusive<usize>,
    /// The most indels that any of those may have. It is exact up to half of the length.
    pub indels: usize,
    /// That of their seeds. Without one they are left to the scan.
    pub shape: Option<Shape>,
}

impl Class {
    /// How many seeds of this shape a pattern gives.
    pub fn seeds(&self, shape: Shape) -> usize {
        let enough = self.indels + ENOUGH_WEIGHT + self.indels / INDELS_PER_WEIGHT;
        (self.length / shape.length).min(enough.div_ceil(2))
    }

    /// The least weight of a pair that reaches the cutoff. If it is 0, such seeds are of no use.
    pub fn least_weight(&self, shape: Shape) -> usize {
        (2 * self.seeds(shape)).saturating_sub(self.indels)
    }

    /// `lengths` are those that the texts have, each once and ascending.
    fn new(engine: &Engine, patterns: &[u32], lengths: &[usize], cutoff: &Cutoff) -> Option<Self> {
        let m = engine.length(patterns[0]);
        // The further a length is from m, the less it can reach.
        let can_reach = |&n: &usize| cutoff.least_score(m, n).is_some();
        let (partners, indels) = match engine.labels.measure.traits().extent {
            Extent::SemiGlobal => {
                let longer = &lengths[lengths.partition_point(|&n| n < m)..];
                (&longer[..longer.partition_point(can_reach)], cutoff.max_differences(m, m)?)
            }
            Extent::Global => {
                let shorter = &lengths[..lengths.partition_point(|&n| n <= m)];
                let partners = &shorter[shorter.partition_point(|n| !can_reach(n))..];
                let mut most = 0;
                for &n in partners {
                    most = most.max(cutoff.max_differences(m, n).unwrap_or(0));
                    if 2 * most > m {
                        break;
                    }
                }
                (partners, most)
            }
        };
        let partners = *partners.first()?..=*partners.last()?;
        Some(Self { length: m, patterns: patterns.to_vec(), partners, indels, shape: None })
    }
}

impl Join {
    /// Joins that have every pair of `block` that could reach `cutoff`.
    pub fn of_block(engine: &Engine, block: &Block, cutoff: &Cutoff) -> Vec<Self> {
        let items = |places: &Range<usize>, first: u32| {
            first + places.start as u32..first + places.end as u32
        };
        let (rows, columns) = (items(&block.rows, 0), items(&block.columns, engine.first_column()));
        let others = engine.distinct(columns.filter(|item| !rows.contains(item)).collect());
        let rows = engine.distinct(rows.collect());
        // Within one set, the rows meet each other too.
        let texts = match engine.labels.is_symmetric() {
            true if others.is_empty() => rows.clone(),
            true => engine.distinct(rows.iter().chain(&others).copied().collect()),
            false => others.clone(),
        };
        vec![Self::new(engine, &rows, texts, cutoff), Self::new(engine, &others, rows, cutoff)]
    }

    fn new(engine: &Engine, patterns: &[u32], texts: Vec<u32>, cutoff: &Cutoff) -> Self {
        let mut lengths: Vec<usize> = texts.iter().map(|&text| engine.length(text)).collect();
        lengths.dedup();
        let classes = patterns.par_chunk_by(|&a, &b| engine.length(a) == engine.length(b));
        let classes = classes.filter_map(|class| Class::new(engine, class, &lengths, cutoff));
        Self { classes: classes.collect(), texts }
    }

    /// The places of the texts that have one of these `lengths`.
    pub fn texts_of(&self, engine: &Engine, lengths: &RangeInclusive<usize>) -> Range<usize> {
        let below = |limit| self.texts.partition_point(|&text| engine.length(text) < limit);
        below(*lengths.start())..below(lengths.end() + 1)
    }

    /// The same, with only some of its items.
    pub fn only(&self, keep: impl Fn(u32) -> bool) -> Self {
        let kept = |items: &[u32]| items.iter().copied().filter(|&item| keep(item)).collect();
        let class = |class: &Class| Class {
            patterns: kept(&class.patterns),
            partners: class.partners.clone(),
            ..*class
        };
        let classes = self.classes.iter().map(class).filter(|class| !class.patterns.is_empty());
        Self { classes: classes.collect(), texts: kept(&self.texts) }
    }

    /// The shapes in use, each with its classes.
    pub fn by_shape(&self) -> Vec<(Shape, Vec<&Class>)> {
        let mut shapes: Vec<Shape> = self.classes.iter().filter_map(|class| class.shape).collect();
        shapes.sort_unstable_by_key(|shape| shape.length);
        shapes.dedup();
        let with = |shape| self.classes.iter().filter(|class| class.shape == Some(shape)).collect();
        shapes.into_iter().map(|shape| (shape, with(shape))).collect()
    }
}
