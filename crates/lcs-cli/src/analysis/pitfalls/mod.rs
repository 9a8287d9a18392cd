//! Inputs on which an exact value will mislead, or be long in coming.
//! Looking for them changes no value.

mod chance;
mod lengths;
mod order;
mod shared_words;
mod slow;
mod unknowns;

use crate::metric::Cutoff;
use crate::model::dataset::Dataset;
use crate::model::selection::Selection;
use crate::model::warning::Warning;
use lcs_core::Algorithm;

/// A warning if unrelated sequences reach the threshold, unless [`find`] names the cause of that.
pub fn of_threshold(dataset: &Dataset, selection: &Selection, cutoff: &Cutoff) -> Option<Warning> {
    match lengths::check(&dataset.labels, cutoff) {
        Some(Warning::UnlikeLengths { .. }) => None,
        _ => chance::check(dataset, selection, cutoff),
    }
}

/// The pitfalls of the input itself, with at most one warning of each kind. Only pairs that `cutoff` allows by their lengths count.
pub fn find(dataset: &Dataset, cutoff: &Cutoff, algorithm: Algorithm) -> Vec<Warning> {
    // Under a measure that does not suit the lengths, the rest makes no difference.
    let mut warnings = match lengths::check(&dataset.labels, cutoff) {
        Some(warning) => vec![warning],
        None => order::check(dataset),
    };
    warnings.extend(unknowns::check(dataset));
    warnings.extend(slow::check(dataset, algorithm, rayon::current_num_threads()));
    warnings
}
