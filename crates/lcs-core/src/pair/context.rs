//! What every part of the comparison of one pair is given.

use crate::{Matching, Options, Simd, Workers};

/// Up to this many columns, a pair costs less than it takes to estimate its length.
pub(crate) const SHORT: usize = 1024;

/// The rows that a strip takes between two polls for cancellation: milliseconds of work at most.
pub(super) const ROWS_PER_POLL: usize = 1 << 16;

/// What stays the same throughout a comparison, and a part's claim on the workers.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(super) simd: Simd,
    pub(super) matching: &'a Matching,
    pub(super) workers: &'a dyn Workers,
    /// The threads that this part of the work may use.
    pub(super) threads: usize,
    progress: Progress,
}

/// What a part of the work adds to the progress that the workers are told of.
#[derive(Clone, Copy)]
enum Progress {
    /// This share of the whole comparison.
    Share(f64),
    Silent,
}

impl<'a> Context<'a> {
    pub fn new(options: &'a Options, workers: &'a dyn Workers) -> Self {
        let Options { simd, matching, .. } = options;
        Self {
            simd: *simd,
            matching,
            workers,
            threads: workers.threads(),
            progress: Progress::Share(1.0),
        }
    }

    /// For work that reports no progress.
    pub fn silent(self) -> Self {
        Self { progress: Progress::Silent, ..self }
    }

    /// For work that may use this number of `threads`.
    pub fn on_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// For this `share` of the work.
    pub(super) fn part(self, share: f64) -> Self {
        match self.progress {
            Progress::Share(whole) => Self { progress: Progress::Share(whole * share), ..self },
            Progress::Silent => self,
        }
    }

    /// Reports that a further `share` of this part is done.
    pub(super) fn advance(&self, share: f64) {
        if let Progress::Share(whole) = self.progress {
            self.workers.advance(whole * share);
        }
    }
}
