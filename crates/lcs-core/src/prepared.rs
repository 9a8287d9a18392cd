//! One sequence of bytes, ready to be compared with many.

use crate::cell::{Edit, Indel};
use crate::indexed::Indexed;
use crate::limit::check_length;
use crate::method::Method;
use crate::pair::{self, Context};
use crate::paper;
use crate::results::edit::{Aligned, Mode};
use crate::results::fit::Fit;
use crate::tidy::tidied;
use crate::{Alignment, Error, Options, Workspace};

/// A sequence of bytes whose index (the paper's L_Y) is built once and used for every query.
///
/// Threads can share it, each with a [`Workspace`] of its own. To compare each query with more
/// than a few sequences, a [`Batch`](crate::Batch) is several times faster.
///
/// ```
/// use lcs_core::{Options, Prepared, Workspace};
///
/// let reference = Prepared::new(b"GATTACA", &Options::new());
/// let mut workspace = Workspace::new();
/// assert_eq!(reference.length(b"ATTGAC", &mut workspace), 5);
/// assert_eq!(reference.length_at_least(b"CCCC", 3, &mut workspace), None);
/// assert_eq!(reference.align(b"TTAC", &mut workspace)?.cigar(), "2D4=1D");
/// # Ok::<(), lcs_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Prepared<'a>(Indexed<'a, u8>);

impl<'a> Prepared<'a> {
    /// Prepares `sequence`.
    pub fn new(sequence: &'a [u8], options: &Options) -> Self {
        Self(Indexed::new(sequence.into(), options.clone()))
    }

