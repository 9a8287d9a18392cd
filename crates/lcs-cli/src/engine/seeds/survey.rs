//! Weighs every text of some joins against their patterns.

use super::bonds::{BYTES_PER_BOND, Standing};
use super::index::{BYTES_PER_SEED, CROWD, Index, MOST_SEEDS};
use super::join::{Class, Join};
use super::lookup::{BYTES_PER_HIT, Lookup};
use super::shape::{Shape, Word};
use super::take;
use crate::engine::Engine;
use crate::model::error::Result;
use crate::resources::progress::ProgressSpan;
use lcs_seq::Alphabet;
use rayon::prelude::*;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU8, AtomicUsize, Ordering::Relaxed};

/// A family of fewer sequences would leave most lanes of the scan idle.
const SMALLEST_CROWD: usize = 64;

/// The hits of one text that cost about as much as scanning it against a gigabase.
const MOST_HITS: usize = 1 << 22;

/// However much memory there is, one index holds a seed for at most so many residues of the input.
/// That is all the seeds of DNA. Those of protein take five portions, which is hardly slower, as
/// fewer of them then share a key.
const BASES_PER_HELD_SEED: usize = 16;
const AMINO_ACIDS_PER_HELD_SEED: usize = 48;

/// An index of this many seeds, or 100 MB, is never worth dividing.
const SMALL_INDEX: usize = 2_000_000;

/// The texts that a thread takes at a time, at most.
const TEXTS_PER_TASK: usize = 64;

/// The share of an index's time that goes to building it.
const BUILDING_SHARE: f64 = 0.15;

/// What a survey may take. Whatever is beyond a limit is left to the scan.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The seeds in one index. The patterns are indexed in as many portions as that takes.
    pub seeds: usize,
    /// The hits of one text.
    pub hits: usize,
    /// The bonds of all texts.
    pub bonds: usize,
    /// The patterns that share a seed, and those that one text bonds with.
    pub crowd: usize,
}

impl Limits {
    /// The index gets a third of the memory, as building it can take as much again where all seeds
    /// are equal. The hits and the bonds get an eighth each.
    pub fn new(engine: &Engine, joins: &[Join]) -> Self {
        let (free, threads) = (engine.memory.free(), rayon::current_num_threads());
        let items = joins.iter().map(|join| join.texts.len()).max().unwrap_or(0);
        let residues: usize = engine.lengths().iter().map(|&length| length as usize).sum();
        let per_seed = match engine.alphabet() {
            Alphabet::Dna => BASES_PER_HELD_SEED,
            _ => AMINO_ACIDS_PER_HELD_SEED,
        };
        let enough = (residues / per_seed).clamp(SMALL_INDEX, MOST_SEEDS);
        Self {
            seeds: (free / 3 / BYTES_PER_SEED).min(enough),
            hits: (free / 8 / threads / BYTES_PER_HIT).min(MOST_HITS),
            bonds: free / 8 / BYTES_PER_BOND,
            // Among n items in families of f, the hits grow as nf, and a clustering's scan as n²/f.
            crowd: items.isqrt().max(SMALLEST_CROWD),
        }
    }
}

pub struct Survey {
    /// That of each [sort key](crate::engine::Store::seq_id).
    pub standings: Vec<Standing>,
    /// A pattern and a text that are heavy enough, and are not left to the scan.
    pub bonds: Vec<[u32; 2]>,
    /// The hits between different sequences.
    pub hits: usize,
}

impl Survey {
    pub fn new(
        engine: &Engine,
        joins: &[Join],
        limits: Limits,
        progress: ProgressSpan,
    ) -> Result<Self> {
        let standings = engine.lengths().iter().map(|_| AtomicU8::new(Standing::Bonded as u8));
        let (bonds, hits) = Default::default();
        let surveyor = Surveyor { engine, limits, standings: standings.collect(), bonds, hits };
        surveyor.loosen(joins);
        let portions: Vec<_> = joins.iter().flat_map(|join| surveyor.portions(join)).collect();
        let total: usize = portions.iter().map(|portion| portion.texts.len()).sum();
        let mut done = 0.0;
        for portion in portions {
            let fraction = portion.texts.len() as f64 / total as f64;
            surveyor.weigh_all(&portion, progress.between(done, done + fraction))?;
            done += fraction;
        }

        let Surveyor { standings, bonds, hits, .. } = surveyor;
        let standings: Vec<_> =
            standings.into_iter().map(|one| Standing::ALL[usize::from(one.into_inner())]).collect();
        let mut bonds = bonds.into_inner().expect("no thread panics");
        let standing = |item| standings[engine.seq_id(item) as usize];
        bonds.retain(|&[a, b]| !standing(a).is_scanned_with(standing(b)));
        Ok(Self { standings, bonds, hits: hits.into_inner() })
    }
}

