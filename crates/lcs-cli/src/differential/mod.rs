//! Runs each index on inputs that are made to break it, and compares its results with the scan's.
//! The tests and the fuzzer share this.

mod breeder;

use crate::analysis::cluster;
use crate::engine::candidates::seeds::{Join, SeedLimits, Shape};
use crate::engine::{Engine, Listing, Plan, Purpose, Store, Strategy};
use crate::metric::{Cutoff, Difference};
use crate::model::block::Block;
use crate::model::dataset::Dataset;
use crate::model::error::{Error, Result};
use crate::model::ids::ItemId;
use crate::model::monitor::Unwatched;
use crate::resources::memory::Memory;
use crate::resources::progress::Tracker;
use crate::{Clusters, Measure, Method, Pair, Selection, Settings, Strand};
use breeder::Breeder;
use fastrand::Rng;
use lcs_seq::{Alphabet, Ambiguity, Sequence};

/// The seed index, with each class on the longest seeds that are of use, up to the `longest` shape.
fn seeds(
    store: &Store,
    block: &Block,
    cutoff: &Cutoff,
    longest: Shape,
    limits: SeedLimits,
) -> Strategy<'static> {
    let mut joins = Join::of_block(store, block, cutoff);
    for class in joins.iter_mut().flat_map(|join| &mut join.classes) {
        let shapes = Shape::all(store.alphabet()).filter(|one| one.length <= longest.length);
        class.shape = shapes.filter(|&shape| class.least_weight(shape) > 0).last();
    }
    Strategy::Seeds { joins, limits }
}

/// A cutoff that allows about this many `indels` at this `length`.
fn selection(rng: &mut Rng, measure: Measure, length: usize, indels: usize) -> Selection {
    let difference = measure.traits().difference;
    let differences = indels / difference.in_indels();
    let share = (differences * difference.in_indels()) as f64 / (2 * length) as f64;
    let selection = match measure {
        _ if rng.u8(..4) == 0 => match difference {
            Difference::Indel => Selection::new().max_indels(differences),
            Difference::Edit => Selection::new().max_edits(differences),
        },
        Measure::Length => Selection::new().min(length - indels / 2),
        Measure::Jaccard => Selection::new().min(format!("{:.6}", (1.0 - share) / (1.0 + share))),
        Measure::Dice
        | Measure::Shorter
        | Measure::Longer
        | Measure::Fit
        | Measure::Edit
        | Measure::Identity => Selection::new().min(format!("{:.6}", 1.0 - share - 1e-6)),
    };
    let has_ratio = rng.u8(..4) == 0 || (measure == Measure::Shorter && rng.bool());
    if has_ratio { selection.min_ratio(0.97) } else { selection }
}

/// Half of the cases are of the LCS, whose measures share their kernels, and half of the others.
fn measure(rng: &mut Rng) -> Measure {
    let is_lcs = rng.bool();
    let measures = Measure::ALL.iter().filter(|measure| measure.traits().is_lcs == is_lcs);
    *rng.choice(measures.collect::<Vec<_>>()).expect("there are measures of both kinds")
}

fn limits(rng: &mut Rng) -> SeedLimits {
    let mut rarely = |small| if rng.u8(..4) == 0 { rng.usize(1..small) } else { usize::MAX / 2 };
    SeedLimits { seeds: rarely(60), hits: rarely(60), pairs: rarely(60), family: rarely(8) }
}

/// All that a strategy gives.
#[derive(Debug, PartialEq)]
struct Results {
    pairs: Vec<Pair>,
    /// The clusters by each method.
    clusters: Vec<Clusters>,
}

/// Also returns how many pairs were scored for the list of pairs.
fn results(
    engine: &Engine,
    strategy: impl Fn(&Cutoff) -> Strategy<'static>,
    listing: Listing,
    order: &[ItemId],
) -> Result<(Results, u64)> {
    let cutoff = listing.selection.cutoff(engine.labels.measure)?;
    let plan = || Plan { cutoff, strategy: strategy(&cutoff), reason: "a test asks for it".into() };
    let (tracker, mut pairs) = (Tracker::new(&Unwatched), Vec::new());
    engine.select_by(plan(), listing, tracker.whole(), |more, _| {
        pairs.extend(more);
        Ok::<(), Error>(())
    })?;
    let scored = tracker.tally.scored_pairs();
    let can_cluster = engine.labels.is_symmetric()
        && listing.selection.top.is_none()
        && listing.block.rows.len() == order.len();
    let methods = [Method::Greedy, Method::Single].into_iter().filter(|_| can_cluster);
    let cluster = |method| cluster::compute_by(engine, plan(), method, order, tracker.whole());
    Ok((Results { pairs, clusters: methods.map(cluster).collect::<Result<_>>()? }, scored))
}

