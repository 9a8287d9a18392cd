//! A cheap lower bound on the LCS length, to set the band of the exact sweep.
//!
//! Any common subsequence will do, and the longer it is, the narrower the band. Two are tried: the
//! longest in a narrow corridor between the table's corners, and one along a [`chain`].

use super::sweep::{self, LeftMasks, Scratch};
use super::{Context, SHORT, chain, word};
use crate::band::Band;
use crate::matching::Code;

/// The diagonals that the corridor adds on each side of those between the table's corners. More
/// follow longer indels, and cost more where the corridor does not help.
const CORRIDOR: usize = 48;

/// The corridor is tried only if the band is this many times wider, which limits what is lost when
/// it does not help.
const CORRIDOR_PAYBACK: usize = 3;

/// Chaining costs about as much as sweeping a band this wide.
pub(super) const CHAIN_FROM: usize = 8192;

pub(super) struct Estimate {
    pub length: usize,
    pub is_exact: bool,
    pub masks: LeftMasks,
}

/// Looks for a common subsequence, where one could narrow the band of `cutoff` enough to pay.
pub(super) fn lower_bound<C: Code>(
    context: Context,
    x: &[C],
    y: &[C],
    cutoff: usize,
    scratch: &mut Scratch,
) -> Estimate {
    let (m, n) = (x.len(), y.len());
    let context = context.silent();
    let width = |length: usize| Band::for_length(m, n, length.max(cutoff)).width().min(m.max(n));
    let mut estimate = Estimate { length: 0, is_exact: false, masks: LeftMasks::Stale };
    if m.min(n) <= SHORT {
        return estimate;
    }
    // The corridor is the band of this length, so a result that reaches it is the LCS.
    let exact_from = m.min(n) - CORRIDOR;
    let corridor = Band::for_length(m, n, exact_from);
    // The word kernel's masks suit only a small alphabet, or a short sequence.
    let masks_fit = C::IS_BYTE || n <= CHAIN_FROM;
    if masks_fit && CORRIDOR_PAYBACK * (corridor.width() + word::STRIP) < width(0).min(CHAIN_FROM) {
        let length = sweep::corridor(context, x, y, corridor, scratch);
        estimate = Estimate { length, is_exact: length >= exact_from, masks: LeftMasks::OfY };
    }
    if m.min(n).min(width(estimate.length)) > CHAIN_FROM && !context.workers.is_cancelled() {
        estimate.length = estimate.length.max(chain::length(context, x, y));
    }
    estimate
}
