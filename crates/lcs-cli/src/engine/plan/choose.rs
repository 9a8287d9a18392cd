//! Takes the strategy that promises to be fastest.

use super::request::Request;
use super::seed_sample::{SeedVerdict, weigh_seeds};
use super::strategy::{Plan, Strategy};
use crate::engine::candidates::seeds::{Join, SeedLimits};
use crate::model::error::Result;
use crate::model::selection::Selection;
use crate::resources::progress::ProgressSpan;

pub fn choose<'s>(
    request: Request,
    selection: &'s Selection,
    progress: ProgressSpan,
) -> Result<Plan<'s>> {
    let Request { store, block, memory, .. } = request;
    let cutoff = selection.cutoff(store.labels.measure)?;
    let plan = |strategy, reason: &str| Ok(Plan { cutoff, strategy, reason: reason.into() });
    if let Some(pairs) = &selection.among {
        return plan(Strategy::Listed(pairs), "the caller has named them");
    }
    if !selection.limits_differences() {
        return plan(Strategy::Scan, "an index needs a threshold");
    }
    if !store.compares_residues() {
        return plan(Strategy::Scan, "there is no index for k-mers");
    }
    let mut joins = Join::of_block(store, block, &cutoff);
    let limits = SeedLimits::new(store, &joins, memory);
    match weigh_seeds(request, &mut joins, limits, progress)? {
        SeedVerdict::TooCostly => plan(
            Strategy::Scan,
            "the sequences are too few or too short, or the threshold too low, for an index to pay",
        ),
        SeedVerdict::TooRelated => {
            plan(Strategy::Scan, "a sample shows that the sequences share too many seeds")
        }
        SeedVerdict::Pays { speed_up } => plan(
            Strategy::Seeds { joins, limits },
            &format!("a sample promises {speed_up:.1} times the speed of the scan"),
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::plan::request::Goal;
    use crate::engine::store::Store;
    use crate::model::block::Block;
    use crate::model::dataset::Dataset;
    use crate::model::monitor::Unwatched;
    use crate::resources::memory::Memory;
    use crate::resources::progress::Tracker;
    use crate::{Measure, Settings};
    use fastrand::Rng;
    use lcs_core::Simd;
    use lcs_seq::Sequence;

    fn is_seeded(texts: &[Vec<u8>], min: f64) -> bool {
        is_seeded_for(Goal::AllPairs, texts, min)
    }

    fn is_seeded_for(goal: Goal, texts: &[Vec<u8>], min: f64) -> bool {
        let records = texts.iter().enumerate().map(|(id, text)| (id.to_string(), text));
        let sequences = Sequence::from_texts(records, None, &mut Default::default()).unwrap();
        // The scan's cost depends on the back end, so this takes the one that every CPU has.
        let portable = Simd::available().last().unwrap();
        let settings = Settings::new().measure(Measure::Fit);
        let tracker = Tracker::new(&Unwatched);
        let dataset = Dataset::new(&sequences, None, &settings).unwrap();
        let memory = Memory::new(Some(1 << 28));
        let store = Store::new(&dataset, tracker.whole()).unwrap();
        let selection = Selection::new().min(min);
        let block = Block::of_selection(&selection, &dataset.labels);
        let request = Request { store: &store, block: &block, goal, simd: portable, memory };
        let plan = choose(request, &selection, tracker.whole()).unwrap();
        matches!(plan.strategy, Strategy::Seeds { .. })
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
        assert!(is_seeded_for(Goal::Centroids, &genes, 0.95));
    }
}
