//! The bands that the next query will probably need, learnt from those before it.
//!
//! A wrong guess costs time, never exactness: what it leaves unproven is tried again.

use super::region::STAGES;
use crate::band::Band;

#[derive(Debug, Default)]
pub(super) struct Guess {
    bands: [Band; STAGES],
    /// The length of the last query, and how many have been learnt from.
    length: usize,
    queries: usize,
}

/// The diagonals that a guess adds to what the last queries needed.
pub(super) fn margin(skips: usize) -> usize {
    skips / 32 + 4
}

impl Guess {
    /// The bands for a query of length `m` against members of lengths `shortest` to `longest`.
    pub fn bands(&self, m: usize, shortest: usize, longest: usize) -> [Band; STAGES] {
        if self.queries > 0 {
            return self.adapted(m);
        }
        // A narrow first try is cheap, and its lower bounds set the band of the second.
        [Band { below: m.saturating_sub(shortest) + 32, above: longest.saturating_sub(m) + 32 };
            STAGES]
    }

    /// Supposes that a longer query's added symbols match nothing, and that those which a shorter
    /// one lacks all matched.
    fn adapted(&self, m: usize) -> [Band; STAGES] {
        let (longer, shorter) = (m.saturating_sub(self.length), self.length.saturating_sub(m));
        self.bands.map(|band| Band { below: band.below + longer, above: band.above + shorter })
    }

    /// Learns from a query of length `m`, whose `used` bands had this `slack` at their two edges.
    /// Stages beyond the last slack given are like the one before.
    pub fn learn(&mut self, m: usize, used: &[Band; STAGES], slack: &[[isize; 2]]) {
        let last = if self.queries > 0 { self.adapted(m) } else { [Band::default(); STAGES] };
        // A miss costs more than a few spare diagonals, so a band widens at once and narrows
        // slowly, though faster while there is little to go by.
        let patience = (self.queries / 2 + 1).min(16);
        for stage in 0..STAGES {
            let Some(&[left, right]) = slack.get(stage) else {
                self.bands[stage] = self.bands[stage - 1];
                continue;
            };
            // What is left to skip near the end varies more than the whole does.
            let extra = if stage > 0 { used[0].width() / 100 } else { 0 };
            let blend = |last: usize, used: usize, slack: isize| {
                // Past the first stage, moving an edge out by 1 lowers its bound by less than 1.
                let needed = used.saturating_add_signed(if slack < 0 && stage > 0 {
                    -2 * slack
                } else {
                    -slack
                });
                let needed = needed + margin(needed) + extra;
                needed.max(last - last.saturating_sub(needed).div_ceil(patience))
            };
            let (last, used) = (last[stage], used[stage]);
            self.bands[stage] = Band {
                below: blend(last.below, used.below, left),
                above: blend(last.above, used.above, right),
            };
        }
        (self.length, self.queries) = (m, self.queries + 1);
    }
}
