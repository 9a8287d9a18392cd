//! The band that the next query will probably need, learnt from those before it.
//!
//! A wrong guess costs time, never exactness: the scanner retries what a band leaves unproven.

use super::layout::MAX_MEMBERS;
use crate::band::Band;

/// The band leaves out one member in so many: an outlier is cheaper to retry on its own.
const SPARE_ONE_IN: usize = 128;

#[derive(Debug, Default)]
pub(super) struct Guess {
    /// The band that recent queries needed, and the length of the last.
    last: Option<(Band, usize)>,
}

impl Guess {
    /// The band for a query of length `m` against members of lengths `shortest` to `longest`.
    pub fn band(&self, m: usize, shortest: usize, longest: usize) -> Band {
        let least = Band { below: m.saturating_sub(shortest), above: longest.saturating_sub(m) };
        match self.last {
            // A narrow first try is cheap, and its lower bounds set the band of the second.
            None => Band { below: least.below + 32, above: least.above + 32 },
            Some((band, length)) => shift(band, length, m),
        }
    }

    /// Learns from the LCS `lengths` of a query of length `m` with members of lengths `sizes`.
    pub fn learn(&mut self, m: usize, sizes: &[u32], lengths: &[u32]) {
        let spared = sizes.len() / SPARE_ONE_IN;
        let needed = Band {
            below: nth_greatest(lengths.iter().map(|&length| m as u32 - length), spared),
            above: nth_greatest(
                sizes.iter().zip(lengths).map(|(size, length)| size - length),
                spared,
            ),
        };
        let last = self.last.map_or(needed, |(band, length)| shift(band, length, m));
        // A miss costs more than a few spare diagonals, so the band widens at once and narrows slowly.
        let blend = |last: usize, needed: usize| {
            (needed + needed / 32 + 1).max(last - last.saturating_sub(needed).div_ceil(8))
        };
        self.last = Some((
            Band { below: blend(last.below, needed.below), above: blend(last.above, needed.above) },
            m,
        ));
    }
}

/// Adapts a band to another query length, supposing that the added symbols match nothing and that
/// the removed ones all matched.
fn shift(band: Band, from: usize, to: usize) -> Band {
    Band {
        below: band.below + to.saturating_sub(from),
        above: band.above + from.saturating_sub(to),
    }
}

/// The greatest value, once the `n` greatest are set aside.
fn nth_greatest(values: impl Iterator<Item = u32>, n: usize) -> usize {
    let mut greatest = [0; MAX_MEMBERS / SPARE_ONE_IN + 1];
    for value in values {
        if value > greatest[n] {
            let place = greatest[..n].partition_point(|&greater| greater >= value);
            greatest.copy_within(place..n, place + 1);
            greatest[place] = value;
        }
    }
    greatest[n] as usize
}
