//! Whether the index finds an item's pairs, or leaves some of them to the scan.

use crate::engine::store::{SeqId, Store};
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// How an item's pairs are found. Each route leaves more to the scan than the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// The index proposes its pairs.
    Indexed,
    /// It shares seeds with too many others. The scan compares all repetitive items with each
    /// other, and the index proposes their other pairs.
    Repetitive,
    /// The scan compares it with everything.
    Unindexed,
}

impl Route {
    const ALL: [Self; 3] = [Self::Indexed, Self::Repetitive, Self::Unindexed];

    /// Whether a pair of items on these two routes is left to the scan.
    pub fn is_scanned_with(self, other: Self) -> bool {
        matches!(
            (self, other),
            (Self::Unindexed, _) | (_, Self::Unindexed) | (Self::Repetitive, Self::Repetitive)
        )
    }
}

/// The route of each sequence, which all threads may change at once.
pub struct Routes(Vec<AtomicU8>);

impl Routes {
    /// At first, every sequence is indexed.
    pub fn new(store: &Store) -> Self {
        Self((0..store.distinct_count()).map(|_| AtomicU8::new(Route::Indexed as u8)).collect())
    }

    pub fn of(&self, sequence: SeqId) -> Route {
        Route::ALL[usize::from(self.0[sequence.index()].load(Relaxed))]
    }

    /// Puts a sequence on this `route`, unless it is on one that leaves more to the scan.
    pub fn divert(&self, sequence: SeqId, route: Route) {
        self.0[sequence.index()].fetch_max(route as u8, Relaxed);
    }

    pub fn is_scanned(&self, [a, b]: [SeqId; 2]) -> bool {
        self.of(a).is_scanned_with(self.of(b))
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.0.len()
    }
}
