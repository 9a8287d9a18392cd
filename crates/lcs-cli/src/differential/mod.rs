//! Runs each index on inputs that are made to break it, and compares its results with the scan's.
//! The tests and the fuzzer share this.

mod breeder;
mod case;
mod forced;

use crate::analysis::cluster::{self, Turns};
use crate::engine::{Engine, Heuristics, Hit, Listing, Plan, Purpose, Request, Store, Strategy};
use crate::model::block::Block;
use crate::model::dataset::Dataset;
use crate::model::error::{Error, Result};
use crate::model::ids::ItemId;
use crate::model::monitor::Unwatched;
use crate::resources::memory::Memory;
use crate::resources::progress::{ProgressSpan, Tracker};
use crate::{Clusters, Method, Pair, Selection};
use case::Case;
use fastrand::Rng;
use forced::{Forced, Kind};

/// All that a strategy gives.
#[derive(Debug, PartialEq)]
struct Results {
    pairs: Vec<Pair>,
    /// The clusters by each method.
    clusters: Vec<Clusters>,
}

/// Also returns how many comparisons the list of pairs took.
fn results(engine: &Engine, listing: Listing, turns: Turns) -> Result<(Results, u64)> {
    let (tracker, mut pairs) = (Tracker::new(&Unwatched), Vec::new());
    engine.select(listing, tracker.whole(), |more, _| {
        pairs.extend(more);
        Ok::<(), Error>(())
    })?;
    let scored = tracker.tally.scored_pairs();
    let can_cluster = engine.labels.is_symmetric() && listing.selection.top.is_none();
    let methods = [Method::Greedy, Method::Single].into_iter().filter(|_| can_cluster);
    let cluster = |method| {
        let turns = if method == Method::Greedy {
            turns
        } else {
            Turns { fixed: 0, is_closed: false, ..turns }
        };
        cluster::compute(engine, listing.selection, method, turns, tracker.whole())
    };
    Ok((Results { pairs, clusters: methods.map(cluster).collect::<Result<_>>()? }, scored))
}

/// The greedy clusters that follow from these `pairs`.
fn from_stored(
    engine: &Engine,
    selection: &Selection,
    turns: Turns,
    pairs: &[Pair],
) -> Result<Clusters> {
    let hit = |&Pair { a, b, score, reverse }: &Pair| Hit {
        a,
        b: engine.store.item_in(b),
        score,
        reverse,
    };
    let read = &mut |take: &mut dyn FnMut(Hit), _: ProgressSpan| {
        pairs.iter().map(hit).for_each(take);
        Ok(())
    };
    let tracker = Tracker::new(&Unwatched);
    cluster::compute_from_stored(engine, selection, Method::Greedy, turns, read, tracker.whole())
}

/// What a case has put to the test.
#[cfg_attr(fuzzing, expect(dead_code, reason = "only the test counts what was covered"))]
pub struct Checked {
    pub listed_pairs: usize,
    /// Whether the index ruled pairs out. It may have left them all to the scan.
    pub has_skipped: bool,
}

/// Compares one of the indexes with the scan, on the case that is drawn from `seed`.
///
/// # Panics
///
/// The two differ.
pub fn check(seed: u64) -> Checked {
    let rng = &mut Rng::with_seed(seed);
    let kind = Kind::ALL[(seed % Kind::ALL.len() as u64) as usize];
    let Case { sequences, settings, selection, word_length } = Case::new(rng, kind);
    let (rows, columns) = sequences.split_at(if rng.u8(..4) == 0 { 15 } else { sequences.len() });
    let selection = match rng.choice([None, None, Some(0.9), Some(1.0), Some(1.05)]).flatten() {
        Some(cover) if !columns.is_empty() => selection.min_cover(cover),
        _ => selection,
    };
    let dataset = Dataset::new(rows, Some(columns).filter(|some| !some.is_empty()), &settings);
    let dataset = dataset.expect("the settings go together");
    let mut block = Block::of_selection(&selection, &dataset.labels);
    if rng.u8(..4) == 0 {
        // As a shard has it.
        block = block.with_rows(rng.usize(..7)..rng.usize(7..15));
    }
    let mut order: Vec<ItemId> = (0..rows.len()).map(ItemId::new).collect();
    let fixed = if rng.u8(..3) == 0 { rng.usize(1..10) } else { 0 };
    rng.shuffle(&mut order[fixed..]);
    if rng.bool() {
        order[fixed..].sort_by_key(|item| std::cmp::Reverse(rows[item.index()].len()));
    }
    let turns = Turns { order: &order, fixed, is_closed: fixed > 0 && rng.u8(..4) == 0 };

    let tracker = Tracker::new(&Unwatched);
    let store = Store::new(&dataset, tracker.whole()).expect("nobody cancels");
    let forced = Forced::new(rng, kind, word_length);
    let scan = |request: Request, _: ProgressSpan| Ok(Plan::new(request, Strategy::Scan, 1.0, ""));
    let index = |request: Request, _: ProgressSpan| Ok(forced.plan(request));
    let mut engine = Engine::new(&store, &settings, Memory::new(Some(1 << 26))).expect("it fits");
    let listing = Listing { selection: &selection, block: &block, purpose: Purpose::Scores };
    (engine.choose, engine.heuristics) = (&scan, Heuristics::Never);
    let (scanned, _) = results(&engine, listing, turns).expect("it fits");
    (engine.choose, engine.heuristics) = (&index, Heuristics::Always);
    let (indexed, scored) = results(&engine, listing, turns).expect("it fits");
    assert_eq!(indexed, scanned, "case {seed}: {settings:?} {selection:?} {forced:?}");
    engine.choose = &scan;
    let (guided, _) = results(&engine, listing, turns).expect("it fits");
    assert_eq!(
        guided, scanned,
        "case {seed}, by the scan with guesses: {settings:?} {selection:?}"
    );
    if let Some(greedy) = scanned.clusters.first().filter(|_| block.rows.len() == rows.len()) {
        // So little memory holds only a few links, and the pairs are read many times.
        engine.memory = Memory::new(Some(rng.usize(1..4000)));
        let stored = from_stored(&engine, &selection, turns, &scanned.pairs).expect("it fits");
        assert_eq!(&stored, greedy, "case {seed}, from stored pairs: {settings:?} {selection:?}");
    }
    Checked { listed_pairs: scanned.pairs.len(), has_skipped: scored < block.cells() }
}

#[test]
fn no_pair_is_lost() {
    const CASES: usize = 500;
    for (first, kind) in Kind::ALL.iter().enumerate() {
        let cases = (first as u64..).step_by(Kind::ALL.len()).take(CASES).map(check);
        let indexed: Vec<Checked> = cases.filter(|case| case.has_skipped).collect();
        let pairs: usize = indexed.iter().map(|case| case.listed_pairs).sum();
        assert!(indexed.len() > CASES / 2, "{kind:?} ran in only {} cases", indexed.len());
        assert!(pairs > 10 * CASES, "{kind:?} had only {pairs} pairs to find");
    }
}
