//! One sequence of arbitrary symbols, ready to be compared with many.

use crate::cell::Edit;
use crate::choice::choose;
use crate::indexed::Indexed;
use crate::interner::{ABSENT, Interner};
use crate::limit::check_length;
use crate::method::Method;
use crate::pair::{self, Context};
use crate::results::edit::{Aligned, Mode};
use crate::tidy::tidied;
use crate::{Algorithm, Alignment, Error, Matching, Options, Workspace};
use std::hash::Hash;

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
        let sequence = sequence.into_iter();
        let capacity = sequence.size_hint().0;
        let (mut interner, mut codes) =
            (Interner::with_capacity(capacity), Vec::with_capacity(capacity));
        interner.extend(sequence, &mut codes);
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
        // The symbols that this sequence lacks match nothing, and can be left out.
        let keep = |code| x.extend((code != ABSENT).then_some(code));
        self.interner.encode(query.into_iter(), workspace.workers, keep);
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
        let mut whole = Vec::new();
        self.interner.encode(query.into_iter(), workspace.workers, |code| whole.push(code));
        let m = whole.len();
        check_length(m);
        let (x, positions): (Vec<u32>, Vec<u32>) =
            whole.iter().copied().zip(0..).filter(|&(code, _)| code != ABSENT).unzip();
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
        Ok(tidied(alignment, &whole, &self.codes.y, &Matching::default()))
    }

    /// As [`Prepared::edits_at_most`](crate::Prepared::edits_at_most).
    pub fn edits_at_most(
        &self,
        query: impl IntoIterator<Item = T>,
        mode: Mode,
        most: usize,
        workspace: &mut Workspace,
    ) -> Option<usize> {
        self.encode_whole(query, workspace);
        edits_of_codes(&self.codes, mode, most, workspace)
    }

    /// As [`Prepared::align_edits_at_most`](crate::Prepared::align_edits_at_most).
    pub fn align_edits_at_most(
        &self,
        query: impl IntoIterator<Item = T>,
        mode: Mode,
        most: usize,
        workspace: &mut Workspace,
    ) -> Option<Aligned> {
        self.encode_whole(query, workspace);
        align_edits_of_codes(&self.codes, mode, most, workspace)
    }

    /// Puts the codes of `query` in the workspace. The symbols that this sequence lacks can still
    /// be substituted, so they stay, and share the first code that is free.
    fn encode_whole(&self, query: impl IntoIterator<Item = T>, workspace: &mut Workspace) {
        let (codes, free) = (&mut workspace.codes, self.interner.count() as u32);
        codes.clear();
        self.interner
            .encode(query.into_iter(), workspace.workers, |code| codes.push(code.min(free)));
        check_length(codes.len());
    }

    fn method(&self, x: &[u32], workspace: &mut Workspace) -> Method {
        choose(x, &self.codes, self.interner.count(), workspace)
    }
}

// These two are not generic, so that the kernels are compiled once, and not in each calling crate.

fn edits_of_codes(
    y: &Indexed<u32>,
    mode: Mode,
    most: usize,
    workspace: &mut Workspace,
) -> Option<usize> {
    let context = Context::new(&y.options, workspace.workers);
    pair::distance::<Edit, u32>(context, [&workspace.codes, &y.y], mode, most, &mut workspace.pair)
}

fn align_edits_of_codes(
    y: &Indexed<u32>,
    mode: Mode,
    most: usize,
    workspace: &mut Workspace,
) -> Option<Aligned> {
    let context = Context::new(&y.options, workspace.workers);
    pair::align_edits(context, [&workspace.codes, &y.y], mode, most, &mut workspace.pair)
}
