//! What the seeds and the scan would cost, in nanoseconds of one thread. It steers only speed.
//!
//! The lengths tell what the scan and the lookups cost, and what chance adds. How much the
//! sequences have in common is learnt from surveys of ever larger samples.

use super::Scored;
use super::join::{Class, Join};
use super::links::Standing;
use super::shape::Shape;
use super::survey::{Limits, Survey};
use crate::engine::Engine;
use crate::model::error::Result;
use crate::model::measure::Measure;
use crate::resources::progress::Share;
use lcs_seq::Alphabet;
use std::collections::HashMap;

/// Looking up one word of a text, indexing one seed, and weighing one hit.
const WORD_NS: f64 = 50.0;
const SEED_NS: f64 = 400.0;
const HIT_NS: f64 = 40.0;

/// Passing over one entry that has a word's key, for each of the word's four lookups.
const ENTRY_NS: f64 = 4.0 * 0.6;

/// One cell of the scan with AVX-512, its overheads included, under the LCS and under the fit.
const LCS_CELL_NS: f64 = 0.003;
const FIT_CELL_NS: f64 = 0.005;

/// One candidate, and each cell of its band. The fit has four cells for one.
const CANDIDATE_NS: f64 = 2000.0;
const CANDIDATE_CELL_NS: f64 = 0.02;

/// The word kernel's band is wider than the cutoff's by a strip.
const STRIP_COLUMNS: f64 = 256.0;

/// The scan gives up on unrelated sequences after this many rows for each indel allowed, and a few.
const ROWS_PER_INDEL: f64 = 1.6;
const SPARE_ROWS: f64 = 32.0;

/// The estimates are rough, so the seeds must promise to take at most this share of the scan's time.
const MARGIN: f64 = 0.8;

/// The first sample has about so many items. Each further one is so many times as large, and the
/// last has one item in so many.
const FIRST_SAMPLE: usize = 32;
const SAMPLE_GROWTH: usize = 4;
const LAST_SAMPLE_ONE_IN: usize = 16;

/// A few links turn up in a sample by luck, and tell nothing of the whole.
const LUCKY_LINKS: usize = 3;

/// Families too small to show in a sample are taken to leave this share of their items as centroids.
const UNSEEN_CENTROIDS: f64 = 0.6;

pub struct Model<'a> {
    engine: &'a Engine<'a>,
    scored: Scored,
    limits: Limits,
    strands: f64,
    is_fit: bool,
    /// One cell of the scan, for a pair of distinct sequences.
    cell_ns: f64,
    /// How often two residues of real sequences are equal by chance.
    coincidence: f64,
}

/// The texts that a class meets.
struct Partners {
    count: f64,
    residues: f64,
}

impl<'a> Model<'a> {
    pub fn new(engine: &'a Engine, scored: Scored, limits: Limits) -> Self {
        let is_fit = engine.labels.measure == Measure::Fit;
        let slowness = match engine.simd.name() {
            "avx512" => 1.0,
            "avx2" => 1.5,
            _ => 3.0,
        };
        // A list of pairs has every copy scanned, where the seeds take one for all.
        let distinct = engine.sort_keys.iter().max().map_or(1, |&last| last + 1);
        let copies = match scored {
            Scored::AllPairs => engine.sort_keys.len() as f64 / f64::from(distinct),
            Scored::DistinctPairs | Scored::WithCentroids => 1.0,
        };
        Self {
            engine,
            scored,
            limits,
            strands: engine.strands_compared().len() as f64,
            is_fit,
            cell_ns: copies * copies * slowness * if is_fit { FIT_CELL_NS } else { LCS_CELL_NS },
            coincidence: if engine.alphabet() == Alphabet::Dna { 0.28 } else { 0.07 },
        }
    }

    /// Gives the classes their shapes, and returns whether that beats the scan.
    pub fn plan(&self, joins: &mut [Join], share: Share) -> Result<bool> {
        let scan: f64 = joins.iter().map(|join| self.scan(join)).sum();
        let indexing: f64 = joins.iter_mut().map(|join| self.choose_shapes(join)).sum();
        let items = joins.iter().map(|join| join.texts.len()).max().unwrap_or(0);
        if indexing == 0.0 || indexing > MARGIN * scan {
            return Ok(false);
        }
        let mut one_in = (items / FIRST_SAMPLE).max(LAST_SAMPLE_ONE_IN);
        loop {
            let sample = self.sample(joins, one_in, share)?;
            let kept = match self.scored {
                Scored::AllPairs | Scored::DistinctPairs => 1.0,
                Scored::WithCentroids => sample.centroids,
            };
            let seeded = indexing + sample.hits + kept * (sample.links + sample.scanned * scan);
            if seeded > MARGIN * kept * scan {
                return Ok(false);
            } else if one_in == LAST_SAMPLE_ONE_IN {
                return Ok(true);
            }
            one_in = (one_in / SAMPLE_GROWTH).max(LAST_SAMPLE_ONE_IN);
        }
    }

