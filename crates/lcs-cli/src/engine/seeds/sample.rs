//! The choice between the seeds and the scan, from surveys of ever larger samples.

use super::Scored;
use super::bonds::Standing;
use super::cost::{HIT_NS, Model};
use super::join::{Class, Join};
use super::survey::{Limits, Survey};
use crate::model::error::Result;
use crate::resources::progress::ProgressSpan;
use std::collections::{BTreeSet, HashMap};

/// The estimates are rough, so the seeds must promise to take at most this share of the scan's time.
const MARGIN: f64 = 0.8;

/// The first sample has about so many items. Each further one is so many times as large, and the
/// last has one item in so many.
const FIRST_SAMPLE: usize = 32;
const SAMPLE_GROWTH: usize = 4;
const LAST_SAMPLE_ONE_IN: usize = 16;

/// A few bonds turn up in a sample by luck, and tell nothing of the whole.
const LUCKY_BONDS: usize = 3;

/// Families too small to show in a sample are taken to leave this share of their items as centroids.
const UNSEEN_CENTROIDS: f64 = 0.6;

/// In a sample, a seed that more items than this share is always a crowd's.
const SMALLEST_SAMPLED_CROWD: usize = 4;

/// Where this share of a small sample is related, the set is one family, and no larger one is needed.
const ONE_FAMILY: f64 = 0.25;

impl Model<'_> {
    /// Gives the classes their shapes, and returns whether that beats the scan.
    pub fn plan(&self, joins: &mut [Join], progress: ProgressSpan) -> Result<bool> {
        let scan: f64 = joins.iter().map(|join| self.scan(join)).sum();
        let costs = joins.iter_mut().filter_map(|join| self.choose_shapes(join));
        let indexing = costs.reduce(|sum, cost| sum + cost);
        // Relatives would add to the scan, but a sample costs too much to look for them in every set.
        let Some(indexing) = indexing.filter(|&cost| cost <= MARGIN * scan) else {
            return Ok(false);
        };
        let items = joins.iter().map(|join| join.texts.len()).max().unwrap_or(0);
        let mut one_in = (items / FIRST_SAMPLE).max(LAST_SAMPLE_ONE_IN);
        loop {
            let sample = self.sample(joins, one_in, progress)?;
            let kept = match self.scored {
                Scored::AllPairs | Scored::DistinctPairs => 1.0,
                Scored::WithCentroids => sample.centroids,
            };
            let seeded = indexing + sample.hits + kept * (sample.bonds + sample.scanned * scan);
            let pays = seeded <= MARGIN * (kept * scan + sample.long_passes);
            if one_in == LAST_SAMPLE_ONE_IN || (!pays && sample.related >= ONE_FAMILY) {
                return Ok(pays);
            }
            one_in = (one_in / SAMPLE_GROWTH).max(LAST_SAMPLE_ONE_IN);
        }
    }

    /// Surveys one sequence in so many.
    fn sample(&self, joins: &[Join], one_in: usize, progress: ProgressSpan) -> Result<Sample> {
        let engine = self.engine;
        // Relatives sort together, so evenly spaced keys would miss them.
        let hash = |item| xxhash_rust::xxh3::xxh3_64(&engine.seq_id(item).to_le_bytes());
        let is_drawn = |item| hash(item) % one_in as u64 == 0;
        let joins: Vec<Join> = joins.iter().map(|join| join.only(is_drawn)).collect();
        let crowd = (self.limits.crowd / one_in).max(SMALLEST_SAMPLED_CROWD);
        let survey =
            Survey::new(engine, &joins, Limits { crowd, ..self.limits }, progress.silent())?;
        let standing = |item| survey.standings[engine.seq_id(item) as usize];
        let scan_of = |keep: &dyn Fn(Standing) -> bool| -> f64 {
            joins.iter().map(|join| self.scan(&join.only(|item| keep(standing(item))))).sum()
        };
        let all = scan_of(&|_| true);
        let scanned =
            all - scan_of(&|one| one != Standing::Loose) + scan_of(&|one| one == Standing::Crowd);

        let classes = joins.iter().flat_map(|join| &join.classes);
        let classes: HashMap<usize, &Class> = classes.map(|one| (one.length, one)).collect();
        let (mut bonds, mut degrees) = (Vec::new(), HashMap::new());
        for &[pattern, text] in &survey.bonds {
            bonds
                .push(self.candidate(classes[&engine.length(pattern)], engine.length(text) as f64));
            *degrees.entry(pattern).or_insert(0) += 1;
            *degrees.entry(text).or_insert(0) += 1;
        }
        bonds.sort_unstable_by(|x, y| y.total_cmp(x));
        let bonded: BTreeSet<u32> = survey.bonds.iter().map(|&[pattern, _]| pattern).collect();
        let long_pass = |&pattern: &u32| self.scan_to_the_end(classes[&engine.length(pattern)]);

        // In a random order, an item comes before its n relatives one time in n + 1.
        let chance_of_centroid = |&item: &u32| match (standing(item), degrees.get(&item)) {
            (Standing::Crowd, _) => 1.0 / (crowd * one_in) as f64,
            (_, Some(degree)) => 1.0 / (1 + degree * one_in) as f64,
            (_, None) => UNSEEN_CENTROIDS,
        };
        let (items, pairs) = (&joins[0].texts, (one_in as f64).powi(2));
        let is_related =
            |item: &&u32| standing(**item) != Standing::Bonded || degrees.contains_key(*item);
        Ok(Sample {
            related: items.iter().filter(is_related).count() as f64 / items.len().max(1) as f64,
            hits: pairs * survey.hits as f64 * HIT_NS,
            bonds: pairs * bonds.iter().skip(LUCKY_BONDS).sum::<f64>(),
            long_passes: one_in as f64
                * bonded.iter().skip(LUCKY_BONDS).map(long_pass).sum::<f64>(),
            scanned: if all > 0.0 { scanned / all } else { 0.0 },
            centroids: items.iter().map(chance_of_centroid).sum::<f64>()
                / items.len().max(1) as f64,
        })
    }
}

