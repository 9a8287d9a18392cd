//! Whether a guessed region was wide enough, member by member.
//!
//! Write F(r, j) for the length found in the first r rows and j columns. At the first row r of a
//! stage, the pass notes F at the two edges of the stage's band. Take any path, and the stage in
//! which it first leaves the region. Even if all else matches, its length is at most
//!
//! ```text
//! F(r, r - below) + (m - r)            if it leaves on the left
//! F(r, r + above) + (n - r - above)    if it leaves on the right
//! ```
//!
//! as F grows by at most 1 with each step along an edge. So a member's result is exact if it is
//! at least every one of these. By how much it is more tells the next guess where to narrow.

use super::layout::{Counts, MAX_MEMBERS};
use super::region::{Region, STAGES};
use crate::band::Band;
use crate::simd::{Kernel, Vector};
use std::ops::Range;

/// F at the left and the right edge of each stage. In the first stage it is 0.
pub(super) type Evidence = [[Counts; 2]; STAGES];

pub(super) static NO_EVIDENCE: Evidence = [[[0; MAX_MEMBERS]; 2]; STAGES];

/// A guess may leave out one member in so many: an outlier is cheaper to retry on its own.
const SPARE_ONE_IN: usize = 128;

/// Members are taken this many at a time, in loops that the compiler vectorises.
const CHUNK: usize = 32;

pub(super) struct Proof<'a> {
    pub m: usize,
    pub region: &'a Region,
    pub evidence: &'a Evidence,
    /// The band of the threshold. What lies outside it is of no interest.
    pub certain: Band,
    pub members: Range<usize>,
    pub sizes: &'a Counts,
    pub found: &'a Counts,
}

pub(super) struct Verdict {
    /// By how much the bound of each stage's two edges falls short, for all but a few outliers.
    pub slack: [[isize; 2]; STAGES],
    /// The stages that were judged: all, if the region is a guess, and otherwise the first.
    pub stages: usize,
    /// Not 0 for a member whose result may be too low.
    pub unproven: Option<Counts>,
}

impl Kernel for Proof<'_> {
    type Output = Verdict;

    #[inline(always)]
    fn run<V: Vector>(self) -> Verdict {
        let Self { m, region, certain, sizes, .. } = self;
        let (first, end) =
            (self.members.start / CHUNK * CHUNK, self.members.end.next_multiple_of(CHUNK));
        let narrow = |number: usize| number.min(u16::MAX.into()) as u16;
        // A subsequence that falls short of the threshold is no loss, so a result below that
        // counts as just below it.
        let (least, most_skipped) =
            (narrow((m - certain.below).saturating_sub(1)), narrow(certain.above + 1));
        let (mut lengths, mut ignored, mut scores) =
            ([0; MAX_MEMBERS], [u16::MAX; MAX_MEMBERS], [0; MAX_MEMBERS]);
        ignored[self.members.clone()].fill(0);
        for ((length, &found), size) in lengths.iter_mut().zip(self.found).zip(sizes) {
            *length = found.max(least).max(size.saturating_sub(most_skipped));
        }

        let stages = if region.is_guess { STAGES } else { 1 };
        let mut verdict = Verdict { slack: [[0; 2]; STAGES], stages, unproven: None };
        for (stage, side) in (0..stages).flat_map(|stage| [(stage, 0), (stage, 1)]) {
            let (row, band) = (region.starts[stage], region.bands[stage]);
            // Both tests are put as "score ≥ needed", in 16 bits.
            let (needed, can_fail) = match side {
                0 => (m as isize - row.max(band.below) as isize, band.below < certain.below),
                _ => (u16::MAX as isize - (row + band.above) as isize, band.above < certain.above),
            };
            for member in first..end.min(MAX_MEMBERS) {
                let gained = lengths[member].saturating_sub(self.evidence[stage][side][member]);
                scores[member] = ignored[member]
                    | if side == 0 { gained } else { !sizes[member].saturating_sub(gained) };
            }
            let (least, typical) =
                least_scores(&scores[first..end], self.members.len() / SPARE_ONE_IN);
            verdict.slack[stage][side] = typical as isize - needed;
            if region.is_guess && can_fail && (least as isize) < needed {
                let (unproven, highest_failing) =
                    (verdict.unproven.get_or_insert([0; MAX_MEMBERS]), narrow(needed as usize - 1));
                for (flag, &score) in unproven[first..end].iter_mut().zip(&scores[first..end]) {
                    *flag |= u16::from(score <= highest_failing);
                }
            }
        }
        verdict
    }
}

/// The least score, and about the least once `spared` outliers are set aside.
#[inline(always)]
fn least_scores(scores: &[u16], spared: usize) -> (u16, u16) {
    // Two outliers seldom share a place in their chunks, so the minimum of each place will do.
    let mut places = [u16::MAX; CHUNK];
    for chunk in scores.as_chunks::<CHUNK>().0 {
        for (least, &score) in places.iter_mut().zip(chunk) {
            *least = score.min(*least);
        }
    }
    let mut lower = [0u16; CHUNK];
    for other in places {
        for (lower, &score) in lower.iter_mut().zip(&places) {
            *lower += u16::from(other < score);
        }
    }
    let (mut least, mut typical) = (u16::MAX, 0);
    for (&score, &lower) in places.iter().zip(&lower) {
        (least, typical) =
            (least.min(score), typical.max(if lower <= spared as u16 { score } else { 0 }));
    }
    (least, typical)
}
