//! Exact lengths for one group: choose a region, run a pass, and retry what it leaves unproven.

use super::frontier::Scratch;
use super::guess::Guess;
use super::layout::{Counts, MAX_MEMBERS};
use super::pass::{Outcome, Pass};
use super::prefix_cache::{Allowance, PrefixCache};
use super::profile::Profile;
use super::proof::{Evidence, NO_EVIDENCE, Proof, Unproven, Verdict};
use super::region::Region;
use crate::band::Band;
use crate::matching::Code;
use crate::pair::{Context, Repeated, STRIP, WORD_NS};
use crate::{Options, Threshold, Workspace};
use std::borrow::Cow;
use std::ops::Range;

/// A pass of fewer nanoseconds is not worth the bookkeeping of a guess.
///
/// The benchmark builds a second binary with `LCS_NEVER_GUESS` set, to measure what guessing costs.
const GUESS_FROM_NS: f64 =
    if option_env!("LCS_NEVER_GUESS").is_some() { f64::INFINITY } else { 12_000.0 };

/// A guess is taken if it costs less than this share of the certain band, which leaves a little
/// for its proof.
const GUESS_SHARE: f64 = 0.97;

/// The same under a threshold. A pass in the certain band can then give up early, and so tends to
/// cost much less than its cells suggest, while a guess must run to the end.
const GUESS_SHARE_UNDER_THRESHOLD: f64 = 0.6;

/// Nanoseconds to retry one member on its own, besides its cells.
const RETRY_SETUP_NS: f64 = 200.0;

/// In a random query, a member's next symbol turns up after about as many rows as there are
/// symbols. So this many times that for each of its symbols, and a few rows more in case it is
/// short, nearly always hold the whole member.
const CONTAINMENT_FACTOR: usize = 2;
const CONTAINMENT_SPARE_ROWS: usize = 64;

/// Those rows are tried first only if the query is this many times as long, which limits what is
/// lost when they do not hold every member.
const CONTAINMENT_PAYBACK: usize = 4;

/// What a scanner remembers of one group from query to query.
#[derive(Debug, Default)]
pub(super) struct History<C> {
    cache: PrefixCache<C>,
    guess: Guess,
    /// Made at the first guess. A pass that resumes keeps the evidence of the stages that it skips.
    evidence: Option<Box<Evidence>>,
}

/// One query against one group.
pub(super) struct Encounter<'a, 'w, C: Code> {
    pub query: &'a [C],
    pub threshold: Threshold,
    pub profile: &'a Profile,
    /// The group's members, in ascending order of length.
    pub members: &'a [Cow<'a, [C]>],
    /// The members that are wanted, and whose lengths let them reach the threshold. Not empty.
    pub wanted: Range<usize>,
    pub options: &'a Options,
    pub history: &'a mut History<C>,
    pub scratch: &'a mut Scratch,
    pub workspace: &'a mut Workspace<'w>,
}

impl<C: Code> Encounter<'_, '_, C> {
    /// Gives each wanted member its LCS length if that reaches the threshold, and otherwise some
    /// smaller number.
    pub fn run(mut self, lengths: &mut Counts) -> Outcome {
        debug_assert!(!self.wanted.is_empty());
        if self.contains_all(lengths) {
            return Outcome::Finished;
        }
        self.history.cache.follow(self.query);
        let (m, shortest, longest) =
            (self.query.len(), self.members[self.wanted.start].len(), self.columns());
        // Every path that reaches the threshold, for any wanted member, lies within this band.
        let certain = self.band_of(shortest, 0).union(self.band_of(longest, 0));
        if self.history.cache.rules_out(self.allowance(certain)) {
            return Outcome::RuledOut;
        }
        let certain_ns = self.pass_ns(certain);
        if certain_ns < GUESS_FROM_NS {
            return self.pass(self.uniform(certain), certain, lengths);
        }

        let bands =
            self.history.guess.bands(m, shortest, longest).map(|band| band.intersection(certain));
        let guess = Region::guessed(m, longest, bands);
        let guess_ns = guess.cells(m, self.profile.shape.tile_width()) * self.profile.cell_ns();
        let share =
            if self.limits_skips(certain) { GUESS_SHARE_UNDER_THRESHOLD } else { GUESS_SHARE };
        let region = if guess_ns < share * certain_ns { guess } else { self.uniform(certain) };
        match self.pass(region, certain, lengths) {
            Outcome::Finished => self.make_exact(certain, lengths),
            stopped => stopped,
        }
    }

    /// Proves the `lengths` of the last pass, retries the rest, and learns for the next guess.
    fn make_exact(&mut self, certain: Band, lengths: &mut Counts) -> Outcome {
        // The prefix cache may have kept stages of an earlier region in place of those asked for.
        let region = *self.history.cache.region();
        let (mut verdict, mut outcome) = (self.prove(&region, certain, lengths), Outcome::Finished);
        if let Some(unproven) = &verdict.unproven {
            outcome = self.retry(unproven, certain, lengths);
            // The better lengths tell how much the region really lacked.
            verdict = self.prove(&region, certain, lengths);
        }
        self.history.guess.learn(self.query.len(), &region.bands, &verdict.slack[..verdict.stages]);
        outcome
    }