    /// Those of each class.
    fn partners(&self, join: &Join) -> Vec<Partners> {
        let mut before = vec![0.0];
        for &text in &join.texts {
            before.push(before[before.len() - 1] + self.engine.length(text) as f64);
        }
        let of = |class: &Class| {
            let places = join.texts_of(self.engine, &class.partners);
            let residues = before[places.end] - before[places.start];
            Partners { count: places.len() as f64, residues }
        };
        join.classes.iter().map(of).collect()
    }

    /// The diagonals that a pattern of length `m` may use with a text of length `n`.
    fn band(&self, m: f64, n: f64, indels: f64) -> f64 {
        if self.is_fit { n - m + 2.0 * indels + 1.0 } else { indels + 1.0 }
    }

    /// Scanning one pattern, if it is related to none of its partners.
    fn scan_one(&self, class: &Class, partners: &Partners) -> f64 {
        let (m, d) = (class.length as f64, class.indels as f64);
        let n = partners.residues / partners.count.max(1.0);
        let cells = (ROWS_PER_INDEL * d + SPARE_ROWS).min(m) * self.band(m, n, d).min(n);
        self.strands * partners.count * cells * self.cell_ns
    }

    fn scan(&self, join: &Join) -> f64 {
        let classes = join.classes.iter().zip(self.partners(join));
        classes.map(|(class, met)| class.patterns.len() as f64 * self.scan_one(class, &met)).sum()
    }

    /// Scoring one candidate.
    fn candidate(&self, class: &Class, n: f64) -> f64 {
        let m = class.length as f64;
        let doubling = if self.is_fit { 2.0 } else { 1.0 };
        let band = doubling * self.band(m, n, class.indels as f64) + STRIP_COLUMNS;
        let cells = doubling * m * band.min(doubling * n);
        self.strands * (CANDIDATE_NS + CANDIDATE_CELL_NS * cells)
    }

    /// Indexing one pattern, and all that its seeds then meet by chance.
    fn seed_one(&self, class: &Class, partners: &Partners, shape: Shape, words: f64) -> f64 {
        let (seeds, weight) = (class.seeds(shape), class.least_weight(shape));
        if weight == 0 || seeds > self.limits.seeds {
            return f64::INFINITY;
        }
        let (seeds, length) = (seeds as f64, shape.length as i32);
        let same_key = self.coincidence.powi(2 * length / 3);
        let hit = f64::from(length) * self.coincidence.powi(length - 1);
        let n = partners.residues / partners.count.max(1.0);
        let heavy_enough = chance_of_reaching(weight as f64, self.strands * seeds * n * hit);
        seeds * (SEED_NS + words * (same_key * ENTRY_NS + hit * HIT_NS))
            + partners.count * heavy_enough * self.candidate(class, n)
    }

    /// Adds shapes for as long as one saves more than looking all texts up again costs. Returns
    /// what indexing and looking up then cost.
    fn choose_shapes(&self, join: &mut Join) -> f64 {
        let partners = self.partners(join);
        let (Some(first), Some(last)) = (join.classes.first(), join.classes.last()) else {
            return 0.0;
        };
        let texts = join.texts_of(self.engine, &(*first.partners.start()..=*last.partners.end()));
        let residues: usize = join.texts[texts].iter().map(|&one| self.engine.length(one)).sum();
        let words = self.strands * residues as f64;
        let for_all = |cost: &dyn Fn(&Class, &Partners) -> f64| -> Vec<f64> {
            let classes = join.classes.iter().zip(&partners);
            classes.map(|(class, met)| class.patterns.len() as f64 * cost(class, met)).collect()
        };
        let mut costs = for_all(&|class, met| self.scan_one(class, met));
        let scan: f64 = costs.iter().sum();
        if scan < words * WORD_NS {
            return 0.0;
        }
        // A pattern that is left to the scan is also scanned as a text, at about the usual cost.
        let sizes = for_all(&|class, _| class.length as f64);
        let per_residue = scan / sizes.iter().sum::<f64>();
        costs.iter_mut().zip(sizes).for_each(|(cost, size)| *cost += size * per_residue);
        let with = |shape| (shape, for_all(&|class, met| self.seed_one(class, met, shape, words)));
        let offers: Vec<(Shape, Vec<f64>)> = Shape::all(self.engine.alphabet()).map(with).collect();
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
        join.by_shape().into_iter().map(indexing).sum()
    }

