//! Exact scores for one group: choose a region, run a pass, and retry what it leaves unproven.

use super::frontier::Scratch;
use super::goal::{Allowance, Cutoff, Ends};
use super::guess::Guess;
use super::layout::{Counts, MAX_MEMBERS};
use super::likely_limit::{self, LikelyLimit, MOST_BEYOND_ONE_IN};
use super::pass::{Outcome, Outliers, Pass};
use super::prefix_cache::PrefixCache;
use super::profile::Profile;
use super::proof::{Evidence, NO_EVIDENCE, Proof, Unproven, Verdict};
use super::region::Region;
use crate::band::Band;
use crate::cell::Cell;
use crate::matching::Code;
use crate::pair::{self, Context, Repeated, STRIP, WORD_NS};
use crate::results::edit::Mode;
use crate::{Options, Workspace};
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

/// Nanoseconds to set up a pass that counts differences and to read its scores, besides its cells.
const PASS_SETUP_NS: f64 = 400.0;

/// With free ends, a diagonal that holds no fit is dropped after about this many rows for each
/// difference allowed, and a few more.
const ROWS_PER_DIFFERENCE: usize = 4;
const SPARE_ROWS: usize = 32;

/// A pass follows at least this many diagonals for each difference allowed, counting its tiles' waste.
const LEAST_DIAGONALS_PER_DIFFERENCE: usize = 4;

/// A likely limit is tried only if the real one is at least this many times as high. One that too
/// many members exceed grows by the same factor.
const LIMIT_GROWTH: usize = 3;

/// What a close member costs on its own, in nanoseconds for each symbol of the pattern.
const CLOSE_RETRY_NS: f64 = 20.0;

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
    limit: LikelyLimit,
    /// Made at the first guess. A pass that resumes keeps the evidence of the stages that it skips.
    evidence: Option<Box<Evidence>>,
}

/// One query against one group.
pub(super) struct Encounter<'a, 'w, C: Code> {
    pub query: &'a [C],
    pub ends: Ends,
    pub cutoff: Cutoff,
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
    /// Gives each wanted member its score if that is of interest, and otherwise some smaller number.
    pub fn run<R: Cell>(mut self, scores: &mut Counts) -> Outcome {
        debug_assert!(!self.wanted.is_empty());
        if R::BITS == 1 && self.contains_all::<R>(scores) {
            return Outcome::Finished;
        }
        let certain = self.certain_band::<R>();
        if R::BITS == 2 && self.is_cheaper_one_by_one::<R>(certain) {
            scores[self.wanted.clone()].fill(0);
            return self.retry_one_by_one::<R>(self.wanted.clone(), scores);
        }
        self.history.cache.follow(self.query);
        if self.history.cache.rules_out(self.allowance(certain)) {
            return Outcome::RuledOut;
        }
        let certain_ns = self.pass_ns::<R>(certain);
        if certain_ns < GUESS_FROM_NS {
            return self.pass::<R>(self.uniform(certain), certain, scores);
        }
        if R::BITS == 1 || self.ends == Ends::Fixed {
            return self.in_guessed_band::<R>(certain, certain_ns, scores);
        }
        let outcome = match self.under_likely_limit::<R>(scores) {
            Some(outcome) => outcome,
            // Under a limit, dropping diagonals on the way does better than a guessed band.
            None if self.limits_skips(certain) => {
                self.pass::<R>(self.uniform(certain), certain, scores)
            }
            None => self.in_guessed_band::<R>(certain, certain_ns, scores),
        };
        self.learn_limit::<R>(outcome, scores);
        outcome
    }