    /// Whether the start of a far longer query already holds every wanted member whole.
    fn contains_all(&mut self, lengths: &mut Counts) -> bool {
        let query = self.query;
        let rows =
            CONTAINMENT_FACTOR * self.profile.symbols() * self.columns() + CONTAINMENT_SPARE_ROWS;
        if query.len() < CONTAINMENT_PAYBACK * rows {
            return false;
        }
        self.query = &query[..rows];
        self.history.cache.follow(self.query);
        let skips_no_column = Band { below: rows, above: 0 };
        let outcome = self.pass(self.uniform(skips_no_column), skips_no_column, lengths);
        self.query = query;
        outcome == Outcome::Finished
            && lengths[self.wanted.clone()] == self.profile.sizes[self.wanted.clone()]
    }

    /// The length of the longest member that is wanted.
    fn columns(&self) -> usize {
        self.members[self.wanted.end - 1].len()
    }

    /// The band that is certain to do for a member of length `n` whose LCS is at least `known`.
    fn band_of(&self, n: usize, known: usize) -> Band {
        let m = self.query.len();
        Band::for_length(m, n, self.threshold.min_length(m, n).max(known))
    }

    /// Whether a path can skip more rows than `band` allows, as it can under a threshold.
    fn limits_skips(&self, band: Band) -> bool {
        band.below < self.query.len()
    }

    fn allowance(&self, band: Band) -> Allowance {
        Allowance { band, members: self.wanted.end }
    }

    fn uniform(&self, band: Band) -> Region {
        Region::uniform(self.query.len(), self.columns(), band)
    }

    fn pass_ns(&self, band: Band) -> f64 {
        band.cells(self.query.len(), self.columns(), self.profile.shape.tile_width())
            * self.profile.cell_ns()
    }

    fn pass(&mut self, region: Region, certain: Band, lengths: &mut Counts) -> Outcome {
        // Only a pass that follows every path of interest can tell that none is left.
        let may_give_up =
            !region.is_guess && region.bands[0].contains(certain) && self.limits_skips(certain);
        let allowance = may_give_up.then_some(self.allowance(certain));
        let Self { profile, query, .. } = *self;
        let History { cache, evidence, .. } = self.history;
        cache.enter(region);
        let evidence =
            region.is_guess.then(|| &mut **evidence.get_or_insert_with(|| Box::new(NO_EVIDENCE)));
        let (scratch, workers) = (&mut *self.scratch, self.workspace.workers);
        Pass { profile, query, cache, scratch, allowance, evidence, lengths, workers }.run()
    }

    fn prove(&self, region: &Region, certain: Band, found: &Counts) -> Verdict {
        let (m, members, Profile { sizes, simd, .. }) =
            (self.query.len(), self.wanted.clone(), self.profile);
        let evidence = self.history.evidence.as_deref().unwrap_or(&NO_EVIDENCE);
        simd.run(Proof { m, region, evidence, certain, members, sizes, found })
    }

    /// What was found for an unproven member is a lower bound, so one more try is certain: one by
    /// one, or all together, whichever is cheaper.
    fn retry(&mut self, unproven: &Unproven, certain: Band, lengths: &mut Counts) -> Outcome {
        let misses = self.wanted.clone().filter(|&member| unproven[member]);
        let (mut wider, mut one_by_one_ns) = (Band::default(), 0.0);
        for member in misses.clone() {
            let n = self.members[member].len();
            // Only a path that beats what was found is of interest.
            let own = self.band_of(n, usize::from(lengths[member]) + 1);
            wider = wider.union(own);
            one_by_one_ns +=
                own.cells(self.query.len(), n, STRIP) / 64.0 * WORD_NS + RETRY_SETUP_NS;
        }
        if one_by_one_ns <= self.pass_ns(wider) {
            return self.retry_one_by_one(misses, lengths);
        }
        let mut again = [0; MAX_MEMBERS];
        let outcome = self.pass(self.uniform(wider), certain, &mut again);
        misses.for_each(|member| lengths[member] = lengths[member].max(again[member]));
        outcome
    }

    fn retry_one_by_one(
        &mut self,
        misses: impl Iterator<Item = usize>,
        lengths: &mut Counts,
    ) -> Outcome {
        let Workspace { workers, pair: scratch, .. } = self.workspace;
        let context = Context::new(self.options, *workers).silent().on_threads(1);
        let mut query = Repeated::new(context, self.query, scratch);
        for member in misses {
            if workers.is_cancelled() {
                return Outcome::Cancelled;
            }
            let (sequence, found) = (&self.members[member], lengths[member]);
            let needed = self.threshold.min_length(self.query.len(), sequence.len());
            let cutoff = needed.max(usize::from(found) + 1);
            lengths[member] = found.max(query.length(sequence, cutoff) as u16);
        }
        Outcome::Finished
    }
}
