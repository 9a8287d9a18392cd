//! The band proof: whether a guessed region was wide enough, member by member.
//!
//! # The question
//!
//! The query's m symbols run down the rows of a table, and a member's n along the columns. A common
//! subsequence is a path from the top left corner to the bottom right one. A step down skips a row,
//! a step to the right skips a column, and a diagonal step is a match. A pass follows only the
//! paths within a region, so the length that it finds is real, but a path that leaves the region
//! might be longer. The proof shows that none is, without following any.
//!
//! The rows are cut into a few *stages*. In each, the region reaches `below` diagonals to the left
//! of the main one, and `above` to its right. It narrows from one stage to the next:
//!
//! ```text
//!         0                                   n
//!       0 +-------------------+---------------+
//!         |. . . . . . . . . . \              |
//!         |\ . . . . . . . . . .\             |   the stage before
//!         | \ . . . . . . . . . .\            |
//!       r |  +--A . . . . . . B---+           |   A = (r, r - below)
//!         |      \ . . . . . . \              |   B = (r, r + above)
//!         |  left \ . . . . . . \ right       |
//!         |   edge P . . . . . . Q edge       |   this stage
//!         |         \ . . . . . . \           |
//!       m +----------+-------------+----------+
//! ```
//!
//! Write F(p) for the greatest length that the pass has found on the way to the point p. When it
//! comes to row r, it notes F(A) and F(B). That is the [`Evidence`].
//!
//! # The argument
//!
//! Take a path that leaves the region, and the point at which it first does so. Up to there the
//! pass has followed it, so it has at most F matches. Suppose the best for the rest of it.
//!
//! **The left edge.** Say it leaves at P, k rows below A. One row and one column more add at most
//! one match, so F(P) ≤ F(A) + k. After P it has m − r − k rows left, each good for at most one
//! match. The k cancels, so wherever P is, its length is at most
//!
//! ```text
//! F(A) + (m - r)                the rows after A
//! ```
//!
//! **The right edge.** Say it leaves at Q, k columns after B. Again F(Q) ≤ F(B) + k, and after Q it
//! has n − r − above − k columns left. So its length is at most
//!
//! ```text
//! F(B) + (n - (r + above))      the columns after B
//! ```
//!
//! A path may also be cut off in row r itself, where the band narrows. Left of A it has no more
//! than F(A), and k columns right of B no more than F(B) + k, so the same two bounds hold.
//!
//! **So a member's length is exact if it is at least both bounds of every stage.** By how much it
//! is more is the *slack*, which tells the next guess where to narrow.
//!
//! # The other recurrences
//!
//! The argument needs only that a step adds at most 1 to F, and that such a step takes both a row
//! and a column. For the global edit distance, half of S is such an F. It is rounded up in the
//! evidence and down in the result. With free ends, S less the symbols of the text is one. On the
//! side of the free end it may be higher among the paths that a stage cuts off than at the edge, so
//! the pass notes the best of those. A path that starts outside the region falls under the first
//! stage's bounds. So the proof covers every stretch of the text.
//!
//! # Three refinements
//!
//! - While r < below, the left edge is still outside the table. It enters at row `below`, where F
//!   is 0, so A is that point. An edge with no rows or columns after it has no path to bound.
//! - Under a threshold, a path that falls short is no loss. So a length below the threshold is
//!   taken as just below it, and an edge as far out as the threshold's own band needs no proof.
//! - To test 32 members in an instruction, both bounds are put in one form, in 16 bits:
//!   `length − F + credit ≥ room`, whose left side is the *headroom*.
//!   The room is the same for all members. On the left it is the rows after A, and the credit is 0.
//!   On the right it is the columns after B as if n were 65,535, and the credit is the 65,535 − n
//!   of those that the member lacks.

use super::layout::{Counts, LONGEST_MEMBER, MAX_MEMBERS};
use super::outliers::{self, CHUNK};
use super::region::{Edges, Region, STAGES};
use crate::band::Band;
use crate::simd::{Kernel, Vector};
use std::ops::Range;

#[cfg(test)]
mod tests;

/// For each stage and member, F(A) at the left edge and F(B) at the right one.
pub(super) type Evidence = [Edges<Counts>; STAGES];

/// F is 0 in the first row. So this is all that the first stage ever has, or needs.
pub(super) static NO_EVIDENCE: Evidence =
    [Edges { left: [0; MAX_MEMBERS], right: [0; MAX_MEMBERS] }; STAGES];

/// For each member, whether its length may be too low.
pub(super) type Unproven = [bool; MAX_MEMBERS];

pub(super) struct Proof<'a> {
    /// The length of the query.
    pub m: usize,
    pub region: &'a Region,
    pub evidence: &'a Evidence,
    /// The band of the threshold. A path that leaves it falls short.
    pub certain: Band,
    /// The members to be judged.
    pub members: Range<usize>,
    /// Each member's n, and the length that has been found for it.
    pub sizes: &'a Counts,
    pub found: &'a Counts,
}

