//! Runs of unknown residues, N in DNA and X in protein, that decide a result.
//!
//! Whatever the rule for ambiguity codes is, a long run misleads under it in some way. It may match
//! everything, count as differences, or give k-mers that match each other.

use crate::metric::Extent;
use crate::model::dataset::Dataset;
use crate::model::labels::Item;
use crate::model::warning::Warning;
use lcs_seq::{Alphabet, Ambiguity, Sequence};
use rayon::prelude::*;
use std::ops::Range;

/// The items that are looked at, where only something common is worth a warning.
const SAMPLE: usize = 128;

/// Fewer unknown residues in a row are failed base calls, and no masked or missing stretch.
const LEAST_RUN: usize = 10;

/// An item counts as masked if this share of it lies in runs.
const LEAST_MASKED: f64 = 0.01;

/// Runs count as differences only in the pairs that have them, so this share of the items must.
const LEAST_MASKED_ITEMS: f64 = 0.05;

/// A run that matches everything misleads if it can hold this share of a sequence.
const LEAST_HELD: f64 = 0.5;

pub fn check(dataset: &Dataset) -> Option<Warning> {
    let alphabet = dataset.sequences[0].alphabet();
    let letter = if alphabet == Alphabet::Dna { 'N' } else { 'X' };
    let unknown = Unknown { letter, code: alphabet.encode([letter as u8]).ok()?.as_bytes()[0] };
    match (dataset.kmers, dataset.ambiguity) {
        (None, Ambiguity::Iupac) => matches_everything(dataset, unknown),
        (None, _) => {
            // One masked query is in every pair, however many clean references there are.
            let (rows, columns) = dataset.sequences.split_at(dataset.labels.rows.len());
            count_as_differences(rows, unknown).or_else(|| count_as_differences(columns, unknown))
        }
        (Some(kmers), Ambiguity::Literal) => {
            let mut masked = masked_in_sample(&dataset.sequences, unknown, kmers.k());
            let mut next_id = || masked.next().map(|sequence| sequence.id().to_owned());
            Some(Warning::UnknownRuns { ids: [next_id()?, next_id()?] })
        }
        (Some(_), _) => None,
    }
}

#[derive(Clone, Copy)]
struct Unknown {
    letter: char,
    code: u8,
}

impl Unknown {
    /// The runs of `least` residues or more. Each holds a multiple of `least`, so only those
    /// positions are read.
    fn runs(self, sequence: &Sequence, least: usize) -> Vec<Range<usize>> {
        let (codes, mut runs, mut at) = (sequence.coded(), Vec::new(), least - 1);
        let (codes, is_unknown) = (codes.as_bytes(), |code: &&u8| **code == self.code);
        while at < codes.len() {
            if codes[at] == self.code {
                let start = at - codes[..at].iter().rev().take_while(is_unknown).count();
                at += codes[at..].iter().take_while(is_unknown).count();
                runs.extend((at - start >= least).then_some(start..at));
            }
            at += least;
        }
        runs
    }
}

fn sample<'a>(set: &[&'a Sequence]) -> impl ExactSizeIterator<Item = &'a Sequence> {
    set.iter().copied().step_by(set.len().div_ceil(SAMPLE).max(1))
}

/// The masked items of the sample. Where k-mers are compared, only those wholly in a run count.
fn masked_in_sample<'a>(
    set: &[&'a Sequence],
    unknown: Unknown,
    k: usize,
) -> impl Iterator<Item = &'a Sequence> {
    sample(set).filter(move |sequence| {
        let runs = unknown.runs(sequence, LEAST_RUN.max(k));
        let symbols: usize = runs.iter().map(|run| run.len() + 1 - k).sum();
        symbols as f64 > LEAST_MASKED * sequence.len() as f64
    })
}

fn count_as_differences(set: &[&Sequence], unknown: Unknown) -> Option<Warning> {
    let masked: Vec<&Sequence> = masked_in_sample(set, unknown, 1).collect();
    let is_common = masked.len() as f64 >= LEAST_MASKED_ITEMS * sample(set).len() as f64;
    let example = masked.first().filter(|_| is_common)?;
    let run = unknown.runs(example, LEAST_RUN).into_iter().max_by_key(Range::len)?;
    Some(Warning::RunsCountAsDifferences { id: example.id().into(), letter: unknown.letter, run })
}

/// One such record is enough, since it can be the best hit of every query.
fn matches_everything(dataset: &Dataset, unknown: Unknown) -> Option<Warning> {
    let labels = &dataset.labels;
    let [usual_row, usual_column] = [&labels.rows[..], labels.columns()].map(median_length);
    dataset.sequences.par_iter().enumerate().find_map_first(|(item, sequence)| {
        let partner = if item < labels.rows.len() { usual_column } else { usual_row };
        let aligned = match labels.measure.traits().extent {
            Extent::Global => sequence.len().max(partner),
            Extent::SemiGlobal => sequence.len().min(partner),
        };
        let least = LEAST_RUN.max((LEAST_HELD * aligned as f64) as usize);
        let run = unknown.runs(sequence, least).into_iter().max_by_key(Range::len)?;
        Some(Warning::RunMatchesEverything {
            id: sequence.id().into(),
            letter: unknown.letter,
            run,
        })
    })
}

fn median_length(items: &[Item]) -> usize {
    let sample = items.iter().step_by(items.len().div_ceil(SAMPLE));
    let mut lengths: Vec<u32> = sample.map(|item| item.length).collect();
    lengths.sort_unstable();
    lengths[lengths.len() / 2] as usize
}