/// What a sample foretells of the whole.
struct Sample {
    /// The share of its items that have a bond, or are left to the scan.
    related: f64,
    /// The cost of weighing the hits, and that of scoring the bonds.
    hits: f64,
    bonds: f64,
    /// What the patterns with a bond would add to the scan.
    long_passes: f64,
    /// The share of the scan that is left to do.
    scanned: f64,
    /// The share of the items that a greedy clustering makes centroids.
    centroids: f64,
}

#[cfg(test)]
mod tests {
    use crate::engine::{Engine, Scored};
    use crate::model::block::Block;
    use crate::model::dataset::Dataset;
    use crate::model::monitor::Unwatched;
    use crate::resources::memory::Memory;
    use crate::resources::progress::Tracker;
    use crate::{Measure, Selection, Settings};
    use fastrand::Rng;
    use lcs_core::Simd;
    use lcs_seq::Sequence;

    fn is_seeded(texts: &[Vec<u8>], min: f64) -> bool {
        is_seeded_for(Scored::AllPairs, texts, min)
    }

    fn is_seeded_for(scored: Scored, texts: &[Vec<u8>], min: f64) -> bool {
        let records = texts.iter().enumerate().map(|(id, text)| (id.to_string(), text));
        let sequences = Sequence::from_texts(records, None, &mut Default::default()).unwrap();
        // The scan's cost depends on the back end, so this takes the one that every CPU has.
        let portable = Simd::available().last().unwrap();
        let settings = Settings::new().measure(Measure::Fit).simd(portable);
        let tracker = Tracker::new(&Unwatched);
        let dataset = Dataset::new(&sequences, None, &settings).unwrap();
        let memory = Memory::new(Some(1 << 28));
        let store = crate::engine::Store::new(&dataset, tracker.whole()).unwrap();
        let engine = Engine::new(&store, &settings, memory).unwrap();
        let selection = Selection::new().min(min);
        let block = Block::of_selection(&selection, &dataset.labels);
        let filter = engine.filter(&selection, &block, scored, tracker.whole());
        !filter.unwrap().0.scans_all()
    }

    #[test]
    fn seeds_are_for_many_diverse_sequences_at_a_high_threshold() {
        let mut rng = Rng::with_seed(131);
        let mut random = |length| (0..length).map(|_| b"ACGT"[rng.usize(..4)]).collect::<Vec<_>>();
        let genes: Vec<_> = (0..2000).map(|extra| random(400 + extra % 300)).collect();
        assert!(is_seeded(&genes, 0.95));
        assert!(!is_seeded(&genes, 0.85) && !is_seeded(&genes[..20], 0.95));

        let relative = |gene: &Vec<u8>| [&genes[0][..380], &gene[380..]].concat();
        let with_family: Vec<_> = genes[..100].iter().map(relative).chain(genes.clone()).collect();
        assert!(is_seeded(&with_family, 0.95));

        let with_start = |start: &[u8]| -> Vec<_> {
            genes.iter().map(|gene| [start, &gene[start.len()..]].concat()).collect()
        };
        assert!(!is_seeded(&with_start(&genes[0][..380]), 0.95), "one family");
        assert!(!is_seeded(&with_start(&genes[0][..100]), 0.95), "seeds that all share");
        assert!(!is_seeded(&with_start(&b"AC".repeat(150)), 0.95), "low complexity");
    }

    #[test]
    fn seeds_are_for_clustering_the_genes_of_many_strains() {
        let (mut rng, mut genes) = (Rng::with_seed(132), Vec::new());
        for family in 0..100 {
            let gene: Vec<u8> = (0..800 + 2 * family).map(|_| b"ACGT"[rng.usize(..4)]).collect();
            for _strain in 0..30 {
                let mut allele = gene.clone();
                (0..8).for_each(|_| allele[rng.usize(..gene.len())] = b"ACGT"[rng.usize(..4)]);
                genes.push(allele);
            }
        }
        assert!(is_seeded_for(Scored::WithCentroids, &genes, 0.95));
    }
}
