//! The limit on the differences that most members of a group will probably keep to.
//!
//! With free ends, a pass under a low limit follows only the few diagonals on which the members
//! fit, wherever those lie. It tries every stretch, so a distance within the limit is exact and
//! needs no proof. The members beyond the limit are compared again. A wrong guess costs only time.

use super::layout::MAX_MEMBERS;

/// A limit is worth trying only up to the pattern's length over this number. A higher one leaves
/// too many diagonals live, and a [guessed band](super::guess) does better.
const LENGTH_PER_DIFFERENCE: usize = 12;

/// A limit serves only if at most one member in this many exceeds it.
pub(super) const MOST_BEYOND_ONE_IN: usize = 4;

/// The first limit, which is tried on patterns of at least the given length. Unrelated sequences
/// exceed it within a small part of such a table.
const FIRST_LIMIT: usize = 64;
const FIRST_FROM_LENGTH: usize = 2048;

/// The next query will differ from the last, so a limit adds this fraction and a few differences.
const MARGIN_ONE_IN: usize = 4;
const LEAST_MARGIN: usize = 8;

/// A limit rises at once, but sheds only this fraction of itself with each query.
const DECAY_ONE_IN: usize = 8;

/// The diagonals that stay live, on average, for each difference that the limit allows.
const DIAGONALS_PER_DIFFERENCE: f64 = 1.5;

#[derive(Clone, Copy, Debug, Default)]
pub(super) enum LikelyLimit {
    #[default]
    Unknown,
    /// The last query was close to most members.
    Low(usize),
    TooHigh,
}

/// The highest limit that is worth trying for patterns of this `length`.
pub(super) fn highest(length: usize) -> usize {
    length / LENGTH_PER_DIFFERENCE
}

impl LikelyLimit {
    /// The limit to try first for patterns of this `length`, if any.
    pub fn first(self, length: usize) -> Option<usize> {
        match self {
            Self::Unknown => (length >= FIRST_FROM_LENGTH).then_some(FIRST_LIMIT),
            Self::Low(limit) => Some(limit),
            Self::TooHigh => None,
        }
    }

    /// Learns from the `differences` that one query had with the members, for patterns of this
    /// `length`. A member that is compared again costs as much as `retry_diagonals` of a pass.
    pub fn learn(
        &mut self,
        differences: impl Iterator<Item = usize> + Clone,
        length: usize,
        retry_diagonals: f64,
    ) {
        let highest = highest(length);
        let (all, close) = differences
            .clone()
            .fold((0, 0), |(all, close), own| (all + 1, close + usize::from(own <= highest)));
        if MOST_BEYOND_ONE_IN * (all - close) > all {
            *self = Self::TooHigh;
            return;
        }
        let mut sorted = [0u16; MAX_MEMBERS];
        for (slot, own) in sorted.iter_mut().zip(differences.filter(|&own| own <= highest)) {
            *slot = own as u16;
        }
        sorted[..close].sort_unstable();
        let cost = |rank: usize| {
            f64::from(sorted[rank]) * DIAGONALS_PER_DIFFERENCE - rank as f64 * retry_diagonals
        };
        let best = (0..close)
            .min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
            .map_or(0, |rank| usize::from(sorted[rank]));
        let wanted = best + best / MARGIN_ONE_IN + LEAST_MARGIN;
        *self = Self::Low(match *self {
            Self::Low(last) => wanted.max(last - last / DECAY_ONE_IN),
            _ => wanted,
        });
    }
}
