//! A plan: how it is told to the user, and the source of candidates that it stands for.

use super::request::{Goal, Request};
use crate::engine::candidates::deletions::DeletionIndexer;
use crate::engine::candidates::pieces::PieceIndexer;
use crate::engine::candidates::seeds::{Join, SeedCandidates, SeedLimits};
use crate::engine::candidates::{AllPairs, Budgets, ListedPairs, Scope, Tiers};
use crate::engine::job::{CandidateSource, Indexer};
use crate::engine::store::Store;
use crate::metric::Cutoff;
use crate::model::error::Result;
use crate::model::words::counted;
use crate::resources::progress::ProgressSpan;
use std::fmt;
use std::sync::Arc;

pub struct Plan<'a> {
    /// What each pair must reach.
    pub cutoff: Cutoff,
    pub goal: Goal,
    pub strategy: Strategy<'a>,
    /// About how long it takes, in nanoseconds of one thread.
    pub cost: f64,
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
    /// Indexes of pieces of these descending lengths find them, each in at most `bytes`.
    Pieces { lengths: Vec<usize>, budgets: Arc<Budgets>, bytes: usize },
    /// An index of the deletion neighbourhoods of the items up to the `longest` finds them.
    Deletions { longest: usize, budgets: Arc<Budgets>, bytes: usize },
}

impl<'a> Plan<'a> {
    pub fn new(request: Request, strategy: Strategy<'a>, cost: f64, reason: &str) -> Self {
        Self { cutoff: request.cutoff, goal: request.goal, strategy, cost, reason: reason.into() }
    }

    /// Whether every pair is a candidate, so that the work grows with the square of the items.
    pub fn scans_all(&self) -> bool {
        matches!(self.strategy, Strategy::Scan)
    }

    /// Whether its source finds all candidates when it is made. Then a run on a few rows is cheap.
    pub fn finds_candidates_ahead(&self) -> bool {
        match self.strategy {
            Strategy::Listed(_) | Strategy::Seeds { .. } => true,
            Strategy::Scan | Strategy::Pieces { .. } | Strategy::Deletions { .. } => false,
        }
    }

    /// Whether each run builds an index, and takes a query's likeliest candidates first.
    pub fn looks_queries_up(&self) -> bool {
        !self.scans_all() && !self.finds_candidates_ahead()
    }

    /// Makes the source for `scope`, which is that of the plan's request.
    pub fn source<'s>(
        &self,
        store: &'s Store,
        scope: &Scope,
        progress: ProgressSpan,
    ) -> Result<Box<dyn CandidateSource + 's>> {
        let tiers = |indexers, bytes| {
            let rows_are_queries = self.goal == Goal::Best;
            Box::new(Tiers { store, cutoff: self.cutoff, indexers, bytes, rows_are_queries })
        };
        Ok(match self.strategy {
            Strategy::Scan => Box::new(AllPairs),
            Strategy::Listed(pairs) => Box::new(ListedPairs::new(store, pairs)?),
            Strategy::Seeds { ref joins, limits } => {
                Box::new(SeedCandidates::new(store, scope, joins, limits, progress)?)
            }
            Strategy::Pieces { ref lengths, ref budgets, bytes } => {
                let indexer = |&length: &usize| -> Box<dyn Indexer> {
                    Box::new(PieceIndexer::new(store, budgets.clone(), length))
                };
                tiers(lengths.iter().map(indexer).collect(), bytes)
            }
            Strategy::Deletions { longest, ref budgets, bytes } => {
                tiers(vec![Box::new(DeletionIndexer::new(store, budgets.clone(), longest))], bytes)
            }
        })
    }
}

impl fmt::Display for Plan<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.strategy {
            Strategy::Scan => f.write_str("scan all pairs")?,
            Strategy::Listed(pairs) => write!(f, "score {}", counted(pairs.len(), "listed pair"))?,
            Strategy::Seeds { .. } => f.write_str("seed index")?,
            Strategy::Pieces { lengths, .. } => {
                let lengths: Vec<String> = lengths.iter().map(usize::to_string).collect();
                write!(f, "piece index (pieces of {})", lengths.join(", "))?;
            }
            Strategy::Deletions { longest, .. } => {
                write!(f, "deletion index (lengths up to {longest})")?;
            }
        }
        write!(f, ", because {}", self.reason)
    }
}
