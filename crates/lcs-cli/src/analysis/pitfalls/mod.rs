//! Inputs on which an exact value will mislead. Looking for them changes no value.

mod lengths;
mod order;
mod shared_words;

use crate::engine::Dataset;
use crate::model::cutoff::Cutoff;
use crate::model::warning::Warning;

/// At most one warning of each kind. Only pairs that `cutoff` allows by their lengths count.
pub fn find(dataset: &Dataset, cutoff: &Cutoff) -> Vec<Warning> {
    // Under a measure that does not suit the lengths, the rest makes no difference.
    match lengths::check(&dataset.labels, cutoff) {
        Some(warning) => vec![warning],
        None => order::check(dataset),
    }
}
