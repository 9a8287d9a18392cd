//! How a caller lends its threads to one long comparison, and follows its progress.

/// A caller's thread pool and progress display. This crate starts no thread of its own.
///
/// Only long pairs make use of it. Each method has a default that does the work on the calling
/// thread, in silence.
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
}

/// The calling thread alone.
pub(crate) struct Alone;

impl Workers for Alone {}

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
