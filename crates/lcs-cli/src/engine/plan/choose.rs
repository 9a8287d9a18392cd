//! Takes the strategy that promises to be fastest.
//!
//! The lengths tell what each index costs if the sequences are unrelated. Only an index that could
//! then win is run on a sample, which tells what relatives add.

use super::lookup_sample::sample;
use super::request::Request;
use super::scan_cost::{self, Class};
use super::seed_cost::least_seed_ns;
use super::seed_sample::{SeedVerdict, weigh_seeds};
use super::strategy::{Plan, Strategy};
use super::{deletion_cost, piece_cost};
use crate::engine::candidates::Budgets;
use crate::engine::candidates::seeds::{Join, SeedLimits};
use crate::model::error::Result;
use crate::resources::progress::ProgressSpan;
use std::sync::Arc;

/// The estimates are rough, so an index must promise to take at most this share of the scan's time.
const MARGIN: f64 = 0.8;

/// Below this many nanoseconds the scan is over before an index could be weighed.
const TRIVIAL_NS: f64 = 2e6;

/// An index takes at most the free memory over this number.
const INDEX_ONE_IN: usize = 3;

const TOO_COSTLY: &str =
    "the sequences are too few or too short, or the threshold too low, for an index to pay";
const TOO_LARGE: &str = "an index would pay only with more memory";
const TOO_RELATED: &str = "a sample shows that the sequences share too much for an index to pay";

pub fn choose(request: Request, progress: ProgressSpan) -> Result<Plan<'static>> {
    let Request { store, scope, cutoff, .. } = request;
    let budgets = Arc::new(Budgets::new(store, scope, &cutoff));
    let classes = scan_cost::classes(request, &budgets);
    let scan = |reason| Plan::new(request, Strategy::Scan, scan_cost::total(&classes), reason);
    if !cutoff.limits_differences() {
        return Ok(scan("an index needs a threshold"));
    }
    if !store.compares_residues() {
        return Ok(scan("there is no index for k-mers"));
    }
    let mut contest =
        Contest { request, budgets, classes: &classes, best: scan(TOO_COSTLY), progress };
    if contest.best.cost > TRIVIAL_NS {
        contest.offer_deletions()?;
        contest.offer_pieces()?;
        contest.offer_seeds()?;
    }
    Ok(contest.best)
}

/// The best plan so far, and what is needed to weigh another.
struct Contest<'a> {
    request: Request<'a>,
    budgets: Arc<Budgets>,
    classes: &'a [Class],
    best: Plan<'static>,
    progress: ProgressSpan<'a>,
}

impl Contest<'_> {
    fn could_win(&self, cost: f64) -> bool {
        cost < self.best.cost * if self.best.scans_all() { MARGIN } else { 1.0 }
    }

    /// Takes a strategy that has this `cost`, if it beats the best, and a scan of `scan_ns`.
    fn offer(&mut self, strategy: Strategy<'static>, cost: f64, scan_ns: f64) {
        if cost <= MARGIN * scan_ns && (self.best.scans_all() || cost < self.best.cost) {
            let reason =
                format!("a sample promises {:.1} times the speed of the scan", scan_ns / cost);
            self.best = Plan::new(self.request, strategy, cost, &reason);
        } else if self.best.scans_all() {
            self.best.reason = TOO_RELATED.into();
        }
    }

    fn blame_memory_if(&mut self, would_win_whole: bool) {
        if would_win_whole && self.best.scans_all() {
            self.best.reason = TOO_LARGE.into();
        }
    }

    /// The memory for an index that would take `bytes` if it were whole, and its number of chunks.
    fn room_for(&self, bytes: usize) -> (usize, f64) {
        let room = bytes.min(self.request.memory.free() / INDEX_ONE_IN).max(1);
        (room, bytes.div_ceil(room) as f64)
    }

    /// Offers an index that queries are looked up in. It costs `fixed_ns` however unrelated they are.
    fn offer_lookups(
        &mut self,
        strategy: Strategy<'static>,
        fixed_ns: f64,
        hit_ns: f64,
        candidate_ns: fn(f64, f64) -> f64,
    ) -> Result {
        let plan = Plan::new(self.request, strategy, fixed_ns, "");
        let relatives =
            sample(self.request, &plan, &self.budgets, hit_ns, candidate_ns, self.progress)?;
        let scan_ns = scan_cost::total(self.classes) + relatives.scan_ns;
        self.offer(plan.strategy, fixed_ns + relatives.index_ns, scan_ns);
        Ok(())
    }

    fn offer_deletions(&mut self) -> Result {
        let Some(choice) = deletion_cost::choose(self.request, &self.budgets, self.classes) else {
            return Ok(());
        };
        let (bytes, chunks) = self.room_for(choice.bytes);
        let fixed_ns = choice.fixed_ns * slowdown(chunks);
        if !self.could_win(fixed_ns) {
            self.blame_memory_if(self.could_win(choice.fixed_ns));
            return Ok(());
        }
        let strategy =
            Strategy::Deletions { longest: choice.longest, budgets: self.budgets.clone(), bytes };
        self.offer_lookups(strategy, fixed_ns, deletion_cost::HIT_NS, |_, _| {
            deletion_cost::CANDIDATE_NS
        })
    }

    fn offer_pieces(&mut self) -> Result {
        let Some(choice) = piece_cost::choose(self.request, &self.budgets, self.classes) else {
            return Ok(());
        };
        let (bytes, chunks) = self.room_for(choice.bytes);
        let fixed_ns = choice.fixed_ns * slowdown(chunks);
        if !self.could_win(fixed_ns + choice.chance_ns / 2.0) {
            self.blame_memory_if(self.could_win(choice.fixed_ns + choice.chance_ns / 2.0));
            return Ok(());
        }
        let strategy =
            Strategy::Pieces { lengths: choice.lengths, budgets: self.budgets.clone(), bytes };
        self.offer_lookups(strategy, fixed_ns, piece_cost::HIT_NS, piece_cost::candidate_ns)
    }

    fn offer_seeds(&mut self) -> Result {
        let Request { store, scope, cutoff, memory, .. } = self.request;
        // Sequences that are short enough for deletions have room for hardly a seed.
        let are_short = matches!(self.best.strategy, Strategy::Deletions { .. });
        if are_short || !self.could_win(least_seed_ns(self.request, self.classes)) {
            return Ok(());
        }
        let mut joins = Join::of_scope(store, scope, &cutoff);
        let limits = SeedLimits::new(store, &joins, memory);
        match weigh_seeds(self.request, &mut joins, limits, MARGIN, self.progress)? {
            SeedVerdict::TooCostly => {}
            SeedVerdict::Weighed { seeds_ns, scan_ns } => {
                self.offer(Strategy::Seeds { joins, limits }, seeds_ns, scan_ns);
            }
        }
        Ok(())
    }
}

