//! The limits under which a distance is tried before the caller's own.
//!
//! A sweep takes time in proportion to its limit, and is exact if it finds a distance within it. So
//! a close pair gains from a low limit first. A try that fails ends early, as its window closes.

use super::estimate::CHAIN_FROM;
use super::word;
use crate::cell::Edit;

/// The differences that the first try allows beyond those that the lengths force.
const FIRST_SPARE: usize = 96;

/// Each further try allows this many times more.
const GROWTH: usize = 4;

/// A try is made only if the window that it may save is this many times as wide as its own.
const PAYBACK: usize = 3;

/// The ascending limits to try below `most`, for a shorter sequence of length `m` and a distance of
/// at least `least`.
pub(super) fn trials(m: usize, least: usize, most: usize) -> impl Iterator<Item = usize> {
    let saved = m.min(most + word::width::<Edit>()).min(CHAIN_FROM);
    std::iter::successors(Some(FIRST_SPARE), |spare| Some(spare * GROWTH))
        .map(move |spare| least + spare)
        .take_while(move |limit| PAYBACK * (limit + word::width::<Edit>()) < saved)
}

/// Whether it pays to bound the distance by a [chain](super::chain) first.
pub(super) fn chain_pays(m: usize, most: usize) -> bool {
    m.min(most) > CHAIN_FROM
}
