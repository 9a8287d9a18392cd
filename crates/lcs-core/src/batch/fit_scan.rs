//! A scanner's [fit](crate::fit) of one query with each member.

use super::fit_pass::{FitPass, Role};
use super::layout::MAX_MEMBERS;
use super::members::{Members, overlap};
use super::pass::Outcome;
use super::profile::Profile;
use super::scanner::Scanner;
use crate::limit::check_length;
use crate::pair::{self, Context, WORD_NS};
use crate::results::fit::Hit;
use std::ops::Range;

/// Nanoseconds for one cell of one pair on its own: four cells of the word kernel, and half as
/// much again for doubling the sequences and building the masks.
const CELL_NS_ALONE: f64 = 6.0 * WORD_NS / 64.0;

/// A cell of the fit takes this many times the instructions of one of the LCS.
const CELL_FACTOR: f64 = 3.0;

/// Under a limit, a pass narrows its band to about this share of what a pair on its own covers.
const NARROWED_SHARE: f64 = 0.25;

/// In place of the indels of a member that has too many.
const TOO_MANY: u32 = u32::MAX;

impl Scanner<'_> {
    /// The [indels](crate::fit) of `query` with each member, in the order that they were given. A
    /// member that is [left out](Self::restrict) gets `u32::MAX`.
    ///
    /// ```
    /// use lcs_core::{Batch, Options};
    ///
    /// let batch = Batch::new([&b"TTACGTTT"[..], b"TTACCTTT", b"CG"], &Options::new());
    /// assert_eq!(batch.scanner().fit_indels(b"ACGT"), [0, 2, 0]);
    /// ```
    pub fn fit_indels(&mut self, query: &[u8]) -> &[u32] {
        self.by_place.fill(TOO_MANY);
        self.fit_scan(query, |shorter| shorter, |_, _| {});
        self.in_given_order()
    }

    /// The members whose [indels](crate::fit) with `query` are at most `most(m)`, where m is the
    /// shorter of the two lengths, in the order that they were given.
    ///
    /// `most` must not fall as m grows. The lower it is, the less of each table is computed.
    ///
    /// ```
    /// use lcs_core::{Batch, Options};
    ///
    /// let batch = Batch::new([&b"TTGATTACATT"[..], b"TTGACCACATT"], &Options::new());
    /// let mut scanner = batch.scanner();
    /// let hits = scanner.fit_at_most(b"GATTACA", |m| m / 5);
    /// assert_eq!((hits.len(), hits[0].index, hits[0].indels), (1, 0, 0));
    /// ```
    pub fn fit_at_most(&mut self, query: &[u8], most: impl Fn(usize) -> usize) -> &[Hit] {
        let (batch, mut hits) = (self.batch, std::mem::take(&mut self.fit_hits));
        hits.clear();
        self.fit_scan(query, &most, |places, by_place| {
            for place in places.filter(|&place| by_place[place] != TOO_MANY) {
                let indels = by_place[place] as usize;
                if indels <= most(query.len().min(batch.sizes[place] as usize)) {
                    hits.push(Hit { index: batch.index_of(place), indels });
                }
            }
        });
        if batch.order.is_some() {
            hits.sort_unstable_by_key(|hit| hit.index);
        }
        self.fit_hits = hits;
        &self.fit_hits
    }

    /// Fits `query` with each group, and shows `found` the group's indels unless all are too many.
    fn fit_scan(
        &mut self,
        query: &[u8],
        most: impl Fn(usize) -> usize,
        mut found: impl FnMut(Range<usize>, &[u32]),
    ) {
        check_length(query.len());
        let (batch, m) = (self.batch, query.len());
        // Members as long as the query are both patterns and texts.
        let patterns = 0..batch.sizes.partition_point(|&size| size as usize <= m);
        let texts = batch.sizes.partition_point(|&size| (size as usize) < m)..batch.len();
        for group in &batch.groups {
            let wanted = overlap(&group.places, &self.places);
            if wanted.is_empty() || self.workspace.workers.is_cancelled() {
                continue;
            }
            self.by_place[wanted.clone()].fill(TOO_MANY);
            let mut any = false;
            match &group.members {
                Members::Alone(prepared) => {
                    let most = most(m.min(batch.sizes[wanted.start] as usize));
                    if let Some(indels) =
                        prepared.fit_indels_at_most(query, most, &mut self.workspace)
                    {
                        (self.by_place[wanted.start], any) = (indels as u32, true);
                    }
                }
                Members::Together { profile, sequences } => {
                    for (role, side) in [(Role::Text, &patterns), (Role::Pattern, &texts)] {
                        let places = overlap(&wanted, side);
                        let Some(longest) = places.clone().last() else { continue };
                        let shorter = m.min(batch.sizes[longest] as usize);
                        let lanes =
                            places.start - group.places.start..places.end - group.places.start;
                        let side =
                            Side { query, role, places, lanes, most: most(shorter).min(shorter) };
                        any |= match side.is_cheaper_together(profile, shorter) {
                            true => self.fit_together(side, profile),
                            false => self.fit_singly(side, sequences),
                        };
                    }
                }
            }
            if any {
                found(wanted, &self.by_place);
            }
        }
    }

    /// Lowers the members' indels to those that a pass finds. Returns whether it may have found any.
    fn fit_together(&mut self, side: Side, profile: &Profile) -> bool {
        let Side { query, role, places, lanes, most } = side;
        let (mut scores, workers) = ([0; MAX_MEMBERS], self.workspace.workers);
        let (wanted, scratch) = (lanes.clone(), &mut *self.scratch);
        let pass =
            FitPass { profile, query, role, wanted, most, scratch, scores: &mut scores, workers };
        if pass.run() != Outcome::Finished {
            return false;
        }
        let results = scores[lanes.clone()].iter().zip(&profile.sizes[lanes]);
        for (least, (&score, &size)) in self.by_place[places].iter_mut().zip(results) {
            let indels = (query.len() as u32).min(size.into()) - score as u32;
            *least = (*least).min(if indels <= most as u32 { indels } else { TOO_MANY });
        }
        true
    }

    /// As [`Self::fit_together`], a member at a time.
    fn fit_singly(&mut self, side: Side, sequences: &[impl AsRef<[u8]>]) -> bool {
        let Side { query, role, places, lanes, most } = side;
        let context =
            Context::new(&self.batch.options, self.workspace.workers).silent().on_threads(1);
        let mut any = false;
        for (least, member) in self.by_place[places].iter_mut().zip(&sequences[lanes]) {
            let (pattern, text) = match role {
                Role::Pattern => (query, member.as_ref()),
                Role::Text => (member.as_ref(), query),
            };
            let most = most.min(*least as usize);
            if let Some(ending) =
                pair::fit::best_ending(context, pattern, text, most, &mut self.workspace.pair)
            {
                (*least, any) = (ending.indels as u32, true);
            }
        }
        any
    }
}

/// The members of one group to which the query has one role.
struct Side<'a> {
    query: &'a [u8],
    role: Role,
    /// They are named by their places in the batch, and by their lanes in the group.
    places: Range<usize>,
    lanes: Range<usize>,
    /// The most indels that any of them may have.
    most: usize,
}

impl Side<'_> {
    /// `shorter` is the length of the longest pattern.
    fn is_cheaper_together(&self, profile: &Profile, shorter: usize) -> bool {
        let share = if self.most < shorter { NARROWED_SHARE } else { 1.0 };
        share * CELL_FACTOR * profile.shape.cell_ns(profile.simd)
            < self.lanes.len() as f64 * CELL_NS_ALONE
    }
}
