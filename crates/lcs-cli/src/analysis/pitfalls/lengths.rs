//! Lengths too far apart for a measure that compares whole sequences.

use crate::metric::Cutoff;
use crate::metric::{Extent, Measure};
use crate::model::labels::{Item, Labels};
use crate::model::warning::Warning;

/// Against a sequence this many times as long, unrelated DNA scores 0.9 under `shorter`.
const SATURATING_RATIO: f64 = 2.0;

/// With lengths this far apart, even an exact stretch has a dice of only 0.8.
const DILUTING_RATIO: f64 = 1.5;

/// The share of a set at either end that may be outliers.
const OUTLIERS: f64 = 0.05;

/// This many lengths of a set give its quantiles well enough.
const SAMPLE: usize = 1024;

/// The lengths of a set's items that are not empty.
struct Spread {
    short: usize,
    median: usize,
    long: usize,
    longest: usize,
}

impl Spread {
    fn of(items: &[Item]) -> Option<Self> {
        let all = items.iter().map(|item| item.length as usize).filter(|&length| length > 0);
        let mut sample: Vec<usize> = all.clone().step_by(items.len().div_ceil(SAMPLE)).collect();
        sample.sort_unstable();
        let (longest, outliers) = (all.max()?, (sample.len() as f64 * OUTLIERS) as usize);
        let (short, long) = (sample[outliers], sample[sample.len() - 1 - outliers]);
        Some(Self { short, median: sample[sample.len() / 2], long, longest })
    }

    /// Whether this set's median is far below nearly all of `longer`, and nearly all of this set
    /// far below that one's median.
    fn lies_below(&self, longer: &Self) -> bool {
        is_apart(self.median, longer.short, DILUTING_RATIO)
            && is_apart(self.long, longer.median, DILUTING_RATIO)
    }
}

fn is_apart(short: usize, long: usize, ratio: f64) -> bool {
    short as f64 * ratio <= long as f64
}

pub fn check(labels: &Labels, cutoff: &Cutoff) -> Option<Warning> {
    let (rows, columns) = (Spread::of(&labels.rows)?, Spread::of(labels.columns())?);
    let has_kmers = labels.options.kmer.is_some();
    let mut ways = [(&rows, &columns), (&columns, &rows)].into_iter();
    let is_by_shorter = labels.measure == Measure::Shorter;
    match labels.measure.traits().extent {
        Extent::SemiGlobal => None,
        // Unrelated k-mers seldom match, so the shorter sequence is not held by chance.
        Extent::Global if has_kmers && (is_by_shorter || !labels.measure.is_ratio()) => None,
        // One long item is enough to draw all the short ones to it.
        Extent::Global if is_by_shorter => ways
            .map(|(one, other)| (one.short, other.longest))
            .find(|&(short, long)| is_apart(short, long, SATURATING_RATIO))
            .filter(|&(short, _)| {
                cutoff.admits_ratio(short, (short as f64 * SATURATING_RATIO) as usize + 1)
            })
            .map(|(short, long)| Warning::UnlikeLengths { short, long }),
        Extent::Global => ways
            .find(|(one, other)| one.lies_below(other))
            .map(|(one, other)| (one.median, other.median))
            .filter(|&(short, long)| cutoff.admits_ratio(short, long))
            .map(|(short, long)| Warning::UnlikeSets { short, long, has_kmers }),
    }
}
