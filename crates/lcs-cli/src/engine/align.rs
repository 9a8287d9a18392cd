//! The subsequences of pairs.

use super::group::until_cancelled;
use super::kmers::Side;
use super::meter::Meter;
use super::{Engine, Symbols};
use crate::model::aligned::Aligned;
use crate::model::block::Work;
use crate::model::error::{Error, Result};
use crate::model::labels::Pair;
use crate::model::measure::{Recurrence, fit_score};
use crate::resources::progress::ProgressSpan;
use lcs_core::{Algorithm, Alignment, Options, Prepared, PreparedSymbols, Workspace};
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
    engine: &'a Engine<'a>,
    pairs: &'a [Pair],
    options: Options,
    progress: ProgressSpan<'a>,
}

impl<'a> Aligner<'a> {
    pub fn new(engine: &'a Engine, pairs: &'a [Pair], progress: ProgressSpan<'a>) -> Self {
        // The other half of the memory may hold the list of pairs.
        let at_once = pairs.len().clamp(1, rayon::current_num_threads());
        let options =
            engine.options.clone().link_memory(engine.memory_without_groups.free() / 2 / at_once);
        Self { engine, pairs, options, progress }
    }

    /// The pairs, cut into tasks of about equal work.
    pub fn tasks(&self) -> Vec<&'a [Pair]> {
        let mut weight = 0;
        let is_last_of_task = |&pair: &Pair| {
            let (a, b) = self.engine.labels.items(pair);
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
        let (engine, meter) = (self.engine, Meter::new(self.progress));
        let mut workspace = Workspace::with_workers(&meter);
        for &pair in task {
            let aligned = meter.run(1.0 / self.pairs.len() as f64, || {
                match engine.labels.measure.recurrence() {
                    Recurrence::Fit if pair.a != self.item_b(pair) => {
                        self.fit(pair, &mut workspace).ok_or(Error::Cancelled)
                    }
                    Recurrence::Lcs(_) | Recurrence::Fit => {
                        self.whole(pair, &meter, &mut workspace).map_err(|_| {
                            let ids = <[_; 2]>::from(engine.labels.items(pair))
                                .map(|item| item.id.clone());
                            Error::TooManyLinks { ids, limit: engine.memory.limit() }
                        })
                    }
                }
            });
            self.progress.check()?;
            take(aligned?);
        }
        Ok(())
    }

    /// Where its links do not fit, `auto` takes another algorithm, and so another alignment. Their
    /// room must therefore depend on nothing but the pair.
    fn options_for_kmers(&self, pair: Pair) -> Options {
        let (a, b) = self.engine.labels.items(pair);
        let room = LINK_BYTES_PER_KMER * a.length.max(b.length) as usize;
        match self.engine.algorithm {
            Algorithm::Auto => self.options.clone().link_memory(room),
            _ => self.options.clone(),
        }
    }

    fn item_b(&self, pair: Pair) -> u32 {
        pair.b + self.engine.first_column()
    }

    fn whole(
        &self,
        pair: Pair,
        meter: &Meter,
        workspace: &mut Workspace,
    ) -> std::result::Result<Aligned, lcs_core::Error> {
        let (engine, a, b) = (self.engine, pair.a, self.item_b(pair));
        let alignment = match engine.symbols {
            // An item matches itself all along, under every setting.
            _ if a == b => {
                let symbols = &engine.residues(a, false).as_bytes()[..engine.length(a)];
                lcs_core::align(symbols, symbols)
            }
            Symbols::Kmers { kmers, .. } => {
                let y = until_cancelled(
                    engine.kmer_numbers(kmers, b, pair.reverse, Side::Member),
                    meter,
                );
                let x = engine.kmer_numbers(kmers, a, false, Side::Query);
                PreparedSymbols::new(y, &self.options_for_kmers(pair)).align(x, workspace)?
            }
            _ => Prepared::new(engine.bytes(b, pair.reverse), &self.options)
                .align(engine.bytes(a, false), workspace)?,
        };
        let pair = Pair { score: alignment.len() as u32, ..pair };
        Ok(self.with_letters(pair, alignment, 0..engine.length(a), 0..engine.length(b)))
    }

    /// `None` once the call is cancelled.
    fn fit(&self, pair: Pair, workspace: &mut Workspace) -> Option<Aligned> {
        let (engine, a, b) = (self.engine, pair.a, self.item_b(pair));
        let (m, n) = (engine.length(a), engine.length(b));
        // An unscored pair allows any number.
        let most = engine.labels.indels(pair);
        // The pattern is the one that is turned round, so that of equally good stretches the text
        // gives that which ends first on its forward strand.
        let mut fit_turning = |turns_a: bool| {
            Prepared::new(engine.bytes(b, pair.reverse && !turns_a), &self.options).fit_at_most(
                engine.bytes(a, turns_a),
                most,
                workspace,
            )
        };
        let mut turns_a = pair.reverse && m <= n;
        let mut fit = fit_turning(turns_a)?;
        // Of two equally long ones, `b` may prove to be the pattern.
        if turns_a && fit.a.len() < m {
            (turns_a, fit) = (false, fit_turning(false)?);
        }
        let (a_range, b_range) =
            (turned(fit.a, m, turns_a), turned(fit.b, n, pair.reverse && !turns_a));
        let alignment = if turns_a { fit.alignment.reversed() } else { fit.alignment };
        let pair = Pair { score: fit_score(fit.indels, m, n), ..pair };
        Some(self.with_letters(pair, alignment, a_range, b_range))
    }

    /// One letter stands for each symbol: the residue, or the first residue of the k-mer.
    fn with_letters(
        &self,
        pair: Pair,
        alignment: Alignment,
        a_range: Range<usize>,
        b_range: Range<usize>,
    ) -> Aligned {
        let letters = |item: u32, range: &Range<usize>, reverse: bool| {
            let residues = self.engine.residues(item, reverse);
            let codes =
                &residues.as_bytes()[turned(range.clone(), self.engine.length(item), reverse)];
            let letters = residues.alphabet().letters();
            codes.iter().map(|&code| letters[usize::from(code)]).collect()
        };
        let (a, b) =
            (letters(pair.a, &a_range, false), letters(self.item_b(pair), &b_range, pair.reverse));
        let residues =
            [pair.a, self.item_b(pair)].map(|item| self.engine.residues(item, false).len());
        Aligned { pair, alignment, a_range, b_range, a, b, residues }
    }
}

/// Where a `range` lies on the other strand of a sequence of `length`, or if not `is_turned` on its own.
fn turned(range: Range<usize>, length: usize, is_turned: bool) -> Range<usize> {
    if is_turned { length - range.end..length - range.start } else { range }
}