    /// Copies the sequence, unless it is owned already, so that nothing is borrowed.
    ///
    /// ```
    /// use lcs_core::{Options, Prepared, Workspace};
    ///
    /// fn reference(text: &str) -> Prepared<'static> {
    ///     Prepared::new(text.to_uppercase().as_bytes(), &Options::new()).into_owned()
    /// }
    ///
    /// assert_eq!(reference("gattaca").length(b"ATTGAC", &mut Workspace::new()), 5);
    /// ```
    #[must_use]
    pub fn into_owned(self) -> Prepared<'static> {
        Prepared(self.0.into_owned())
    }

    /// The LCS length of `query` and this sequence.
    pub fn length(&self, query: &[u8], workspace: &mut Workspace) -> usize {
        self.0.length(self.method(), query, 0, workspace)
    }

    /// The LCS length, if it is `cutoff` or more. A higher cutoff is faster.
    pub fn length_at_least(
        &self,
        query: &[u8],
        cutoff: usize,
        workspace: &mut Workspace,
    ) -> Option<usize> {
        Some(self.0.length(self.method(), query, cutoff, workspace))
            .filter(|&length| length >= cutoff)
    }

    /// A longest common subsequence, with `query` as `a` and this sequence as `b`.
    ///
    /// # Errors
    ///
    /// A sparse algorithm chosen by name needs more than [`Options::link_memory`].
    pub fn align(&self, query: &[u8], workspace: &mut Workspace) -> Result<Alignment, Error> {
        let most = paper::max_links(self.0.options.link_memory);
        let may_overflow = self.method() != Method::BitParallel
            && query.len().saturating_mul(self.0.y.len()) > most;
        if may_overflow && pair::makes_more_zeros(query, self.0.masks(), most, workspace.workers) {
            return Err(Error::TooManyLinks);
        }
        let alignment = self.0.align(self.method(), query, workspace)?;
        let alignment = self.tidied(alignment, query, &self.0.y, workspace);
        Ok(self.gathered(alignment, query, workspace))
    }

    /// The [indels](crate::fit) of `query` and this sequence, if they are `most` or fewer. A lower
    /// limit is faster, and `usize::MAX` is none.
    ///
    /// ```
    /// use lcs_core::{Options, Prepared, Workspace};
    ///
    /// let gene = Prepared::new(b"TTACCGTATT", &Options::new());
    /// assert_eq!(gene.fit_indels_at_most(b"ACGGTA", 2, &mut Workspace::new()), Some(2));
    /// assert_eq!(gene.fit_indels_at_most(b"ACGGTA", 1, &mut Workspace::new()), None);
    /// ```
    pub fn fit_indels_at_most(
        &self,
        query: &[u8],
        most: usize,
        workspace: &mut Workspace,
    ) -> Option<usize> {
        check_length(query.len());
        let context = Context::new(&self.0.options, workspace.workers);
        pair::distance::<Indel, u8>(
            context,
            [query, &self.0.y],
            Mode::SemiGlobal,
            most,
            &mut workspace.pair,
        )
    }

    /// The best [fit](crate::fit), with `query` as `a` and this sequence as `b`.
    pub fn fit(&self, query: &[u8], workspace: &mut Workspace) -> Fit {
        // With no limit, only a cancelled search finds nothing.
        let nothing = || Fit { indels: 0, a: 0..0, b: 0..0, alignment: Alignment::new(0, 0) };
        self.fit_at_most(query, usize::MAX, workspace).unwrap_or_else(nothing)
    }

    /// The same, if it has `most` indels or fewer. A lower limit is faster.
    pub fn fit_at_most(&self, query: &[u8], most: usize, workspace: &mut Workspace) -> Option<Fit> {
        self.fit_in(Context::new(&self.0.options, workspace.workers), query, most, workspace)
    }

    /// The [edit distance](crate::edit) of `query` and this sequence, if it is `most` or less. A
    /// lower limit is faster, and `usize::MAX` is none.
    ///
    /// It needs no index, so preparing a sequence for this one call costs next to nothing.
    ///
    /// ```
    /// use lcs_core::{Options, Prepared, Workspace, edit::Mode};
    ///
    /// let (gene, workspace) = (Prepared::new(b"TTACCGTATT", &Options::new()), &mut Workspace::new());
    /// assert_eq!(gene.edits_at_most(b"ACGGTA", Mode::SemiGlobal, 2, workspace), Some(1));
    /// assert_eq!(gene.edits_at_most(b"ACGGTA", Mode::Global, 2, workspace), None);
    /// ```
    pub fn edits_at_most(
        &self,
        query: &[u8],
        mode: Mode,
        most: usize,
        workspace: &mut Workspace,
    ) -> Option<usize> {
        check_length(query.len());
        let context = Context::new(&self.0.options, workspace.workers);
        pair::distance::<Edit, u8>(context, [query, &self.0.y], mode, most, &mut workspace.pair)
    }

    /// An alignment with the fewest [edits](crate::edit), if they are `most` or fewer, with `query`
    /// as `a` and this sequence as `b`. It takes linear space.
    pub fn align_edits_at_most(
        &self,
        query: &[u8],
        mode: Mode,
        most: usize,
        workspace: &mut Workspace,
    ) -> Option<Aligned> {
        check_length(query.len());
        let context = Context::new(&self.0.options, workspace.workers);
        pair::align_edits(context, [query, &self.0.y], mode, most, &mut workspace.pair)
    }

    fn fit_in(
        &self,
        context: Context,
        query: &[u8],
        most: usize,
        workspace: &mut Workspace,
    ) -> Option<Fit> {
        check_length(query.len());
        let fit = pair::fit(context, query, &self.0.y, most, &mut workspace.pair)?;
        let (a, b) = (&query[fit.a.clone()], &self.0.y[fit.b.clone()]);
        Some(Fit { alignment: self.tidied(fit.alignment, a, b, workspace), ..fit })
    }

    fn tidied(&self, alignment: Alignment, a: &[u8], b: &[u8], workspace: &Workspace) -> Alignment {
        match workspace.workers.is_cancelled() {
            true => alignment,
            false => tidied(alignment, a, b, &self.0.options.matching),
        }
    }

    /// Where nearly all of the shorter sequence is matched, its matches may be strewn over the whole
    /// of the longer. If a close fit matches as much, that keeps them together.
    fn gathered(&self, alignment: Alignment, query: &[u8], workspace: &mut Workspace) -> Alignment {
        /// "Nearly all" leaves out one symbol in so many, and a close fit has one indel in so many.
        const UNMATCHED_ONE_IN: usize = 32;
        const INDELS_ONE_IN: usize = 8;
        let (m, n) = (query.len(), self.0.y.len());
        let (shorter, pieces) = (m.min(n), alignment.runs().len());
        let unmatched = shorter.saturating_sub(alignment.len());
        // Each unmatched symbol explains a piece, and so does a gap in the longer one beside it.
        if unmatched > shorter / UNMATCHED_ONE_IN || pieces <= 1 + 2 * unmatched {
            return alignment;
        }
        let context = Context::new(&self.0.options, workspace.workers).silent();
        let fit = self.fit_in(context, query, shorter / INDELS_ONE_IN, workspace);
        let is_better = |fit: &Fit| {
            fit.alignment.len() == alignment.len() && fit.alignment.runs().len() < pieces
        };
        let Some(fit) = fit.filter(is_better) else { return alignment };
        Alignment::from_pairs(
            m,
            n,
            fit.alignment.pairs().map(|(i, j)| (fit.a.start + i, fit.b.start + j)),
        )
    }

    pub(crate) fn sequence(&self) -> &[u8] {
        &self.0.y
    }

    fn method(&self) -> Method {
        Method::of(self.0.options.algorithm)
    }
}
