//! `Algorithm::Auto` on a large alphabet: the sparse algorithm or the bit-parallel one?
//!
//! The costs are nanoseconds on Zen 4, fitted to the `algorithms` benchmark.

use crate::Workspace;
use crate::indexed::Indexed;
use crate::pair::{self, Context};
use crate::paper::{MatchLists, SetKind};

/// What a lower bound on the LCS length costs, for each symbol of the pair.
const ESTIMATE_NS: f64 = 10.0;

/// The set to run the sparse algorithm on, or `None` for the bit-parallel one. The answer depends
/// on the sequences alone, so that every machine gives the same alignment.
pub(crate) fn choose(
    x: &[u32],
    y: &Indexed<u32>,
    symbols: usize,
    workspace: &mut Workspace,
) -> Option<SetKind> {
    let (m, n) = (x.len(), y.y.len());
    let (kind, sparse) = cheapest_set(x, y.lists());
    let bit_parallel = |known| pair::cost(m, n, symbols, known);
    if bit_parallel(0) < sparse {
        return None;
    }
    // Repeats make R quadratic. Yet if the sequences are alike, the band is narrow.
    if sparse > 4.0 * ESTIMATE_NS * (m + n) as f64 && bit_parallel(m.min(n)) < sparse {
        let context = Context::new(&y.options, workspace.workers);
        if bit_parallel(pair::lower_bound(context, x, &y.y, &mut workspace.pair)) < sparse {
            return None;
        }
    }
    Some(kind)
}

fn cheapest_set(x: &[u32], lists: &MatchLists) -> (SetKind, f64) {
    let (mut matches, mut travel, mut highest) = (0, 0, 0);
    let (mut in_step, mut last_row) = (0, (0, 0));
    for &code in x {
        let positions = lists.positions(code);
        if let (Some(&first), Some(&last)) = (positions.first(), positions.last()) {
            matches += positions.len() as u64;
            // The vector's cursor passes only members above the row's lowest match.
            travel += u64::from(u32::saturating_sub(highest, last));
            highest = first.max(highest);
            in_step += u32::from(first == last_row.0 + 1 || last == last_row.1 + 1);
            last_row = (first, last);
        }
    }
    let (matches, n) = (matches as f64, lists.len().max(1) as f64);
    // R matches at random have a longest chain of 2√R. Shared stretches add to that.
    let length = (2.0 * matches.sqrt() + f64::from(in_step)).min(n).max(2.0);
    // The tree outgrows the caches with n, and in a sparse one more searches pass the leaf.
    let veb =
        (14.0 + 3.0 * (n / 1024.0).max(1.0).log2()) * if 16.0 * length < n { 1.6 } else { 1.0 };
    let costs = [
        (SetKind::Vector, 6.0 * matches + 0.6 * travel as f64 * length / n),
        (SetKind::VanEmdeBoas, veb * matches),
        (SetKind::RedBlack, 4.7 * length.log2() * matches),
    ];
    costs.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).expect("there are three")
}
