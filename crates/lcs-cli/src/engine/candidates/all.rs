//! The source that rules nothing out. Scoring all its pairs is called the *scan*.

use crate::engine::job::{CandidateSource, Job, PairSet};

pub struct AllPairs;

impl CandidateSource for AllPairs {
    fn jobs(&self, pairs: PairSet) -> Vec<Job<'_>> {
        vec![match pairs {
            PairSet::Within(items) => Job::Triangle(items.to_vec()),
            PairSet::Between { rows, columns } => {
                Job::Rectangle { rows: rows.to_vec(), columns: columns.to_vec() }
            }
        }]
    }

    fn bytes(&self) -> usize {
        0
    }
}