pub(super) struct Verdict {
    /// By how much the lengths exceed each bound, for all members but the few that exceed it least.
    pub slack: [Edges<isize>; STAGES],
    /// The stages that were judged. Of a region that is no guess, only the first has evidence.
    pub stages: usize,
    /// `None` if every member is proven. It says nothing of members that were not judged.
    pub unproven: Option<Unproven>,
}

/// One edge of one stage, as the test `length − noted + credit ≥ room`.
struct Bound<'a> {
    noted: &'a Counts,
    credit: &'a Counts,
    room: isize,
    /// Whether a path beyond this edge could reach the threshold. If not, only the slack is wanted.
    needs_proof: bool,
}

impl Kernel for Proof<'_> {
    type Output = Verdict;

    /// `V` is unused. As a kernel, these loops are vectorised with the back end's instructions.
    #[inline(always)]
    fn run<V: Vector>(self) -> Verdict {
        let Self { m, region, evidence, certain, .. } = self;
        debug_assert!(region.is_sound(m));
        debug_assert!(region.is_guess || region.bands[STAGES - 1].contains(certain));
        let (lengths, credits) = (self.raised_lengths(), self.credits());
        let stages = if region.is_guess { STAGES } else { 1 };
        let mut verdict = Verdict { slack: [Edges::default(); STAGES], stages, unproven: None };
        let mut headrooms = [0; MAX_MEMBERS];
        for (stage, noted) in evidence[..stages].iter().enumerate() {
            let (r, Band { below, above }) = (region.starts[stage], region.bands[stage]);
            let left = Bound {
                noted: &noted.left,
                credit: &credits.left,
                room: m as isize - r.max(below) as isize,
                needs_proof: below < certain.below,
            };
            let right = Bound {
                noted: &noted.right,
                credit: &credits.right,
                room: LONGEST_MEMBER as isize - (r + above) as isize,
                needs_proof: above < certain.above,
            };
            verdict.slack[stage] = Edges {
                left: self.judge(left, &lengths, &mut headrooms, &mut verdict.unproven),
                right: self.judge(right, &lengths, &mut headrooms, &mut verdict.unproven),
            };
        }
        verdict
    }
}

impl Proof<'_> {
    /// The lengths found, each raised to just below the threshold if it is less.
    #[inline(always)]
    fn raised_lengths(&self) -> Counts {
        // The threshold is at least m − below, and at least n − above. One less falls short.
        let short_of_rows = saturate((self.m - self.certain.below).saturating_sub(1));
        let too_many_columns = saturate(self.certain.above + 1);
        let mut lengths = [0; MAX_MEMBERS];
        for ((length, &found), n) in lengths.iter_mut().zip(self.found).zip(self.sizes) {
            *length = found.max(short_of_rows).max(n.saturating_sub(too_many_columns));
        }
        lengths
    }

    /// Members that are not to be judged get all the credit there is, so as never to have the least.
    #[inline(always)]
    fn credits(&self) -> Edges<Counts> {
        let mut credits = Edges { left: [u16::MAX; MAX_MEMBERS], right: [0; MAX_MEMBERS] };
        credits.left[self.members.clone()].fill(0);
        for ((right, &left), &n) in credits.right.iter_mut().zip(&credits.left).zip(self.sizes) {
            *right = left.max(LONGEST_MEMBER as u16 - n);
        }
        credits
    }

    /// Marks the members whose `lengths` are below `bound` as `unproven`, and returns the slack.
    #[inline(always)]
    fn judge(
        &self,
        bound: Bound,
        lengths: &Counts,
        headrooms: &mut Counts,
        unproven: &mut Option<Unproven>,
    ) -> isize {
        let Bound { noted, credit, room, needs_proof } = bound;
        let chunks = self.members.start / CHUNK * CHUNK
            ..self.members.end.next_multiple_of(CHUNK).min(MAX_MEMBERS);
        for member in chunks.clone() {
            headrooms[member] =
                lengths[member].saturating_sub(noted[member]).saturating_add(credit[member]);
        }
        let headrooms = &headrooms[chunks.clone()];
        let least = outliers::least(headrooms, self.members.len());
        if needs_proof && (least.of_all as isize) < room {
            let highest_failing = saturate(room as usize - 1);
            for (flag, &headroom) in
                unproven.get_or_insert([false; MAX_MEMBERS])[chunks].iter_mut().zip(headrooms)
            {
                *flag |= headroom <= highest_failing;
            }
        }
        least.without_outliers as isize - room
    }
}

#[inline(always)]
fn saturate(number: usize) -> u16 {
    number.min(u16::MAX.into()) as u16
}
