//! A pair with its alignment.

use super::labels::Pair;
use crate::metric::Located;
use lcs_core::Alignment;
use std::ops::Range;

/// A pair with its alignment.
#[derive(Clone, Debug)]
pub struct Aligned {
    pub(crate) pair: Pair,
    pub(crate) alignment: Alignment,
    /// The regions of the two sequences that are aligned, on their forward strands.
    pub(crate) a_range: Range<usize>,
    pub(crate) b_range: Range<usize>,
    /// Their letters, `b`'s on the strand that is aligned.
    pub(crate) a: Vec<u8>,
    pub(crate) b: Vec<u8>,
    /// The lengths of the two whole sequences, in residues even where k-mers are compared.
    pub(crate) residues: [usize; 2],
}

impl Aligned {
    /// `letters` are those of the two regions, and `residues` the lengths of the whole sequences.
    pub(crate) fn new(
        pair: Pair,
        located: Located,
        letters: [Vec<u8>; 2],
        residues: [usize; 2],
    ) -> Self {
        let (Located { score, a_range, b_range, alignment }, [a, b]) = (located, letters);
        Self { pair: Pair { score, ..pair }, alignment, a_range, b_range, a, b, residues }
    }

    /// Who is aligned, and on which strand.
    pub fn pair(&self) -> Pair {
        self.pair
    }

    /// The region of `a` that is aligned: all of it, unless the measure aligns the shorter sequence
    /// with a region of the longer.
    pub fn a_range(&self) -> Range<usize> {
        self.a_range.clone()
    }

    /// The region of `b` that is aligned, on its forward strand.
    pub fn b_range(&self) -> Range<usize> {
        self.b_range.clone()
    }

    /// The matches of `a`'s region with `b`'s, or if the pair is reverse with the reverse
    /// complement of that. Its positions count from the starts of the regions.
    pub fn alignment(&self) -> &Alignment {
        &self.alignment
    }

    /// The matched letters of `a`, in upper case. A k-mer is shown by its first residue.
    pub fn subsequence(&self) -> Vec<u8> {
        let runs = self.alignment.runs().iter();
        runs.flat_map(|run| &self.a[run.a..run.a + run.len]).copied().collect()
    }

    /// About how much memory it takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(self.alignment.runs()) + self.a.len() + self.b.len()
    }
}
