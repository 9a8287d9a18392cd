//! The bands that the next query will probably need, learnt from those before it.
//!
//! A wrong guess costs time, never exactness: what it leaves unproven is tried again. So each
//! number here trades spare diagonals in every pass against the odd second try.

use super::region::{Edges, STAGES};
use crate::band::Band;

/// The diagonals that the first guess allows beyond the difference in length. A narrow first try
/// is cheap, and its lower bounds set the band of the second.
const FIRST_SKIPS: usize = 32;

/// A guess adds one diagonal in so many to what the last queries needed, and a few more for narrow
/// bands, as the next query will differ a little from them.
const MARGIN_ONE_IN: usize = 32;
const LEAST_MARGIN: usize = 4;

/// Stages after the first add one diagonal in so many of the first band's width, as what is left to
/// skip near the end varies more than the whole does.
const LATE_MARGIN_ONE_IN: usize = 100;

/// After the first stage, moving an edge out by 1 lowers its bound by less than 1. So an edge that
/// failed moves out by this many times what it lacked.
const LATE_WIDENING: usize = 2;

/// A miss costs more than a few spare diagonals. So a band widens at once, but sheds only
/// 1 / patience of its spare diagonals with each query. Patience starts at 1, while there is little
/// to go by, and grows by 1 every so many queries, up to a limit.
const QUERIES_PER_PATIENCE: usize = 2;
const MAX_PATIENCE: usize = 16;

#[derive(Debug, Default)]
pub(super) struct Guess {
    bands: [Band; STAGES],
    /// The length of the last query, and how many have been learnt from.
    length: usize,
    queries: usize,
}

/// The diagonals that a guess adds to an edge that needed so many `skips`.
pub(super) fn margin(skips: usize) -> usize {
    skips / MARGIN_ONE_IN + LEAST_MARGIN
}

impl Guess {
    /// The bands for a query of length `m` against members of lengths `shortest` to `longest`.
    pub fn bands(&self, m: usize, shortest: usize, longest: usize) -> [Band; STAGES] {
        if self.queries > 0 {
            return self.adapted(m);
        }
        let (below, above) = (m.saturating_sub(shortest), longest.saturating_sub(m));
        [Band { below: below + FIRST_SKIPS, above: above + FIRST_SKIPS }; STAGES]
    }

    /// Supposes that a longer query's added symbols match nothing, and that those which a shorter
    /// one lacks all matched.
    fn adapted(&self, m: usize) -> [Band; STAGES] {
        let (longer, shorter) = (m.saturating_sub(self.length), self.length.saturating_sub(m));
        self.bands.map(|band| Band { below: band.below + longer, above: band.above + shorter })
    }

    /// Learns from a query of length `m`, whose `used` bands had this `slack` at their edges.
    /// Stages beyond the last slack given are like the one before.
    pub fn learn(&mut self, m: usize, used: &[Band; STAGES], slack: &[Edges<isize>]) {
        let last = if self.queries > 0 { self.adapted(m) } else { [Band::default(); STAGES] };
        let patience = (self.queries / QUERIES_PER_PATIENCE + 1).min(MAX_PATIENCE);
        for stage in 0..STAGES {
            let Some(slack) = slack.get(stage) else {
                self.bands[stage] = self.bands[stage - 1];
                continue;
            };
            let (widening, late_margin) = match stage {
                0 => (1, 0),
                _ => (LATE_WIDENING, used[0].width() / LATE_MARGIN_ONE_IN),
            };
            let next_edge = |last: usize, used: usize, slack: isize| {
                let needed = match slack {
                    ..0 => used + widening * slack.unsigned_abs(),
                    _ => used.saturating_sub(slack.unsigned_abs()),
                };
                let wanted = needed + margin(needed) + late_margin;
                if wanted >= last { wanted } else { last - (last - wanted).div_ceil(patience) }
            };
            let (last, used) = (last[stage], used[stage]);
            self.bands[stage] = Band {
                below: next_edge(last.below, used.below, slack.left),
                above: next_edge(last.above, used.above, slack.right),
            };
        }
        (self.length, self.queries) = (m, self.queries + 1);
    }
}