/// The patterns of one index, in order of length, and the texts that they meet.
struct Portion<'a> {
    shape: Shape,
    patterns: Vec<Pattern<'a>>,
    texts: &'a [u32],
}

struct Pattern<'a> {
    item: u32,
    class: &'a Class,
}

struct Surveyor<'a> {
    engine: &'a Engine<'a>,
    limits: Limits,
    standings: Vec<AtomicU8>,
    bonds: Mutex<Vec<[u32; 2]>>,
    hits: AtomicUsize,
}

impl Surveyor<'_> {
    fn standing(&self, item: u32) -> Standing {
        Standing::ALL[usize::from(self.standings[self.engine.seq_id(item) as usize].load(Relaxed))]
    }

    fn leave_to_scan(&self, item: u32, standing: Standing) {
        self.standings[self.engine.seq_id(item) as usize].fetch_max(standing as u8, Relaxed);
    }

    /// Marks the items whose pairs no seed can vouch for.
    fn loosen(&self, joins: &[Join]) {
        let has_wildcards = |&item: &u32| self.engine.has_wildcards(item);
        let loosen = |item: u32| self.leave_to_scan(item, Standing::Loose);
        for Join { classes, texts } in joins {
            texts.par_iter().copied().filter(has_wildcards).for_each(loosen);
            classes.par_iter().for_each(|class| {
                let is_seeded =
                    class.shape.is_some_and(|one| class.seeds(one) <= self.limits.seeds);
                let patterns = class.patterns.iter().copied();
                patterns.filter(|item| !is_seeded || has_wildcards(item)).for_each(loosen);
            });
        }
    }

    fn portions<'j>(&self, join: &'j Join) -> Vec<Portion<'j>> {
        let mut portions = Vec::new();
        let mut close = |shape, patterns: Vec<Pattern<'j>>| {
            let partners = patterns.iter().map(|pattern| &pattern.class.partners);
            let shortest = partners.clone().map(|lengths| *lengths.start()).min();
            if let Some((shortest, longest)) = shortest.zip(partners.map(|one| *one.end()).max()) {
                let texts = &join.texts[join.texts_of(self.engine, &(shortest..=longest))];
                portions.extend((!texts.is_empty()).then_some(Portion { shape, patterns, texts }));
            }
        };
        for (shape, classes) in join.by_shape() {
            let (mut patterns, mut seeds) = (Vec::new(), 0);
            for class in classes {
                debug_assert!(class.least_weight(shape) > 0);
                for &item in &class.patterns {
                    if self.standing(item) == Standing::Loose {
                        continue;
                    }
                    if seeds + class.seeds(shape) > self.limits.seeds {
                        close(shape, std::mem::take(&mut patterns));
                        seeds = 0;
                    }
                    patterns.push(Pattern { item, class });
                    seeds += class.seeds(shape);
                }
            }
            close(shape, patterns);
        }
        portions
    }

    /// The seeds of one pattern after another, each one's spread evenly over it.
    fn words(&self, &Portion { shape, ref patterns, .. }: &Portion) -> Vec<Word> {
        let counts = patterns.iter().map(|pattern| pattern.class.seeds(shape));
        let mut words = vec![0; counts.clone().sum()];
        let mut room = &mut words[..];
        let rooms: Vec<_> = counts.map(|count| take(&mut room, count)).collect();
        patterns.par_iter().zip(rooms).for_each(|(pattern, words)| {
            let (codes, count) = (self.engine.bytes(pattern.item, false), words.len());
            for (seed, word) in words.iter_mut().enumerate() {
                *word = shape.word(&codes[seed * codes.len() / count..]);
            }
        });
        words
    }

    fn weigh_all(&self, portion: &Portion, progress: ProgressSpan) -> Result {
        let Portion { shape, ref patterns, texts } = *portion;
        let mut owners = Owners::default();
        patterns.iter().for_each(|pattern| owners.push(pattern.class.seeds(shape)));
        let crowded = |seed| self.leave_to_scan(patterns[owners.of(seed)].item, Standing::Crowd);
        let index = Index::new(shape, &self.words(portion), self.limits.crowd, crowded, progress)?;
        progress.advance(BUILDING_SHARE);

        let weight = |texts: &[u32]| texts.iter().map(|&one| self.engine.weight(one)).sum::<f64>();
        let per_weight = (1.0 - BUILDING_SHARE) / weight(texts);
        let per_task = (texts.len() / TEXTS_PER_TASK).clamp(1, TEXTS_PER_TASK);
        texts.par_chunks(per_task).with_max_len(1).try_for_each(|texts| {
            let mut weigher = Weigher {
                surveyor: self,
                portion,
                index: &index,
                owners: &owners,
                lookup: Lookup::default(),
                bonds: Vec::new(),
                hits: 0,
            };
            texts.iter().for_each(|&text| weigher.bond(text, progress));
            self.hits.fetch_add(weigher.hits, Relaxed);
            self.keep(&weigher.bonds);
            progress.advance(weight(texts) * per_weight);
            progress.check()
        })
    }

    fn keep(&self, more: &[[u32; 2]]) {
        let bonds = &mut *self.bonds.lock().expect("no thread panics");
        if bonds.len() + more.len() <= self.limits.bonds {
            bonds.extend(more);
        } else {
            self.crowd(more);
        }
    }

    /// Leaves these bonds to the scan.
    fn crowd(&self, bonds: &[[u32; 2]]) {
        bonds.as_flattened().iter().for_each(|&item| self.leave_to_scan(item, Standing::Crowd));
    }
}

