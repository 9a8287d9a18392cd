//! A threshold that unrelated sequences reach.
//!
//! How high unrelated sequences score depends on the measure, the lengths and the composition. So it
//! is measured on *decoys*: random sequences with the lengths and the letters of the input's own.

use crate::metric::Cutoff;
use crate::model::dataset::Dataset;
use crate::model::selection::Selection;
use crate::model::warning::Warning;
use fastrand::Rng;

/// A warning needs this share of the pairs of decoys to pass.
const LEAST_SHARE: f64 = 0.01;

/// This many pairs tell that share from half as much.
const SAMPLE: usize = 2048;

/// Most thresholds are far above chance, which the first few pairs show.
const FIRST_SAMPLE: usize = 24;

/// A pair is near the threshold if it would pass with this share of its differences.
const NEAR: f64 = 0.6;

/// Short decoys vary so much that they are near even with this many differences more.
const NEAR_SLACK: f64 = 1.0;

/// A pair is scaled down until the shorter decoy has at most this length. Beyond it, the score of
/// unrelated sequences grows in step with their lengths.
const MOST_SHORTER: usize = 512;

/// The longer decoy is cut to this length, as more of it would add little to the score.
const MOST_LONGER: usize = 16 * MOST_SHORTER;

/// A small job gets only this many pairs of decoys for each of its own, so that they never cost much
/// more than it does. A job of few pairs is harmed only if most decoys pass, which a few show.
const DECOYS_PER_PAIR: u64 = 2;

/// The score of two decoys, and the lengths that it is for.
struct Trial {
    score: u32,
    lengths: [u32; 2],
}

impl Trial {
    fn passes(&self, cutoff: &Cutoff) -> bool {
        let [m, n] = self.lengths.map(|length| length as usize);
        cutoff.least_score(m, n).is_some_and(|least| self.score as usize >= least)
    }
}

pub fn check(dataset: &Dataset, selection: &Selection, cutoff: &Cutoff) -> Option<Warning> {
    let (labels, measure) = (&dataset.labels, dataset.labels.measure);
    let keeps_all_on_purpose = selection.min.as_ref().is_some_and(|min| min.parse() == Ok(0.0));
    if !selection.limits_differences() || keeps_all_on_purpose || selection.among.is_some() {
        return None;
    }
    let is_near = |trial: &Trial| {
        let [m, n] = trial.lengths;
        let needed = NEAR * measure.differences(trial.score, m, n) as f64 - NEAR_SLACK;
        cutoff.max_differences(m as usize, n as usize).is_some_and(|most| most as f64 >= needed)
    };
    // The seed is fixed, so that one input always gives the same warnings.
    let rng = &mut Rng::with_seed(0);
    let mut trials: Vec<Trial> = (0..FIRST_SAMPLE).filter_map(|_| trial(dataset, rng)).collect();
    if !trials.iter().any(is_near) {
        return None;
    }
    let sample = labels.pairs().saturating_mul(DECOYS_PER_PAIR).min(SAMPLE as u64) as usize;
    trials.extend((FIRST_SAMPLE..sample).filter_map(|_| trial(dataset, rng)));

    let passed = trials.iter().filter(|trial| trial.passes(cutoff)).count();
    let share = passed as f64 / trials.len() as f64;
    let chance_pairs = share * labels.pairs() as f64;
    if share < LEAST_SHARE || chance_pairs < 1.0 {
        return None;
    }
    let similarity = |&Trial { score, lengths: [m, n] }: &Trial| measure.similarity(score, m, n);
    let mut similarities: Vec<_> = trials.iter().map(similarity).collect();
    similarities.sort_unstable();
    Some(Warning::ReachedByChance {
        percent: (100.0 * share).round() as usize,
        usual: similarities[similarities.len() / 2],
        highest: similarities[similarities.len() - 1],
        measure,
        setting: selection.threshold_setting(),
    })
}

/// Scores the decoys of a random pair, unless one of the two is empty.
fn trial(dataset: &Dataset, rng: &mut Rng) -> Option<Trial> {
    let labels = &dataset.labels;
    let (row, column) = (rng.usize(..labels.rows.len()), rng.usize(..labels.columns().len()));
    let lengths = [labels.rows[row].length, labels.columns()[column].length];
    let shorter = lengths[0].min(lengths[1]) as usize;
    if shorter == 0 {
        return None;
    }
    let scale = (MOST_SHORTER as f64 / shorter as f64).min(1.0);
    let k = dataset.kmers.map_or(1, |kmers| kmers.k());
    let mut decoy = |sequence: usize, length: u32| -> Vec<u8> {
        let codes = dataset.sequences[sequence].coded();
        let symbols = ((f64::from(length) * scale).round() as usize).min(MOST_LONGER);
        (0..symbols + k - 1).map(|_| codes.as_bytes()[rng.usize(..codes.len())]).collect()
    };
    let a = decoy(row, lengths[0]);
    let first_column = dataset.sequences.len() - labels.columns().len();
    let score_on_a_strand = |_| {
        let b = decoy(first_column + column, lengths[1]);
        match dataset.kmers {
            None => labels.measure.recurrence().score(&a, &b) as usize,
            Some(_) => {
                let [a, b] = [&a, &b].map(|decoy| decoy.windows(k).collect::<Vec<_>>());
                lcs_core::length_of(&a, &b)
            }
        }
    };
    let strands = if labels.has_strands() { 2 } else { 1 };
    let score = (0..strands).map(score_on_a_strand).max()?;
    Some(Trial { score: ((score as f64 / scale).round() as usize).min(shorter) as u32, lengths })
}
