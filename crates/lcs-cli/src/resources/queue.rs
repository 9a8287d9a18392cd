//! Hands the places of a list out to all threads, in order, where each thread has a state of its own.
//!
//! rayon would make such a state again for every piece of work that a thread steals.

use rayon::prelude::*;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// With this many tasks for each thread, the last one to finish holds nobody up for long.
const TASKS_PER_THREAD: usize = 32;

pub struct Queue {
    count: usize,
    per_task: usize,
    next: AtomicUsize,
}

impl Queue {
    /// The places below `count`, in tasks of at most `most_per_task`.
    pub fn new(count: usize, most_per_task: usize) -> Self {
        let even = count / (TASKS_PER_THREAD * rayon::current_num_threads());
        Self { count, per_task: even.clamp(1, most_per_task), next: 0.into() }
    }

    pub fn next_task(&self) -> Option<Range<usize>> {
        let start = self.next.fetch_add(self.per_task, Relaxed);
        (start < self.count).then(|| start..self.count.min(start + self.per_task))
    }

    /// Runs `work` once for each thread that can be kept busy. If one breaks, no task is left.
    pub fn on_every_thread(&self, work: impl Fn(&Self) -> ControlFlow<()> + Sync) {
        let threads = rayon::current_num_threads().min(self.count);
        (0..threads).into_par_iter().with_max_len(1).for_each(|_| {
            if work(self).is_break() {
                self.next.fetch_max(self.count, Relaxed);
            }
        });
    }
}
