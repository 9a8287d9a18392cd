//! One thread's queries against a batch.

use super::group::{Comparison, Memory};
use super::layout::{Counts, MAX_MEMBERS};
use super::{Batch, Engine};
use crate::simd::Buffer;
use crate::{Threshold, Workspace};
use std::ops::Range;

/// A member of a [`Batch`] that reaches a threshold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hit {
    /// The member's place among the sequences that the batch was made from.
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
    batch: &'a Batch<'a>,
    limit: usize,
    memories: Vec<Memory>,
    scratch: Buffer,
    counts: Box<Counts>,
    workspace: Workspace<'a>,
    /// The results, in the batch's order and in the caller's.
    ranked: Vec<u32>,
    lengths: Vec<u32>,
    hits: Vec<Hit>,
    /// The ranks that a query of some length can reach some threshold with.
    reachable: Option<(usize, Threshold, Range<usize>)>,
}

impl<'a> Scanner<'a> {
    /// A scanner that works in `workspace`, and so with its workers.
    pub fn with_workspace(batch: &'a Batch<'a>, workspace: Workspace<'a>) -> Self {
        Self {
            batch,
            limit: batch.len(),
            memories: batch.groups.iter().map(|_| Memory::default()).collect(),
            scratch: Buffer::default(),
            counts: Box::new([0; MAX_MEMBERS]),
            workspace,
            ranked: vec![0; batch.len()],
            lengths: vec![0; batch.len()],
            hits: Vec::new(),
            reachable: None,
        }
    }

    /// Leaves out all but the `count` shortest members from now on; ties go by the order given.
    ///
    /// This is for comparing a set with itself, where each pair is wanted once.
    pub fn limit(&mut self, count: usize) {
        self.limit = count.min(self.batch.len());
    }

    /// The LCS length of `query` with each member, in the order that they were given. A member
    /// beyond the [`limit`](Self::limit) gets 0.
    pub fn lengths(&mut self, query: &[u8]) -> &[u32] {
        self.scan(query, Threshold::length(0), 0..self.limit, |_, _, _| {});
        self.ranked[self.limit..].fill(0);
        let Some(order) = &self.batch.order else { return &self.ranked };
        for (&index, &length) in order.iter().zip(&self.ranked) {
            self.lengths[index] = length;
        }
        &self.lengths
    }

    /// The members that reach `threshold` with `query`, in the order that they were given.
    ///
    /// The higher the threshold, the less of each table is computed.
    pub fn at_least(&mut self, query: &[u8], threshold: Threshold) -> &[Hit] {
        let (batch, m) = (self.batch, query.len());
        let reachable = match &self.reachable {
            Some((length, last, ranks)) if (*length, *last) == (m, threshold) => ranks.clone(),
            _ => {
                let reaches = |n: u32| threshold.min_length(m, n as usize) <= m.min(n as usize);
                let start = batch.sizes.partition_point(|&n| (n as usize) < m && !reaches(n));
                let ranks = start..start + batch.sizes[start..].partition_point(|&n| reaches(n));
                self.reachable.insert((m, threshold, ranks)).2.clone()
            }
        };
        self.hits.clear();
        self.scan(
            query,
            threshold,
            reachable.start..reachable.end.min(self.limit),
            |ranks, ranked, hits| {
                // The length needed never falls as the members get longer.
                let (mut n, mut needed) = (None, 0);
                for rank in ranks {
                    let (length, size) = (ranked[rank] as usize, batch.sizes[rank]);
                    if length >= needed && n != Some(size) {
                        (n, needed) = (Some(size), threshold.min_length(m, size as usize));
                    }
                    if length >= needed {
                        hits.push(Hit {
                            index: batch.order.as_ref().map_or(rank, |order| order[rank]),
                            length,
                        });
                    }
                }
            },
        );
        if batch.order.is_some() {
            self.hits.sort_unstable_by_key(|hit| hit.index);
        }
        &self.hits
    }

    /// Compares `query` with the members of these `ranks`, and shows `found` each group's results
    /// unless none reaches the threshold.
    fn scan(
        &mut self,
        query: &[u8],
        threshold: Threshold,
        ranks: Range<usize>,
        found: impl Fn(Range<usize>, &[u32], &mut Vec<Hit>),
    ) {
        crate::check_length(query.len());
        let Self { batch, workspace, scratch, counts, ranked, .. } = self;
        let first = batch.groups.partition_point(|group| group.ranks.end <= ranks.start);
        for (group, memory) in batch.groups[first..].iter().zip(&mut self.memories[first..]) {
            let Range { start, end } = group.ranks;
            let wanted = ranks.start.max(start)..ranks.end.min(end);
            if wanted.is_empty() || workspace.workers.is_cancelled() {
                break;
            }
            let any = match &group.engine {
                Engine::Alone(prepared) => {
                    let cutoff = threshold.min_length(query.len(), batch.sizes[start] as usize);
                    prepared
                        .length_at_least(query, cutoff, workspace)
                        .map(|length| ranked[start] = length as u32)
                        .is_some()
                }
                Engine::Together(profile) => {
                    let own = wanted.start - start..wanted.end - start;
                    let comparison = Comparison {
                        query,
                        threshold,
                        profile,
                        members: &batch.members[start..end],
                        wanted: own.clone(),
                        options: &batch.options,
                        memory,
                        scratch,
                        workspace,
                    };
                    let any = comparison.run(counts);
                    if any {
                        ranked[wanted.clone()]
                            .iter_mut()
                            .zip(&counts[own])
                            .for_each(|(length, &count)| *length = count.into());
                    }
                    any
                }
            };
            if any {
                found(wanted, ranked, &mut self.hits);
            }
        }
    }
}