/// What a case has put to the test.
#[cfg_attr(fuzzing, expect(dead_code, reason = "only the test counts what was covered"))]
pub struct Checked {
    pub listed_pairs: usize,
    /// Whether the index ruled pairs out. It may have left them all to the scan.
    pub has_skipped: bool,
}

/// Compares the seeds with the scan on one case.
///
/// # Panics
///
/// The seeds and the scan differ on the case that is drawn from `seed`.
pub fn check(seed: u64) -> Checked {
    let rng = &mut Rng::with_seed(seed);
    let (alphabet, letters) = match rng.u8(..3) {
        0 => (Alphabet::Protein, &b"ACDEFGHIKLMNPQRSTVWY"[..]),
        _ => (Alphabet::Dna, &b"ACGT"[..]),
    };
    let shape = rng.choice(Shape::all(alphabet).collect::<Vec<_>>()).expect("there are shapes");
    // The longest cross a batch of the lookup. With one indel more, the seeds would be of no use.
    let seed_count = if rng.u8(..8) == 0 { rng.usize(1..40) } else { rng.usize(1..6) };
    let length = seed_count * shape.length + if rng.bool() { 0 } else { rng.usize(..shape.length) };
    let indels = (2 * seed_count - 1).saturating_sub(rng.choice([0, 0, 1, 2, 7]).unwrap_or(0));
    let measure = measure(rng);
    let difference = measure.traits().difference;
    let texts = Breeder { rng, letters, seed_length: shape.length, difference }
        .set(length, indels / difference.in_indels());
    let records = texts.iter().enumerate().map(|(id, text)| (id.to_string(), text));
    let sequences = Sequence::from_texts(records, Some(alphabet), &mut Default::default())
        .expect("the letters are valid");

    let strand =
        if alphabet == Alphabet::Dna && rng.bool() { Strand::Both } else { Strand::Forward };
    let ambiguity = Ambiguity::ALL[rng.usize(..Ambiguity::ALL.len())];
    let settings = Settings::new().measure(measure).strand(strand).ambiguity(ambiguity);
    let mut selection = selection(rng, measure, length, indels);
    if rng.u8(..5) == 0 {
        selection = selection.top(2).with_ties(rng.bool());
    }
    let (rows, columns) = sequences.split_at(if rng.u8(..4) == 0 { 15 } else { sequences.len() });
    let dataset = Dataset::new(rows, Some(columns).filter(|some| !some.is_empty()), &settings);
    let dataset = dataset.expect("the settings go together");
    let mut block = Block::of_selection(&selection, &dataset.labels);
    if rng.u8(..4) == 0 {
        // As a shard has it.
        block = block.with_rows(rng.usize(..7)..rng.usize(7..15));
    }
    let mut order: Vec<ItemId> = (0..rows.len()).map(ItemId::new).collect();
    rng.shuffle(&mut order);

    let tracker = Tracker::new(&Unwatched);
    let store = Store::new(&dataset, tracker.whole()).expect("nobody cancels");
    let engine = Engine::new(&store, &settings, Memory::new(Some(1 << 26))).expect("it fits");
    let listing = Listing { selection: &selection, block: &block, purpose: Purpose::Scores };
    let limits = limits(rng);
    let by_seeds = |cutoff: &Cutoff| seeds(&store, &block, cutoff, shape, limits);
    let (scanned, all) = results(&engine, |_| Strategy::Scan, listing, &order).expect("it fits");
    let (seeded, scored) = results(&engine, by_seeds, listing, &order).expect("it fits");
    assert_eq!(seeded, scanned, "case {seed}: {settings:?} {selection:?} {shape:?} {limits:?}");
    Checked { listed_pairs: scanned.pairs.len(), has_skipped: scored < all }
}

#[test]
fn no_pair_is_lost() {
    const CASES: usize = 600;
    let cases = (0..CASES as u64).map(check);
    let indexed: Vec<Checked> = cases.filter(|case| case.has_skipped).collect();
    let pairs: usize = indexed.iter().map(|case| case.listed_pairs).sum();
    assert!(indexed.len() > CASES * 3 / 4, "the index ran in only {} cases", indexed.len());
    assert!(pairs > 10 * CASES, "the index had only {pairs} pairs to find");
}
