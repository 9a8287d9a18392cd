//! One query against many sequences of arbitrary symbols.
//!
//! The members' symbols are numbered together, so a query is looked up once for them all. Then it
//! takes the cheapest of three ways:
//!
//! | Way | Costs | Wins with |
//! |---|---|---|
//! | the paper's driver over the shared lists | R | few matches: long k-mers, long members |
//! | a pass over each group, on [digits](super::profile) | mn / w | many matches in short members |
//! | one pair at a time | a band | repeats in long members |

use super::frontier::Scratch;
use super::goal::{Cutoff, Ends};
use super::group::{Encounter, History};
use super::layout::{LONGEST_MEMBER, MAX_MEMBERS};
use super::members::overlap;
use super::pass::Outcome;
use super::plan::{self, Arrangement, Planned};
use super::profile::{Profile, digits_for, slowness};
use super::scanner::{Hit, Reach};
use crate::band::Band;
use crate::cell::Lcs;
use crate::choice::choose;
use crate::indexed::Indexed;
use crate::interner::Interner;
use crate::limit::check_length;
use crate::method::Method;
use crate::pair::WORD_NS;
use crate::paper::{SharedKind, SharedLists, SharedSets};
use crate::workers::Scaled;
use crate::{Algorithm, Matching, Options, Threshold, Workspace};
use std::borrow::Cow;
use std::fmt;
use std::hash::Hash;
use std::ops::Range;
use std::sync::OnceLock;

/// The match of a member that is not wanted still costs this share of one that is.
const SKIPPED_MATCH: f64 = 0.1;

/// What a pair on its own costs at least, for each of its symbols. With matches that cost more, it
/// is worth finding out whether its band is narrow.
const PAIR_NS_PER_SYMBOL: f64 = 100.0;

/// As [`Batch`](crate::Batch), for symbols of any hashable type: k-mers, genes, lines.
///
/// All members share one index, the paper's L_Y. So a query takes time for its own length and for
/// its matches, and none for a member with which it has nothing in common.
///
/// ```
/// use lcs_core::{Options, SymbolBatch, Threshold, Workspace};
///
/// let operons = [vec!["lacI", "lacZ", "lacY"], vec!["trpE", "trpD"], vec!["lacZ"]];
/// let batch = SymbolBatch::new(operons, &Options::new());
/// let mut scanner = batch.scanner(Workspace::new());
/// let hits = scanner.at_least(["lacZ", "insH", "lacY"], Threshold::length(1));
/// assert!(hits.iter().map(|hit| (hit.index, hit.length)).eq([(0, 2), (2, 1)]));
/// ```
#[derive(Debug)]
pub struct SymbolBatch<T> {
    interner: Interner<T>,
    /// The members' codes, end to end in the order given.
    codes: Vec<u32>,
    /// For each place, the caller's index of its member, and where that lies among the codes.
    members: Vec<(usize, Range<usize>)>,
    sizes: Vec<u32>,
    lists: SharedLists,
    /// The groups, and their profiles once a query has wanted them.
    groups: Vec<(Planned, OnceLock<Profile>)>,
    options: Options,
}

impl<T: Hash + Eq> SymbolBatch<T> {
    /// Prepares `sequences`, which may have up to [`MAX_LENGTH`](crate::MAX_LENGTH) symbols in all.
    /// Their symbols match by equality, whatever `options` says.
    pub fn new(
        sequences: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
        options: &Options,
    ) -> Self {
        let sequences: Vec<_> = sequences.into_iter().map(IntoIterator::into_iter).collect();
        let capacity = sequences.iter().map(|sequence| sequence.size_hint().0).sum();
        let mut interner = Interner::with_capacity(capacity);
        let (mut codes, mut members) = (Vec::with_capacity(capacity), Vec::new());
        for (index, sequence) in sequences.into_iter().enumerate() {
            let start = codes.len();
            interner.extend(sequence, &mut codes);
            members.push((index, start..codes.len()));
        }
        check_length(codes.len());
        members.sort_by_key(|(_, stretch)| stretch.len());
        let by_place: Vec<&[u32]> = members.iter().map(|(_, own)| &codes[own.clone()]).collect();
        let lengths: Vec<usize> = by_place.iter().map(|member| member.len()).collect();
        let groups = plan::divide(&lengths, options, |_| 1.0);
        Self {
            lists: SharedLists::new(&by_place, interner.count()),
            sizes: lengths.iter().map(|&length| length as u32).collect(),
            groups: groups.into_iter().map(|group| (group, OnceLock::new())).collect(),
            options: options.clone().matching(Matching::default()),
            interner,
            codes,
            members,
        }
    }

