//! Forces the seeds on, and compares all that they lead to with the scan. Tests and fuzzing share it.

use super::bonds::Bonds;
use super::join::Join;
use super::shape::Shape;
use super::survey::{Limits, Survey};
use crate::engine::{Engine, Purpose};
use crate::model::block::Block;
use crate::model::dataset::Dataset;
use crate::model::error::{Error, Result};
use crate::model::monitor::Unwatched;
use crate::resources::memory::Memory;
use crate::resources::progress::{ProgressSpan, Tracker};
use crate::{Clusters, Measure, Method, Pair, Selection, Settings, Strand};
use fastrand::Rng;
use lcs_seq::{Alphabet, Ambiguity, Sequence};

/// What an engine does in place of estimating costs.
#[derive(Clone, Copy, Debug)]
pub enum Forced {
    Scan,
    /// Each class takes the longest seeds that are of use, up to those of this shape.
    Seeds(Shape, Limits),
}

impl Forced {
    pub(super) fn bonds(
        self,
        engine: &Engine,
        mut joins: Vec<Join>,
        progress: ProgressSpan,
    ) -> Result<Option<Bonds>> {
        let Self::Seeds(longest, limits) = self else { return Ok(None) };
        for class in joins.iter_mut().flat_map(|join| &mut join.classes) {
            let shapes = Shape::all(engine.alphabet()).filter(|one| one.length <= longest.length);
            class.shape = shapes.filter(|&shape| class.least_weight(shape) > 0).last();
        }
        Ok(Some(Bonds::new(engine, Survey::new(engine, &joins, limits, progress)?)))
    }
}

/// Makes sequences of one alphabet, and their relatives.
struct Breeder<'a> {
    rng: &'a mut Rng,
    letters: &'static [u8],
    /// The length of the seeds, which its indels aim at.
    seed_length: usize,
}

impl Breeder<'_> {
    fn letter(&mut self) -> u8 {
        self.letters[self.rng.usize(..self.letters.len())]
    }

    fn random(&mut self, length: usize) -> Vec<u8> {
        (0..length).map(|_| self.letter()).collect()
    }

    /// `parent` with so many `indels`, two to a seed as far as they go, which spoils the most.
    fn spoilt(&mut self, parent: &[u8], mut indels: usize) -> Vec<u8> {
        let seeds = (parent.len() / self.seed_length).max(1);
        let mut pieces: Vec<Vec<u8>> = (0..seeds)
            .map(|seed| {
                parent[seed * parent.len() / seeds..(seed + 1) * parent.len() / seeds].into()
            })
            .collect();
        let mut order: Vec<usize> = (0..seeds).collect();
        self.rng.shuffle(&mut order);
        let insertions_in_four = self.rng.u8(..=4);
        for seed in order.into_iter().flat_map(|seed| [seed, seed]) {
            let piece = &mut pieces[seed];
            if indels > 0 && piece.len() > 1 {
                indels -= 1;
                match self.rng.u8(..4) < insertions_in_four {
                    true => piece.insert(self.rng.usize(1..piece.len()), self.letter()),
                    false => drop(piece.remove(self.rng.usize(..piece.len()))),
                }
            }
        }
        pieces.concat()
    }

    /// Families whose members have about `indels` with their parents of this `length`, among
    /// copies, repeats, ambiguous letters, and sequences too short for any seed.
    fn set(&mut self, length: usize, indels: usize) -> Vec<Vec<u8>> {
        let mut all = vec![self.random(length)];
        while all.len() < 40 {
            let parent = all[self.rng.usize(..all.len())].clone();
            let about = (indels + 1).saturating_sub(self.rng.usize(..4));
            let mut child = self.spoilt(&parent, about);
            let (at, few) = (self.rng.usize(..=child.len()), self.rng.usize(..12));
            match self.rng.u8(..24) {
                0..3 => child = self.random(length + few % 3),
                3 => child = parent,
                4 => child.truncate(few),
                5 => child.truncate(at),
                6 | 7 => child = [self.random(few), child, self.random(at)].concat(),
                8 => child = self.random(1 + few).into_iter().cycle().take(length).collect(),
                9 | 10 => {
                    let letter = if self.letters.len() == 4 { b'N' } else { b'X' };
                    child = parent;
                    child.iter_mut().skip(few).step_by(2 + few).for_each(|one| *one = letter);
                }
                11..14 if self.letters.len() == 4 => {
                    let complement =
                        |&base| b"TGCAN"[b"ACGTN".iter().take_while(|&&one| one != base).count()];
                    child = child.iter().rev().map(complement).collect();
                }
                _ => {}
            }
            all.push(child);
        }
        all
    }
}

