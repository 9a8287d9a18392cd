//! The pairs that pass a filter, in no particular order. Some are proposed one by one, and the rest
//! are left to the scan; each item's [`Standing`] says which.

use super::Engine;
use super::filter::Filter;
use super::pairing::{Pairing, Roles};
use super::seeds::Standing;
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::model::labels::Pair;
use crate::resources::progress::ProgressSpan;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The pairs that a thread gathers before it hands them over, so that a receiver's lock is seldom taken.
const PAIRS_PER_HANDOVER: usize = 2048;

/// For the progress, an item's candidates count as so many scanned pairs.
const PAIRS_PER_BONDED_ITEM: f64 = 1000.0;

/// Takes some pairs of items, on any thread, and may break the search off.
pub trait Receiver: Fn(&[Pair]) -> ControlFlow<()> + Sync {}
impl<F: Fn(&[Pair]) -> ControlFlow<()> + Sync> Receiver for F {}

/// Some items, by their standing.
#[derive(Default)]
struct Standings {
    loose: Vec<u32>,
    /// All the others, the crowd included.
    seeded: Vec<u32>,
    crowd: Vec<u32>,
}

/// Some of the pairs that are to be found.
enum Search<'a> {
    /// Each of these items with its candidates, as far as the function wants the pair.
    Candidates(&'a [u32], &'a (dyn Fn(u32, u32) -> bool + Sync)),
    Triangle(&'a [u32]),
    Rectangle(&'a [u32], &'a [u32]),
}

impl Search<'_> {
    fn pairs(&self) -> f64 {
        match *self {
            Self::Candidates(items, _) => items.len() as f64 * PAIRS_PER_BONDED_ITEM,
            Self::Triangle(items) => (items.len() as f64).powi(2) / 2.0,
            Self::Rectangle(rows, columns) => rows.len() as f64 * columns.len() as f64,
        }
    }
}

/// Which item of a pair is `a`.
#[derive(Clone, Copy)]
enum First {
    Earlier,
    Row,
}

