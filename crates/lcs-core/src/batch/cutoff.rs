//! The tests by which a pass under a threshold drops diagonals, or gives up.
//!
//! Write F for a path's [length](Ends::counts_halves) so far. An [`Allowance`] admits the cell
//! (i, j) only if F is at least i − `below` and at least j − `above`.

use super::frontier::{Diagonals, Frontier};
use super::goal::{Allowance, Ends};
use super::layout::Layout;
use crate::cell::Cell;
use crate::simd::Vector;

/// Live diagonals with a dead gap of this many columns between them, and of two tiles, are followed
/// separately. That costs about as much as a gap of half the width would.
const LEAST_GAP: usize = 64;

/// The diagonals on which a path may still be within the allowance.
pub(super) enum Live<V> {
    Nowhere,
    /// With fixed ends the band does not narrow.
    Unchanged,
    Within(Branch<V>),
    /// No path will cross from one of these to the other. The left one comes first.
    Apart([Branch<V>; 2]),
}

/// A band, and a carry of 1 for each member that is live in it.
#[derive(Clone, Copy)]
pub(super) struct Branch<V> {
    pub band: Diagonals,
    pub members: V,
}

/// Looks for the paths of all members that `allowance` names, but for those `left_out`.
#[inline(always)]
pub(super) fn look<V: Vector, L: Layout, R: Cell, const TILE: usize>(
    allowance: Allowance,
    left_out: V,
    frontier: &mut Frontier<V, L, R, TILE>,
) -> Live<V> {
    match frontier.ends() {
        Ends::Fixed if is_spent(allowance, frontier) => Live::Nowhere,
        Ends::Fixed => Live::Unchanged,
        Ends::FreeColumns | Ends::FreeRows => live_diagonals(allowance, left_out, frontier),
    }
}

/// With fixed ends, whether every path of every member of interest has skipped more than it may.
///
/// A path that has skipped few enough rows has a length of at least `needed` by now. If it has
/// skipped few enough columns too, it had that length within `needed + above` columns. So F at that
/// one column tells.
#[inline(always)]
fn is_spent<V: Vector, L: Layout, R: Cell, const TILE: usize>(
    Allowance { band, members, .. }: Allowance,
    frontier: &mut Frontier<V, L, R, TILE>,
) -> bool {
    let needed = frontier.position().row.saturating_sub(band.below);
    if needed == 0 {
        return false;
    }
    // Half of S is rounded up.
    let least_sum = R::BITS * (needed - 1) + 1;
    L::at_least(frontier.count_before(needed + band.above), least_sum, 0..members).is_zero()
}

/// With free ends, the diagonals on which any member is still within the allowance.
///
/// This is Ukkonen's cutoff. A path can stray by only as many diagonals as it has differences left,
/// and the distance changes by at most 1 from column to column. So every diagonal that it will ever
/// visit is within the allowance already.
#[inline(always)]
fn live_diagonals<V: Vector, L: Layout, R: Cell, const TILE: usize>(
    Allowance { band, members, spare }: Allowance,
    left_out: V,
    frontier: &mut Frontier<V, L, R, TILE>,
) -> Live<V> {
    // S is looked at only every few columns, so each look also stands for this many on either side.
    let reach = (L::LOOK_EVERY * L::COLUMNS).div_ceil(2) as isize;
    let (at, columns, ends) = (frontier.position(), frontier.columns(), frontier.ends());
    let (row, below, above) = (at.row as isize, band.below as isize, band.above as isize);
    // The first and the last live column, and those on either side of the last wide gap.
    let (mut live, mut gap): (Option<[usize; 2]>, Option<[usize; 2]>) = (None, None);
    let [mut before_gap, mut after_gap] = [V::splat(0); 2];
    // The lanes whose members are short enough to fit this far down the query, or long enough to
    // hold it this far along. Either bound only moves up as the look goes right.
    let (sizes, mut bound) = (&frontier.profile().sizes[..members], 0);
    frontier.count_along(
        #[inline(always)]
        |column, tally| {
            // F is S less the symbols of the text. Within reach, the distance may be lower by 1 a
            // column, and the bound that also counts the way back to the last corner by 2.
            let j = column as isize;
            let least_sum = match ends {
                Ends::FreeRows => row + (j - above - reach).max(row - below - 2 * reach),
                _ => j + (row - below - reach).max(j - above - 2 * reach),
            };
            let longest_before_bound = match ends {
                Ends::FreeRows => spare + (j - row + reach),
                _ => (j - row - reach) - spare - 1,
            };
            if sizes.get(bound).is_some_and(|&size| size as isize <= longest_before_bound) {
                bound = sizes.partition_point(|&size| size as isize <= longest_before_bound);
            }
            let lanes = if ends == Ends::FreeRows { 0..bound } else { bound..members };
            let least_count = (least_sum - at.border as isize).max(0) as usize;
            let here = L::at_least(tally, least_count, lanes).and_not(left_out);
            if here.is_zero() {
                return;
            }
            if let Some([_, last]) = live
                && column - last >= LEAST_GAP + 2 * TILE * L::COLUMNS
            {
                gap = Some([last, column]);
                (before_gap, after_gap) = (before_gap.or(after_gap), V::splat(0));
            }
            after_gap = after_gap.or(here);
            live = Some([live.map_or(column, |[first, _]| first), column]);
        },
    );
    let Some([first, last]) = live else { return Live::Nowhere };
    let around = |first: usize, last: usize| {
        // Beyond an end of the frontier that is live, nothing is known.
        let lowest = if first == columns.start { isize::MIN } else { first as isize - row - reach };
        let highest = if last == columns.end { isize::MAX } else { last as isize - row + reach };
        Some(at.band.intersection(Diagonals { lowest, highest }))
            .filter(|band| band.lowest <= band.highest)
    };
    let [left, right] = match gap {
        Some([before, after]) => [around(first, before), around(after, last)],
        None => [None, around(first, last)],
    };
    let left = left.map(|band| Branch { band, members: before_gap });
    match (left, right.map(|band| Branch { band, members: after_gap })) {
        (Some(left), Some(right)) => Live::Apart([left, right]),
        (Some(only), None) | (None, Some(only)) => Live::Within(only),
        (None, None) => Live::Nowhere,
    }
}
