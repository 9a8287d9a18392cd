//! Chooses which items go in an index of deletion neighbourhoods, and estimates what that costs.

use super::request::Request;
use super::scan_cost::{Class, Rates};
use crate::engine::candidates::deletions::{DeletionIndexer, variants};
use crate::engine::candidates::{Budgets, Tiers};
use crate::metric::Extent;

/// The cost of indexing one variant and of looking it up.
const VARIANT_NS: f64 = 30.0;

/// The costs of meeting a member's variant, and of scoring one candidate.
pub const HIT_NS: f64 = 4.0;
pub const CANDIDATE_NS: f64 = 150.0;

pub struct DeletionChoice {
    pub longest: usize,
    /// The cost of indexing and looking up, with that of the items that are left to the scan.
    pub fixed_ns: f64,
    /// The memory of the index, if it were built whole.
    pub bytes: usize,
}

/// The cheapest choice, unless the index suits no item.
pub fn choose(request: Request, budgets: &Budgets, classes: &[Class]) -> Option<DeletionChoice> {
    let (store, rates) = (request.store, Rates::new(request));
    let most =
        DeletionIndexer::longest(budgets).filter(|_| rates.traits.extent == Extent::Global)?;
    let price = |longest: usize| {
        let mut choice = DeletionChoice { longest, fixed_ns: 0.0, bytes: 0 };
        for class in classes {
            if class.length > longest || store.has_wildcards(class.item) {
                choice.fixed_ns += class.scan_ns;
                continue;
            }
            let entries =
                rates.strands as usize * variants(class.length, budgets.of(class.length).unmatched);
            choice.fixed_ns += class.distinct * entries as f64 * VARIANT_NS;
            choice.bytes += class.distinct as usize * Tiers::member_bytes(entries);
        }
        choice
    };
    let lengths = budgets.iter().map(|(length, _)| length).take_while(|&length| length <= most);
    lengths.map(price).min_by(|a, b| a.fixed_ns.total_cmp(&b.fixed_ns))
}
