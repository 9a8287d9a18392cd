//! A common subsequence and where it lies.

use std::fmt::Write;

/// A stretch of consecutive matches: `a[self.a + k]` matches `b[self.b + k]` for `k < self.len`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// Where it starts in the first sequence, from 0.
    pub a: usize,
    /// Where it starts in the second sequence, from 0.
    pub b: usize,
    /// The number of matches, at least 1.
    pub len: usize,
}

/// A longest common subsequence of two sequences, `a` and `b`, as positions in both.
///
/// Of the many that are as long, it is one in few pieces: an exact substring is a single run.
/// An alignment by [edit distance](crate::edit) has this type too. Its subsequence need not be a
/// longest one, and its [`steps`](Self::steps) include mismatches.
///
/// ```
/// let (a, b) = (b"GATTACA", b"ATTGAC");
/// let alignment = lcs_core::align(a, b);
/// assert_eq!(alignment.len(), 5);
/// assert_eq!(alignment.cigar(), "1I3=1D2=1I");
/// assert_eq!(alignment.pairs().map(|(i, _)| a[i]).collect::<Vec<_>>(), b"ATTAC");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alignment {
    runs: Vec<Run>,
    a_len: usize,
    b_len: usize,
    /// Whether unmatched symbols that face each other between two runs are substitutions.
    has_mismatches: bool,
}

impl Alignment {
    /// An alignment, so far without matches, of sequences of these lengths.
    pub(crate) fn new(a_len: usize, b_len: usize) -> Self {
        Self { runs: Vec::new(), a_len, b_len, has_mismatches: false }
    }

    /// The same matches, as an alignment by edit distance.
    pub(crate) fn with_mismatches(self) -> Self {
        Self { has_mismatches: true, ..self }
    }

    pub(crate) fn from_pairs(
        a_len: usize,
        b_len: usize,
        pairs: impl Iterator<Item = (usize, usize)>,
    ) -> Self {
        let mut alignment = Self::new(a_len, b_len);
        pairs.for_each(|(a, b)| alignment.push(a, b, 1));
        alignment
    }

    /// Appends `len` matches, which lie after all earlier ones.
    pub(crate) fn push(&mut self, a: usize, b: usize, len: usize) {
        match self.runs.last_mut() {
            _ if len == 0 => {}
            Some(last) if last.a + last.len == a && last.b + last.len == b => last.len += len,
            _ => self.runs.push(Run { a, b, len }),
        }
    }

    /// The lengths of `a` and of `b`.
    pub(crate) fn lengths(&self) -> (usize, usize) {
        (self.a_len, self.b_len)
    }

    /// The same matches, between the two sequences read from their ends.
    ///
    /// ```
    /// assert_eq!(lcs_core::align(b"GATT", b"ATTCC").reversed().cigar(), "2D3=1I");
    /// ```
    #[must_use]
    pub fn reversed(&self) -> Self {
        let (m, n) = self.lengths();
        let mirrored = |&Run { a, b, len }: &Run| Run { a: m - a - len, b: n - b - len, len };
        Self { runs: self.runs.iter().rev().map(mirrored).collect(), ..*self }
    }

    /// The length of the subsequence.
    pub fn len(&self) -> usize {
        self.runs.iter().map(|run| run.len).sum()
    }

    /// Whether the sequences have nothing in common.
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// The maximal stretches of consecutive matches, in order.
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// The position in `a` and the position in `b` of each match, in order.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.runs.iter().flat_map(|run| (run.a..).zip(run.b..run.b + run.len))
    }

    /// The steps that spell out both sequences from end to end, each with its count: `'='` for
    /// matches, `'I'` for symbols only in `a`, and `'D'` for symbols only in `b`. An alignment by
    /// edit distance also has `'X'` for mismatches.
    pub fn steps(&self) -> impl Iterator<Item = (usize, char)> {
        let end = Run { a: self.a_len, b: self.b_len, len: 0 };
        let mut done = (0, 0);
        let steps = self.runs.iter().copied().chain([end]).flat_map(move |run| {
            let (a, b) = std::mem::replace(&mut done, (run.a + run.len, run.b + run.len));
            let (in_a, in_b) = (run.a - a, run.b - b);
            let facing = if self.has_mismatches { in_a.min(in_b) } else { 0 };
            [(facing, 'X'), (in_a - facing, 'I'), (in_b - facing, 'D'), (run.len, '=')]
        });
        steps.filter(|&(count, _)| count > 0)
    }

    /// The [`steps`](Self::steps) as a CIGAR string.
    pub fn cigar(&self) -> String {
        self.steps().fold(String::new(), |mut cigar, (count, step)| {
            let _ = write!(cigar, "{count}{step}");
            cigar
        })
    }
}
