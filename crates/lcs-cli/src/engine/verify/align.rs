//! The alignments of pairs that have been selected.

use super::group::until_cancelled;
use super::meter::Meter;
use super::verifier::Verifier;
use crate::engine::store::{Side, Store};
use crate::metric::{Extent, Located, NotAligned};
use crate::model::aligned::Aligned;
use crate::model::block::Work;
use crate::model::error::{Error, Result};
use crate::model::ids::ItemId;
use crate::model::labels::Pair;
use crate::resources::memory::Memory;
use crate::resources::progress::ProgressSpan;
use lcs_core::{Algorithm, Options, PreparedSymbols, Workspace};
use rayon::prelude::*;
use std::ops::Range;

/// The weight of the sequences that one task aligns: enough to outweigh handing it to a thread.
const TASK_WEIGHT: u64 = 64 << 10;

/// The tasks that are aligned before their results are taken: enough to keep all threads busy.
const TASKS_PER_THREAD: usize = 16;

/// Three links of 12 bytes: one for the subsequence itself, and two to spare between their clean-ups.
const LINK_BYTES_PER_KMER: usize = 3 * 12;

/// Aligns a list of pairs, in tasks that can go to different threads.
pub struct Aligner<'a> {
    store: &'a Store<'a>,
    algorithm: Algorithm,
    memory: Memory,
    pairs: &'a [Pair],
    options: Options,
    progress: ProgressSpan<'a>,
}

impl<'a> Aligner<'a> {
    pub fn new(
        verifier: &'a Verifier,
        memory: Memory,
        pairs: &'a [Pair],
        progress: ProgressSpan<'a>,
    ) -> Self {
        // The other half of the memory may hold the list of pairs.
        let at_once = pairs.len().clamp(1, rayon::current_num_threads());
        let options = verifier.options.clone().link_memory(memory.free() / 2 / at_once);
        Self {
            store: verifier.store,
            algorithm: verifier.algorithm,
            memory,
            pairs,
            options,
            progress,
        }
    }