    /// A scanner that works in `workspace`, and so with its workers.
    pub fn scanner<'a>(&'a self, workspace: Workspace<'a>) -> SymbolScanner<'a, T> {
        let codes = |(_, own): &(usize, Range<usize>)| self.codes[own.clone()].into();
        SymbolScanner {
            batch: self,
            members: self.members.iter().map(codes).collect(),
            places: 0..self.members.len(),
            query: Vec::new(),
            sets: SharedSets::default(),
            histories: self.groups.iter().map(|_| History::default()).collect(),
            scratch: Box::default(),
            workspace,
            lengths: vec![0; self.members.len()],
            hits: Vec::new(),
        }
    }
}

/// Compares queries with a [`SymbolBatch`], reusing its memory from one to the next.
pub struct SymbolScanner<'a, T> {
    batch: &'a SymbolBatch<T>,
    /// The codes in each place.
    members: Vec<Cow<'a, [u32]>>,
    /// The members that are not left out.
    places: Range<usize>,
    query: Vec<u32>,
    sets: SharedSets,
    histories: Vec<History<u32>>,
    scratch: Box<Scratch>,
    workspace: Workspace<'a>,
    /// In each place, the LCS length if that reaches the threshold, and otherwise a smaller number.
    lengths: Vec<u32>,
    hits: Vec<Hit>,
}

enum Way {
    Lists(SharedKind),
    Groups,
    Pairs,
}

