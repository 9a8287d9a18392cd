//! How far one call has come, and whether it should stop.
//!
//! A call has one [`Tracker`]. Each piece of work is given a [`ProgressSpan`], which is its part of
//! the progress bar, and divides that among its own pieces. So no piece needs to know the whole.

use super::tally::Tally;
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use std::collections::BTreeSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// The steps in a whole call. They are fine enough that one query of the largest job still counts.
const STEPS: u64 = 1 << 50;

/// The monitor hears of every 4096th of the work, which is finer than any display.
pub const STEPS_PER_REPORT: u64 = STEPS >> 12;

/// Counts the progress of one call, and passes it on to the caller's monitor.
pub struct Tracker<'a> {
    monitor: &'a dyn Monitor,
    pub tally: Tally,
    done: AtomicU64,
    notes: Mutex<BTreeSet<String>>,
    /// Stays set even if the monitor later says no, as a kernel may already have stopped short.
    was_cancelled: AtomicBool,
}

impl<'a> Tracker<'a> {
    pub fn new(monitor: &'a dyn Monitor) -> Self {
        Self {
            monitor,
            tally: Tally::new(),
            done: 0.into(),
            notes: Mutex::default(),
            was_cancelled: false.into(),
        }
    }

    /// The span of the whole call.
    pub fn whole(&self) -> ProgressSpan<'_> {
        ProgressSpan { tracker: self, start: 0.0, size: 1.0 }
    }

    fn report(&self, done: u64) {
        self.monitor.progress((done as f64 / STEPS as f64).min(1.0));
    }
}

/// The part of a call's progress, between 0 and 1, that one piece of work fills.
#[derive(Clone, Copy)]
pub struct ProgressSpan<'a> {
    tracker: &'a Tracker<'a>,
    start: f64,
    size: f64,
}

impl<'a> ProgressSpan<'a> {
    /// The tally of the whole call.
    pub fn tally(self) -> &'a Tally {
        &self.tracker.tally
    }

    /// Passes a note on to the caller's monitor, unless this call has done so before.
    pub fn note(self, note: &str) {
        if self.tracker.notes.lock().expect("no thread panics").insert(note.into()) {
            self.tracker.monitor.note(note);
        }
    }

    /// The span between two fractions of this one.
    pub fn between(self, from: f64, to: f64) -> Self {
        Self { start: self.start + self.size * from, size: self.size * (to - from), ..self }
    }

    /// An empty span, for work that is too slight to show but can still be cancelled.
    pub fn silent(self) -> Self {
        self.between(0.0, 0.0)
    }

    /// As [`between`](Self::between), and moves the progress to the start of the new span.
    pub fn begin(self, from: f64, to: f64) -> Self {
        let span = self.between(from, to);
        let done = (span.start * STEPS as f64) as u64;
        self.tracker.done.store(done, Relaxed);
        self.tracker.report(done);
        span
    }

    /// The steps in a `fraction` of this span.
    pub fn steps(self, fraction: f64) -> u64 {
        (fraction * self.size * STEPS as f64) as u64
    }

    pub fn add(self, steps: u64) {
        let before = self.tracker.done.fetch_add(steps, Relaxed);
        if (before + steps) / STEPS_PER_REPORT > before / STEPS_PER_REPORT {
            self.tracker.report(before + steps);
        }
    }

    /// Fills a further `fraction` of this span.
    pub fn advance(self, fraction: f64) {
        self.add(self.steps(fraction));
    }

    pub fn is_cancelled(self) -> bool {
        let Tracker { monitor, was_cancelled, .. } = self.tracker;
        if !was_cancelled.load(Relaxed) && monitor.is_cancelled() {
            was_cancelled.store(true, Relaxed);
        }
        was_cancelled.load(Relaxed)
    }

    /// Fails if the call is cancelled. This must come between computing scores and using them,
    /// because a cancelled kernel returns nonsense.
    pub fn check(self) -> Result {
        if self.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }
}
