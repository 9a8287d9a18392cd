//! Each row's best partners.
//!
//! Once a row has K partners, the worst of them is its threshold. So a row first meets the columns
//! nearest to it in rank, where its best partners tend to be, and the rest under a high threshold.

use super::grid::Grid;
use super::tiles::Stripe;
use super::{Engine, Slab};
use crate::model::labels::Pair;
use crate::resources::progress::Share;
use lcs_core::Threshold;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::sync::Mutex;

/// How many groups away from its own a row has met after each round.
const REACHES: [usize; 4] = [0, 2, 12, usize::MAX];

/// A row's partners so far, and what another must reach.
struct Best {
    pairs: Vec<Pair>,
    threshold: Threshold,
}

impl Engine<'_> {
    /// For each row of `slab`, its `k` best columns that reach `min`: best first, ties by column.
    pub(super) fn top(&self, slab: &Slab, k: usize, min: Threshold, share: Share) -> Vec<Pair> {
        let (labels, offset) = (self.labels, self.first_column());
        let queries = self.sorted(slab.rows.start as u32..slab.rows.end as u32);
        let members = self.sorted(offset..self.lengths.len() as u32);
        let grid = Grid { members: &members, queries: &queries, is_triangle: false };
        let rows: Vec<_> = slab
            .rows
            .clone()
            .map(|_| Mutex::new(Best { pairs: Vec::new(), threshold: min }))
            .collect();
        let order = |pair: &Pair| (Reverse(labels.similarity(*pair)), pair.b);

        let groups = self.groups(&members, |_| 1.0);
        // Group g is home to the queries from `homes[g]` to `homes[g + 1]`.
        let home = |first: usize| {
            queries.partition_point(|&query| self.rank(query) < self.rank(members[first]))
        };
        let homes: Vec<usize> = [0]
            .into_iter()
            .chain(groups[1..].iter().map(|group| home(group.start)))
            .chain([queries.len()])
            .collect();
        let near = |group: usize, reach: usize| {
            homes[group.saturating_sub(reach)]
                ..homes[(group + 1).saturating_add(reach).min(groups.len())]
        };

        let (mut before, mut done) = (None, 0.0);
        for reach in REACHES {
            let stripe = |(group, members): (usize, &std::ops::Range<usize>)| {
                let now = near(group, reach);
                let met = before.map_or(now.start..now.start, |before| near(group, before));
                Stripe {
                    members: members.clone(),
                    queries: vec![now.start..met.start, met.end..now.end],
                }
            };
            let stripes: Vec<_> = groups.iter().enumerate().map(stripe).collect();
            let pairs = |stripe: &Stripe| {
                stripe.members.len() as f64
                    * stripe.queries.iter().map(|range| range.len() as f64).sum::<f64>()
            };
            let fraction = stripes.iter().map(pairs).sum::<f64>()
                / (members.len() as f64 * queries.len() as f64);
            self.scan(grid, &stripes, share.between(done, done + fraction), |tile| {
                for query in tile.queries.clone() {
                    let row = || {
                        rows[queries[query] as usize - slab.rows.start]
                            .lock()
                            .expect("no thread panics")
                    };
                    let threshold = row().threshold;
                    let mut hits =
                        tile.hits(query, threshold).iter().filter(|hit| hit.a != hit.b).peekable();
                    if hits.peek().is_none() {
                        continue;
                    }
                    let best = &mut *row();
                    best.pairs.extend(hits.map(|&hit| Pair { b: hit.b - offset, ..hit }));
                    if best.pairs.len() >= k {
                        let worst = *best.pairs.select_nth_unstable_by_key(k - 1, order).1;
                        best.threshold = Threshold::new(labels.measure, labels.similarity(worst));
                        best.pairs.truncate(k);
                        best.pairs.shrink_to(2 * k);
                    }
                }
            });
            (before, done) = (Some(reach), done + fraction);
        }
        let sorted = |row: Mutex<Best>| {
            let mut pairs = row.into_inner().expect("no thread panics").pairs;
            pairs.sort_unstable_by_key(order);
            pairs
        };
        rows.into_par_iter().flat_map_iter(sorted).collect()
    }
}