impl Engine<'_> {
    /// Finds the pairs among `items`, each with the earlier item as `a`.
    pub fn similar_within(
        &self,
        items: impl IntoIterator<Item = u32>,
        filter: &Filter,
        progress: ProgressSpan,
        receiver: impl Receiver,
    ) -> Result {
        let Standings { loose, seeded, crowd } = self.standings(items, filter);
        let set = ItemSet::of(&seeded);
        let is_later = |a, b| a < b && set.contains(b);
        let searches = [
            Search::Candidates(&seeded, &is_later),
            Search::Triangle(&crowd),
            Search::Triangle(&loose),
            Search::Rectangle(&loose, &seeded),
        ];
        self.find(&searches, First::Earlier, filter, progress, receiver)
    }

    /// Finds the pairs of one of `rows`, as `a`, and one of `columns`, as `b`.
    pub fn similar_between(
        &self,
        rows: impl IntoIterator<Item = u32>,
        columns: impl IntoIterator<Item = u32>,
        filter: &Filter,
        progress: ProgressSpan,
        receiver: impl Receiver,
    ) -> Result {
        let (rows, columns) = (self.standings(rows, filter), self.standings(columns, filter));
        let set = ItemSet::of(&columns.seeded);
        let is_column = |_, b| set.contains(b);
        let searches = [
            Search::Candidates(&rows.seeded, &is_column),
            Search::Rectangle(&rows.crowd, &columns.crowd),
            Search::Rectangle(&rows.loose, &columns.loose),
            Search::Rectangle(&rows.loose, &columns.seeded),
            Search::Rectangle(&rows.seeded, &columns.loose),
        ];
        self.find(&searches, First::Row, filter, progress, receiver)
    }

    /// Those of `items` that have no candidate among the earlier ones, and are not left to the scan.
    pub fn unpreceded(&self, items: &[u32], filter: &Filter) -> Vec<u32> {
        let (mut earlier, mut unpreceded) = (ItemSet::default(), Vec::new());
        for &item in items {
            match filter.standing(self, item) {
                Standing::Loose => break,
                Standing::Crowd => {}
                Standing::Bonded => {
                    if filter.partners(self, item, |other| earlier.contains(other)).is_empty() {
                        unpreceded.push(item);
                    }
                }
            }
            earlier.insert(item);
        }
        unpreceded
    }

    fn standings(&self, items: impl IntoIterator<Item = u32>, filter: &Filter) -> Standings {
        let mut standings = Standings::default();
        for item in items {
            match filter.standing(self, item) {
                Standing::Loose => standings.loose.push(item),
                Standing::Bonded => standings.seeded.push(item),
                Standing::Crowd => {
                    standings.seeded.push(item);
                    standings.crowd.push(item);
                }
            }
        }
        standings
    }

    fn find(
        &self,
        searches: &[Search],
        first: First,
        filter: &Filter,
        progress: ProgressSpan,
        receiver: impl Receiver,
    ) -> Result {
        let (total, mut done) = (searches.iter().map(Search::pairs).sum::<f64>(), 0.0);
        let (sorted, cutoff) = (|items: &[u32]| self.sorted(items.to_vec()), filter.cutoff);
        for search in searches.iter().filter(|search| search.pairs() > 0.0) {
            let progress = progress.between(done / total, (done + search.pairs()) / total);
            match *search {
                Search::Candidates(items, is_wanted) => {
                    let propose = |a| filter.partners(self, a, |b| is_wanted(a, b));
                    self.verify(items, propose, cutoff, progress, &receiver)
                }
                Search::Triangle(items) => self.scan_similar(
                    Pairing::triangle(&sorted(items)),
                    first,
                    cutoff,
                    progress,
                    &receiver,
                ),
                Search::Rectangle(rows, columns) => {
                    let (rows, columns) = (sorted(rows), sorted(columns));
                    self.scan_similar(
                        Pairing::rectangle(&rows, &columns),
                        first,
                        cutoff,
                        progress,
                        &receiver,
                    )
                }
            }?;
            done += search.pairs();
        }
        progress.check()
    }

    fn scan_similar(
        &self,
        pairing: Pairing,
        first: First,
        cutoff: Cutoff,
        progress: ProgressSpan,
        receiver: &impl Receiver,
    ) -> Result {
        let oriented = |&hit: &Pair| match first {
            First::Earlier if hit.a > hit.b => hit.swapped(),
            First::Row if pairing.roles == Roles::RowsAreMembers => hit.swapped(),
            First::Earlier | First::Row => hit,
        };
        let is_broken_off = AtomicBool::new(false);
        self.scan(pairing, progress, |task| {
            let mut pairs = Vec::new();
            for query in task.live_queries().take_while(|_| !is_broken_off.load(Relaxed)) {
                pairs.extend(task.hits(query, cutoff).iter().map(oriented));
                if pairs.len() >= PAIRS_PER_HANDOVER || query + 1 == task.queries.end {
                    if receiver(&pairs).is_break() {
                        is_broken_off.store(true, Relaxed);
                    }
                    pairs.clear();
                }
            }
        })
    }
}

/// A bit for each item.
#[derive(Default)]
struct ItemSet(Vec<u64>);

impl ItemSet {
    fn of(items: &[u32]) -> Self {
        let mut set = Self::default();
        items.iter().for_each(|&item| set.insert(item));
        set
    }

    fn insert(&mut self, item: u32) {
        let word = (item / u64::BITS) as usize;
        self.0.resize(self.0.len().max(word + 1), 0);
        self.0[word] |= 1 << (item % u64::BITS);
    }

    fn contains(&self, item: u32) -> bool {
        self.0
            .get((item / u64::BITS) as usize)
            .is_some_and(|word| word >> (item % u64::BITS) & 1 == 1)
    }
}
