//! The least of the members' headrooms, with and without a few outliers.

/// A guess may leave out one member in so many: an outlier is cheaper to retry on its own.
const SPARE_ONE_IN: usize = 128;

/// Headrooms are taken this many at a time, which fills the widest vector, in loops that the compiler
/// vectorises.
pub(super) const CHUNK: usize = 32;

pub(super) struct Least {
    pub of_all: u16,
    /// Only about right, and never less than `of_all`.
    pub without_outliers: u16,
}

/// `headrooms` is whole chunks, in which all but so many `members` have `u16::MAX`.
#[inline(always)]
pub(super) fn least(headrooms: &[u16], members: usize) -> Least {
    debug_assert!(headrooms.len().is_multiple_of(CHUNK));
    // Two outliers seldom fall in the same lane, so the minimum of each lane will do.
    let mut minima = [u16::MAX; CHUNK];
    for chunk in headrooms.as_chunks::<CHUNK>().0 {
        for (minimum, &headroom) in minima.iter_mut().zip(chunk) {
            *minimum = headroom.min(*minimum);
        }
    }
    // For each minimum, how many others are lower. This does the job of a sort, without branches.
    let mut lower = [0u16; CHUNK];
    for other in minima {
        for (lower, &minimum) in lower.iter_mut().zip(&minima) {
            *lower += u16::from(other < minimum);
        }
    }
    let outliers = (members / SPARE_ONE_IN) as u16;
    let (mut of_all, mut without_outliers) = (u16::MAX, 0);
    for (&minimum, &lower) in minima.iter().zip(&lower) {
        of_all = of_all.min(minimum);
        without_outliers = without_outliers.max(if lower <= outliers { minimum } else { 0 });
    }
    Least { of_all, without_outliers }
}
