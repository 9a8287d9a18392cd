//! A plan, and how it is told to the user.

use crate::engine::candidates::seeds::{Join, SeedLimits};
use crate::metric::Cutoff;
use crate::model::words::counted;
use std::fmt;

pub struct Plan<'a> {
    /// What each pair must reach.
    pub cutoff: Cutoff,
    pub strategy: Strategy<'a>,
    /// Why it was chosen, as a clause that can follow "because".
    pub reason: String,
}

/// Where the candidate pairs come from.
pub enum Strategy<'a> {
    /// All pairs are scored.
    Scan,
    /// The caller has named them, each as a row and a column.
    Listed(&'a [(usize, usize)]),
    /// The seed index finds them. The classes of the joins have their shapes.
    Seeds { joins: Vec<Join>, limits: SeedLimits },
}

impl Plan<'_> {
    /// Whether every pair is a candidate, so that the work grows with the square of the items.
    pub fn scans_all(&self) -> bool {
        match self.strategy {
            Strategy::Scan => true,
            Strategy::Listed(_) | Strategy::Seeds { .. } => false,
        }
    }

    /// Whether duplicates have the same candidates, so that one can stand for all.
    pub fn treats_duplicates_alike(&self) -> bool {
        match self.strategy {
            Strategy::Scan | Strategy::Seeds { .. } => true,
            Strategy::Listed(_) => false,
        }
    }
}

impl fmt::Display for Plan<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.strategy {
            Strategy::Scan => f.write_str("scan all pairs")?,
            Strategy::Listed(pairs) => write!(f, "score {}", counted(pairs.len(), "listed pair"))?,
            Strategy::Seeds { .. } => f.write_str("seed index")?,
        }
        write!(f, ", because {}", self.reason)
    }
}
