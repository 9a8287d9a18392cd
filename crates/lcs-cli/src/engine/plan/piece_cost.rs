//! Chooses the lengths of the pieces, and estimates their cost if the sequences are unrelated.
//!
//! Long pieces meet by chance less often, but suit only long sequences. Each further length makes
//! the index go through all sequences once more. The lengths are few, so every choice is tried.

use super::request::{Goal, Request};
use super::scan_cost::{Class, Rates, chance_of_reaching};
use crate::engine::candidates::pieces::Pieces;
use crate::engine::candidates::{Budgets, Tiers};

/// The costs of indexing one piece, and of looking up one word of a query.
const PIECE_NS: f64 = 50.0;
const WORD_NS: f64 = 4.0;

/// The costs of fetching a bucket that has a word, and of counting one hit there.
const BUCKET_NS: f64 = 15.0;
pub const HIT_NS: f64 = 4.0;

/// The fixed cost of scoring one candidate, and its cost for each residue of the longer sequence.
const CANDIDATE_NS: f64 = 300.0;
const CANDIDATE_RESIDUE_NS: f64 = 3.0;

/// A close pair adds this much for the square of its differences. A less close one is swept in a
/// band instead, which adds that much for each residue and difference.
const TRANSITION_NS: f64 = 8.0;
const BAND_CELL_NS: f64 = 0.6;

/// The cost of scoring a candidate with this many `differences`, whose longer sequence has this `length`.
pub fn candidate_ns(length: f64, differences: f64) -> f64 {
    let aligning = differences * (TRANSITION_NS * differences).min(BAND_CELL_NS * length);
    CANDIDATE_NS + CANDIDATE_RESIDUE_NS * length + aligning
}

pub struct PieceChoice {
    /// They descend.
    pub lengths: Vec<usize>,
    /// The cost of indexing and looking up, with that of the items that are left to the scan.
    pub fixed_ns: f64,
    /// The cost of the hits and the candidates that come by chance.
    pub chance_ns: f64,
    /// The memory of the largest index, if it were built whole.
    pub bytes: usize,
}

/// The classes for which one length is the longest that suits.
#[derive(Clone)]
struct Bin {
    /// The residues of the rows and of the others.
    residues: [f64; 2],
    scan_ns: f64,
    /// The cost of chance under each length.
    chance_ns: Vec<f64>,
}

/// The cheapest choice of lengths, unless none suits any item.
pub fn choose(request: Request, budgets: &Budgets, classes: &[Class]) -> Option<PieceChoice> {
    let lengths = Pieces::lengths(request.store.alphabet());
    let bins = bins(request, budgets, classes, lengths);
    let all = bins.iter().fold([0.0; 2], |[a, b], bin| [a + bin.residues[0], b + bin.residues[1]]);
    let [rows, others] = all;
    let (indexed, looked_up) = match request.goal {
        _ if request.scope.rows_meet => (rows, rows + others),
        Goal::Best => (others, rows),
        Goal::AllPairs | Goal::Connections => (rows.min(others), rows.max(others)),
    };
    let price = |chosen: u32| {
        let is_chosen = |tier: &usize| chosen >> tier & 1 == 1;
        let (mut fixed_ns, mut chance_ns) = (0.0, 0.0);
        let mut residues = vec![0.0; lengths.len()];
        for (longest, bin) in bins.iter().enumerate() {
            match (longest..lengths.len()).find(is_chosen) {
                Some(tier) => {
                    chance_ns += bin.chance_ns[tier];
                    residues[tier] += bin.residues[0] + bin.residues[1];
                }
                None => fixed_ns += bin.scan_ns,
            }
        }
        let tiers = (0..lengths.len()).filter(is_chosen);
        for tier in tiers.clone() {
            let indexed =
                if request.goal == Goal::Best { indexed } else { indexed.min(residues[tier]) };
            fixed_ns += indexed / lengths[tier] as f64 * PIECE_NS + looked_up * WORD_NS;
        }
        let lengths = tiers.map(|tier| lengths[tier]).collect();
        PieceChoice { lengths, fixed_ns, chance_ns, bytes: 0 }
    };
    let total = |choice: &PieceChoice| choice.fixed_ns + choice.chance_ns;
    let best = (0..1 << lengths.len()).map(price).min_by(|a, b| total(a).total_cmp(&total(b)))?;
    let shortest = *best.lengths.last()?;
    let bytes =
        |class: &Class| class.distinct as usize * Tiers::member_bytes(class.length / shortest);
    Some(PieceChoice { bytes: classes.iter().map(bytes).sum(), ..best })
}

/// A bin for each of the `lengths`, and one for the classes that none suits.
fn bins(request: Request, budgets: &Budgets, classes: &[Class], lengths: &[usize]) -> Vec<Bin> {
    let (store, rates) = (request.store, Rates::new(request));
    let empty = Bin { residues: [0.0; 2], scan_ns: 0.0, chance_ns: vec![0.0; lengths.len()] };
    let mut bins = vec![empty; lengths.len() + 1];
    for class in classes {
        let needed =
            |&length: &usize| Pieces::new(store, length).hits_needed(store, budgets, class.item);
        let longest = lengths.iter().position(|length| needed(length) > 0).unwrap_or(lengths.len());
        let bin = &mut bins[longest];
        bin.residues[usize::from(!class.is_row)] += class.distinct * class.length as f64;
        bin.scan_ns += class.scan_ns;
        for (chance_ns, length) in bin.chance_ns.iter_mut().zip(lengths).skip(longest) {
            *chance_ns += class.distinct * chance_of_one(rates, class, *length, needed(length));
        }
    }
    bins
}

/// The cost of what one item of `class` meets by chance, where a candidate needs that many hits.
fn chance_of_one(rates: Rates, class: &Class, piece: usize, hits_needed: isize) -> f64 {
    let (m, n) = (class.length as f64, class.partners.mean_length());
    let per_strand = m * n / piece as f64 * rates.coincidence.powi(piece as i32);
    let hits = rates.strands * per_strand * class.partners.count;
    let candidates =
        rates.strands * class.partners.count * chance_of_reaching(hits_needed as f64, per_strand);
    // A scan for its pieces dismisses such a candidate, without any alignment.
    hits.min(m) * BUCKET_NS + hits * HIT_NS + candidates * candidate_ns(m.max(n), 0.0)
}