/// How many times as long an index takes in this many `chunks`. The queries are looked up again in
/// each, but a lookup that finds nothing is cheap, and within one set a query meets only half of them.
fn slowdown(chunks: f64) -> f64 {
    1.0 + (chunks - 1.0) / 4.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::candidates::Scope;
    use crate::engine::plan::request::Goal;
    use crate::engine::store::Store;
    use crate::model::dataset::Dataset;
    use crate::model::monitor::Unwatched;
    use crate::resources::memory::Memory;
    use crate::resources::progress::Tracker;
    use crate::{Measure, Selection, Settings};
    use fastrand::Rng;
    use lcs_core::Simd;
    use lcs_seq::Sequence;

    /// The first word of the plan for all pairs of `texts`.
    fn chosen(texts: &[Vec<u8>], measure: Measure, selection: Selection) -> String {
        let records = texts.iter().enumerate().map(|(id, text)| (id.to_string(), text));
        let sequences = Sequence::from_texts(records, None, &mut Default::default()).unwrap();
        let dataset = Dataset::new(&sequences, None, &Settings::new().measure(measure)).unwrap();
        let tracker = Tracker::new(&Unwatched);
        let store = &Store::new(&dataset, tracker.whole()).unwrap();
        let request = Request {
            store,
            scope: &Scope::within(store, &store.all_columns()),
            cutoff: selection.cutoff(measure).unwrap(),
            goal: Goal::AllPairs,
            // The scan's cost depends on the back end, so this takes the one that every CPU has.
            simd: Simd::available().last().unwrap(),
            memory: Memory::new(Some(1 << 28)),
        };
        choose(request, tracker.whole()).unwrap().to_string().split(' ').next().unwrap().into()
    }

    fn random(rng: &mut Rng, length: usize) -> Vec<u8> {
        (0..length).map(|_| b"ACGT"[rng.usize(..4)]).collect()
    }

    #[test]
    fn an_index_is_for_many_diverse_sequences_at_a_high_threshold() {
        let rng = &mut Rng::with_seed(131);
        let genes: Vec<_> = (0..2000).map(|extra| random(rng, 400 + extra % 300)).collect();
        let at =
            |texts: &[Vec<u8>], measure, min| chosen(texts, measure, Selection::new().min(min));
        assert_eq!(at(&genes, Measure::Identity, 0.95), "piece");
        assert_eq!(at(&genes, Measure::Fit, 0.94), "seed");
        assert_eq!(at(&genes, Measure::Fit, 0.85), "scan");
        assert_eq!(at(&genes[..20], Measure::Identity, 0.95), "scan");

        let one_family: Vec<_> =
            genes.iter().map(|gene| [&genes[0][..380], &gene[380..400]].concat()).collect();
        assert_eq!(at(&one_family, Measure::Fit, 0.95), "scan");
    }

    #[test]
    fn deletions_are_for_many_short_sequences_within_few_edits() {
        let rng = &mut Rng::with_seed(132);
        let barcodes: Vec<_> = (0..20_000).map(|_| random(rng, 16)).collect();
        let within = |texts: &[Vec<u8>], edits| {
            chosen(texts, Measure::Edit, Selection::new().max_edits(edits))
        };
        assert_eq!(within(&barcodes, 1), "deletion");
        assert_eq!(within(&barcodes, 4), "scan");
        assert_eq!(within(&barcodes[..200], 1), "scan");
    }
}
