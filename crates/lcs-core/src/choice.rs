//! `Algorithm::Auto` on a large alphabet: the sparse algorithm or the bit-parallel one?
//!
//! The costs are nanoseconds on Zen 4, fitted to the `algorithms` benchmark.

use crate::indexed::Indexed;
use crate::method::Method;
use crate::pair::{self, Context};
use crate::paper::{MatchLists, SetKind};
use crate::{Algorithm, Workspace};

/// What a lower bound on the LCS length costs, for each symbol of the pair.
const ESTIMATE_NS: f64 = 10.0;

/// The bound is sought only if the sparse algorithm costs this many times more, which limits what
/// is lost when it does not help.
const ESTIMATE_PAYBACK: f64 = 4.0;

/// The ordered vector: one match, and one member that its cursor goes past.
const VECTOR_MATCH_NS: f64 = 6.0;
const VECTOR_STEP_NS: f64 = 0.6;

/// The van Emde Boas tree: one match while it has up to [`VEB_CACHED`] positions, and what each
/// doubling adds as it outgrows the caches.
const VEB_MATCH_NS: f64 = 14.0;
const VEB_DOUBLING_NS: f64 = 3.0;
const VEB_CACHED: f64 = 1024.0;

/// In a tree with fewer members than one position in so many, more searches leave their leaf, and
/// a match costs [`VEB_THIN_FACTOR`] times as much.
const VEB_THIN_ONE_IN: f64 = 16.0;
const VEB_THIN_FACTOR: f64 = 1.6;

/// The red-black tree: one level of one search.
const RED_BLACK_LEVEL_NS: f64 = 4.7;

/// The method that is named, or else the one that should be fastest. The answer depends on the
/// sequences alone, so that every machine gives the same alignment.
pub(crate) fn choose(
    x: &[u32],
    y: &Indexed<u32>,
    symbols: usize,
    workspace: &mut Workspace,
) -> Method {
    if y.options.algorithm != Algorithm::Auto {
        return Method::of(y.options.algorithm);
    }
    let (m, n) = (x.len(), y.y.len());
    let (kind, sparse_ns) = cheapest_set(x, y.lists());
    let bit_parallel_wins = |known| pair::cost(m, n, symbols, known) < sparse_ns;
    if bit_parallel_wins(0) {
        return Method::BitParallel;
    }
    // Repeats make R quadratic. Yet if the sequences are alike, the band is narrow.
    if sparse_ns > ESTIMATE_PAYBACK * ESTIMATE_NS * (m + n) as f64 && bit_parallel_wins(m.min(n)) {
        let context = Context::new(&y.options, workspace.workers);
        if bit_parallel_wins(pair::lower_bound(context, x, &y.y, &mut workspace.pair)) {
            return Method::BitParallel;
        }
    }
    Method::Sparse(kind)
}

/// The set on which the sparse algorithm should be fastest, and its nanoseconds.
fn cheapest_set(x: &[u32], lists: &MatchLists) -> (SetKind, f64) {
    // R, the positions that the vector's cursor crosses, and the rows that extend a diagonal.
    let (mut matches, mut travel, mut in_step) = (0, 0, 0);
    let (mut highest, mut previous_high, mut previous_low) = (0, 0, 0);
    for &code in x {
        let positions = lists.positions(code);
        if let (Some(&high), Some(&low)) = (positions.first(), positions.last()) {
            matches += positions.len() as u64;
            // The cursor goes from the set's greatest member down to the row's lowest match.
            travel += u64::from(u32::saturating_sub(highest, low));
            highest = high.max(highest);
            in_step += u32::from(high == previous_high + 1 || low == previous_low + 1);
            (previous_high, previous_low) = (high, low);
        }
    }
    let (matches, n) = (matches as f64, lists.len().max(1) as f64);
    // R matches at random have a longest chain of 2√R. Shared stretches add to that.
    let length = (2.0 * matches.sqrt() + f64::from(in_step)).min(n).max(2.0);
    let thinness = if VEB_THIN_ONE_IN * length < n { VEB_THIN_FACTOR } else { 1.0 };
    let veb = (VEB_MATCH_NS + VEB_DOUBLING_NS * (n / VEB_CACHED).max(1.0).log2()) * thinness;
    let costs = [
        (SetKind::Vector, VECTOR_MATCH_NS * matches + VECTOR_STEP_NS * travel as f64 * length / n),
        (SetKind::VanEmdeBoas, veb * matches),
        (SetKind::RedBlack, RED_BLACK_LEVEL_NS * length.log2() * matches),
    ];
    costs.into_iter().min_by(|(_, a), (_, b)| a.total_cmp(b)).expect("there are three")
}
