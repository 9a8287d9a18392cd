//! One thread's queries against a batch.

use super::frontier::Scratch;
use super::goal::{Cutoff, Ends};
use super::group::{Encounter, History};
use super::layout::{Counts, MAX_MEMBERS};
use super::members::{Batch, Members};
use super::pass::Outcome;
use crate::cell::Lcs;
use crate::limit::check_length;
use crate::results::{edit, fit};
use crate::{Threshold, Workspace};
use std::any::TypeId;
use std::ops::Range;

/// A member of a [`Batch`] that reaches a threshold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hit {
    /// The member's index among the sequences that the batch was made from.
    pub index: usize,
    /// The length of its LCS with the query.
    pub length: usize,
}

/// Compares queries with a [`Batch`], reusing its memory from one to the next.
///
/// It also learns from them. Queries run fastest in order of length, and then of content: alike
/// neighbours need alike bands, and a prefix shared with the previous query is not computed again.
/// No order changes a result.
#[derive(Debug)]
pub struct Scanner<'a> {
    pub(super) batch: &'a Batch<'a>,
    /// The members that are not left out.
    pub(super) places: Range<usize>,
    /// For each group, its history under the LCS.
    histories: Vec<History<u8>>,
    /// For each group, two under the `subject`: the second is for where the query is the text.
    pub(super) difference_histories: Vec<History<u8>>,
    /// The cell and the mode under which differences were last counted.
    pub(super) subject: Option<(TypeId, edit::Mode)>,
    pub(super) scratch: Box<Scratch>,
    pub(super) counts: Box<Counts>,
    pub(super) workspace: Workspace<'a>,
    /// The results, in the batch's order and in the caller's.
    pub(super) by_place: Vec<u32>,
    by_index: Vec<u32>,
    hits: Vec<Hit>,
    pub(super) fit_hits: Vec<fit::Hit>,
    pub(super) edit_hits: Vec<edit::Hit>,
    /// Kept because neighbouring queries tend to have the same length and threshold.
    last_reach: Option<Reach>,
}

/// The members whose lengths do not rule out that they reach a threshold with a query.
#[derive(Debug)]
pub(super) struct Reach {
    query_length: usize,
    threshold: Threshold,
    pub places: Range<usize>,
}

impl Reach {
    pub fn new(sizes: &[u32], m: usize, threshold: Threshold) -> Self {
        // Those that are too short come first, and those that are too long last.
        let reaches = |n: u32| threshold.min_length(m, n as usize) <= m.min(n as usize);
        let start = sizes.partition_point(|&n| (n as usize) < m && !reaches(n));
        let end = start + sizes[start..].partition_point(|&n| reaches(n));
        Self { query_length: m, threshold, places: start..end }
    }
}

impl Batch<'_> {
    /// A scanner that works on the calling thread.
    pub fn scanner(&self) -> Scanner<'_> {
        Scanner::with_workspace(self, Workspace::new())
    }
}

impl<'a> Scanner<'a> {
    /// A scanner that works in `workspace`, and so with its workers.
    pub fn with_workspace(batch: &'a Batch<'a>, workspace: Workspace<'a>) -> Self {
        Self {
            batch,
            places: 0..batch.len(),
            histories: batch.groups.iter().map(|_| History::default()).collect(),
            difference_histories: Vec::new(),
            subject: None,
            scratch: Box::default(),
            counts: Box::new([0; MAX_MEMBERS]),
            workspace,
            by_place: vec![0; batch.len()],
            by_index: vec![0; batch.len()],
            hits: Vec::new(),
            fit_hits: Vec::new(),
            edit_hits: Vec::new(),
            last_reach: None,
        }
    }

    /// Leaves out all but the `count` shortest members from now on; ties go by the order given.
    ///
    /// This is for comparing a set with itself, where each pair is wanted once.
    pub fn limit(&mut self, count: usize) {
        self.restrict(0..count);
    }

    /// Leaves out, from now on, all members but those in these `places` in order of length; ties
    /// go by the order given. It replaces any earlier restriction or limit.
    pub fn restrict(&mut self, places: Range<usize>) {
        let end = places.end.min(self.batch.len());
        self.places = places.start.min(end)..end;
    }

