//! A sequence seen as its overlapping k-mers.

use crate::Alphabet;
use lcs_core::{Options, PreparedSymbols};
use std::collections::HashMap;

/// The k-mers of one length. Each is packed whole into a `u128`, so no two ever collide.
///
/// ```
/// use lcs_core::{Options, Workspace};
/// use lcs_seq::{Alphabet, Kmers};
///
/// let kmers = Kmers::new(Alphabet::Dna, 3).unwrap();
/// let (a, b) = ([0, 1, 2, 3, 0], [1, 2, 3, 0, 0]);
/// assert_eq!(kmers.prepare(&a, &Options::new()).length(kmers.of(&b), &mut Workspace::new()), 2);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kmers {
    k: usize,
    /// Bits for one residue.
    bits: usize,
}

impl Kmers {
    /// The greatest k: 32 for DNA and 12 for protein.
    pub fn max_k(alphabet: Alphabet) -> usize {
        match alphabet {
            Alphabet::Dna => 32,
            Alphabet::Protein => 12,
        }
    }

    /// `None` unless `k` is from 1 to [`max_k`](Self::max_k).
    pub fn new(alphabet: Alphabet, k: usize) -> Option<Self> {
        let bits = alphabet.letters().len().next_power_of_two().ilog2() as usize;
        (1..=Self::max_k(alphabet)).contains(&k).then_some(Self { k, bits })
    }

    /// The number of k-mers in a sequence of `residues`.
    pub fn count(self, residues: usize) -> usize {
        residues.saturating_sub(self.k - 1)
    }

    /// The k-mers of a sequence of codes, in order.
    pub fn of(self, codes: &[u8]) -> impl Iterator<Item = u128> {
        let mask = u128::MAX >> (128 - self.k * self.bits);
        let push =
            move |kmer: u128, &code: &u8| (kmer << (self.bits % 8) | u128::from(code)) & mask;
        let (head, rest) = codes.split_at(codes.len().min(self.k - 1));
        let mut kmer = head.iter().fold(0, push);
        rest.iter().map(move |code| {
            kmer = push(kmer, code);
            kmer
        })
    }

    /// The L_Y of a sequence's k-mers, to be built once and used for any number of comparisons.
    pub fn prepare(self, codes: &[u8], options: &Options) -> PreparedSymbols<u128> {
        PreparedSymbols::new(self.of(codes), options)
    }

    /// The same sequences with one byte for each k-mer, if they have at most 256 distinct ones.
    /// That opens [`lcs_core::Batch`] to them.
    pub fn to_bytes<'a>(
        self,
        sequences: impl IntoIterator<Item = &'a [u8]>,
    ) -> Option<Vec<Vec<u8>>> {
        let mut bytes = HashMap::new();
        let mut byte_of = |kmer| {
            let next = bytes.len();
            u8::try_from(*bytes.entry(kmer).or_insert(next)).ok()
        };
        sequences.into_iter().map(|codes| self.of(codes).map(&mut byte_of).collect()).collect()
    }
}
