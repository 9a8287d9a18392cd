//! What each dynamic programme must provide. Below, m and n are the lengths of the two sequences.

use lcs_core::{Alignment, Options, Ratio, Scanner, Threshold, Workspace};
use std::ops::Range;

/// One dynamic programme, with the formula that turns its score into a similarity.
pub trait Recurrence: Sync {
    fn traits(&self) -> Traits;

    fn similarity(&self, score: u32, m: u32, n: u32) -> Ratio;

    fn distance(&self, score: u32, m: u32, n: u32) -> Ratio;

    /// The number of differences that a score stands for.
    fn differences(&self, score: u32, m: u32, n: u32) -> usize;

    /// The least score that is within `limits`. It exceeds the shorter length if none is.
    fn least_score(&self, limits: &Limits, m: usize, n: usize) -> usize;

    /// The score of one pair whose bytes match by equality.
    #[cfg_attr(not(feature = "python"), expect(dead_code, reason = "only Python has one pair"))]
    fn score(&self, a: &[u8], b: &[u8]) -> u32;

    /// The score of one pair under any `options`, if it is `least_score` or more.
    fn score_at_least(
        &self,
        pair: [&[u8]; 2],
        least_score: usize,
        options: &Options,
        workspace: &mut Workspace,
    ) -> Option<u32>;

    /// Raises each of `scores` to the score of `query` with that member of the scanner's batch.
    /// The members have these `lengths`.
    fn raise_scores(
        &self,
        scanner: &mut Scanner,
        lengths: &[u32],
        query: &[u8],
        scores: &mut [u32],
    );

    /// Appends the index and the score of each member that is within `limits` of `query`.
    fn find_hits(
        &self,
        scanner: &mut Scanner,
        lengths: &[u32],
        query: &[u8],
        limits: &Limits,
        hits: &mut Vec<(usize, u32)>,
    );

    /// Aligns a `pair` whose score is `known_score` or more.
    fn align(
        &self,
        pair: [&[u8]; 2],
        known_score: u32,
        options: &Options,
        workspace: &mut Workspace,
    ) -> Result<Located, NotAligned>;

    /// Its kernels for lists of any symbols, if it has such.
    #[cfg_attr(not(feature = "python"), expect(dead_code, reason = "only Python has such lists"))]
    fn for_symbols(&self) -> Option<&dyn ForSymbols>;
}

/// Compares two lists of numbered symbols. There is no result if the workspace's workers cancel it.
#[cfg_attr(not(feature = "python"), expect(dead_code, reason = "only Python has such lists"))]
pub trait ForSymbols: Sync {
    fn score_symbols(&self, pair: [&[usize]; 2], workspace: &mut Workspace) -> Option<u32>;

    fn align_symbols(&self, pair: [&[usize]; 2], workspace: &mut Workspace) -> Option<Located>;
}

/// All that other code may know of a recurrence, as plain data.
#[derive(Clone, Copy)]
pub struct Traits {
    /// The name of its measure.
    pub name: &'static str,
    pub extent: Extent,
    pub difference: Difference,
    /// Whether the score is the LCS length. Only then are there kernels for k-mers, and sparse
    /// algorithms.
    pub is_lcs: bool,
    /// Whether its similarity runs from 0 to 1. Otherwise it counts residues.
    pub is_ratio: bool,
    /// The LCS formula with which a least similarity is parsed into [`Limits::similarity`]. A
    /// recurrence that calls `min_length(x, x)` gets ⌈min · x⌉ from either `Shorter` or `Longer`.
    pub threshold_unit: lcs_core::Measure,
    /// Nanoseconds for one cell of one pair in the scan with AVX-512, overheads included.
    pub scan_cell_ns: f64,
    /// The bits in a cell of its kernels, from which the time and memory of one pair are estimated.
    pub cell_bits: usize,
}

/// How much of the two sequences is aligned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// Both, from end to end.
    Global,
    /// All of the shorter, with its best region in the longer.
    SemiGlobal,
}

/// What counts as one difference between two sequences.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Difference {
    /// An insertion or a deletion. A substitution is one of each.
    Indel,
    /// An insertion, a deletion or a substitution. Alignments then have mismatches.
    Edit,
}

impl Difference {
    /// What outputs call a number of them.
    pub fn plural(self) -> &'static str {
        match self {
            Self::Indel => "indels",
            Self::Edit => "edits",
        }
    }

    /// The most indels that one of them can stand for.
    pub fn in_indels(self) -> usize {
        match self {
            Self::Indel => 1,
            Self::Edit => 2,
        }
    }
}

/// What a pair's score must reach. All three conditions apply.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The least similarity, under [`Traits::threshold_unit`].
    pub similarity: Threshold,
    /// `usize::MAX` where there is no limit.
    pub max_differences: usize,
    /// The least score, whatever the lengths. Unless it is 0, it implies the other two.
    pub min_score: usize,
}

impl Limits {
    /// The least score of an empty sequence with another of this `length`, under a semi-global
    /// recurrence. It fits there with no difference. But as under the global ones, its similarity is
    /// 0, and a limit on differences counts all of the other.
    pub fn least_score_of_empty_with(&self, length: usize) -> usize {
        let is_kept = self.similarity.min_length(1, 1) == 0 && length <= self.max_differences;
        usize::from(!is_kept).max(self.min_score)
    }
}

/// An alignment with its score, and the regions of the two sequences that it covers.
pub struct Located {
    pub score: u32,
    pub a_range: Range<usize>,
    pub b_range: Range<usize>,
    pub alignment: Alignment,
}

impl Located {
    /// A longest common subsequence of two whole sequences.
    pub fn whole_lcs(alignment: Alignment, m: usize, n: usize) -> Self {
        Self { score: alignment.len() as u32, a_range: 0..m, b_range: 0..n, alignment }
    }
}

/// Why there is no alignment.
#[derive(Debug)]
pub enum NotAligned {
    Cancelled,
    /// A sparse algorithm has run out of memory for its predecessor links.
    TooManyLinks,
}