/// Which pattern each seed is of.
#[derive(Default)]
struct Owners {
    /// The seeds of each pattern and of all before it.
    ends: Vec<u32>,
    /// The owners of evenly spaced seeds, to start a search from.
    signposts: Vec<u32>,
}

impl Owners {
    /// About as many as a gene has.
    const SEEDS_PER_SIGNPOST: usize = 32;

    /// Adds a pattern with so many seeds.
    fn push(&mut self, seeds: usize) {
        let end = self.ends.last().map_or(0, |&end| end as usize) + seeds;
        self.signposts.resize(end.div_ceil(Self::SEEDS_PER_SIGNPOST), self.ends.len() as u32);
        self.ends.push(end as u32);
    }

    fn of(&self, seed: u32) -> usize {
        let from = self.signposts[seed as usize / Self::SEEDS_PER_SIGNPOST] as usize;
        from + self.ends[from..].iter().take_while(|&&end| end <= seed).count()
    }
}

/// One task's texts against one index.
struct Weigher<'a> {
    surveyor: &'a Surveyor<'a>,
    portion: &'a Portion<'a>,
    index: &'a Index,
    owners: &'a Owners,
    lookup: Lookup,
    bonds: Vec<[u32; 2]>,
    hits: usize,
}

impl Weigher<'_> {
    fn bond(&mut self, text: u32, progress: ProgressSpan) {
        let (surveyor, before) = (self.surveyor, self.bonds.len());
        if surveyor.standing(text) == Standing::Loose {
            return;
        }
        let mut strands = surveyor.engine.strands_compared().iter();
        if strands.try_for_each(|&reverse| self.weigh(text, reverse, progress)).is_break() {
            surveyor.leave_to_scan(text, Standing::Loose);
            self.bonds.truncate(before);
        } else if self.bonds.len() - before > surveyor.limits.crowd {
            surveyor.crowd(&self.bonds[before..]);
            self.bonds.truncate(before);
        }
    }

    /// Bonds the patterns that are heavy enough with one strand, unless it has too many hits.
    fn weigh(&mut self, text: u32, reverse: bool, progress: ProgressSpan) -> ControlFlow<()> {
        let Surveyor { engine, limits, .. } = *self.surveyor;
        self.lookup.find(self.index, engine.bytes(text, reverse), limits.hits, progress)?;
        self.lookup.hits.sort_unstable();
        let mut hits = &self.lookup.hits[..];
        while let Some(first) = hits.first() {
            if first.seed() == CROWD {
                self.surveyor.leave_to_scan(text, Standing::Crowd);
                break;
            }
            let owner = self.owners.of(first.seed());
            let count = hits.iter().take_while(|hit| hit.seed() < self.owners.ends[owner]).count();
            let seeds = hits[..count].chunk_by(|x, y| x.seed() == y.seed());
            let weight: u32 = seeds.map(|same| same[same.len() - 1].weight()).sum();
            let Pattern { item, class } = self.portion.patterns[owner];
            if engine.seq_id(item) != engine.seq_id(text) {
                self.hits += count;
                let is_heavy = weight as usize >= class.least_weight(self.portion.shape);
                if is_heavy && class.partners.contains(&engine.length(text)) {
                    self.bonds.push([item, text]);
                }
            }
            hits = &hits[count..];
        }
        ControlFlow::Continue(())
    }
}
