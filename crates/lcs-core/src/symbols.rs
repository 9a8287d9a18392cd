//! One sequence of arbitrary symbols, ready to be compared with many.

use crate::choice::choose;
use crate::indexed::Indexed;
use crate::interner::Interner;
use crate::method::Method;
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
        x.extend(self.encode(query, workspace.workers).flatten());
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
        let (mut x, mut positions, mut m) = (Vec::new(), Vec::new(), 0);
        for code in self.encode(query, workspace.workers) {
            x.extend(code);
            positions.extend(code.map(|_| m as u32));
            m += 1;
        }
        crate::check_length(m);
        let alignment = match self.codes.align(self.method(&x, workspace), &x, workspace) {
            Err(_) if self.codes.options.algorithm == Algorithm::Auto => {
                self.codes.align(Method::BitParallel, &x, workspace)
            }
            result => result,
        }?;
        let pairs = alignment.pairs().map(|(i, j)| (positions[i] as usize, j));
        Ok(Alignment::from_pairs(m, self.codes.y.len(), pairs))
    }

    /// The code of each symbol. One that this sequence lacks has none, and can be left out.
    ///
    /// The codes end early if `workers` cancel.
    fn encode(
        &self,
        query: impl IntoIterator<Item = T>,
        workers: &dyn Workers,
    ) -> impl Iterator<Item = Option<u32>> {
        let mut likely = 0;
        let is_wanted =
            |count: usize| !count.is_multiple_of(SYMBOLS_PER_POLL) || !workers.is_cancelled();
        query.into_iter().zip(1..).take_while(move |&(_, count)| is_wanted(count)).map(
            move |(symbol, _)| {
                let code = self.interner.get(&symbol, likely);
                likely = code.map_or(u32::MAX, |code| code + 1);
                code
            },
        )
    }

    fn method(&self, x: &[u32], workspace: &mut Workspace) -> Method {
        match self.codes.options.algorithm {
            Algorithm::Auto => choose(x, &self.codes, self.interner.count(), workspace),
            named => Method::of(named),
        }
    }
}
