//! A threshold that unrelated sequences reach.
//!
//! How high unrelated sequences score depends on the measure, the lengths and the composition. So it
//! is measured on *decoys*: random sequences with the lengths and the letters of the input's own.

use crate::metric::{Cutoff, Extent};
use crate::model::dataset::Dataset;
use crate::model::selection::Selection;
use crate::model::warning::Warning;
use fastrand::Rng;
use lcs_core::{Options, Ratio, Workspace};
use lcs_seq::Alphabet;

/// A warning needs this share of the pairs of decoys to pass.
const LEAST_SHARE: f64 = 0.01;

/// In a large set a far lower share misleads too, since each item has many partners. So a warning
/// also comes if chance probably gives a partner to one item in this many.
const HARMED_ONE_IN: f64 = 10.0;

/// Fewer partners than this are left to the rule above.
const MANY_PARTNERS: usize = 100;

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

/// The longer decoy is cut to this length, which bounds the time.
const MOST_LONGER: usize = 16 * MOST_SHORTER;

/// A small job gets only this many pairs of decoys for each of its own, so that they never cost much
/// more than it does. A job of few pairs is harmed only if most decoys pass, which a few show.
const DECOYS_PER_PAIR: u64 = 2;

/// The score of two decoys, and the lengths that it is for.
struct Trial {
    score: u32,
    lengths: [u32; 2],
    /// With free ends, the longer sequence gives this many times the chances that its decoy did.
    weight: f64,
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
    let options = &options_for(dataset);
    let mut draw = |_| trial(dataset, options, rng);
    let mut trials: Vec<Trial> = (0..FIRST_SAMPLE).filter_map(&mut draw).collect();
    if !trials.iter().any(is_near) {
        return None;
    }
    let sample = labels.pairs().saturating_mul(DECOYS_PER_PAIR).min(SAMPLE as u64) as usize;
    trials.extend((FIRST_SAMPLE..sample).filter_map(draw));

    let passed: f64 = trials.iter().filter(|one| one.passes(cutoff)).map(|one| one.weight).sum();
    let share = (passed / trials.len() as f64).min(1.0);
    let is_common = share >= LEAST_SHARE && share * labels.pairs() as f64 >= 1.0;

    let similarity =
        |&Trial { score, lengths: [m, n], .. }: &Trial| measure.similarity(score, m, n);
    let mut similarities: Vec<Ratio> = trials.iter().map(similarity).collect();
    similarities.sort_unstable();
    let mut highest = similarities[similarities.len() - 1];
    if !is_common {
        let partners = labels.columns().len();
        let is_judged = measure.is_ratio() && partners >= MANY_PARTNERS;
        let min = selection.sole_min().filter(|_| is_judged)?;
        let extreme = reached_once_in(HARMED_ONE_IN * partners as f64, &similarities);
        if extreme.to_f64() < min {
            return None;
        }
        highest = extreme;
    }
    let count = |&Trial { score, lengths: [m, n], .. }: &Trial| measure.differences(score, m, n);
    let mut differences: Vec<usize> = trials.iter().map(count).collect();
    differences.sort_unstable();
    Some(Warning::ReachedByChance {
        percent: (100.0 * share) as usize,
        usual: similarities[similarities.len() / 2],
        highest,
        usual_differences: differences[differences.len() / 2],
        measure,
        setting: selection.threshold_setting(),
        has_kmers: dataset.kmers.is_some(),
    })
}

/// The similarity that one pair in `pairs` reaches, if the sorted `similarities` have a normal tail.
///
/// Mixed lengths widen the middle of the sample, and a few short sequences its tail. So the normal
/// curve is fitted to each, and the lower answer is taken.
fn reached_once_in(pairs: f64, similarities: &[Ratio]) -> Ratio {
    const THOUSANDTHS: usize = 1000;
    // Tukey's approximation of the normal quantile.
    let deviations = |share: f64| 4.91 * (share.powf(0.14) - (1.0 - share).powf(0.14));
    let quantile = |share: f64| similarities[(share * similarities.len() as f64) as usize].to_f64();
    let through = |low: f64, high: f64| {
        let slope = (quantile(high) - quantile(low)) / (deviations(high) - deviations(low));
        quantile(high) + slope * (deviations(1.0 - 1.0 / pairs) - deviations(high))
    };
    let thousandths = through(0.25, 0.75).min(through(0.9, 0.99)) * THOUSANDTHS as f64;
    let thousandths = (thousandths as usize).min(THOUSANDTHS);
    lcs_core::Measure::Longer.similarity(thousandths, THOUSANDTHS, THOUSANDTHS)
}

/// The decoys match by the input's own rule for ambiguity codes.
fn options_for(dataset: &Dataset) -> Options {
    let alphabet = dataset.sequences[0].alphabet();
    let unknown = alphabet.encode(if alphabet == Alphabet::Dna { "N" } else { "X" });
    Options::new().matching(dataset.ambiguity.matching(unknown.ok()))
}

/// Scores the decoys of a random pair, unless one of the two is empty.
fn trial(dataset: &Dataset, options: &Options, rng: &mut Rng) -> Option<Trial> {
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
            None => {
                let recurrence = labels.measure.recurrence();
                let score = recurrence.score_at_least([&a, &b], 0, options, &mut Workspace::new());
                score.unwrap_or(0) as usize
            }
            Some(_) => {
                let [a, b] = [&a, &b].map(|decoy| decoy.windows(k).collect::<Vec<_>>());
                lcs_core::length_of(&a, &b)
            }
        }
    };
    let strands = if labels.has_strands() { 2 } else { 1 };
    let score = (0..strands).map(score_on_a_strand).max()?;
    let score = ((score as f64 / scale).round() as usize).min(shorter) as u32;
    let weight = match labels.measure.traits().extent {
        Extent::SemiGlobal if scale == 1.0 => {
            (f64::from(lengths[0].max(lengths[1])) / MOST_LONGER as f64).max(1.0)
        }
        Extent::SemiGlobal | Extent::Global => 1.0,
    };
    Some(Trial { score, lengths, weight })
}
