//! One thread's run of queries against one group of members, on one strand or both.

use super::grid::Grid;
use super::{Engine, Work};
use crate::model::labels::Pair;
use crate::resources::progress::Share;
use lcs_core::{Batch, PreparedSymbols, Scanner, Threshold, Workers, Workspace};
use lcs_seq::Kmers;
use std::ops::Range;
use std::sync::Mutex;

/// A group's L_Y.
pub enum Target<'a> {
    Bytes(Batch<'a>),
    Kmers(Kmers, Box<PreparedSymbols<u128>>),
}

impl Engine<'_> {
    pub(super) fn target(&self, members: &[u32]) -> Target<'_> {
        match self.kmers {
            Some(kmers) => Target::Kmers(
                kmers,
                Box::new(kmers.prepare(self.strand(members[0], false), &self.options)),
            ),
            None => Target::Bytes(Batch::new(
                members.iter().map(|&item| self.strand(item, false)),
                &self.options,
            )),
        }
    }

    /// Compares two items on their own.
    pub fn compare(&self, a: u32, b: u32) -> Pair {
        let (target, meter) = (self.target(&[b]), Meter::new(Share::NONE));
        let grid = Grid { members: &[b], queries: &[a], is_triangle: false };
        Tile::new(self, &target, &meter, grid, 0..1, 0..1).hits(0, Threshold::length(0))[0]
    }
}

/// Lends rayon's threads to a long pair, and passes its progress on to the bar.
pub struct Meter<'a> {
    share: Share<'a>,
    /// The weight of the current comparison, and how much of that is not yet on the bar.
    current: Mutex<(f64, f64)>,
}

impl<'a> Meter<'a> {
    pub fn new(share: Share<'a>) -> Self {
        Self { share, current: Mutex::default() }
    }

    /// Runs a comparison that fills `weight` times the share.
    pub fn measure<T>(&self, weight: f64, comparison: impl FnOnce() -> T) -> T {
        if !self.share.is_shown() {
            return comparison();
        }
        *self.current.lock().expect("no thread panics") = (weight, weight);
        let result = comparison();
        self.advance(1.0);
        result
    }
}

impl Workers for Meter<'_> {
    fn threads(&self) -> usize {
        rayon::current_num_threads()
    }

    fn join(&self, a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
        rayon::join(a, b);
    }

    fn advance(&self, share: f64) {
        let (weight, left) = &mut *self.current.lock().expect("no thread panics");
        let step = (share * *weight).min(*left);
        *left -= step;
        self.share.advance(step);
    }
}

/// One strand's comparisons with a target. Each strand learns its own bands.
enum Probe<'a> {
    Bytes(Box<Scanner<'a>>),
    Kmers(Kmers, &'a PreparedSymbols<u128>, Box<Workspace<'a>>),
}

pub struct Tile<'a> {
    pub members: Range<usize>,
    pub queries: Range<usize>,
    engine: &'a Engine<'a>,
    grid: Grid<'a>,
    meter: &'a Meter<'a>,
    probes: Vec<Probe<'a>>,
    hits: Vec<Pair>,
}

impl<'a> Tile<'a> {
    pub fn new(
        engine: &'a Engine,
        target: &'a Target,
        meter: &'a Meter,
        grid: Grid<'a>,
        members: Range<usize>,
        queries: Range<usize>,
    ) -> Self {
        let probe = |_| match (target, Workspace::with_workers(meter)) {
            (Target::Bytes(batch), workspace) => {
                Probe::Bytes(Box::new(Scanner::with_workspace(batch, workspace)))
            }
            (Target::Kmers(kmers, prepared), workspace) => {
                Probe::Kmers(*kmers, prepared, Box::new(workspace))
            }
        };
        let probes = (0..1 + usize::from(engine.labels.has_strands())).map(probe).collect();
        Self { members, queries, engine, grid, meter, probes, hits: Vec::new() }
    }

    /// How many of the members, from the first, the query at this position meets.
    pub fn met(&self, query: usize) -> usize {
        if self.grid.is_triangle {
            query.min(self.members.end) - self.members.start
        } else {
            self.members.len()
        }
    }

    fn weight(&self, item: u32) -> f64 {
        Work::weight(self.engine.length(item) as u32) as f64 / self.probes.len() as f64
    }

    /// Writes the query's LCS length with each member that it meets.
    pub fn lengths(&mut self, query: usize, lengths: &mut [u32]) {
        if self.members.len() == 1 {
            lengths[0] = self.hits(query, Threshold::length(0))[0].lcs;
            return;
        }
        let (item, met) = (self.grid.queries[query], self.met(query));
        let weight = self.weight(item);
        for (probe, reverse) in self.probes.iter_mut().zip([false, true]) {
            let Probe::Bytes(scanner) = probe else { unreachable!("k-mers go one to a group") };
            scanner.limit(met);
            let found =
                self.meter.measure(weight, || scanner.lengths(self.engine.strand(item, reverse)));
            match reverse {
                false => lengths.copy_from_slice(found),
                true => lengths
                    .iter_mut()
                    .zip(found)
                    .for_each(|(best, &length)| *best = length.max(*best)),
            }
        }
    }

    /// The query, as `a`, with each member that it meets and reaches `threshold` with, as `b`.
    pub fn hits(&mut self, query: usize, mut threshold: Threshold) -> &[Pair] {
        let (a, met, members) =
            (self.grid.queries[query], self.met(query), &self.grid.members[self.members.clone()]);
        let (engine, weight, hits) = (self.engine, self.weight(a), &mut self.hits);
        hits.clear();
        // L(a, reverse of b) = L(reverse of a, b), so the members need only one L_Y.
        for (probe, reverse) in self.probes.iter_mut().zip([false, true]) {
            if let ([forward], 1) = (&hits[..], members.len()) {
                threshold = Threshold::length(forward.lcs as usize + 1);
            }
            let pair = |member: usize, lcs: usize| Pair {
                a,
                b: members[member],
                lcs: lcs as u32,
                reverse,
            };
            let codes = engine.strand(a, reverse);
            self.meter.measure(weight, || match probe {
                Probe::Bytes(scanner) => {
                    scanner.limit(met);
                    hits.extend(
                        scanner
                            .at_least(codes, threshold)
                            .iter()
                            .map(|hit| pair(hit.index, hit.length)),
                    );
                }
                Probe::Kmers(kmers, prepared, workspace) => {
                    let (m, n) = (engine.length(a), engine.length(members[0]));
                    let cutoff =
                        Some(threshold.min_length(m, n)).filter(|&cutoff| cutoff <= m.min(n));
                    let found = cutoff.and_then(|cutoff| {
                        prepared.length_at_least(kmers.of(codes), cutoff, workspace)
                    });
                    hits.extend(found.map(|lcs| pair(0, lcs)));
                }
            });
        }
        if self.probes.len() > 1 {
            // The better strand stays, and of two equal ones the forward.
            hits.sort_unstable_by_key(|hit| (hit.b, !hit.lcs, hit.reverse));
            hits.dedup_by_key(|hit| hit.b);
        }
        hits
    }
}
