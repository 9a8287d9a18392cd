//! What the seeds would cost, in nanoseconds of one thread. It steers only speed.
//!
//! The lengths tell what the scan and the lookups cost if the sequences are unrelated. Only a
//! [sample](super::seed_sample) tells how much they have in common, and what that adds to each.

use super::request::Request;
use super::scan_cost::{self, Rates, chance_of_reaching};
use crate::engine::candidates::seeds::{Class, Join, SeedLimits, Shape};
use crate::engine::store::Store;

/// The costs of looking up one word of a text, of indexing one seed, and of counting one hit.
const WORD_NS: f64 = 50.0;
const SEED_NS: f64 = 400.0;
pub const HIT_NS: f64 = 40.0;

/// The cost of passing over one entry that has a word's key, in one of the word's lookups.
const ENTRY_NS: f64 = 0.6;
const LOOKUPS_PER_WORD: f64 = 4.0;

/// The fixed cost of scoring one candidate, and the cost of each cell of its band.
const CANDIDATE_NS: f64 = 2000.0;
const CANDIDATE_CELL_NS: f64 = 0.02;

/// The word kernel's band is wider than the cutoff's by a strip.
const STRIP_COLUMNS: f64 = 256.0;

/// What the seeds cost at the least: every text is looked up once.
pub fn least_seed_ns(request: Request, classes: &[scan_cost::Class]) -> f64 {
    let residues: f64 = classes.iter().map(|class| class.distinct * class.length as f64).sum();
    Rates::new(request).strands * residues * WORD_NS / 2.0
}

pub struct SeedCosts<'a> {
    pub store: &'a Store<'a>,
    pub limits: SeedLimits,
    rates: Rates,
}

/// The texts that a class meets.
struct Partners {
    count: f64,
    residues: f64,
}

impl<'a> SeedCosts<'a> {
    pub fn new(request: Request<'a>, limits: SeedLimits) -> Self {
        let (Request { store, scope, .. }, mut rates) = (request, Rates::new(request));
        // The scan takes every duplicate, where the seeds take one for all.
        let distinct =
            store.duplicates(&scope.rows).count() + store.duplicates(&scope.others).count();
        rates.cell_ns *= (scope.items().count() as f64 / distinct.max(1) as f64).powi(2);
        Self { store, limits, rates }
    }

    /// The partners of each class.
    fn partners(&self, join: &Join) -> Vec<Partners> {
        let mut before = vec![0.0];
        for &text in &join.texts {
            before.push(before[before.len() - 1] + self.store.length(text) as f64);
        }
        let of = |class: &Class| {
            let places = join.texts_of(self.store, &class.partners);
            let residues = before[places.end] - before[places.start];
            Partners { count: places.len() as f64, residues }
        };
        join.classes.iter().map(of).collect()
    }

    /// The cost of scanning one pattern, if it is related to none of its partners.
    fn scan_one(&self, class: &Class, partners: &Partners) -> f64 {
        let n = partners.residues / partners.count.max(1.0);
        partners.count * self.rates.unrelated_pair(class.length as f64, n, class.indels as f64)
    }

    pub fn scan(&self, join: &Join) -> f64 {
        let classes = join.classes.iter().zip(self.partners(join));
        classes.map(|(class, met)| class.patterns.len() as f64 * self.scan_one(class, &met)).sum()
    }

    /// What a relative adds to the scan of one pattern.
    pub fn long_pass(&self, class: &Class) -> f64 {
        self.rates.long_pass(class.length as f64, class.indels as f64)
    }

    /// The cost of scoring one candidate with a text of length `n`.
    pub fn candidate(&self, class: &Class, n: f64) -> f64 {
        let m = class.length as f64;
        let bits = self.rates.traits.cell_bits as f64;
        let band = bits * self.rates.band(m, n, class.indels as f64) + STRIP_COLUMNS;
        let cells = bits * m * band.min(bits * n);
        self.rates.strands * (CANDIDATE_NS + CANDIDATE_CELL_NS * cells)
    }

    /// The cost of indexing one pattern, and of all that its seeds then meet by chance.
    fn seed_one(&self, class: &Class, partners: &Partners, shape: Shape, words: f64) -> f64 {
        let (seeds, weight) = (class.seeds(shape), class.least_weight(shape));
        if weight == 0 || seeds > self.limits.seeds {
            return f64::INFINITY;
        }
        let (seeds, length) = (seeds as f64, shape.length as i32);
        // A word has a seed's key if two thirds agree. It is a hit if all but any one residue do.
        let same_key = self.rates.coincidence.powi(2 * length / 3);
        let hit = f64::from(length) * self.rates.coincidence.powi(length - 1);
        let n = partners.residues / partners.count.max(1.0);
        let heavy_enough = chance_of_reaching(weight as f64, self.rates.strands * seeds * n * hit);
        seeds * (SEED_NS + words * (same_key * LOOKUPS_PER_WORD * ENTRY_NS + hit * HIT_NS))
            + partners.count * heavy_enough * self.candidate(class, n)
    }

    /// Adds shapes for as long as one saves more than looking all texts up again costs. Returns
    /// what indexing and looking up then cost, unless no shape is worth it.
    pub fn choose_shapes(&self, join: &mut Join) -> Option<f64> {
        let partners = self.partners(join);
        let (first, last) = (join.classes.first()?, join.classes.last()?);
        let texts = join.texts_of(self.store, &(*first.partners.start()..=*last.partners.end()));
        let residues: usize = join.texts[texts].iter().map(|&one| self.store.length(one)).sum();
        let words = self.rates.strands * residues as f64;
        let for_all = |cost: &dyn Fn(&Class, &Partners) -> f64| -> Vec<f64> {
            let classes = join.classes.iter().zip(&partners);
            classes.map(|(class, met)| class.patterns.len() as f64 * cost(class, met)).collect()
        };
        let mut costs = for_all(&|class, met| self.scan_one(class, met));
        let scan: f64 = costs.iter().sum();
        if scan < words * WORD_NS {
            return None;
        }
        // A pattern that is left to the scan is also scanned as a text, at about the usual cost.
        let sizes = for_all(&|class, _| class.length as f64);
        let per_residue = scan / sizes.iter().sum::<f64>();
        costs.iter_mut().zip(sizes).for_each(|(cost, size)| *cost += size * per_residue);
        let with = |shape| (shape, for_all(&|class, met| self.seed_one(class, met, shape, words)));
        let offers: Vec<(Shape, Vec<f64>)> = Shape::all(self.store.alphabet()).map(with).collect();
        loop {
            let saving = |offer: &[f64]| -> f64 {
                costs.iter().zip(offer).map(|(cost, offer)| (cost - offer).max(0.0)).sum()
            };
            let best = offers.iter().max_by(|x, y| saving(&x.1).total_cmp(&saving(&y.1)));
            let Some((shape, offer)) = best.filter(|best| saving(&best.1) > words * WORD_NS) else {
                break;
            };
            for ((class, cost), &offer) in join.classes.iter_mut().zip(&mut costs).zip(offer) {
                if offer < *cost {
                    (class.shape, *cost) = (Some(*shape), offer);
                }
            }
        }
        let indexing = |(shape, classes): (Shape, Vec<&Class>)| {
            let seeds: usize =
                classes.iter().map(|one| one.patterns.len() * one.seeds(shape)).sum();
            seeds as f64 * SEED_NS + seeds.div_ceil(self.limits.seeds) as f64 * words * WORD_NS
        };
        join.by_shape().into_iter().map(indexing).reduce(|sum, cost| sum + cost)
    }
}
