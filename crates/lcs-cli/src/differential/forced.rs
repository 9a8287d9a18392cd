//! Plans that name an index, with limits so tight that all its ways out are taken.

use crate::engine::candidates::deletions::DeletionIndexer;
use crate::engine::candidates::pieces::Pieces;
use crate::engine::candidates::seeds::{Join, SeedLimits, Shape};
use crate::engine::candidates::{Budgets, Tiers};
use crate::engine::{Plan, Request, Strategy};
use crate::metric::Extent;
use fastrand::Rng;
use std::sync::Arc;

/// An index that is put to the test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Seeds,
    Pieces,
    Deletions,
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Seeds, Self::Pieces, Self::Deletions];

    /// A new strategy does not compile until it has a kind here.
    fn of(strategy: &Strategy) -> Option<Self> {
        match strategy {
            Strategy::Scan | Strategy::Listed(_) => None,
            Strategy::Seeds { .. } => Some(Self::Seeds),
            Strategy::Pieces { .. } => Some(Self::Pieces),
            Strategy::Deletions { .. } => Some(Self::Deletions),
        }
    }
}

#[derive(Debug)]
pub struct Forced {
    kind: Kind,
    /// The length of the longest seeds or pieces.
    word_length: usize,
    seed_limits: SeedLimits,
    /// The entries in one chunk of the other indexes.
    entries: usize,
    /// Whether the items that the longest pieces do not suit get shorter ones.
    has_tiers: bool,
}

impl Forced {
    pub fn new(rng: &mut Rng, kind: Kind, word_length: usize) -> Self {
        let has_tiers = rng.bool();
        let mut rarely = |small| if rng.u8(..4) == 0 { rng.usize(1..small) } else { 1 << 19 };
        let seed_limits = SeedLimits {
            seeds: rarely(60),
            hits: rarely(60),
            pairs: rarely(60),
            family: rarely(8),
        };
        Self { kind, word_length, seed_limits, entries: rarely(300), has_tiers }
    }

    /// A stricter cutoff costs far less, so that trials and searches of close members are made.
    pub fn plan(&self, request: Request) -> Plan<'static> {
        const LENGTH: usize = 1000;
        let strategy = self.strategy(request);
        assert!(Kind::of(&strategy).is_none_or(|kind| kind == self.kind));
        let differences = request.cutoff.max_differences(LENGTH, LENGTH).unwrap_or(0);
        let cost = request.scope.rows.len() as f64 * (differences as f64).powi(4);
        Plan::new(request, strategy, cost, "a test asks for it")
    }

    fn strategy(&self, Request { store, scope, cutoff, .. }: Request) -> Strategy<'static> {
        let budgets = Arc::new(Budgets::new(store, scope, &cutoff));
        let bytes = Tiers::member_bytes(self.entries);
        match self.kind {
            _ if !cutoff.limits_differences() => Strategy::Scan,
            Kind::Seeds => {
                let mut joins = Join::of_scope(store, scope, &cutoff);
                for class in joins.iter_mut().flat_map(|join| &mut join.classes) {
                    let shapes =
                        Shape::all(store.alphabet()).filter(|one| one.length <= self.word_length);
                    class.shape = shapes.filter(|&shape| class.least_weight(shape) > 0).last();
                }
                Strategy::Seeds { joins, limits: self.seed_limits }
            }
            Kind::Pieces => {
                let all = Pieces::lengths(store.alphabet()).iter().copied();
                let short_enough = all.filter(|&length| length <= self.word_length);
                let lengths =
                    short_enough.take(if self.has_tiers { usize::MAX } else { 1 }).collect();
                Strategy::Pieces { lengths, budgets, bytes }
            }
            Kind::Deletions => match DeletionIndexer::longest(&budgets) {
                Some(longest) if store.labels.measure.traits().extent == Extent::Global => {
                    Strategy::Deletions { longest, budgets, bytes }
                }
                _ => Strategy::Scan,
            },
        }
    }
}
