//! What the kernels see of the engine: its threads, its progress and its cancellation.

use crate::resources::progress::{ProgressSpan, STEPS_PER_REPORT};
use lcs_core::Workers;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Follows one thread's comparisons. A long one may report from the threads that it borrows.
pub struct Meter<'a> {
    progress: ProgressSpan<'a>,
    /// The steps of progress that the current comparison is worth.
    current: AtomicU64,
    /// Those of them that it has not yet reported itself.
    unreported: AtomicU64,
    /// The steps of finished comparisons, saved up so that threads seldom touch the shared count.
    saved: AtomicU64,
    /// The pairs that this thread has scored, saved up likewise.
    scored_pairs: AtomicU64,
}

impl<'a> Meter<'a> {
    pub fn new(progress: ProgressSpan<'a>) -> Self {
        Self {
            progress,
            current: 0.into(),
            unreported: 0.into(),
            saved: 0.into(),
            scored_pairs: 0.into(),
        }
    }

    pub fn add_scored(&self, pairs: usize) {
        self.scored_pairs.fetch_add(pairs as u64, Relaxed);
    }

    /// Runs a comparison that fills `fraction` of the progress span.
    pub fn run<T>(&self, fraction: f64, comparison: impl FnOnce() -> T) -> T {
        let steps = self.progress.steps(fraction);
        self.current.store(steps, Relaxed);
        self.unreported.store(steps, Relaxed);
        let result = comparison();
        if self.progress.is_cancelled() {
            return result;
        }
        let mut saved = self.saved.load(Relaxed) + self.unreported.load(Relaxed);
        if saved >= STEPS_PER_REPORT {
            self.progress.add(std::mem::take(&mut saved));
        }
        self.saved.store(saved, Relaxed);
        result
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        self.progress.add(*self.saved.get_mut());
        self.progress.tally().add_scored(*self.scored_pairs.get_mut());
    }
}

impl Workers for Meter<'_> {
    fn threads(&self) -> usize {
        rayon::current_num_threads()
    }

    fn join(&self, a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
        rayon::join(a, b);
    }

    fn advance(&self, progress: f64) {
        let steps = (progress * self.current.load(Relaxed) as f64) as u64;
        let take = |unreported: u64| Some(unreported.saturating_sub(steps));
        let (Ok(before) | Err(before)) = self.unreported.fetch_update(Relaxed, Relaxed, take);
        self.progress.add(steps.min(before));
    }

    fn is_cancelled(&self) -> bool {
        self.progress.is_cancelled()
    }
}