impl<T: Hash + Eq> SymbolScanner<'_, T> {
    /// As [`Scanner::restrict`](crate::Scanner::restrict).
    pub fn restrict(&mut self, places: Range<usize>) {
        self.places = places;
    }

    /// The members that reach `threshold` with `query`, in the order that they were given.
    /// If the workers cancel, they are unspecified.
    pub fn at_least(&mut self, query: impl IntoIterator<Item = T>, threshold: Threshold) -> &[Hit] {
        let (batch, workers) = (self.batch, self.workspace.workers);
        self.query.clear();
        // The symbols that no member has share the first code that is free.
        let free = batch.interner.count() as u32;
        batch.interner.encode(query.into_iter(), workers, |code| self.query.push(code.min(free)));
        let m = self.query.len();
        check_length(m);
        let wanted = overlap(&Reach::new(&batch.sizes, m, threshold).places, &self.places);
        self.hits.clear();
        if wanted.is_empty() {
            return &self.hits;
        }
        match self.way(&wanted, threshold) {
            Way::Lists(kind) => {
                let Self { query, sets, lengths, .. } = self;
                batch.lists.lengths(query, wanted.clone(), kind, sets, lengths, workers);
            }
            Way::Groups => self.by_groups(&wanted, threshold),
            Way::Pairs => self.by_pairs(wanted.clone().collect(), threshold),
        }
        // The length needed never falls as the members get longer.
        let mut needed = 0;
        for place in wanted {
            let length = self.lengths[place] as usize;
            if length >= needed {
                needed = threshold.min_length(m, batch.sizes[place] as usize);
            }
            if length >= needed {
                self.hits.push(Hit { index: batch.members[place].0, length });
            }
        }
        self.hits.sort_unstable_by_key(|hit| hit.index);
        &self.hits
    }

    fn way(&self, wanted: &Range<usize>, threshold: Threshold) -> Way {
        let SymbolBatch { lists, sizes, options, .. } = self.batch;
        match (options.algorithm, Method::of(options.algorithm)) {
            (_, Method::Sparse(kind)) => return Way::Lists(SharedKind::Named(kind)),
            (Algorithm::BitParallel, _) => return Way::Groups,
            _ => {}
        }
        let share = (wanted.len() as f64 / sizes.len() as f64).max(SKIPPED_MATCH);
        let lists_ns = lists.nanoseconds(&self.query, &self.members) * share;
        let longest = sizes[wanted.end - 1] as usize;
        let pairs_ns = (wanted.len() * (self.query.len() + longest)) as f64 * PAIR_NS_PER_SYMBOL;
        if longest <= LONGEST_MEMBER && self.groups_ns(wanted, threshold) < lists_ns {
            Way::Groups
        } else if pairs_ns < lists_ns {
            Way::Pairs
        } else {
            Way::Lists(SharedKind::Finger)
        }
    }

    fn groups_ns(&self, wanted: &Range<usize>, threshold: Threshold) -> f64 {
        let SymbolBatch { groups, interner, sizes, options, .. } = self.batch;
        let (m, slowness) = (self.query.len(), slowness(digits_for(interner.count())));
        let group_ns = |(group, _): &(Planned, _)| {
            let n = sizes[overlap(&group.places, wanted).last()?] as usize;
            let band = Band::for_length(m, n, threshold.min_length(m, n));
            Some(match group.arrangement {
                Arrangement::Together(shape) => {
                    band.cells(m, n, shape.tile_width()) * shape.cell_ns(options.simd) * slowness
                }
                Arrangement::Alone => band.cells(m, n, 0) / 64.0 * WORD_NS,
            })
        };
        groups.iter().filter_map(group_ns).sum()
    }

    fn by_groups(&mut self, wanted: &Range<usize>, threshold: Threshold) {
        let (batch, mut alone) = (self.batch, Vec::new());
        for ((group, profile), history) in batch.groups.iter().zip(&mut self.histories) {
            let (places, first) = (overlap(&group.places, wanted), group.places.start);
            let Arrangement::Together(shape) = group.arrangement else {
                alone.extend(places);
                continue;
            };
            if places.is_empty() || self.workspace.workers.is_cancelled() {
                continue;
            }
            let members = &self.members[group.places.clone()];
            let profile = profile.get_or_init(|| {
                let members: Vec<&[u32]> = members.iter().map(AsRef::as_ref).collect();
                Profile::of_codes(&members, batch.interner.count(), shape, batch.options.simd)
            });
            let (own, mut counts) = (places.start - first..places.end - first, [0; MAX_MEMBERS]);
            let encounter = Encounter {
                query: &self.query,
                ends: Ends::Fixed,
                cutoff: Cutoff::Length(threshold),
                profile,
                members,
                wanted: own.clone(),
                options: &batch.options,
                history,
                scratch: &mut self.scratch,
                workspace: &mut self.workspace,
            };
            let is_finished = encounter.run::<Lcs>(&mut counts) == Outcome::Finished;
            for (length, &count) in self.lengths[places].iter_mut().zip(&counts[own]) {
                *length = if is_finished { count.into() } else { 0 };
            }
        }
        if !alone.is_empty() {
            self.by_pairs(alone, threshold);
        }
    }

    /// Here the query is indexed, once, and each member is run against it.
    fn by_pairs(&mut self, places: Vec<usize>, threshold: Threshold) {
        let (batch, m) = (self.batch, self.query.len());
        let shared: Vec<u32> = self
            .query
            .iter()
            .copied()
            .filter(|&code| (code as usize) < batch.interner.count())
            .collect();
        let query = Indexed::new(shared.into(), batch.options.clone());
        let workers = Scaled { workers: self.workspace.workers, share: 1.0 / places.len() as f64 };
        let mut workspace = Workspace::with_workers(&workers);
        for place in places.into_iter().take_while(|_| !self.workspace.workers.is_cancelled()) {
            let member = self.members[place].iter().copied();
            let x: Vec<u32> =
                member.filter(|&code| !query.lists().positions(code).is_empty()).collect();
            let cutoff = threshold.min_length(m, self.members[place].len());
            let method = choose(&x, &query, batch.interner.count().min(m), &mut workspace);
            self.lengths[place] = query.length(method, &x, cutoff, &mut workspace) as u32;
        }
    }
}

impl<T> fmt::Debug for SymbolScanner<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SymbolScanner").field("places", &self.places).finish_non_exhaustive()
    }
}