    /// The LCS length of `query` with each member, in the order that they were given. A member
    /// that is [left out](Self::restrict) gets 0.
    pub fn lengths(&mut self, query: &[u8]) -> &[u32] {
        self.scan(query, Threshold::length(0), self.places.clone(), |_, _, _| {});
        self.by_place[..self.places.start].fill(0);
        self.by_place[self.places.end..].fill(0);
        self.in_given_order()
    }

    pub(super) fn in_given_order(&mut self) -> &[u32] {
        let Some(order) = &self.batch.order else { return &self.by_place };
        for (&index, &result) in order.iter().zip(&self.by_place) {
            self.by_index[index] = result;
        }
        &self.by_index
    }

    /// The members that reach `threshold` with `query`, in the order that they were given.
    ///
    /// The higher the threshold, the less of each table is computed.
    pub fn at_least(&mut self, query: &[u8], threshold: Threshold) -> &[Hit] {
        let (batch, m) = (self.batch, query.len());
        let reach = match &self.last_reach {
            Some(last) if last.query_length == m && last.threshold == threshold => last,
            _ => self.last_reach.insert(Reach::new(&batch.sizes, m, threshold)),
        };
        let places =
            reach.places.start.max(self.places.start)..reach.places.end.min(self.places.end);
        self.hits.clear();
        self.scan(query, threshold, places, |places, by_place, hits| {
            // The length needed never falls as the members get longer. So it is worked out
            // again only for a member of another size that reaches the last one.
            let (mut needed, mut for_size) = (0, None);
            for place in places {
                let (length, size) = (by_place[place] as usize, batch.sizes[place]);
                if length >= needed && for_size != Some(size) {
                    (needed, for_size) = (threshold.min_length(m, size as usize), Some(size));
                }
                if length >= needed {
                    hits.push(Hit { index: batch.index_of(place), length });
                }
            }
        });
        if batch.order.is_some() {
            self.hits.sort_unstable_by_key(|hit| hit.index);
        }
        &self.hits
    }

    /// Compares `query` with the members in these `places`, and shows `found` each group's results
    /// unless none reaches the threshold.
    fn scan(
        &mut self,
        query: &[u8],
        threshold: Threshold,
        places: Range<usize>,
        found: impl Fn(Range<usize>, &[u32], &mut Vec<Hit>),
    ) {
        check_length(query.len());
        let Self { batch, workspace, scratch, counts, by_place, .. } = self;
        let first = batch.groups.partition_point(|group| group.places.end <= places.start);
        for (group, history) in batch.groups[first..].iter().zip(&mut self.histories[first..]) {
            let Range { start, end } = group.places;
            let wanted = places.start.max(start)..places.end.min(end);
            if wanted.is_empty() || workspace.workers.is_cancelled() {
                break;
            }
            let outcome = match &group.members {
                Members::Alone(prepared) => {
                    let cutoff = threshold.min_length(query.len(), batch.sizes[start] as usize);
                    match prepared.length_at_least(query, cutoff, workspace) {
                        Some(length) => {
                            by_place[start] = length as u32;
                            Outcome::Finished
                        }
                        None => Outcome::RuledOut,
                    }
                }
                Members::Together { profile, sequences } => {
                    let own = wanted.start - start..wanted.end - start;
                    let encounter = Encounter {
                        query,
                        ends: Ends::Fixed,
                        cutoff: Cutoff::Length(threshold),
                        profile,
                        members: sequences,
                        wanted: own.clone(),
                        options: &batch.options,
                        history,
                        scratch,
                        workspace,
                    };
                    let outcome = encounter.run::<Lcs>(counts);
                    if outcome == Outcome::Finished {
                        by_place[wanted.clone()]
                            .iter_mut()
                            .zip(&counts[own])
                            .for_each(|(length, &count)| *length = count.into());
                    }
                    outcome
                }
            };
            if outcome == Outcome::Finished {
                found(wanted, by_place, &mut self.hits);
            }
        }
    }
}
