//! One sequence of bytes, ready to be compared with many.

use crate::indexed::Indexed;
use crate::method::Method;
use crate::pair;
use crate::paper;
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
        self.0.align(self.method(), query, workspace)
    }

    fn method(&self) -> Method {
        Method::of(self.0.options.algorithm)
    }
}
