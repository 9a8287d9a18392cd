//! The subsequences of pairs.

use super::tile::Meter;
use super::{Engine, Work};
use crate::format::failure::Result;
use crate::model::labels::Pair;
use crate::resources::progress::Share;
use lcs_core::{Alignment, Options, Prepared, Workspace};
use std::ops::Range;

/// The work in a run of pairs that one thread aligns and renders together.
const RUN_WEIGHT: u64 = 64 << 10;

/// A pair with its alignment and the letters of both sequences, `b`'s on the strand that is aligned.
pub struct Aligned {
    pub pair: Pair,
    pub alignment: Alignment,
    pub a: Vec<u8>,
    pub b: Vec<u8>,
}

impl Aligned {
    pub fn subsequence(&self) -> Vec<u8> {
        self.alignment
            .runs()
            .iter()
            .flat_map(|run| &self.a[run.a..run.a + run.len])
            .copied()
            .collect()
    }

    /// The steps along `b`'s forward strand, which is how PAF and uc give them.
    pub fn steps_along_b(&self) -> Vec<(usize, char)> {
        let mut steps: Vec<_> = self.alignment.steps().collect();
        if self.pair.reverse {
            steps.reverse();
        }
        steps
    }
}

/// Aligns a list of pairs, in runs that can go to different threads.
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

    /// Ranges of the pairs, each a fair task for a thread.
    pub fn runs(&self) -> Vec<Range<usize>> {
        let (mut runs, mut start, mut weight) = (Vec::new(), 0, 0);
        for (&pair, end) in self.pairs.iter().zip(1..) {
            let (a, b) = self.engine.labels.items(pair);
            weight += Work::weight(a.length) + Work::weight(b.length);
            if weight >= RUN_WEIGHT || end == self.pairs.len() {
                runs.push(start..end);
                (start, weight) = (end, 0);
            }
        }
        runs
    }

    /// Calls `take` with the alignment of each pair of a run, in order.
    pub fn align(&self, run: Range<usize>, mut take: impl FnMut(Aligned)) -> Result {
        let engine = self.engine;
        let meter = Meter::new(self.share);
        let mut workspace = Workspace::with_workers(&meter);
        for &pair in &self.pairs[run] {
            let (a, b) = (pair.a, pair.b + engine.first_column());
            let (x, y) = (engine.strand(a, false), engine.strand(b, pair.reverse));
            let alignment = meter.measure(1.0 / self.pairs.len() as f64, || match engine.kmers {
                // An item matches itself all along, under every option.
                _ if a == b => Ok(lcs_core::align(&x[..engine.length(a)], &x[..engine.length(a)])),
                Some(kmers) => kmers.prepare(y, &self.options).align(kmers.of(x), &mut workspace),
                None => Prepared::new(y, &self.options).align(x, &mut workspace),
            });
            let alignment = alignment.map_err(|error| {
                let (a, b) = engine.labels.items(pair);
                let what = format!("cannot align '{}' with '{}', as {error}", a.id, b.id);
                engine.memory.exceeded(
                    what,
                    ", or use --algorithm bit-parallel, which needs only linear space",
                )
            })?;
            let pair = Pair { lcs: alignment.len() as u32, ..pair };
            take(Aligned {
                pair,
                alignment,
                a: self.letters(a, false),
                b: self.letters(b, pair.reverse),
            });
        }
        Ok(())
    }

    /// One letter for each symbol: the residue, or the first residue of the k-mer.
    fn letters(&self, item: u32, reverse: bool) -> Vec<u8> {
        let (alphabet, codes) =
            (self.engine.dataset.alphabet, self.engine.dataset.sequences[item as usize].codes());
        let reversed = if reverse { alphabet.reverse_complement(codes) } else { None };
        let (codes, letters) = (reversed.as_deref().unwrap_or(codes), alphabet.letters());
        codes[..self.engine.length(item)].iter().map(|&code| letters[usize::from(code)]).collect()
    }
}
