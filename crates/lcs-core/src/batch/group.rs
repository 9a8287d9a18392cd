//! Exact lengths for one group: choose a band, run a pass, and retry what it leaves unproven.

use super::guess::Guess;
use super::layout::MAX_MEMBERS;
use super::pass::Pass;
use super::profile::Profile;
use super::trail::{Region, Trail};
use crate::band::Band;
use crate::pair::{Context, Repeated, WORD_NS};
use crate::simd::Buffer;
use crate::workers::Alone;
use crate::{Options, Threshold, Workspace};
use std::ops::Range;

/// A pass of fewer nanoseconds is not worth the bookkeeping of a guessed band.
const GUESS_FROM_NS: f64 = 8000.0;

/// What a scanner remembers of one group from query to query.
#[derive(Debug, Default)]
pub(super) struct Memory {
    trail: Trail,
    guess: Guess,
}

/// One query against one group.
pub(super) struct Comparison<'a, 'w> {
    pub query: &'a [u8],
    pub threshold: Threshold,
    pub profile: &'a Profile,
    /// The group's members and their lengths, ascending.
    pub members: &'a [&'a [u8]],
    pub sizes: &'a [u32],
    /// The members that are wanted, and whose lengths let them reach the threshold. Not empty.
    pub wanted: Range<usize>,
    pub options: &'a Options,
    pub memory: &'a mut Memory,
    pub scratch: &'a mut Buffer,
    pub workspace: &'a mut Workspace<'w>,
}

impl Comparison<'_, '_> {
    /// Gives each wanted member its LCS length if that reaches the threshold, and otherwise some
    /// smaller number. Returns false, with `lengths` unspecified, if it is sure that none does.
    pub fn run(mut self, lengths: &mut [u32]) -> bool {
        let (m, wanted) = (self.query.len(), self.wanted.clone());
        let lengths = &mut lengths[..wanted.end];
        let (shortest, longest) =
            (self.sizes[wanted.start] as usize, self.sizes[wanted.end - 1] as usize);
        if self.contains_all(lengths) {
            return true;
        }
        self.memory.trail.follow(self.query);
        let certain = self.band_of(shortest, 0).union(self.band_of(longest, 0));
        if self.cost(certain) < GUESS_FROM_NS {
            let band = self.resumable(certain);
            return self.pass(band, certain, lengths);
        }

        let mut band = self.memory.guess.band(m, shortest, longest).intersection(certain);
        // The certain band needs no retries, and a pass over it can be abandoned early.
        if self.cost(band) > if certain.below < m { 0.7 } else { 0.98 } * self.cost(certain) {
            band = certain;
        }
        let band = self.resumable(band);
        if !self.pass(band, certain, lengths)
            || (!band.contains(certain) && !self.retry(band, certain, lengths))
        {
            return false;
        }
        self.memory.guess.learn(m, &self.sizes[wanted.clone()], &lengths[wanted]);
        true
    }

    /// Whether the start of a far longer query already holds every wanted member whole.
    fn contains_all(&mut self, lengths: &mut [u32]) -> bool {
        let (query, rows) = (self.query, 2 * self.profile.ranks * self.columns() + 64);
        if query.len() < 4 * rows {
            return false;
        }
        self.query = &query[..rows];
        self.memory.trail.follow(self.query);
        let whole = Band { below: rows, above: 0 };
        self.pass(whole, whole, lengths);
        self.query = query;
        lengths[self.wanted.clone()] == self.sizes[self.wanted.clone()]
    }

    fn columns(&self) -> usize {
        self.sizes[self.wanted.end - 1] as usize
    }

    /// The band that is certain to do for a member of length `n` whose LCS is at least `known`.
    fn band_of(&self, n: usize, known: usize) -> Band {
        let m = self.query.len();
        Band::for_length(m, n, self.threshold.min_length(m, n).max(known))
    }

    fn cost(&self, band: Band) -> f64 {
        let Profile { shape, simd, .. } = *self.profile;
        band.cells(self.query.len(), self.columns(), shape.tile()) * shape.cell_ns(simd)
    }

    /// `band`, or the previous query's wider one if resuming in that is cheaper than starting anew.
    fn resumable(&mut self, band: Band) -> Band {
        let trail = &self.memory.trail;
        let (last, m) = (trail.region, self.query.len());
        let columns = self.columns();
        let fits = last.band.contains(band) && last.columns >= columns;
        let work = |band: Band, rows: usize| (band.width().min(columns) + 16) * rows;
        let region = match fits
            && (trail.abandoned.is_some() || work(last.band, m - trail.spared()) < work(band, m))
        {
            true => last,
            false => Region { band, columns },
        };
        self.memory.trail.enter(region);
        region.band
    }

    fn pass(&mut self, band: Band, certain: Band, lengths: &mut [u32]) -> bool {
        let Self { profile, query, .. } = *self;
        if band != self.memory.trail.region.band
            || self.memory.trail.region.columns < self.columns()
        {
            self.memory.trail.enter(Region { band, columns: self.columns() });
        }
        let may_abandon = band.contains(certain) && band.below < query.len();
        Pass {
            profile,
            query,
            trail: &mut self.memory.trail,
            scratch: self.scratch,
            may_abandon,
            lengths,
        }
        .run()
    }

    /// Settles the members whose subsequence may have strayed outside `band`. What was found for
    /// each is a lower bound, so one more try is certain: one by one, or all together.
    fn retry(&mut self, band: Band, certain: Band, lengths: &mut [u32]) -> bool {
        let m = self.query.len();
        let (mut misses, mut count) = ([0u16; MAX_MEMBERS], 0);
        let (mut wider, mut one_by_one) = (band, 0.0);
        let (least, above) = (m.saturating_sub(band.below) as u32, band.above as u32);
        for member in self.wanted.clone() {
            let (n, found) = (self.sizes[member], lengths[member]);
            if found + 1 < least.max(n.saturating_sub(above)) && found < n.min(m as u32) {
                let own = self.band_of(n as usize, found as usize + 1);
                if !band.contains(own) {
                    (misses[count], count) = (member as u16, count + 1);
                    wider = wider.union(own);
                    one_by_one += own.cells(m, n as usize, 256) * WORD_NS / 64.0 + 200.0;
                }
            }
        }
        if one_by_one > self.cost(wider) {
            return self.pass(wider, certain, lengths);
        }
        let mut query =
            Repeated::new(Context::new(self.options, &Alone), self.query, &mut self.workspace.pair);
        for member in misses[..count].iter().map(|&member| usize::from(member)) {
            let cutoff = self
                .threshold
                .min_length(m, self.members[member].len())
                .max(lengths[member] as usize + 1);
            lengths[member] =
                lengths[member].max(query.length(self.members[member], cutoff) as u32);
        }
        true
    }
}
