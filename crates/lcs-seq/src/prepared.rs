//! One coded sequence, ready to be compared with many.

use crate::{Alphabet, Codes};
use lcs_core::{Alignment, Options, Prepared, Workspace};

/// A [`Prepared`] sequence that takes only [`Codes`]. It comes from [`Codes::prepare`].
///
/// ```
/// # use lcs_core::{Options, Workspace};
/// # use lcs_seq::Alphabet;
/// let gattaca = Alphabet::Dna.encode("GATTACA").unwrap();
/// let prepared = gattaca.prepare(&Options::new());
/// assert_eq!(prepared.length(&gattaca, &mut Workspace::new()), 7);
/// ```
///
/// Letters would match no code. With them, it does not compile:
///
/// ```compile_fail,E0308
/// # use lcs_core::{Options, Workspace};
/// # use lcs_seq::Alphabet;
/// let gattaca = Alphabet::Dna.encode("GATTACA").unwrap();
/// let prepared = gattaca.prepare(&Options::new());
/// assert_eq!(prepared.length(b"GATTACA", &mut Workspace::new()), 7);
/// ```
///
/// # Panics
///
/// Each method panics if the query is of [another alphabet](Codes#two-alphabets).
#[derive(Debug)]
pub struct PreparedCodes<'a> {
    alphabet: Alphabet,
    prepared: Prepared<'a>,
}

impl<'a> PreparedCodes<'a> {
    pub(crate) fn new(alphabet: Alphabet, codes: &'a [u8], options: &Options) -> Self {
        Self { alphabet, prepared: Prepared::new(codes, options) }
    }

    /// Copies the sequence, so that nothing is borrowed.
    ///
    /// ```
    /// # use lcs_core::{Options, Workspace};
    /// # use lcs_seq::Alphabet;
    /// let prepared = Alphabet::Dna.encode("GATTACA")?.prepare(&Options::new()).into_owned();
    /// assert_eq!(prepared.length(&Alphabet::Dna.encode("TTAC")?, &mut Workspace::new()), 4);
    /// # Ok::<(), lcs_seq::Error>(())
    /// ```
    #[must_use]
    pub fn into_owned(self) -> PreparedCodes<'static> {
        PreparedCodes { alphabet: self.alphabet, prepared: self.prepared.into_owned() }
    }

    /// The LCS length of `query` and this sequence.
    #[track_caller]
    pub fn length(&self, query: &Codes<'_>, workspace: &mut Workspace) -> usize {
        self.prepared.length(query.bytes_in(self.alphabet), workspace)
    }

    /// The LCS length, if it is `cutoff` or more. A higher cutoff is faster.
    #[track_caller]
    pub fn length_at_least(
        &self,
        query: &Codes<'_>,
        cutoff: usize,
        workspace: &mut Workspace,
    ) -> Option<usize> {
        self.prepared.length_at_least(query.bytes_in(self.alphabet), cutoff, workspace)
    }

    /// A longest common subsequence, with `query` as `a` and this sequence as `b`.
    ///
    /// # Errors
    ///
    /// A sparse algorithm chosen by name needs more than [`Options::link_memory`].
    #[track_caller]
    pub fn align(
        &self,
        query: &Codes<'_>,
        workspace: &mut Workspace,
    ) -> Result<Alignment, lcs_core::Error> {
        self.prepared.align(query.bytes_in(self.alphabet), workspace)
    }
}

impl Codes<'_> {
    /// Builds the index (the paper's L_Y) once, for any number of comparisons.
    pub fn prepare(&self, options: &Options) -> PreparedCodes<'_> {
        PreparedCodes::new(self.alphabet(), self.as_bytes(), options)
    }
}