/// A cutoff that allows about so many `indels` at this `length`.
fn selection(rng: &mut Rng, measure: Measure, length: usize, indels: usize) -> Selection {
    let share = indels as f64 / (2 * length) as f64;
    let selection = match measure {
        _ if rng.u8(..4) == 0 => Selection::new().max_indels(indels),
        Measure::Length => Selection::new().min(length - indels / 2),
        Measure::Jaccard => Selection::new().min(format!("{:.6}", (1.0 - share) / (1.0 + share))),
        _ => Selection::new().min(format!("{:.6}", 1.0 - share - 1e-6)),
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

fn limits(rng: &mut Rng) -> Limits {
    let mut rarely = |small| if rng.u8(..4) == 0 { rng.usize(1..small) } else { usize::MAX / 2 };
    Limits { seeds: rarely(60), hits: rarely(60), bonds: rarely(60), crowd: rarely(8) }
}

/// All that one engine gives.
fn results(
    engine: &Engine,
    selection: &Selection,
    block: &Block,
    order: &[u32],
) -> Result<(Vec<Pair>, Vec<Clusters>)> {
    let (tracker, mut pairs) = (Tracker::new(&Unwatched), Vec::new());
    engine.select(selection, Purpose::Listing, block, tracker.whole(), |more, _| {
        pairs.extend(more);
        Ok::<(), Error>(())
    })?;
    let methods = [Method::Greedy, Method::Single].into_iter();
    let methods = methods.filter(|_| engine.labels.is_symmetric() && selection.top.is_none());
    let cluster = |method| {
        crate::analysis::cluster::compute(engine, selection, method, order, tracker.whole())
    };
    Ok((pairs, methods.map(cluster).collect::<Result<_>>()?))
}

/// Returns how many pairs were listed.
///
/// # Panics
///
/// The seeds and the scan differ on the case that is drawn from `seed`.
pub fn check(seed: u64) -> usize {
    let rng = &mut Rng::with_seed(seed);
    let (alphabet, letters) = match rng.u8(..3) {
        0 => (Alphabet::Protein, &b"ACDEFGHIKLMNPQRSTVWY"[..]),
        _ => (Alphabet::Dna, &b"ACGT"[..]),
    };
    let shape = rng.choice(Shape::all(alphabet).collect::<Vec<_>>()).expect("there are shapes");
    // The longest cross a batch of the lookup. With one indel more, the seeds would be of no use.
    let seeds = if rng.u8(..8) == 0 { rng.usize(1..40) } else { rng.usize(1..6) };
    let length = seeds * shape.length + if rng.bool() { 0 } else { rng.usize(..shape.length) };
    let indels = (2 * seeds - 1).saturating_sub(rng.choice([0, 0, 1, 2, 7]).unwrap_or(0));
    let texts = Breeder { rng, letters, seed_length: shape.length }.set(length, indels);
    let records = texts.iter().enumerate().map(|(id, text)| (id.to_string(), text));
    let sequences = Sequence::from_texts(records, Some(alphabet), &mut Default::default())
        .expect("the letters are valid");

    let measure = measure(rng);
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
    let mut order: Vec<u32> = (0..rows.len() as u32).collect();
    rng.shuffle(&mut order);

    let tracker = Tracker::new(&Unwatched);
    let store = crate::engine::Store::new(&dataset, tracker.whole()).expect("nobody cancels");
    let mut engine = Engine::new(&store, &settings, Memory::new(Some(1 << 26))).expect("it fits");
    let [scanned, seeded] = [Forced::Scan, Forced::Seeds(shape, limits(rng))].map(|forced| {
        engine.forced = Some(forced);
        results(&engine, &selection, &block, &order).expect("it fits")
    });
    assert_eq!(seeded, scanned, "case {seed}: {settings:?} {selection:?} {:?}", engine.forced);
    scanned.0.len()
}

#[test]
fn no_pair_is_lost() {
    const CASES: u64 = 600;
    let pairs: usize = (0..CASES).map(check).sum();
    assert!(pairs as u64 > 10 * CASES, "{pairs}");
}