    /// The pairs, cut into tasks of about equal work.
    pub fn tasks(&self) -> Vec<&'a [Pair]> {
        let mut weight = 0;
        let is_last_of_task = |&pair: &Pair| {
            let (a, b) = self.store.labels.items(pair);
            weight += Work::weight(a.length) + Work::weight(b.length);
            let is_last = weight >= TASK_WEIGHT;
            if is_last {
                weight = 0;
            }
            is_last
        };
        self.pairs.split_inclusive(is_last_of_task).collect()
    }

    /// Aligns all pairs on all threads. Calls `take`, in order, with what `digest` makes of each
    /// alignment, so that only a few tasks' results are held at once.
    pub fn for_each<T: Send, E: From<Error>>(
        &self,
        digest: impl Fn(Aligned) -> Result<T> + Sync,
        mut take: impl FnMut(T) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let digests_of = |task: &&[Pair]| {
            let mut digests = Vec::new();
            self.align(task, |aligned| digests.push(digest(aligned)))?;
            digests.into_iter().collect()
        };
        for tasks in self.tasks().chunks(TASKS_PER_THREAD * rayon::current_num_threads()) {
            let digests: Vec<Vec<T>> = tasks.par_iter().map(digests_of).collect::<Result<_>>()?;
            digests.into_iter().flatten().try_for_each(&mut take)?;
        }
        Ok(())
    }

    /// Calls `take` with the alignment of each pair of a task, in order.
    pub fn align(&self, task: &[Pair], mut take: impl FnMut(Aligned)) -> Result {
        let meter = Meter::new(self.progress);
        let mut workspace = Workspace::with_workers(&meter);
        for &pair in task {
            let aligned = meter.run(1.0 / self.pairs.len() as f64, || {
                self.align_one(pair, &meter, &mut workspace)
            });
            self.progress.check()?;
            take(aligned?);
        }
        Ok(())
    }

    /// Where its links do not fit, `auto` takes another algorithm, and so another alignment. Their
    /// room must therefore depend on nothing but the pair.
    fn options_for_kmers(&self, pair: Pair) -> Options {
        let (a, b) = self.store.labels.items(pair);
        let room = LINK_BYTES_PER_KMER * a.length.max(b.length) as usize;
        match self.algorithm {
            Algorithm::Auto => self.options.clone().link_memory(room),
            _ => self.options.clone(),
        }
    }

    fn align_one(&self, pair: Pair, meter: &Meter, workspace: &mut Workspace) -> Result<Aligned> {
        let store = self.store;
        match self.locate(pair, meter, workspace) {
            Ok(located) => Ok(self.with_letters(pair, located)),
            Err(NotAligned::Cancelled) => Err(Error::Cancelled),
            Err(NotAligned::TooManyLinks) => {
                let ids = <[_; 2]>::from(store.labels.items(pair)).map(|item| item.id.clone());
                Err(Error::TooManyLinks { ids, limit: self.memory.limit() })
            }
        }
    }

    /// The alignment of a pair, with its regions on the forward strands.
    fn locate(
        &self,
        pair: Pair,
        meter: &Meter,
        workspace: &mut Workspace,
    ) -> std::result::Result<Located, NotAligned> {
        let (store, a, b) = (self.store, pair.a, self.store.item_in(pair.b));
        let (m, n) = (store.length(a), store.length(b));
        if a == b {
            // An item matches itself all along, under every setting.
            let symbols = &store.residues(a).as_bytes()[..m];
            return Ok(Located::whole_lcs(lcs_core::align(symbols, symbols), m, m));
        }
        if let Some(kmers) = store.wide_kmers() {
            let y =
                until_cancelled(store.kmer_numbers(kmers, b, pair.reverse, Side::Member), meter);
            let x = store.kmer_numbers(kmers, a, false, Side::Query);
            let alignment =
                PreparedSymbols::new(y, &self.options_for_kmers(pair)).align(x, workspace);
            return Ok(Located::whole_lcs(alignment.map_err(|_| NotAligned::TooManyLinks)?, m, n));
        }
        let recurrence = store.labels.measure.recurrence();
        let mut align = |reverse_a: bool| {
            let reverse_b = pair.reverse && !reverse_a;
            let (x, y) = (store.bytes_on(a, reverse_a), store.bytes_on(b, reverse_b));
            let found = recurrence.align([&x, &y], pair.score, &self.options, workspace)?;
            Ok(Located {
                a_range: on_strand(found.a_range, m, reverse_a),
                b_range: on_strand(found.b_range, n, reverse_b),
                alignment: if reverse_a { found.alignment.reversed() } else { found.alignment },
                ..found
            })
        };
        // In a semi-global alignment it is the pattern that is reverse-complemented, so that of
        // equally good regions the text gives that which ends first on its forward strand.
        let reverse_a = pair.reverse && m <= n && recurrence.traits().extent == Extent::SemiGlobal;
        let located = align(reverse_a)?;
        // Of two equally long sequences, `b` may prove to be the pattern.
        if reverse_a && located.a_range.len() < m { align(false) } else { Ok(located) }
    }

    /// One letter stands for each symbol: the residue, or the first residue of the k-mer.
    fn with_letters(&self, pair: Pair, located: Located) -> Aligned {
        let letters = |item: ItemId, range: &Range<usize>, reverse: bool| {
            let residues = self.store.strand(item, reverse);
            let range = on_strand(range.clone(), self.store.length(item), reverse);
            let letters = self.store.alphabet().letters();
            residues[range].iter().map(|&code| letters[usize::from(code)]).collect()
        };
        let (a, b) = (pair.a, self.store.item_in(pair.b));
        let letters =
            [letters(a, &located.a_range, false), letters(b, &located.b_range, pair.reverse)];
        let residues = [a, b].map(|item| self.store.residues(item).len());
        Aligned::new(pair, located, letters, residues)
    }
}

/// Where a `range` of a sequence of `length` lies on its `reverse` strand, or else the same range.
fn on_strand(range: Range<usize>, length: usize, reverse: bool) -> Range<usize> {
    if reverse { length - range.end..length - range.start } else { range }
}
