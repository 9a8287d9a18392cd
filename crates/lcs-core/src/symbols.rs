//! One sequence of arbitrary symbols, ready to be compared with many.

use crate::choice::choose;
use crate::indexed::Indexed;
use crate::interner::Interner;
use crate::method::Method;
use crate::tidy::tidied;
use crate::{Algorithm, Alignment, Error, Matching, Options, Workers, Workspace};
use std::hash::Hash;

/// The symbols that are looked up between two polls for cancellation: milliseconds of work.
const SYMBOLS_PER_POLL: usize = 1 << 14;

/// As [`Prepared`](crate::Prepared), for symbols of any hashable type: k-mers, genes, lines.
///
/// Over a large alphabet few positions match, and the sparse algorithms take about linear time.
///
/// ```
/// use lcs_core::{Options, PreparedSymbols, Workspace};
///
/// let operon = PreparedSymbols::new(["lacI", "lacZ", "lacY", "lacA"], &Options::new());
/// assert_eq!(operon.length(["lacZ", "insH", "lacA"], &mut Workspace::new()), 2);
/// ```
#[derive(Debug)]
pub struct PreparedSymbols<T> {
    interner: Interner<T>,
    codes: Indexed<'static, u32>,
}

impl<T: Hash + Eq> PreparedSymbols<T> {
    /// Prepares `sequence`. Its symbols match by equality, whatever `options` says.
    pub fn new(sequence: impl IntoIterator<Item = T>, options: &Options) -> Self {
        let (interner, codes) = Interner::new(sequence.into_iter());
        Self {
            interner,
            codes: Indexed::new(codes.into(), options.clone().matching(Matching::default())),
        }
    }

    /// The LCS length of `query` and this sequence.
    pub fn length(&self, query: impl IntoIterator<Item = T>, workspace: &mut Workspace) -> usize {
        self.length_at_least(query, 0, workspace).unwrap_or(0)
    }

    /// The LCS length, if it is `cutoff` or more. A higher cutoff is faster.
    pub fn length_at_least(
        &self,
        query: impl IntoIterator<Item = T>,
        cutoff: usize,
        workspace: &mut Workspace,
    ) -> Option<usize> {
        let mut x = std::mem::take(&mut workspace.codes);
        x.clear();
        self.encode(query, workspace.workers, |_, code| x.push(code));
        let length = (x.len() >= cutoff)
            .then(|| self.codes.length(self.method(&x, workspace), &x, cutoff, workspace));
        workspace.codes = x;
        length.filter(|&length| length >= cutoff)
    }

    /// A longest common subsequence, with `query` as `a` and this sequence as `b`.
    ///
    /// # Errors
    ///
    /// A sparse algorithm chosen by name needs more than [`Options::link_memory`].
    pub fn align(
        &self,
        query: impl IntoIterator<Item = T>,
        workspace: &mut Workspace,
    ) -> Result<Alignment, Error> {
        let (mut x, mut positions) = (Vec::new(), Vec::new());
        let m = self.encode(query, workspace.workers, |position, code| {
            x.push(code);
            positions.push(position as u32);
        });
        crate::check_length(m);
        let alignment = match self.codes.align(self.method(&x, workspace), &x, workspace) {
            Err(_) if self.codes.options.algorithm == Algorithm::Auto => {
                self.codes.align(Method::BitParallel, &x, workspace)
            }
            result => result,
        }?;
        let pairs = alignment.pairs().map(|(i, j)| (positions[i] as usize, j));
        let alignment = Alignment::from_pairs(m, self.codes.y.len(), pairs);
        if workspace.workers.is_cancelled() {
            return Ok(alignment);
        }
        // In the whole query, the symbols that were left out have a code that matches nothing.
        let mut whole = vec![u32::MAX; m];
        positions.iter().zip(&x).for_each(|(&position, &code)| whole[position as usize] = code);
        Ok(tidied(alignment, &whole, &self.codes.y, &Matching::default()))
    }

    /// Gives `take` the position and the code of each symbol that this sequence has. The others
    /// match nothing, and can be left out. Returns the query's length, or less if `workers` cancel.
    #[inline]
    fn encode(
        &self,
        query: impl IntoIterator<Item = T>,
        workers: &dyn Workers,
        mut take: impl FnMut(usize, u32),
    ) -> usize {
        let (mut position, mut likely) = (0usize, 0);
        for symbol in query {
            likely = match self.interner.get(&symbol, likely) {
                Some(code) => {
                    take(position, code);
                    code + 1
                }
                None => u32::MAX,
            };
            position += 1;
            if position.is_multiple_of(SYMBOLS_PER_POLL) && workers.is_cancelled() {
                break;
            }
        }
        position
    }

    fn method(&self, x: &[u32], workspace: &mut Workspace) -> Method {
        match self.codes.options.algorithm {
            Algorithm::Auto => choose(x, &self.codes, self.interner.count(), workspace),
            named => Method::of(named),
        }
    }
}
