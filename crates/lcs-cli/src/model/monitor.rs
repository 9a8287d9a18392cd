//! How a caller follows a comparison, and stops it.

use super::warning::Warning;

/// Hears of a comparison's progress and warnings, and can cancel it.
///
/// Its methods are called from any of the comparison's threads, and each has a default that does
/// nothing.
///
/// ```
/// use lcs_cli::{Comparison, Error, Monitor, Settings};
/// use std::sync::Arc;
/// use std::time::{Duration, Instant};
///
/// struct Deadline(Instant);
///
/// impl Monitor for Deadline {
///     fn is_cancelled(&self) -> bool {
///         Instant::now() >= self.0
///     }
/// }
///
/// # let sequences = lcs_seq::load("../../data/16s.fa")?.sequences;
/// let settings = Settings::new().monitor(Arc::new(Deadline(Instant::now() + Duration::ZERO)));
/// assert!(matches!(Comparison::new(&sequences, &settings)?.matrix(), Err(Error::Cancelled)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Monitor: Send + Sync {
    /// Reports the share of the current call that is done, from 0 to 1. It is an estimate, and can
    /// step back.
    fn progress(&self, done: f64) {
        let _ = done;
    }

    /// Reports something that the user should know. It comes before the bulk of the work.
    fn warning(&self, warning: &Warning) {
        let _ = warning;
    }

    /// Reports how the work is done, in a line for people: which strategy was chosen and why, how
    /// many pairs were scored, or where the time went. The wording may change with any release.
    fn note(&self, note: &str) {
        let _ = note;
    }

    /// Whether to stop. Once this says yes, the current call ends within a second, with
    /// [`Error::Cancelled`](crate::Error::Cancelled). It is asked very often, so it should be quick.
    ///
    /// Preparing one sequence is not interrupted. That takes a second for some hundred megabases.
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// Nobody is watching.
pub struct Unwatched;

impl Monitor for Unwatched {}
