//! Which items are patterns to which texts, and how many indels the cutoff allows them.
//!
//! Under a semi-global measure the pattern is the shorter item, because only that one is aligned
//! from end to end. Under a global one it is the longer, which has more room for seeds. Items of
//! equal length are each other's patterns. Of each set of duplicates, a join has only one.
//!
//! Looking a text up costs more than indexing it. So where a global measure compares a few items with
//! many, as in a shard, the few are the only texts, whatever their lengths.

use super::shape::Shape;
use crate::engine::candidates::scope::Scope;
use crate::engine::store::Store;
use crate::metric::{Cutoff, Extent};
use crate::model::ids::ItemId;
use rayon::prelude::*;
use std::ops::{Range, RangeInclusive};

/// A pattern gives no more seeds than it takes to ask a weight of `ENOUGH_WEIGHT` + d /
/// `INDELS_PER_WEIGHT`. That keeps out chance hits and distant relatives, and more would only cost.
const ENOUGH_WEIGHT: usize = 4;
const INDELS_PER_WEIGHT: usize = 8;

/// One side of a scope is *few* if the other has this many times its items.
const FEW_ONE_IN: usize = 2;

/// Some patterns, and the texts that they meet.
pub struct Join {
    /// The classes are in order of length, and so are the texts.
    pub classes: Vec<Class>,
    pub texts: Vec<ItemId>,
}

/// Which texts a pattern meets under a global measure.
#[derive(Clone, Copy)]
enum Texts {
    /// Those that are no longer than it. With a longer one, it is the text.
    ByLength,
    All,
}

/// The patterns of one length.
#[derive(Clone)]
pub struct Class {
    pub length: usize,
    pub patterns: Vec<ItemId>,
    /// The lengths of the texts that could reach the cutoff with them.
    pub partners: RangeInclusive<usize>,
    /// The most indels that any of those may have. It is exact up to half of the length.
    pub indels: usize,
    /// The shape of their seeds. Without one they are left to the scan.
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
    fn new(
        store: &Store,
        patterns: &[ItemId],
        lengths: &[usize],
        texts: Texts,
        cutoff: &Cutoff,
    ) -> Option<Self> {
        let m = store.length(patterns[0]);
        // The further a length is from m, the less it can reach.
        let can_reach = |&n: &usize| cutoff.least_score(m, n).is_some();
        let (shorter, longer) = lengths.split_at(lengths.partition_point(|&n| n < m));
        let reached = shorter.partition_point(|n| !can_reach(n))
            ..shorter.len() + longer.partition_point(can_reach);
        let (partners, differences) = match store.labels.measure.traits().extent {
            Extent::SemiGlobal => {
                (&lengths[shorter.len()..reached.end], cutoff.max_differences(m, m)?)
            }
            Extent::Global => {
                let partners = &lengths[reached];
                let partners = match texts {
                    Texts::ByLength => &partners[..partners.partition_point(|&n| n <= m)],
                    Texts::All => partners,
                };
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
        let indels = differences * store.labels.measure.traits().difference.in_indels();
        let partners = *partners.first()?..=*partners.last()?;
        Some(Self { length: m, patterns: patterns.to_vec(), partners, indels, shape: None })
    }
}

impl Join {
    /// Joins that have every pair of `scope` that could reach `cutoff`.
    pub fn of_scope(store: &Store, scope: &Scope, cutoff: &Cutoff) -> Vec<Self> {
        let [rows, others] =
            [&scope.rows, &scope.others].map(|items| store.distinct(items.clone()));
        let columns = match scope.rows_meet {
            true if others.is_empty() => rows.clone(),
            true => store.distinct(rows.iter().chain(&others).copied().collect()),
            false => others.clone(),
        };
        let is_global = store.labels.measure.traits().extent == Extent::Global;
        let [few, many] =
            if rows.len() <= columns.len() { [&rows, &columns] } else { [&columns, &rows] };
        if is_global && FEW_ONE_IN * few.len() <= many.len() {
            return vec![Self::new(store, many, few.clone(), Texts::All, cutoff)];
        }
        vec![
            Self::new(store, &rows, columns, Texts::ByLength, cutoff),
            Self::new(store, &others, rows, Texts::ByLength, cutoff),
        ]
    }

    fn new(
        store: &Store,
        patterns: &[ItemId],
        texts: Vec<ItemId>,
        met: Texts,
        cutoff: &Cutoff,
    ) -> Self {
        let mut lengths: Vec<usize> = texts.iter().map(|&text| store.length(text)).collect();
        lengths.dedup();
        let classes = patterns.par_chunk_by(|&a, &b| store.length(a) == store.length(b));
        let classes = classes.filter_map(|class| Class::new(store, class, &lengths, met, cutoff));
        Self { classes: classes.collect(), texts }
    }

    /// The places of the texts that have one of these `lengths`.
    pub fn texts_of(&self, store: &Store, lengths: &RangeInclusive<usize>) -> Range<usize> {
        let below = |limit| self.texts.partition_point(|&text| store.length(text) < limit);
        below(*lengths.start())..below(lengths.end() + 1)
    }

    /// The same, with only some of its items.
    pub fn only(&self, keep: impl Fn(ItemId) -> bool) -> Self {
        let kept = |items: &[ItemId]| items.iter().copied().filter(|&item| keep(item)).collect();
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
