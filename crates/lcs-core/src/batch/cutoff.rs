//! The tests by which a pass under a threshold drops diagonals, or gives up.
//!
//! Write F for a path's [length](Ends::counts_halves) so far. An [`Allowance`] admits the cell
//! (i, j) only if F is at least i − `below` and at least j − `above`.

use super::frontier::{Diagonals, Frontier};
use super::goal::{Allowance, Ends};
use super::layout::Layout;
use crate::cell::Cell;
use crate::simd::Vector;

/// Narrows the frontier's band as far as `allowance` permits. Returns false if no path is left.
#[inline(always)]
pub(super) fn apply<V: Vector, L: Layout, R: Cell, const TILE: usize>(
    allowance: Allowance,
    frontier: &mut Frontier<V, L, R, TILE>,
) -> bool {
    if frontier.ends() == Ends::Fixed {
        return !is_spent(allowance, frontier);
    }
    let Some(live) = live_diagonals(allowance, frontier) else { return false };
    frontier.narrow(live);
    true
}

/// With fixed ends, whether every path of every member of interest has skipped more than it may.
///
/// A path that has skipped few enough rows has a length of at least `needed` by now. If it has
/// skipped few enough columns too, it had that length within `needed + above` columns. So F at that
/// one column tells.
#[inline(always)]
fn is_spent<V: Vector, L: Layout, R: Cell, const TILE: usize>(
    Allowance { band, members }: Allowance,
    frontier: &mut Frontier<V, L, R, TILE>,
) -> bool {
    let needed = frontier.position().row.saturating_sub(band.below);
    if needed == 0 {
        return false;
    }
    // Half of S is rounded up.
    let least_sum = R::BITS * (needed - 1) + 1;
    !L::any_at_least(frontier.count_before(needed + band.above), least_sum, members)
}

/// With free ends, the diagonals on which any member is still within the allowance.
///
/// This is Ukkonen's cutoff. A path can stray by only as many diagonals as it has differences left,
/// and the distance changes by at most 1 from column to column. So every diagonal that it will ever
/// visit is within the allowance already.
#[inline(always)]
fn live_diagonals<V: Vector, L: Layout, R: Cell, const TILE: usize>(
    Allowance { band, members }: Allowance,
    frontier: &mut Frontier<V, L, R, TILE>,
) -> Option<Diagonals> {
    // S is looked at only every few columns, so each look also stands for this many on either side.
    let reach = (L::LOOK_EVERY * L::COLUMNS).div_ceil(2) as isize;
    let (at, columns, ends) = (frontier.position(), frontier.columns(), frontier.ends());
    let (row, below, above) = (at.row as isize, band.below as isize, band.above as isize);
    let mut live: Option<[usize; 2]> = None;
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
            if L::any_at_least(tally, (least_sum - at.border as isize).max(0) as usize, members) {
                live = Some([live.map_or(column, |[first, _]| first), column]);
            }
        },
    );
    // Beyond an end of the frontier that is live, nothing is known.
    let [first, last] = live?;
    let lowest = if first == columns.start { isize::MIN } else { first as isize - row - reach };
    let highest = if last == columns.end { isize::MAX } else { last as isize - row + reach };
    let live = at.band.intersection(Diagonals { lowest, highest });
    (live.lowest <= live.highest).then_some(live)
}
