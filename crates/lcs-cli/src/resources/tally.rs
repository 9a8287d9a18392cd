//! Where one call's time went, and how many pairs it scored. `--verbose` shows both.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};
use strum::{EnumCount, VariantArray};

/// The parts of a call that are timed. They never overlap, and each may come many times.
#[derive(Clone, Copy, EnumCount, VariantArray)]
pub enum Phase {
    Preparing,
    Planning,
    Proposing,
    Indexing,
    Scoring,
    Aligning,
}

impl Phase {
    fn name(self) -> &'static str {
        match self {
            Self::Preparing => "preparing",
            Self::Planning => "planning",
            Self::Proposing => "proposing",
            Self::Indexing => "indexing",
            Self::Scoring => "scoring",
            Self::Aligning => "aligning",
        }
    }
}

pub struct Tally {
    started: Instant,
    nanoseconds: [AtomicU64; Phase::COUNT],
    scored_pairs: AtomicU64,
}

impl Tally {
    pub fn new() -> Self {
        Self { started: Instant::now(), nanoseconds: Default::default(), scored_pairs: 0.into() }
    }

    /// Runs `work`, and adds its wall time to `phase`.
    pub fn time<T>(&self, phase: Phase, work: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let result = work();
        self.nanoseconds[phase as usize].fetch_add(started.elapsed().as_nanos() as u64, Relaxed);
        result
    }

    /// Counts pairs that were given to a kernel. Its cutoff may have ended them early.
    pub fn add_scored(&self, pairs: u64) {
        self.scored_pairs.fetch_add(pairs, Relaxed);
    }

    pub fn scored_pairs(&self) -> u64 {
        self.scored_pairs.load(Relaxed)
    }

    /// The time of each phase that has run, and of the rest, as a line for people.
    pub fn describe_times(&self) -> String {
        let (mut line, mut rest) = (String::new(), self.started.elapsed());
        for &phase in Phase::VARIANTS {
            let time = Duration::from_nanos(self.nanoseconds[phase as usize].load(Relaxed));
            if !time.is_zero() {
                line += &format!("{} {:.2} s, ", phase.name(), time.as_secs_f64());
                rest = rest.saturating_sub(time);
            }
        }
        line + &format!("writing and the rest {:.2} s", rest.as_secs_f64())
    }
}