    /// With free ends, tries the limit that the last queries kept to, and then compares the members
    /// beyond it one by one. It gives nothing if the limit is too high, or too many are beyond it.
    fn under_likely_limit<R: Cell>(&mut self, scores: &mut Counts) -> Option<Outcome> {
        let (cutoff, length) = (self.cutoff, self.pattern_length(self.wanted.end - 1));
        let most = length - self.least_score(self.columns(), 0);
        let mut limit = self.history.limit.first(length)?;
        while limit <= likely_limit::highest(length) && LIMIT_GROWTH * limit <= most {
            self.cutoff = Cutoff::Differences(limit);
            let band = self.certain_band::<R>();
            let (diagonals_each, mut left_out) =
                (self.retry_diagonals::<R>() as usize, [0; MAX_MEMBERS]);
            let outliers = Outliers { diagonals_each, left_out: &mut left_out };
            let outcome = self.pass_without::<R>(Some(outliers), self.uniform(band), band, scores);
            self.cutoff = cutoff;
            match outcome {
                Outcome::Finished => {}
                Outcome::RuledOut => scores.fill(0),
                Outcome::Cancelled => return Some(outcome),
            }
            let mut is_beyond = [false; MAX_MEMBERS];
            for member in self.wanted.clone() {
                let differences = self.pattern_length(member) - usize::from(scores[member]);
                is_beyond[member] = differences > limit || left_out[member] != 0;
            }
            let misses = self.wanted.clone().filter(|&member| is_beyond[member]);
            let count = misses.clone().count();
            limit *= LIMIT_GROWTH;
            let next_pass = (LEAST_DIAGONALS_PER_DIFFERENCE * limit) as f64;
            let is_cheaper_alone = count as f64 * self.retry_diagonals::<R>() <= next_pass;
            if MOST_BEYOND_ONE_IN * count <= self.wanted.len() && is_cheaper_alone {
                return Some(self.retry_one_by_one::<R>(misses, scores));
            }
        }
        None
    }

    fn learn_limit<R: Cell>(&mut self, outcome: Outcome, scores: &Counts) {
        let mut limit = self.history.limit;
        if outcome == Outcome::Finished {
            let differences =
                |member: usize| self.pattern_length(member) - usize::from(scores[member]);
            let length = self.pattern_length(self.wanted.end - 1);
            limit.learn(self.wanted.clone().map(differences), length, self.retry_diagonals::<R>());
        } else {
            limit = LikelyLimit::TooHigh;
        }
        self.history.limit = limit;
    }

    /// The diagonals of a pass that cost as much as one close member does on its own.
    fn retry_diagonals<R: Cell>(&self) -> f64 {
        CLOSE_RETRY_NS / self.cell_ns::<R>()
    }

    /// With free ends, the length of the pattern in a member's pair.
    fn pattern_length(&self, member: usize) -> usize {
        self.ends.max_differences(self.query.len(), self.profile.sizes[member].into())
    }

    /// Runs a pass in the band that the last queries needed, if that is cheaper than the `certain`
    /// one, and makes its scores exact.
    fn in_guessed_band<R: Cell>(
        &mut self,
        certain: Band,
        certain_ns: f64,
        scores: &mut Counts,
    ) -> Outcome {
        let (m, shortest, longest) = (self.query.len(), self.shortest(), self.columns());
        let bands =
            self.history.guess.bands(m, shortest, longest).map(|band| band.intersection(certain));
        let guess = Region::guessed(m, longest, bands);
        let guess_ns = guess.cells(m, self.profile.shape.tile_width()) * self.cell_ns::<R>();
        let share =
            if self.limits_skips(certain) { GUESS_SHARE_UNDER_THRESHOLD } else { GUESS_SHARE };
        let region = if guess_ns < share * certain_ns { guess } else { self.uniform(certain) };
        match self.pass::<R>(region, certain, scores) {
            Outcome::Finished => self.make_exact::<R>(certain, scores),
            stopped => stopped,
        }
    }

    /// Whether so few members are wanted that the kernels for one pair beat a pass. Without a
    /// limit their cost is unknown, and a pass can at least guess its band.
    fn is_cheaper_one_by_one<R: Cell>(&self, certain: Band) -> bool {
        let one_by_one_ns = self.wanted.len() as f64 * self.alone_ns::<R>(self.columns(), 0);
        (self.limits_skips(certain) || self.wanted.len() == 1)
            && one_by_one_ns < self.live_share(certain) * self.pass_ns::<R>(certain) + PASS_SETUP_NS
    }

    /// About the share of the `certain` band that a pass computes before it has dropped the rest.
    fn live_share(&self, certain: Band) -> f64 {
        if self.ends == Ends::Fixed {
            return 1.0;
        }
        let rows = ROWS_PER_DIFFERENCE * certain.below.min(certain.above) + SPARE_ROWS;
        (rows as f64 / self.pattern_length(self.wanted.end - 1).max(1) as f64).min(1.0)
    }

