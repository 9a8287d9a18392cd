//! A pass of the [fit](crate::fit) recurrence: one query against every member of a group at once.
//!
//! ```text
//! start with the band that the most indels allow
//! for each segment of the query's rows:
//!     take the frontier down the segment
//!     if the query is the text, note how well the members end in these rows
//!     narrow the band to the diagonals on which some member is still within the most indels
//! if the query is the pattern, note how well it ends in each member
//! ```
//!
//! Narrowing is Ukkonen's cutoff. A path with d indels so far can stray by only as many diagonals
//! as it has indels left, and D changes by at most 1 from column to column. So on every diagonal
//! that it will ever visit, D is already within the limit.
//!
//! Cells outside the band count as mismatches, and border outside it as not free. So S is never
//! too high, and it is exact along every path within the limit.

use super::frontier::{Diagonals, Frontier, SEGMENT, Scratch};
use super::layout::{Layout, MAX_MEMBERS, Packed, ROWS, Sliced, Sums};
use super::pass::{Outcome, ROWS_PER_POLL};
use super::plan::Shape;
use super::profile::Profile;
use crate::Workers;
use crate::band::Band;
use crate::simd::{Kernel, Vector};
use std::ops::Range;

/// The vectors that hold one difference of S: it is 0, 1 or 2.
const BITS: usize = 2;

/// Unrelated sequences gain about half an indel a row. So with a limit of k, a band can narrow
/// noticeably every k / 2 rows and these, which also keep the cost of looking small.
const ROWS_PER_LOOK: usize = 24;

/// The most vectors in a count of steps along a segment or a member.
const STEP_COUNT: usize = u16::BITS as usize + 1;

/// What the query is to the members.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Pattern,
    Text,
}

pub(super) struct FitPass<'a> {
    pub profile: &'a Profile,
    pub query: &'a [u8],
    pub role: Role,
    /// The members of interest. Their lengths suit the role.
    pub wanted: Range<usize>,
    /// The most indels of interest, which is at most the longest pattern's length.
    pub most: usize,
    pub scratch: &'a mut Scratch,
    /// Receives each member's score, the pattern's length less the indels. Where the indels are
    /// more than `most`, the score may be lower still.
    pub scores: &'a mut Sums,
    pub workers: &'a dyn Workers,
}

impl FitPass<'_> {
    pub fn run(self) -> Outcome {
        match self.profile.shape {
            Shape::HalfSliced => self.profile.simd.run_half(self),
            _ => self.profile.simd.run(self),
        }
    }

    #[inline(always)]
    fn run_as<V: Vector, L: Layout, const TILE: usize>(self) -> Outcome {
        let Self { profile, query, role, wanted, most, scratch, scores, workers } = self;
        let [shortest, longest] =
            [wanted.start, wanted.end - 1].map(|at| usize::from(profile.sizes[at]));
        let (m, lanes) = (query.len(), wanted.end);
        let whole = Band {
            below: m.saturating_sub(shortest) + most,
            above: longest.saturating_sub(m) + most,
        };
        let mut frontier = Frontier::<V, L, TILE, BITS>::new(profile, longest, scratch);
        match role {
            Role::Pattern => frontier.free_columns(whole.above),
            Role::Text => frontier.free_rows(whole.below),
        }
        let can_narrow = most < m.min(longest);
        let tallest = SEGMENT / BITS;
        let height = if can_narrow {
            (most / 2 + ROWS_PER_LOOK).next_multiple_of(ROWS).min(tallest)
        } else {
            tallest
        };

        let (mut band, mut outcome) = (Diagonals::from(whole), Outcome::RuledOut);
        scores.fill(0);
        for (symbols, first) in query.chunks(height).zip((0..).step_by(height)) {
            let end = first + symbols.len();
            frontier.descend(band, symbols);
            if role == Role::Text && frontier.columns().end >= shortest {
                note_endings_in_rows(&mut frontier, symbols.len(), scores);
                outcome = Outcome::Finished;
            }
            if can_narrow && end < m {
                let Some(live) = live_diagonals(&mut frontier, band, most, lanes) else {
                    return outcome;
                };
                band = live;
                frontier.narrow(band);
            }
            if first / ROWS_PER_POLL < end / ROWS_PER_POLL && workers.is_cancelled() {
                return Outcome::Cancelled;
            }
        }
        if role == Role::Pattern {
            note_endings_in_columns(&mut frontier, scores);
        }
        Outcome::Finished
    }
}

