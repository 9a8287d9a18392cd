//! Exact lengths for one group: choose a region, run a pass, and retry what it leaves unproven.

use super::guess::Guess;
use super::layout::{Counts, MAX_MEMBERS};
use super::pass::Pass;
use super::profile::Profile;
use super::proof::{Evidence, NO_EVIDENCE, Proof, Verdict};
use super::region::{Region, STAGES};
use super::trail::Trail;
use crate::band::Band;
use crate::pair::{Context, Repeated, STRIP, WORD_NS};
use crate::simd::Buffer;
use crate::{Options, Threshold, Workspace};
use std::borrow::Cow;
use std::ops::Range;

/// A pass of fewer nanoseconds is not worth the bookkeeping of a guess.
///
/// The benchmark builds a second binary with `LCS_NEVER_GUESS` set, to measure what guessing costs.
const GUESS_FROM_NS: f64 =
    if option_env!("LCS_NEVER_GUESS").is_some() { f64::INFINITY } else { 12_000.0 };

/// What a scanner remembers of one group from query to query.
#[derive(Debug, Default)]
pub(super) struct History {
    trail: Trail,
    guess: Guess,
    evidence: Option<Box<Evidence>>,
}

/// One query against one group.
pub(super) struct Comparison<'a, 'w> {
    pub query: &'a [u8],
    pub threshold: Threshold,
    pub profile: &'a Profile,
    /// The group's members, in ascending order of length.
    pub members: &'a [Cow<'a, [u8]>],
    /// The members that are wanted, and whose lengths let them reach the threshold. Not empty.
    pub wanted: Range<usize>,
    pub options: &'a Options,
    pub history: &'a mut History,
    pub scratch: &'a mut Buffer,
    pub workspace: &'a mut Workspace<'w>,
}

impl Comparison<'_, '_> {
    /// Gives each wanted member its LCS length if that reaches the threshold, and otherwise some
    /// smaller number. Returns false, with `lengths` unspecified, if it is sure that none does.
    pub fn run(mut self, lengths: &mut Counts) -> bool {
        if self.contains_all(lengths) {
            return true;
        }
        self.history.trail.follow(self.query);
        let (m, shortest, longest) =
            (self.query.len(), self.members[self.wanted.start].len(), self.columns());
        let certain = self.band_of(shortest, 0).union(self.band_of(longest, 0));
        if self.history.trail.rules_out(certain, self.wanted.end) {
            return false;
        }
        let certain_cost = self.cost(certain);
        if certain_cost < GUESS_FROM_NS {
            return self.pass(self.uniform(certain), certain, lengths);
        }

        let bands =
            self.history.guess.bands(m, shortest, longest).map(|band| band.intersection(certain));
        let guess = Region::new(m, longest, bands, true);
        // The certain band needs no proof, and under a threshold it can be abandoned early.
        let pays = guess.cells(m, self.profile.shape.tile_width()) * self.cell_ns()
            < if certain.below < m { 0.6 } else { 0.97 } * certain_cost;
        if !self.pass(if pays { guess } else { self.uniform(certain) }, certain, lengths) {
            return false;
        }
        let region = self.history.trail.region;
        let (mut verdict, mut any) = (self.prove(&region, certain, lengths), true);
        if let Some(unproven) = &verdict.unproven {
            any = self.retry(unproven, certain, lengths);
            verdict = self.prove(&region, certain, lengths);
        }
        self.history.guess.learn(m, &region.bands, &verdict.slack[..verdict.stages]);
        any
    }

    /// Whether the start of a far longer query already holds every wanted member whole.
    fn contains_all(&mut self, lengths: &mut Counts) -> bool {
        let (query, rows) = (self.query, 2 * self.profile.rank_count * self.columns() + 64);
        if query.len() < 4 * rows {
            return false;
        }
        self.query = &query[..rows];
        self.history.trail.follow(self.query);
        let whole = Band { below: rows, above: 0 };
        self.pass(self.uniform(whole), whole, lengths);
        self.query = query;
        lengths[self.wanted.clone()] == self.profile.sizes[self.wanted.clone()]
    }

    fn columns(&self) -> usize {
        self.members[self.wanted.end - 1].len()
    }

    /// The band that is certain to do for a member of length `n` whose LCS is at least `known`.
    fn band_of(&self, n: usize, known: usize) -> Band {
        let m = self.query.len();
        Band::for_length(m, n, self.threshold.min_length(m, n).max(known))
    }

    fn uniform(&self, band: Band) -> Region {
        Region::new(self.query.len(), self.columns(), [band; STAGES], false)
    }

    fn cell_ns(&self) -> f64 {
        self.profile.shape.cell_ns(self.profile.simd)
    }

    fn cost(&self, band: Band) -> f64 {
        band.cells(self.query.len(), self.columns(), self.profile.shape.tile_width())
            * self.cell_ns()
    }

    fn pass(&mut self, region: Region, certain: Band, lengths: &mut Counts) -> bool {
        let Self { profile, query, .. } = *self;
        let History { trail, evidence, .. } = self.history;
        trail.enter(region);
        let can_abandon =
            !region.is_guess && region.bands[0].contains(certain) && certain.below < query.len();
        let evidence =
            region.is_guess.then(|| &mut **evidence.get_or_insert_with(|| Box::new(NO_EVIDENCE)));
        Pass {
            profile,
            query,
            trail,
            scratch: self.scratch,
            allowance: can_abandon.then_some(certain),
            members: self.wanted.end,
            evidence,
            lengths,
            workers: self.workspace.workers,
        }
        .run()
    }

    fn prove(&self, region: &Region, certain: Band, found: &Counts) -> Verdict {
        let (m, members, Profile { sizes, simd, .. }) =
            (self.query.len(), self.wanted.clone(), self.profile);
        let evidence = self.history.evidence.as_deref().unwrap_or(&NO_EVIDENCE);
        simd.run(Proof { m, region, evidence, certain, members, sizes, found })
    }

    /// What was found for an unproven member is a lower bound, so one more try is certain: one by
    /// one, or all together, whichever is cheaper.
    fn retry(&mut self, unproven: &Counts, certain: Band, lengths: &mut Counts) -> bool {
        let (m, members) = (self.query.len(), self.members);
        let misses = self.wanted.clone().filter(|&member| unproven[member] != 0);
        let (mut wider, mut one_by_one) = (Band::default(), 0.0);
        for member in misses.clone() {
            let own = self.band_of(members[member].len(), usize::from(lengths[member]) + 1);
            wider = wider.union(own);
            one_by_one += own.cells(m, members[member].len(), STRIP) * WORD_NS / 64.0 + 200.0;
        }
        if one_by_one > self.cost(wider) {
            let mut again = [0; MAX_MEMBERS];
            if !self.pass(self.uniform(wider), certain, &mut again) {
                return false;
            }
            misses.for_each(|member| lengths[member] = lengths[member].max(again[member]));
            return true;
        }
        let workers = self.workspace.workers;
        let context = Context::new(self.options, workers).silent().on_threads(1);
        let mut query = Repeated::new(context, self.query, &mut self.workspace.pair);
        for member in misses.take_while(|_| !workers.is_cancelled()) {
            let cutoff = self
                .threshold
                .min_length(m, members[member].len())
                .max(usize::from(lengths[member]) + 1);
            lengths[member] = lengths[member].max(query.length(&members[member], cutoff) as u16);
        }
        true
    }
}
