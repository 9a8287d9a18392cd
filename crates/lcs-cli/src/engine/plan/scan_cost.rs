//! What the scan would cost, in nanoseconds of one thread. Every index is weighed against it.

use super::request::Request;
use crate::engine::candidates::{Budget, Budgets};
use crate::engine::store::Store;
use crate::metric::{Extent, Traits};
use crate::model::ids::ItemId;
use lcs_seq::Alphabet;
use std::ops::RangeInclusive;

/// The scan gives up on unrelated sequences after this many rows for each indel allowed, and a few more.
const ROWS_PER_INDEL: f64 = 1.6;
const SPARE_ROWS: f64 = 32.0;

/// A pass computes whole tiles, which adds about this many columns to its band.
const TILE_COLUMNS: f64 = 8.0;

/// The lanes of a usual group, which is not always full.
const GROUP_LANES: f64 = 256.0;

/// How many times as long the scan takes with AVX2, and with the portable kernels.
const AVX2_SLOWNESS: f64 = 1.5;
const PORTABLE_SLOWNESS: f64 = 3.0;

/// How often two bases of real sequences are equal by chance, and two amino acids.
const DNA_COINCIDENCE: f64 = 0.28;
const PROTEIN_COINCIDENCE: f64 = 0.07;

/// The rates that all estimates share.
#[derive(Clone, Copy)]
pub struct Rates {
    pub strands: f64,
    pub traits: Traits,
    /// The cost of one cell of the scan, for one pair.
    pub cell_ns: f64,
    /// How often two residues are equal by chance.
    pub coincidence: f64,
}

impl Rates {
    pub fn new(Request { store, simd, .. }: Request) -> Self {
        let traits = store.labels.measure.traits();
        let slowness = match simd.name() {
            "avx512" => 1.0,
            "avx2" => AVX2_SLOWNESS,
            _ => PORTABLE_SLOWNESS,
        };
        let is_dna = store.alphabet() == Alphabet::Dna;
        Self {
            strands: store.strands_compared().len() as f64,
            traits,
            cell_ns: slowness * traits.scan_cell_ns,
            coincidence: if is_dna { DNA_COINCIDENCE } else { PROTEIN_COINCIDENCE },
        }
    }

    /// The diagonals that a pattern of length `m` may use with a text of length `n`.
    pub fn band(&self, m: f64, n: f64, indels: f64) -> f64 {
        match self.traits.extent {
            Extent::Global => indels + 1.0,
            Extent::SemiGlobal => n - m + 2.0 * indels + 1.0,
        }
    }

    /// The cost of scanning a pattern of length `m` with an unrelated text of length `n`.
    pub fn unrelated_pair(&self, m: f64, n: f64, indels: f64) -> f64 {
        let columns = self.band(m, n, indels).min(n) + TILE_COLUMNS;
        self.strands * (ROWS_PER_INDEL * indels + SPARE_ROWS).min(m) * columns * self.cell_ns
    }

    /// What a relative adds to the scan of one pattern. It keeps a pass going to the last row, in
    /// the band of two equal lengths, and the other lanes of its group go with it.
    pub fn long_pass(&self, m: f64, indels: f64) -> f64 {
        GROUP_LANES * m * self.band(m, m, indels).min(m) * self.cell_ns
    }

    /// The most indels that a budget can stand for.
    pub fn indels(&self, budget: &Budget) -> f64 {
        budget.differences as f64 * self.traits.difference.in_indels() as f64
    }
}

/// Chernoff's bound on the chance of `count` rare events or more, where `mean` are expected.
pub fn chance_of_reaching(count: f64, mean: f64) -> f64 {
    if mean < count { (count * (1.0 + (mean / count).ln()) - mean).exp() } else { 1.0 }
}

/// Some items, and their total length.
#[derive(Clone, Copy, Default)]
pub struct Amount {
    pub count: f64,
    pub residues: f64,
}

impl Amount {
    pub fn mean_length(self) -> f64 {
        self.residues / self.count.max(1.0)
    }
}

/// The items of one side of a scope that have the same length and wildcards.
pub struct Class {
    /// One of the items.
    pub item: ItemId,
    pub length: usize,
    /// How many distinct sequences they have.
    pub distinct: f64,
    pub is_row: bool,
    /// The items that each meets, and whose lengths could reach the cutoff with it.
    pub partners: Amount,
    /// The cost of scanning all their pairs.
    pub scan_ns: f64,
}

/// The classes of a request, each with what the scan would spend on it.
pub fn classes(request: Request, budgets: &Budgets) -> Vec<Class> {
    let (Request { store, scope, .. }, rates) = (request, Rates::new(request));
    let (rows, others) = (Side::new(store, &scope.rows), Side::new(store, &scope.others));
    let mut classes = Vec::new();
    for (own, is_row) in [(&rows, true), (&others, false)] {
        let met = |lengths: RangeInclusive<usize>| {
            let sides = [(&rows, !is_row || scope.rows_meet), (&others, is_row)];
            let amounts =
                sides.iter().filter(|(_, is_met)| *is_met).map(|(side, _)| side.amount(&lengths));
            amounts.fold(Amount::default(), |sum, one| Amount {
                count: sum.count + one.count,
                residues: sum.residues + one.residues,
            })
        };
        for items in &own.classes {
            let length = store.length(items[0]);
            let budget = budgets.of(length);
            let (m, indels) = (length as f64, rates.indels(budget));
            let longer = met(length..=*budget.partners.end());
            let shorter = met(*budget.partners.start()..=length.saturating_sub(1));
            let n = shorter.mean_length();
            let indels_of_shorter = match rates.traits.extent {
                Extent::Global => indels,
                Extent::SemiGlobal => indels * n / m.max(1.0),
            };
            let each = longer.count * rates.unrelated_pair(m, longer.mean_length().max(m), indels)
                + shorter.count * rates.unrelated_pair(n, m, indels_of_shorter);
            classes.push(Class {
                item: items[0],
                length,
                distinct: store.duplicates(items).count() as f64,
                is_row,
                partners: met(budget.partners.clone()),
                scan_ns: items.len() as f64 * each,
            });
        }
    }
    classes
}

/// The cost of the whole scan. Each pair belongs to two classes.
pub fn total(classes: &[Class]) -> f64 {
    classes.iter().map(|class| class.scan_ns).sum::<f64>() / 2.0
}

/// The sorted items of one side of a scope.
struct Side<'a> {
    store: &'a Store<'a>,
    classes: Vec<&'a [ItemId]>,
    /// The items before each class, and then all.
    before: Vec<Amount>,
}

impl<'a> Side<'a> {
    fn new(store: &'a Store, items: &'a [ItemId]) -> Self {
        let classes: Vec<&[ItemId]> = store.classes(items).collect();
        let mut before = vec![Amount::default()];
        for class in &classes {
            let (last, count) = (before[before.len() - 1], class.len() as f64);
            let residues = last.residues + count * store.length(class[0]) as f64;
            before.push(Amount { count: last.count + count, residues });
        }
        Self { store, classes, before }
    }

    fn amount(&self, lengths: &RangeInclusive<usize>) -> Amount {
        let below =
            |limit| self.classes.partition_point(|class| self.store.length(class[0]) < limit);
        let start = below(*lengths.start());
        let (first, end) = (self.before[start], self.before[below(lengths.end() + 1).max(start)]);
        Amount { count: end.count - first.count, residues: end.residues - first.residues }
    }
}
