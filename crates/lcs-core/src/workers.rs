//! How a caller lends its threads to one long comparison, follows its progress and stops it.

/// A caller's thread pool, progress display and stop button.
///
/// This crate starts no thread of its own. Only long pairs use more than one, or report progress.
/// Each method has a default that does the work on the calling thread, in silence, to the end.
///
/// ```
/// use lcs_core::{Options, Prepared, Workers, Workspace};
///
/// struct TwoThreads;
///
/// impl Workers for TwoThreads {
///     fn threads(&self) -> usize {
///         2
///     }
///
///     // With rayon, this is `rayon::join(a, b);`.
///     fn join(&self, a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
///         std::thread::scope(|scope| {
///             scope.spawn(a);
///             b();
///         });
///     }
/// }
///
/// let prepared = Prepared::new(b"GATTACA", &Options::new());
/// assert_eq!(prepared.length(b"TACT", &mut Workspace::with_workers(&TwoThreads)), 3);
/// ```
pub trait Workers: Sync {
    /// How many threads one comparison may keep busy.
    fn threads(&self) -> usize {
        1
    }

    /// Calls `a` and `b` once each, possibly at the same time, and returns when both are done.
    fn join(&self, a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
        a();
        b();
    }

    /// Reports that a further `share` of the current comparison is done. The shares of one
    /// comparison add up to at most 1, give or take rounding.
    fn advance(&self, share: f64) {
        let _ = share;
    }

    /// Whether the caller has lost interest. Comparisons ask often, so it should be as cheap as
    /// reading a flag.
    ///
    /// Once it returns true, it must do so until every running comparison has returned. They
    /// return well within a second, with an unspecified result: ask again before you use one. Only
    /// steps that take linear time, such as building an index, run to their end. A
    /// [`Workspace`](crate::Workspace) or [`Scanner`](crate::Scanner) stays fit for use.
    ///
    /// ```
    /// use lcs_core::{Options, Prepared, Workers, Workspace};
    /// use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
    ///
    /// struct Stop(AtomicBool);
    ///
    /// impl Workers for Stop {
    ///     fn is_cancelled(&self) -> bool {
    ///         self.0.load(Relaxed)
    ///     }
    /// }
    ///
    /// let stop = Stop(AtomicBool::new(false));
    /// let prepared = Prepared::new(b"GATTACA", &Options::new());
    /// let length = prepared.length(b"TACT", &mut Workspace::with_workers(&stop));
    /// assert_eq!((!stop.is_cancelled()).then_some(length), Some(3));
    /// ```
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// The calling thread alone.
pub(crate) struct Alone;

impl Workers for Alone {}

/// The calling thread alone and in silence, until these workers cancel.
pub(crate) struct OnlyCancellation<'a>(pub &'a dyn Workers);

impl Workers for OnlyCancellation<'_> {
    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}

/// The same workers, for a comparison that is only a `share` of the work that they follow.
pub(crate) struct Scaled<'a> {
    pub workers: &'a dyn Workers,
    pub share: f64,
}

impl Workers for Scaled<'_> {
    fn threads(&self) -> usize {
        self.workers.threads()
    }

    fn join(&self, a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
        self.workers.join(a, b);
    }

    fn advance(&self, share: f64) {
        self.workers.advance(self.share * share);
    }

    fn is_cancelled(&self) -> bool {
        self.workers.is_cancelled()
    }
}

/// Work has stopped short because the workers cancelled it.
pub(crate) struct Cancelled;

/// Asks the workers whether to go on.
pub(crate) fn poll(workers: &dyn Workers) -> Result<(), Cancelled> {
    if workers.is_cancelled() { Err(Cancelled) } else { Ok(()) }
}

/// Calls `work` on every job, spread over the workers.
pub(crate) fn for_each<J: Send>(
    workers: &dyn Workers,
    jobs: &mut [J],
    work: &(impl Fn(&mut J) + Sync),
) {
    if jobs.len() <= 1 {
        return jobs.iter_mut().for_each(work);
    }
    let (left, right) = jobs.split_at_mut(jobs.len() / 2);
    workers.join(&mut || for_each(workers, left, work), &mut || for_each(workers, right, work));
}
