//! How far one call has come, and whether it should stop.

use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// The steps in a whole call: so many that one query of the largest job still counts.
const STEPS: u64 = 1 << 50;

/// The monitor hears of every 4096th of the work, which is finer than any display.
pub const STEPS_PER_REPORT: u64 = STEPS >> 12;

pub struct Progress<'a> {
    monitor: &'a dyn Monitor,
    done: AtomicU64,
    /// Stays set even if the monitor later says no, as a kernel may already have stopped short.
    was_cancelled: AtomicBool,
}

impl<'a> Progress<'a> {
    pub fn new(monitor: &'a dyn Monitor) -> Self {
        Self { monitor, done: 0.into(), was_cancelled: false.into() }
    }

    pub fn whole(&self) -> Share<'_> {
        Share { progress: self, start: 0.0, size: 1.0 }
    }

    fn report(&self, done: u64) {
        self.monitor.progress((done as f64 / STEPS as f64).min(1.0));
    }
}

/// The stretch of the progress, from 0 to 1, that some work fills.
#[derive(Clone, Copy)]
pub struct Share<'a> {
    progress: &'a Progress<'a>,
    start: f64,
    size: f64,
}

impl Share<'_> {
    /// The stretch between two fractions of this one.
    pub fn between(self, from: f64, to: f64) -> Self {
        Self { start: self.start + self.size * from, size: self.size * (to - from), ..self }
    }

    /// An empty stretch, for work that is too slight to show but can still be cancelled.
    pub fn unseen(self) -> Self {
        self.between(0.0, 0.0)
    }

    /// As [`between`](Self::between), and moves the progress to its start.
    pub fn begin(self, from: f64, to: f64) -> Self {
        let stretch = self.between(from, to);
        let done = (stretch.start * STEPS as f64) as u64;
        self.progress.done.store(done, Relaxed);
        self.progress.report(done);
        stretch
    }

    /// The steps in a `fraction` of this stretch.
    pub fn steps(self, fraction: f64) -> u64 {
        (fraction * self.size * STEPS as f64) as u64
    }

    pub fn add(self, steps: u64) {
        let before = self.progress.done.fetch_add(steps, Relaxed);
        if (before + steps) / STEPS_PER_REPORT > before / STEPS_PER_REPORT {
            self.progress.report(before + steps);
        }
    }

    /// Fills a further `fraction` of this stretch.
    pub fn advance(self, fraction: f64) {
        self.add(self.steps(fraction));
    }

    pub fn is_cancelled(self) -> bool {
        let Progress { monitor, was_cancelled, .. } = self.progress;
        if !was_cancelled.load(Relaxed) && monitor.is_cancelled() {
            was_cancelled.store(true, Relaxed);
        }
        was_cancelled.load(Relaxed)
    }

    /// Must come between computing scores and using them: a cancelled kernel returns nonsense.
    pub fn check(self) -> Result {
        if self.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }
}
