//! A scanner's [fit](crate::fit) or [edit distance](crate::edit) of one query with each member.

use super::goal::{Cutoff, Ends};
use super::group::{Encounter, History};
use super::members::{Members, overlap};
use super::pass::Outcome;
use super::scanner::Scanner;
use crate::cell::{Cell, Edit, Indel};
use crate::limit::check_length;
use crate::pair::{self, Context};
use crate::results::edit::{self, Mode};
use crate::results::fit;
use std::any::TypeId;
use std::ops::Range;

/// In place of the differences of a member that has too many.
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
        self.all_differences::<Indel>(query, Mode::SemiGlobal)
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
    pub fn fit_at_most(&mut self, query: &[u8], most: impl Fn(usize) -> usize) -> &[fit::Hit] {
        self.fit_within(query, &most)
    }

    /// The [edit distance](crate::edit) of `query` from each member, in the order that they were
    /// given. A member that is [left out](Self::restrict) gets `u32::MAX`.
    ///
    /// ```
    /// use lcs_core::{Batch, Options, edit::Mode};
    ///
    /// let batch = Batch::new([&b"TTACGTTT"[..], b"TTACCTTT", b"CG"], &Options::new());
    /// assert_eq!(batch.scanner().edits(b"ACGT", Mode::Global), [4, 5, 2]);
    /// assert_eq!(batch.scanner().edits(b"ACGT", Mode::SemiGlobal), [0, 1, 0]);
    /// ```
    pub fn edits(&mut self, query: &[u8], mode: Mode) -> &[u32] {
        self.all_differences::<Edit>(query, mode)
    }

    /// The members whose [edit distance](crate::edit) from `query` is at most `most(length)`, in
    /// the order that they were given. The length is [`Mode::max_edits`]: the longer of the two if
    /// the mode is global, and otherwise the shorter.
    ///
    /// `most` must not fall as the length grows. The lower it is, the less of each table is
    /// computed.
    ///
    /// ```
    /// use lcs_core::{Batch, Options, edit::Mode};
    ///
    /// let batch = Batch::new([&b"GATCACA"[..], b"GACCACA"], &Options::new());
    /// let mut scanner = batch.scanner();
    /// let hits = scanner.edits_at_most(b"GATTACA", Mode::Global, |length| length / 5);
    /// assert_eq!((hits.len(), hits[0].index, hits[0].edits), (1, 0, 1));
    /// ```
    pub fn edits_at_most(
        &mut self,
        query: &[u8],
        mode: Mode,
        most: impl Fn(usize) -> usize,
    ) -> &[edit::Hit] {
        self.edits_within(query, mode, &most)
    }

    // The next two are not generic, so that the kernels are not compiled again in each caller.

    fn fit_within(&mut self, query: &[u8], most: &dyn Fn(usize) -> usize) -> &[fit::Hit] {
        let mut hits = std::mem::take(&mut self.fit_hits);
        hits.clear();
        self.each_within::<Indel>(query, Mode::SemiGlobal, most, |index, indels| {
            hits.push(fit::Hit { index, indels });
        });
        hits.sort_unstable_by_key(|hit| hit.index);
        self.fit_hits = hits;
        &self.fit_hits
    }

    fn edits_within(
        &mut self,
        query: &[u8],
        mode: Mode,
        most: &dyn Fn(usize) -> usize,
    ) -> &[edit::Hit] {
        let mut hits = std::mem::take(&mut self.edit_hits);
        hits.clear();
        self.each_within::<Edit>(query, mode, most, |index, edits| {
            hits.push(edit::Hit { index, edits });
        });
        hits.sort_unstable_by_key(|hit| hit.index);
        self.edit_hits = hits;
        &self.edit_hits
    }

    fn all_differences<R: Cell>(&mut self, query: &[u8], mode: Mode) -> &[u32] {
        self.by_place.fill(TOO_MANY);
        self.scan_differences::<R>(query, mode, &|length| length, &mut |_, _| {});
        self.in_given_order()
    }

    /// Calls `hit` with the index and the differences of each member that is within its limit.
    fn each_within<R: Cell>(
        &mut self,
        query: &[u8],
        mode: Mode,
        most: &dyn Fn(usize) -> usize,
        mut hit: impl FnMut(usize, usize),
    ) {
        let batch = self.batch;
        self.scan_differences::<R>(query, mode, most, &mut |places, by_place| {
            for place in places.filter(|&place| by_place[place] != TOO_MANY) {
                let differences = by_place[place] as usize;
                if differences <= most(mode.max_edits(query.len(), batch.sizes[place] as usize)) {
                    hit(batch.index_of(place), differences);
                }
            }
        });
    }

    /// Compares `query` with each group, and shows `found` the group's differences unless all are
    /// too many.
    fn scan_differences<R: Cell>(
        &mut self,
        query: &[u8],
        mode: Mode,
        most: &dyn Fn(usize) -> usize,
        found: &mut dyn FnMut(Range<usize>, &[u32]),
    ) {
        check_length(query.len());
        self.keep_histories_of::<R>(mode);
        let (batch, m) = (self.batch, query.len());
        let shorter = batch.sizes.partition_point(|&size| (size as usize) < m);
        let not_longer = batch.sizes.partition_point(|&size| size as usize <= m);
        // Members as long as the query are both patterns and texts.
        let sides: &[_] = match mode {
            Mode::Global => &[(Ends::Fixed, 0..batch.len())],
            Mode::SemiGlobal => {
                &[(Ends::FreeRows, 0..not_longer), (Ends::FreeColumns, shorter..batch.len())]
            }
        };
        for (index, group) in batch.groups.iter().enumerate() {
            let mut wanted = overlap(&group.places, &self.places);
            if mode == Mode::Global {
                wanted = within_reach(&batch.sizes, wanted, m, most);
            }
            if wanted.is_empty() || self.workspace.workers.is_cancelled() {
                continue;
            }
            self.by_place[wanted.clone()].fill(TOO_MANY);
            let limit_of = |place: usize| {
                let length = mode.max_edits(m, batch.sizes[place] as usize);
                most(length).min(length)
            };
            let mut any = false;
            if let Members::Alone(prepared) = &group.members {
                let context = Context::new(&batch.options, self.workspace.workers);
                let (pair, scratch) = ([query, prepared.sequence()], &mut self.workspace.pair);
                let most = limit_of(wanted.start);
                if let Some(differences) =
                    pair::distance::<R, u8>(context, pair, mode, most, scratch)
                {
                    (self.by_place[wanted.start], any) = (differences as u32, true);
                }
            } else {
                for (ends, side) in sides {
                    let places = overlap(&wanted, side);
                    if !places.is_empty() {
                        let most = limit_of(places.end - 1);
                        any |= self.meet_group::<R>(query, *ends, index, places, most);
                    }
                }
            }
            if any {
                found(wanted, &self.by_place);
            }
        }
    }

    /// Forgets what was learnt under any other recurrence or mode.
    fn keep_histories_of<R: Cell>(&mut self, mode: Mode) {
        let subject = Some((TypeId::of::<R>(), mode));
        if self.subject != subject {
            self.subject = subject;
            self.difference_histories.clear();
        }
    }

    /// Lowers the differences in these `places` of one group to those that it has with these
    /// `ends`, where they are `most` or fewer. Returns whether there may be any.
    fn meet_group<R: Cell>(
        &mut self,
        query: &[u8],
        ends: Ends,
        group: usize,
        places: Range<usize>,
        most: usize,
    ) -> bool {
        let (batch, first) = (self.batch, self.batch.groups[group].places.start);
        let Members::Together { profile, sequences } = &batch.groups[group].members else {
            unreachable!("a member that is alone is compared as a pair");
        };
        self.difference_histories.resize_with(2 * batch.groups.len(), History::default);
        let history =
            &mut self.difference_histories[2 * group + usize::from(ends == Ends::FreeRows)];
        let lanes = places.start - first..places.end - first;
        let encounter = Encounter {
            query,
            ends,
            cutoff: Cutoff::Differences(most),
            profile,
            members: sequences,
            wanted: lanes.clone(),
            options: &batch.options,
            history,
            scratch: &mut self.scratch,
            workspace: &mut self.workspace,
        };
        if encounter.run::<R>(&mut self.counts) != Outcome::Finished {
            return false;
        }
        let results = self.counts[lanes.clone()].iter().zip(&profile.sizes[lanes]);
        for (least, (&score, &size)) in self.by_place[places].iter_mut().zip(results) {
            let differences =
                ends.max_differences(query.len(), size.into()) as u32 - u32::from(score);
            *least = (*least).min(if differences <= most as u32 { differences } else { TOO_MANY });
        }
        true
    }
}

/// The part of `places` in which the lengths alone do not rule out a global distance within `most`.
fn within_reach(
    sizes: &[u32],
    mut places: Range<usize>,
    m: usize,
    most: &dyn Fn(usize) -> usize,
) -> Range<usize> {
    // The limit of the longest member holds for all. Dropping that member may lower it.
    while !places.is_empty() {
        let (own, longest) = (&sizes[places.clone()], sizes[places.end - 1] as usize);
        let limit = most(m.max(longest));
        if longest.saturating_sub(m) <= limit {
            places.start += own.partition_point(|&n| m.saturating_sub(n as usize) > limit);
            break;
        }
        places.end =
            places.start + own.partition_point(|&n| (n as usize).saturating_sub(m) <= limit);
    }
    places
}