    /// Proves the `scores` of the last pass, retries the rest, and learns for the next guess.
    fn make_exact<R: Cell>(&mut self, certain: Band, scores: &mut Counts) -> Outcome {
        // The prefix cache may have kept stages of an earlier region in place of those asked for.
        let region = *self.history.cache.region();
        let (mut verdict, mut outcome) =
            (self.prove::<R>(&region, certain, scores), Outcome::Finished);
        if let Some(unproven) = &verdict.unproven {
            outcome = self.retry::<R>(unproven, certain, scores);
            // The better scores tell how much the region really lacked.
            verdict = self.prove::<R>(&region, certain, scores);
        }
        self.history.guess.learn(self.query.len(), &region.bands, &verdict.slack[..verdict.stages]);
        outcome
    }

    /// Whether the start of a far longer query already holds every wanted member whole.
    fn contains_all<R: Cell>(&mut self, lengths: &mut Counts) -> bool {
        let query = self.query;
        let rows =
            CONTAINMENT_FACTOR * self.profile.symbols() * self.columns() + CONTAINMENT_SPARE_ROWS;
        if query.len() < CONTAINMENT_PAYBACK * rows {
            return false;
        }
        self.query = &query[..rows];
        self.history.cache.follow(self.query);
        let skips_no_column = Band { below: rows, above: 0 };
        let outcome = self.pass::<R>(self.uniform(skips_no_column), skips_no_column, lengths);
        self.query = query;
        outcome == Outcome::Finished
            && lengths[self.wanted.clone()] == self.profile.sizes[self.wanted.clone()]
    }

    /// The length of the shortest member that is wanted.
    fn shortest(&self) -> usize {
        self.members[self.wanted.start].len()
    }

    /// The length of the longest member that is wanted.
    fn columns(&self) -> usize {
        self.members[self.wanted.end - 1].len()
    }

    /// The least score of interest for a member of length `n` whose score is at least `known`.
    fn least_score(&self, n: usize, known: usize) -> usize {
        self.cutoff.least_score(self.ends, self.query.len(), n).max(known)
    }

    /// The band that is certain to do for such a member.
    fn band_of<R: Cell>(&self, n: usize, known: usize) -> Band {
        self.ends.band::<R>(self.query.len(), n, self.least_score(n, known))
    }

    /// The band of every path that reaches the cutoff, for any wanted member.
    fn certain_band<R: Cell>(&self) -> Band {
        self.band_of::<R>(self.shortest(), 0).union(self.band_of::<R>(self.columns(), 0))
    }

    /// Whether a path can skip more rows than `band` allows, as it can under a threshold.
    fn limits_skips(&self, band: Band) -> bool {
        match self.cutoff {
            Cutoff::Length(_) => band.below < self.query.len(),
            Cutoff::Differences(_) => self.least_score(self.columns(), 0) > 0,
        }
    }

    fn allowance(&self, band: Band) -> Allowance {
        let m = self.query.len() as isize;
        let spare = match (self.ends, self.cutoff) {
            (Ends::FreeRows, Cutoff::Differences(most)) => most as isize + m,
            (Ends::FreeColumns, Cutoff::Differences(most)) => most as isize - m,
            (Ends::Fixed, _) | (_, Cutoff::Length(_)) => 0,
        };
        Allowance { band, members: self.wanted.end, spare }
    }

    fn uniform(&self, band: Band) -> Region {
        Region::uniform(self.query.len(), self.columns(), band)
    }

    fn cell_ns<R: Cell>(&self) -> f64 {
        self.profile.cell_ns() * R::COST
    }

    fn pass_ns<R: Cell>(&self, band: Band) -> f64 {
        band.cells(self.query.len(), self.columns(), self.profile.shape.tile_width())
            * self.cell_ns::<R>()
    }

    /// Nanoseconds to compare a member of length `n` on its own, if its score is at least `known`.
    fn alone_ns<R: Cell>(&self, n: usize, known: usize) -> f64 {
        let (m, band) = (self.query.len(), self.band_of::<R>(n, known));
        if R::BITS == 1 {
            return band.cells(m, n, STRIP) / 64.0 * WORD_NS + RETRY_SETUP_NS;
        }
        let most = self.ends.max_differences(m, n).saturating_sub(self.least_score(n, known));
        let mode = if self.ends == Ends::Fixed { Mode::Global } else { Mode::SemiGlobal };
        pair::distance_ns::<R>([m, n], mode, band, most)
    }

    fn pass<R: Cell>(&mut self, region: Region, certain: Band, scores: &mut Counts) -> Outcome {
        self.pass_without::<R>(None, region, certain, scores)
    }

