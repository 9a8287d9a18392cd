//! A cheap lower bound on the LCS length, to set the band of the exact sweep.
//!
//! Any common subsequence will do, and the longer it is, the narrower the band.

use super::sweep::{self, Scratch};
use super::{Context, SHORT, word};
use crate::band::Band;
use crate::matching::Code;
use crate::paper::{MatchLists, SetKind, Sets, Sparse};
use crate::workers::{self, Alone, OnlyCancellation};
use crate::{Matching, Workers};

/// The diagonals that the corridor adds on each side of those between the table's corners.
const CORRIDOR: usize = 48;

/// Chaining costs about as much as sweeping a band this wide.
const CHAIN_FROM: usize = 8192;

/// The least and the greatest side of the pieces that a chain cuts the table into.
const PIECE: (usize, usize) = (192, 1024);

pub(super) struct Estimate {
    pub length: usize,
    pub is_exact: bool,
    /// Whether the scratch memory is left with the masks of Y.
    pub left_masks: bool,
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
    let context = context.part(0.0, context.threads);
    let width = |length: usize| Band::for_length(m, n, length.max(cutoff)).width().min(m.max(n));
    let mut estimate = Estimate { length: 0, is_exact: false, left_masks: false };
    if m.min(n) <= SHORT {
        return estimate;
    }
    let proven = m.min(n) - CORRIDOR;
    let corridor = Band::for_length(m, n, proven);
    // The word kernel's masks suit only a small alphabet, or a short sequence.
    let has_masks = size_of::<C>() == 1 || n <= CHAIN_FROM;
    if has_masks && 3 * (corridor.width() + word::STRIP) < width(0).min(CHAIN_FROM) {
        estimate.length = sweep::corridor(context, x, y, corridor, scratch);
        (estimate.is_exact, estimate.left_masks) = (estimate.length >= proven, true);
    }
    if m.min(n).min(width(estimate.length)) > CHAIN_FROM && !context.workers.is_cancelled() {
        estimate.length = estimate.length.max(chain(context, x, y));
    }
    estimate
}

/// Cuts the table at a chain of shared words, and adds up the LCS lengths of the pieces.
fn chain<C: Code>(context: Context, x: &[C], y: &[C]) -> usize {
    let mut anchors = [(x, Vec::new()), (y, Vec::new())];
    let pool = if context.threads > 1 { context.workers } else { &Alone };
    workers::for_each(pool, &mut anchors, &|(sequence, anchors)| *anchors = unique_words(sequence));
    let cuts =
        cuts(&longest_chain(&anchors[0].1, &anchors[1].1, context.workers), (x.len(), y.len()));

    let pieces: Vec<_> =
        cuts.windows(2).map(|ends| (&x[ends[0].0..ends[1].0], &y[ends[0].1..ends[1].1])).collect();
    let mut jobs: Vec<_> = pieces
        .chunks(pieces.len().div_ceil(context.threads.max(1)))
        .map(|pieces| (pieces, 0))
        .collect();
    workers::for_each(pool, &mut jobs, &|(pieces, total)| {
        let mut scratch = Scratch::default();
        let lengths = pieces
            .iter()
            .take_while(|_| !context.workers.is_cancelled())
            .map(|(x, y)| super::length(context.part(0.0, 1), x, y, 0, &mut scratch));
        *total = lengths.sum();
    });
    jobs.iter().map(|(_, total)| total).sum()
}

/// A sample of the 21-symbol words that occur once: each one's hash and end, ordered by hash.
fn unique_words<C: Code>(sequence: &[C]) -> Vec<(u64, u32)> {
    const MIX: u64 = 0x9e37_79b9_7f4a_7c15;
    let (mut words, mut hash) = (Vec::new(), 0u64);
    for (&symbol, end) in sequence.iter().zip(1..) {
        // A symbol is shifted out of the hash after 21 more.
        let scrambled = (u64::from(symbol.into()) + 1).wrapping_mul(MIX);
        hash = (hash << 3).wrapping_add(scrambled ^ scrambled >> 32);
        if hash.wrapping_mul(MIX) >> 58 == 0 {
            words.push((hash, end));
        }
    }
    words.sort_unstable_by_key(|word| word.0);
    words.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() == 1).map(|same| same[0]).collect()
}

/// The ends in X and in Y of the most words that both have in the same order.
fn longest_chain(x: &[(u64, u32)], y: &[(u64, u32)], workers: &dyn Workers) -> Vec<(usize, usize)> {
    let mut y = y.iter().peekable();
    let mut shared = Vec::new();
    for &(hash, i) in x {
        while y.next_if(|word| word.0 < hash).is_some() {}
        shared.extend(y.next_if(|word| word.0 == hash).map(|&(_, j)| (i as usize, j as usize)));
    }
    shared.sort_unstable();
    // Numbered in the order of X, the words spell 0, 1, 2, ... there and a permutation in Y.
    let in_x: Vec<u32> = (0..shared.len() as u32).collect();
    let mut in_y = in_x.clone();
    in_y.sort_unstable_by_key(|&word| shared[word as usize].1);
    let lists = MatchLists::new(&in_y, &Matching::default());
    let sparse = Sparse {
        kind: SetKind::VanEmdeBoas,
        x: &in_x,
        lists: &lists,
        workers: &OnlyCancellation(workers),
    };
    let chain = sparse.align(&mut Sets::default(), usize::MAX);
    chain.map_or(Vec::new(), |chain| chain.pairs().map(|(word, _)| shared[word]).collect())
}

/// Points from corner to corner through some of `chain`, with long gaps divided evenly.
fn cuts(chain: &[(usize, usize)], corner: (usize, usize)) -> Vec<(usize, usize)> {
    let (mut cuts, mut from) = (vec![(0, 0)], (0, 0));
    for &to in chain.iter().chain([&corner]) {
        let gap = (to.0 - from.0, to.1 - from.1);
        if gap.0.max(gap.1) >= PIECE.0 || to == corner {
            let parts = gap.0.min(gap.1).div_ceil(PIECE.1).max(1) as u64;
            let along = |gap: usize, part: u64| (gap as u64 * part / parts) as usize;
            cuts.extend(
                (1..=parts).map(|part| (from.0 + along(gap.0, part), from.1 + along(gap.1, part))),
            );
            from = to;
        }
    }
    cuts
}
