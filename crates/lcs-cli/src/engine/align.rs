//! The subsequences of pairs.

use super::meter::Meter;
use super::scorer::until_cancelled;
use super::{Engine, Symbols, Work};
use crate::model::error::{Error, Result};
use crate::model::labels::Pair;
use crate::resources::progress::Share;
use lcs_core::{Alignment, Options, Prepared, PreparedSymbols, Workspace};

/// The weight of the sequences that one task aligns: enough to outweigh handing it to a thread.
const TASK_WEIGHT: u64 = 64 << 10;

/// A pair with its alignment.
#[derive(Clone, Debug)]
pub struct Aligned {
    pub(crate) pair: Pair,
    pub(crate) alignment: Alignment,
    /// The letters of the two sequences, `b`'s on the strand that is aligned.
    pub(crate) a: Vec<u8>,
    pub(crate) b: Vec<u8>,
}

impl Aligned {
    /// Who is aligned, and on which strand.
    pub fn pair(&self) -> Pair {
        self.pair
    }

    /// The matches of `a` with `b`, or if the pair is reverse with the reverse complement of `b`.
    pub fn alignment(&self) -> &Alignment {
        &self.alignment
    }

    /// The matched letters of `a`, in upper case. A k-mer is shown by its first residue.
    pub fn subsequence(&self) -> Vec<u8> {
        let runs = self.alignment.runs().iter();
        runs.flat_map(|run| &self.a[run.a..run.a + run.len]).copied().collect()
    }

    /// The steps along `b`'s forward strand, which is how PAF and uc give them.
    pub(crate) fn steps_along_b(&self) -> Vec<(usize, char)> {
        let mut steps: Vec<_> = self.alignment.steps().collect();
        if self.pair.reverse {
            steps.reverse();
        }
        steps
    }

    /// About how much memory it takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(self.alignment.runs()) + self.a.len() + self.b.len()
    }
}

/// Aligns a list of pairs, in tasks that can go to different threads.
pub struct Aligner<'a> {
    engine: &'a Engine<'a>,
    pairs: &'a [Pair],
    options: Options,
    share: Share<'a>,
}

impl<'a> Aligner<'a> {
    pub fn new(engine: &'a Engine, pairs: &'a [Pair], share: Share<'a>) -> Self {
        // The other half of the memory may hold the list of pairs.
        let at_once = pairs.len().clamp(1, rayon::current_num_threads());
        let options = engine.options.clone().link_memory(engine.memory.free() / 2 / at_once);
        Self { engine, pairs, options, share }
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

    /// Calls `take` with the alignment of each pair of a task, in order.
    pub fn align(&self, task: &[Pair], mut take: impl FnMut(Aligned)) -> Result {
        let (engine, meter) = (self.engine, Meter::new(self.share));
        let mut workspace = Workspace::with_workers(&meter);
        for &pair in task {
            let (a, b) = (pair.a, pair.b + engine.first_column());
            let alignment = meter.run(1.0 / self.pairs.len() as f64, || {
                self.alignment(Pair { b, ..pair }, &meter, &mut workspace)
            });
            self.share.check()?;
            let alignment = alignment.map_err(|_| {
                let ids = <[_; 2]>::from(engine.labels.items(pair)).map(|item| item.id.clone());
                Error::TooManyLinks { ids, limit: engine.memory.limit() }
            })?;
            let pair = Pair { score: alignment.len() as u32, ..pair };
            take(Aligned {
                pair,
                alignment,
                a: self.letters(a, false),
                b: self.letters(b, pair.reverse),
            });
        }
        Ok(())
    }

    fn alignment(
        &self,
        Pair { a, b, reverse, .. }: Pair,
        meter: &Meter,
        workspace: &mut Workspace,
    ) -> std::result::Result<Alignment, lcs_core::Error> {
        let engine = self.engine;
        if a == b {
            // An item matches itself all along, under every setting.
            let symbols = &engine.residues(a, false).as_bytes()[..engine.length(a)];
            return Ok(lcs_core::align(symbols, symbols));
        }
        match engine.symbols {
            Symbols::Kmers(kmers) => {
                let y = until_cancelled(kmers.numbers(engine.residues(b, reverse)), meter);
                let x = kmers.numbers(engine.residues(a, false));
                PreparedSymbols::new(y, &self.options).align(x, workspace)
            }
            _ => Prepared::new(engine.bytes(b, reverse), &self.options)
                .align(engine.bytes(a, false), workspace),
        }
    }

    /// One letter for each symbol: the residue, or the first residue of the k-mer.
    fn letters(&self, item: u32, reverse: bool) -> Vec<u8> {
        let mut letters = self.engine.residues(item, reverse).letters();
        letters.truncate(self.engine.length(item));
        letters
    }
}
