//! The distances within one set, for a tree or a picture.

use super::labels::Labels;

pub struct Distances {
    pub labels: Labels,
    /// Whether they are numbers of differences, and not the measure's own distances.
    pub are_counts: bool,
    /// The upper triangle, row by row.
    pub condensed: Vec<f64>,
}

/// The place of the pair (a, b), with a before b, in a condensed matrix of `count` items.
pub fn condensed_index(count: usize, a: usize, b: usize) -> usize {
    a * count + b - (a + 1) * (a + 2) / 2
}