impl Kernel for FitPass<'_> {
    type Output = Outcome;

    #[inline(always)]
    fn run<V: Vector>(self) -> Outcome {
        match self.profile.shape {
            Shape::Sliced | Shape::HalfSliced => self.run_as::<V, Sliced, { Sliced::TILE }>(),
            Shape::Packed => self.run_as::<V, Packed, { Packed::TILE }>(),
        }
    }
}

/// The part of `band` in which any of the first `lanes` members may still be within `most` indels.
#[inline(always)]
fn live_diagonals<V: Vector, L: Layout, const TILE: usize>(
    frontier: &mut Frontier<V, L, TILE, BITS>,
    band: Diagonals,
    most: usize,
    lanes: usize,
) -> Option<Diagonals> {
    // D is looked at only every few columns. In between it is lower by at most half of them.
    let slack = (L::LOOK_EVERY * L::COLUMNS).div_ceil(2);
    let (row, border, columns) = (frontier.position().row, frontier.border(), frontier.columns());
    let mut live: Option<[usize; 2]> = None;
    frontier.count_along(
        #[inline(always)]
        |column, tally| {
            // D = row + column − S, and S is the border's share and the tally.
            let needed = (row + column).saturating_sub(border + most + slack);
            if L::any_at_least(tally, needed, lanes) {
                live = Some([live.map_or(column, |[first, _]| first), column]);
            }
        },
    );
    // Beyond an end of the frontier that is live, nothing is known.
    let [first, last] = live?;
    let diagonal = |column: usize| column as isize - row as isize;
    let lowest =
        if first == columns.start { band.lowest } else { diagonal(first) - slack as isize };
    let highest = if last == columns.end { band.highest } else { diagonal(last) + slack as isize };
    let live = Diagonals { lowest: lowest.max(band.lowest), highest: highest.min(band.highest) };
    (live.lowest <= live.highest).then_some(live)
}

/// Raises `scores` to those of the stretches of the query that end in the last `rows` rows.
///
/// A member's last column is as good as the frontier's, as the padding in between matches nothing.
#[inline(always)]
fn note_endings_in_rows<V: Vector, L: Layout, const TILE: usize>(
    frontier: &mut Frontier<V, L, TILE, BITS>,
    rows: usize,
    scores: &mut Sums,
) {
    let mut lead = Lead::<V>::new::<L>(rows);
    for &[gains_one, gains_two] in frontier.carries(rows) {
        lead.step::<L>(V::splat(L::CARRY).and_not(gains_one), gains_two);
    }
    let row = frontier.position().row;
    lead.raise(scores, frontier, row);
}

/// Raises `scores` to those of the stretches of the members that end within the frontier.
#[inline(always)]
fn note_endings_in_columns<V: Vector, L: Layout, const TILE: usize>(
    frontier: &mut Frontier<V, L, TILE, BITS>,
    scores: &mut Sums,
) {
    let columns = frontier.columns();
    let mut lead = Lead::<V>::new::<L>(columns.len());
    for &[under_one, under_two] in frontier.differences() {
        for column in 0..L::COLUMNS {
            let gains_two = V::splat(L::CARRY).and_not(L::column(under_two, column));
            lead.step::<L>(L::column(under_one, column), gains_two);
        }
    }
    lead.raise(scores, frontier, columns.end);
}

/// On a walk along the text, by how much the best ending so far beats the one here.
///
/// The score of an ending is S less the symbols of the text before it. So a step in which S gains
/// nothing lowers it by 1, and one in which S gains 2 raises it by 1.
struct Lead<V> {
    tally: [V; STEP_COUNT],
    size: usize,
}

impl<V: Vector> Lead<V> {
    #[inline(always)]
    fn new<L: Layout>(steps: usize) -> Self {
        Self { tally: [V::splat(0); STEP_COUNT], size: L::tally_size(steps) }
    }

    #[inline(always)]
    fn step<L: Layout>(&mut self, gains_nothing: V, gains_two: V) {
        L::step(&mut self.tally[..self.size], gains_nothing, gains_two);
    }

    /// Raises `scores` to the best ending of a walk that has stopped at the frontier's right end,
    /// after so many symbols of the `text`.
    #[inline(always)]
    fn raise<L: Layout, const TILE: usize>(
        &self,
        scores: &mut Sums,
        frontier: &mut Frontier<V, L, TILE, BITS>,
        text: usize,
    ) {
        let mut best = [-((text - frontier.border()) as i32); MAX_MEMBERS];
        L::add_to(frontier.count_before(frontier.columns().end), &mut best);
        L::add_to(&self.tally[..self.size], &mut best);
        for (score, &best) in scores.iter_mut().zip(&best).take(L::members::<V>()) {
            *score = best.max(*score);
        }
    }
}