    fn pass_without<R: Cell>(
        &mut self,
        outliers: Option<Outliers<'_>>,
        region: Region,
        certain: Band,
        scores: &mut Counts,
    ) -> Outcome {
        // Only a pass that follows every path of interest can tell that none is left.
        let may_give_up =
            !region.is_guess && region.bands[0].contains(certain) && self.limits_skips(certain);
        let allowance = may_give_up.then_some(self.allowance(certain));
        let Self { ends, profile, query, .. } = *self;
        let History { cache, evidence, .. } = self.history;
        cache.enter(region, allowance.filter(|_| ends != Ends::Fixed));
        let evidence =
            region.is_guess.then(|| &mut **evidence.get_or_insert_with(|| Box::new(NO_EVIDENCE)));
        let (scratch, workers) = (&mut *self.scratch, self.workspace.workers);
        Pass {
            ends,
            profile,
            query,
            cache,
            scratch,
            allowance,
            evidence,
            outliers,
            scores,
            workers,
        }
        .run::<R>()
    }

    fn prove<R: Cell>(&self, region: &Region, certain: Band, scores: &Counts) -> Verdict {
        let (m, members, Profile { sizes, simd, .. }) =
            (self.query.len(), self.wanted.clone(), self.profile);
        let evidence = self.history.evidence.as_deref().unwrap_or(&NO_EVIDENCE);
        let halves: Counts;
        let found = if self.ends.counts_halves::<R>() {
            let rows = m.min(u16::MAX.into()) as u16;
            halves = std::array::from_fn(|member| sizes[member].min(rows).midpoint(scores[member]));
            &halves
        } else {
            scores
        };
        simd.run(Proof { m, region, evidence, certain, members, sizes, found })
    }

    /// What was found for an unproven member is a lower bound, so one more try is certain: one by
    /// one, or all together, whichever is cheaper.
    fn retry<R: Cell>(
        &mut self,
        unproven: &Unproven,
        certain: Band,
        scores: &mut Counts,
    ) -> Outcome {
        let misses = self.wanted.clone().filter(|&member| unproven[member]);
        let (mut wider, mut one_by_one_ns) = (Band::default(), 0.0);
        for member in misses.clone() {
            // Only a path that beats what was found is of interest.
            let (n, better) = (self.members[member].len(), usize::from(scores[member]) + 1);
            wider = wider.union(self.band_of::<R>(n, better));
            one_by_one_ns += self.alone_ns::<R>(n, better);
        }
        if one_by_one_ns <= self.pass_ns::<R>(wider) {
            return self.retry_one_by_one::<R>(misses, scores);
        }
        let mut again = [0; MAX_MEMBERS];
        let outcome = self.pass::<R>(self.uniform(wider), certain, &mut again);
        misses.for_each(|member| scores[member] = scores[member].max(again[member]));
        outcome
    }

    fn retry_one_by_one<R: Cell>(
        &mut self,
        misses: impl Iterator<Item = usize>,
        scores: &mut Counts,
    ) -> Outcome {
        let Self { query, ends, cutoff, members, .. } = *self;
        let Workspace { workers, pair: scratch, .. } = self.workspace;
        let context = Context::new(self.options, *workers).silent().on_threads(1);
        let mut raise_each = |score_of: &mut dyn FnMut(&[C], usize) -> usize, misses| {
            for member in misses {
                if workers.is_cancelled() {
                    return Outcome::Cancelled;
                }
                let (sequence, found): (&Cow<[C]>, u16) = (&members[member], scores[member]);
                let needed = cutoff.least_score(ends, query.len(), sequence.len());
                let score = score_of(sequence, needed.max(usize::from(found) + 1));
                scores[member] = found.max(score as u16);
            }
            Outcome::Finished
        };
        if R::BITS == 1 {
            let mut query = Repeated::new(context, query, scratch);
            return raise_each(&mut |member, least| query.length(member, least), misses);
        }
        let mut score_of = |member: &[C], least: usize| {
            let worst = ends.max_differences(query.len(), member.len());
            let Some(most) = worst.checked_sub(least) else { return 0 };
            let differences = match ends {
                Ends::Fixed => pair::global_distance(context, query, member, most, scratch),
                Ends::FreeColumns => pair::in_text::<R, C>(context, query, member, most, scratch),
                Ends::FreeRows => pair::in_text::<R, C>(context, member, query, most, scratch),
            };
            differences.map_or(0, |differences| worst - differences)
        };
        raise_each(&mut score_of, misses)
    }
}
