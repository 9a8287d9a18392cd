//! What is reported of a score.

use super::recurrence::Recurrence;
use lcs_core::{Measure, Ratio};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Similarity,
    Distance,
    /// The whole number of differences, which is a distance too.
    Count,
}

impl Quantity {
    /// The quantity that two options ask for. A count implies a distance.
    pub fn new(distance: bool, count: bool) -> Self {
        match (distance, count) {
            (_, true) => Self::Count,
            (true, false) => Self::Distance,
            (false, false) => Self::Similarity,
        }
    }

    pub fn is_distance(self) -> bool {
        self != Self::Similarity
    }

    /// Its value for a pair with this `score` and these lengths.
    #[inline(always)]
    pub fn of(self, recurrence: &dyn Recurrence, score: u32, m: u32, n: u32) -> Ratio {
        match self {
            Self::Similarity => recurrence.similarity(score, m, n),
            Self::Distance => recurrence.distance(score, m, n),
            Self::Count => whole_number(recurrence.differences(score, m, n)),
        }
    }
}

/// The measure `Length` gives its first argument over 1.
#[inline(always)]
fn whole_number(number: usize) -> Ratio {
    Measure::Length.similarity(number, number, number)
}
