//! Cuts a set of pairs into tiles of about equal work, and runs them on all threads.
//!
//! A *stripe* is one group of members, whose L_Y is built once, and all the queries that it meets.
//! A *tile* is a run of those queries.

use super::grid::Grid;
use super::tile::{Meter, Tile};
use super::{Engine, Work};
use crate::resources::progress::Share;
use lcs_core::Batch;
use rayon::prelude::*;
use std::ops::Range;

/// Enough tiles that the last one to finish holds nobody up for long.
const TILES_PER_THREAD: f64 = 48.0;

/// A tile's first queries run slowly, while it learns its band. So it is cut short only when it
/// has this many queries, or this much work.
const LEAST_TILE: (usize, f64) = (64, 4e9);

/// Positions in a grid's lists.
pub struct Stripe {
    pub members: Range<usize>,
    pub queries: Vec<Range<usize>>,
}

impl Engine<'_> {
    /// The weight of all items before each.
    fn weights_before(&self, items: &[u32]) -> Vec<f64> {
        let mut before = vec![0.0];
        for &item in items {
            before.push(before[before.len() - 1] + Work::weight(self.length(item) as u32) as f64);
        }
        before
    }

    /// Divides `members` into groups. `queries` is as for [`Batch::partition`].
    pub(super) fn groups(
        &self,
        members: &[u32],
        queries: impl Fn(usize) -> f64,
    ) -> Vec<Range<usize>> {
        let lengths: Vec<usize> = members.iter().map(|&item| self.length(item)).collect();
        match self.kmers {
            Some(_) => (0..members.len()).map(|member| member..member + 1).collect(),
            None => Batch::partition(&lengths, &self.options, queries),
        }
    }

    /// Stripes that cover a grid, each pair once.
    pub(super) fn stripes(&self, grid: Grid) -> Vec<Stripe> {
        let stripe = |members, queries| Stripe { members, queries: vec![queries] };
        if !grid.is_triangle {
            let groups = if grid.queries.is_empty() {
                Vec::new()
            } else {
                self.groups(grid.members, |_| 1.0)
            };
            return groups
                .into_iter()
                .map(|members| stripe(members, 0..grid.queries.len()))
                .collect();
        }
        let before = self.weights_before(grid.members);
        let (mut stripes, mut triangles) = (Vec::new(), vec![(0, grid.members.len())]);
        while let Some((start, end)) = triangles.pop() {
            for group in self
                .groups(&grid.members[start..end], |member| before[end] - before[start + member])
            {
                let members = start + group.start..start + group.end;
                // Against its own first half a wide group is mostly idle, so that gets narrower ones.
                let half =
                    if members.len() > 128 { members.len().next_power_of_two() / 2 } else { 1 };
                triangles.extend((half > 1).then_some((members.start, members.start + half)));
                stripes.push(stripe(members.clone(), members.start + half..end));
            }
        }
        stripes
    }

    /// Calls `visit` with tiles that cover `stripes`.
    pub(super) fn scan(
        &self,
        grid: Grid,
        stripes: &[Stripe],
        share: Share,
        visit: impl Fn(&mut Tile) + Sync,
    ) {
        let (members_before, queries_before) =
            (self.weights_before(grid.members), self.weights_before(grid.queries));
        let weight = |before: &[f64], range: &Range<usize>| before[range.end] - before[range.start];
        let work = |stripe: &Stripe, queries: &Range<usize>| {
            weight(&members_before, &stripe.members) * weight(&queries_before, queries)
        };
        let total: f64 = stripes
            .iter()
            .flat_map(|stripe| stripe.queries.iter().map(|queries| work(stripe, queries)))
            .sum();
        let enough = total / (TILES_PER_THREAD * rayon::current_num_threads() as f64);

        stripes.par_iter().with_max_len(1).for_each(|stripe| {
            let mut tiles = Vec::new();
            for &Range { mut start, end } in &stripe.queries {
                for next in start + 1..=end {
                    let work = work(stripe, &(start..next));
                    if next == end
                        || (work >= enough
                            && (next - start >= LEAST_TILE.0 || work >= LEAST_TILE.1))
                    {
                        tiles.push(start..next);
                        start = next;
                    }
                }
            }
            if tiles.is_empty() {
                return;
            }
            let target = self.target(&grid.members[stripe.members.clone()]);
            let share = share.between(0.0, weight(&members_before, &stripe.members) / total);
            tiles.into_par_iter().with_max_len(1).for_each(|queries| {
                let meter = Meter::new(share);
                visit(&mut Tile::new(self, &target, &meter, grid, stripe.members.clone(), queries));
            });
        });
    }
}