    /// Surveys one sequence in so many.
    fn sample(&self, joins: &[Join], one_in: usize, share: Share) -> Result<Sample> {
        let engine = self.engine;
        // Relatives sort together, so evenly spaced keys would miss them.
        let hash = |item| xxhash_rust::xxh3::xxh3_64(&engine.sort_key(item).to_le_bytes());
        let is_drawn = |item| hash(item) % one_in as u64 == 0;
        let joins: Vec<Join> = joins.iter().map(|join| join.only(is_drawn)).collect();
        let crowd = (self.limits.crowd / one_in).max(LUCKY_LINKS + 1);
        let survey = Survey::new(engine, &joins, Limits { crowd, ..self.limits }, share.unseen())?;
        let standing = |item| survey.standings[engine.sort_key(item) as usize];
        let scan_of = |keep: &dyn Fn(Standing) -> bool| -> f64 {
            joins.iter().map(|join| self.scan(&join.only(|item| keep(standing(item))))).sum()
        };
        let all = scan_of(&|_| true);
        let scanned =
            all - scan_of(&|one| one != Standing::Loose) + scan_of(&|one| one == Standing::Crowd);

        let classes = joins.iter().flat_map(|join| &join.classes);
        let classes: HashMap<usize, &Class> = classes.map(|one| (one.length, one)).collect();
        let (mut links, mut degrees) = (Vec::new(), HashMap::new());
        for &[pattern, text] in &survey.links {
            links
                .push(self.candidate(classes[&engine.length(pattern)], engine.length(text) as f64));
            *degrees.entry(pattern).or_insert(0) += 1;
            *degrees.entry(text).or_insert(0) += 1;
        }
        links.sort_unstable_by(|x, y| y.total_cmp(x));

        // In a random order, an item comes before its n relatives one time in n + 1.
        let chance_of_centroid = |&item: &u32| match (standing(item), degrees.get(&item)) {
            (Standing::Crowd, _) => 1.0 / (crowd * one_in) as f64,
            (_, Some(degree)) => 1.0 / (1 + degree * one_in) as f64,
            (_, None) => UNSEEN_CENTROIDS,
        };
        let (items, pairs) = (&joins[0].texts, (one_in as f64).powi(2));
        Ok(Sample {
            hits: pairs * survey.hits as f64 * HIT_NS,
            links: pairs * links.iter().skip(LUCKY_LINKS).sum::<f64>(),
            scanned: if all > 0.0 { scanned / all } else { 0.0 },
            centroids: items.iter().map(chance_of_centroid).sum::<f64>()
                / items.len().max(1) as f64,
        })
    }
}

/// What a sample foretells of the whole.
struct Sample {
    /// The cost of weighing the hits, and that of scoring the links.
    hits: f64,
    links: f64,
    /// The share of the scan that is left to do.
    scanned: f64,
    /// The share of the items that a greedy clustering makes centroids.
    centroids: f64,
}

/// Chernoff's bound on the chance of `count` rare events or more, where `mean` are expected.
fn chance_of_reaching(count: f64, mean: f64) -> f64 {
    if mean < count { (count * (1.0 + (mean / count).ln()) - mean).exp() } else { 1.0 }
}

#[cfg(test)]
mod tests {
    use crate::engine::{Block, Dataset, Engine, Scored};
    use crate::model::monitor::Unwatched;
    use crate::resources::memory::Memory;
    use crate::resources::progress::Progress;
    use crate::{Measure, Selection, Settings};
    use fastrand::Rng;
    use lcs_seq::Sequence;

    fn is_seeded(texts: &[Vec<u8>], min: f64) -> bool {
        let records = texts.iter().enumerate().map(|(id, text)| (id.to_string(), text));
        let sequences = Sequence::from_texts(records, None, &mut Default::default()).unwrap();
        let (settings, progress) =
            (Settings::new().measure(Measure::Fit), Progress::new(&Unwatched));
        let dataset = Dataset::new(&sequences, None, &settings).unwrap();
        let memory = Memory::new(Some(1 << 28));
        let engine = Engine::new(&dataset, &settings, memory, progress.whole()).unwrap();
        let selection = Selection::new().min(min);
        let block = Block::of_selection(&selection, &dataset.labels);
        let filter = engine.filter(&selection, &block, Scored::AllPairs, progress.whole());
        !filter.unwrap().0.scans_all()
    }

    #[test]
    fn seeds_are_for_many_diverse_sequences_at_a_high_threshold() {
        let mut rng = Rng::with_seed(131);
        let mut random = |length| (0..length).map(|_| b"ACGT"[rng.usize(..4)]).collect::<Vec<_>>();
        let genes: Vec<_> = (0..2000).map(|extra| random(400 + extra % 300)).collect();
        assert!(is_seeded(&genes, 0.95));
        assert!(!is_seeded(&genes, 0.85) && !is_seeded(&genes[..20], 0.95));

        let with_start = |start: &[u8]| -> Vec<_> {
            genes.iter().map(|gene| [start, &gene[start.len()..]].concat()).collect()
        };
        assert!(!is_seeded(&with_start(&genes[0][..380]), 0.95), "one family");
        assert!(!is_seeded(&with_start(&genes[0][..100]), 0.95), "seeds that all share");
        assert!(!is_seeded(&with_start(&b"AC".repeat(150)), 0.95), "low complexity");
    }
}
