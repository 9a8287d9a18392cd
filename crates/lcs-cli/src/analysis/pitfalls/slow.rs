//! A sparse algorithm, chosen by name, on sequences that have too many matches for it.

use crate::model::dataset::{Dataset, usual_letters};
use crate::model::labels::Item;
use crate::model::warning::Warning;
use lcs_core::Algorithm;

/// About what one match takes on any of the three sets.
const MATCH_SECONDS: f64 = 20e-9;

const SECONDS_PER_HOUR: f64 = 3600.0;

pub fn check(dataset: &Dataset, algorithm: Algorithm, threads: usize) -> Option<Warning> {
    if matches!(algorithm, Algorithm::Auto | Algorithm::BitParallel) {
        return None;
    }
    let labels = &dataset.labels;
    let sum = |items: &[Item], power| -> f64 {
        items.iter().map(|item| f64::from(item.length).powi(power)).sum()
    };
    let mut cells = sum(&labels.rows, 1) * sum(labels.columns(), 1);
    if labels.is_symmetric() {
        cells = (cells - sum(&labels.rows, 2)) / 2.0;
    }
    // Real sequences match more often than those of equally frequent residues.
    let residues = usual_letters(dataset.sequences[0].alphabet()) as f64;
    let matches = cells / residues.powi(labels.options.kmer.unwrap_or(1) as i32);
    let strands = if labels.has_strands() { 2.0 } else { 1.0 };
    let busy = labels.pairs().clamp(1, threads as u64) as f64;
    let hours = (strands * matches * MATCH_SECONDS / busy / SECONDS_PER_HOUR) as usize;
    (hours > 0).then_some(Warning::SlowAlgorithm { hours })
}
