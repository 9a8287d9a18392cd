//! A sequence seen as its overlapping k-mers.

use crate::{Alphabet, Codes};
use lcs_core::{Alignment, Options, PreparedSymbols, Workspace};
use std::borrow::Borrow;

/// The k-mers of one length. Each is packed whole into a `u128`, so no two ever collide.
///
/// ```
/// # use lcs_seq::{Alphabet, Kmers};
/// let kmers = Kmers::new(Alphabet::Dna, 3).unwrap();
/// let [caa, gaa] = ["CAA", "GAA"].map(|text| Alphabet::Dna.encode(text).unwrap());
/// assert!(kmers.numbers(&caa).ne(kmers.numbers(&gaa)));
/// ```
///
/// Letters are wider than codes, and would collide. With them, it does not compile:
///
/// ```compile_fail,E0308
/// # use lcs_seq::{Alphabet, Kmers};
/// let kmers = Kmers::new(Alphabet::Dna, 3).unwrap();
/// assert!(kmers.numbers(b"CAA").ne(kmers.numbers(b"GAA")));
/// ```
///
/// # Panics
///
/// Each method that takes [`Codes`] panics if they are of [another alphabet](Codes#two-alphabets).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kmers {
    alphabet: Alphabet,
    k: usize,
}

impl Kmers {
    /// The greatest k: 32 for DNA and 12 for protein.
    pub fn max_k(alphabet: Alphabet) -> usize {
        match alphabet {
            // At four bits a code, these fill the `u128`.
            Alphabet::Dna => 32,
            // There are about as many such peptides as DNA 26-mers, so more would tell no more.
            Alphabet::Protein => 12,
        }
    }

    /// `None` unless `k` is from 1 to [`max_k`](Self::max_k).
    pub fn new(alphabet: Alphabet, k: usize) -> Option<Self> {
        (1..=Self::max_k(alphabet)).contains(&k).then_some(Self { alphabet, k })
    }

    /// The number of residues in one k-mer.
    pub fn k(self) -> usize {
        self.k
    }

    /// The number of k-mers in a sequence of `residues`.
    pub fn count(self, residues: usize) -> usize {
        residues.saturating_sub(self.k - 1)
    }

    /// A number for each k-mer, in order. Two are equal exactly when their residues are.
    #[track_caller]
    pub fn numbers<'a>(self, codes: &'a Codes<'_>) -> impl Iterator<Item = u128> + use<'a> {
        self.pack(codes.bytes_in(self.alphabet))
    }

    /// Builds the index of a sequence's k-mers (the paper's L_Y) once, for any number of
    /// comparisons. K-mers match by equality, whatever `options` says.
    ///
    /// ```
    /// use lcs_core::{Options, Workspace};
    /// use lcs_seq::{Alphabet, Kmers};
    ///
    /// let (a, b) = (Alphabet::Dna.encode("ACGTA")?, Alphabet::Dna.encode("CGTAA")?);
    /// let index = Kmers::new(Alphabet::Dna, 3).unwrap().index(&a, &Options::new());
    /// assert_eq!(index.length(&b, &mut Workspace::new()), 2); // CGT and GTA
    /// # Ok::<(), lcs_seq::Error>(())
    /// ```
    #[track_caller]
    pub fn index(self, codes: &Codes<'_>, options: &Options) -> PreparedKmers {
        PreparedKmers::new(self, codes, options)
    }

    /// The same sequences with one byte for each k-mer, if they have at most 256 distinct ones.
    /// That opens [`lcs_core::Batch`] to them. Only the bytes of one call can be compared.
    ///
    /// ```
    /// use lcs_seq::{Alphabet, Kmers};
    ///
    /// let (a, b) = (Alphabet::Dna.encode("ACGT")?, Alphabet::Dna.encode("CGTA")?);
    /// let bytes = Kmers::new(Alphabet::Dna, 3).unwrap().as_bytes([&a, &b]).unwrap();
    /// assert_eq!(bytes, [[0, 1], [1, 2]]);
    /// # Ok::<(), lcs_seq::Error>(())
    /// ```
    pub fn as_bytes<'a>(
        self,
        sequences: impl IntoIterator<Item = impl Borrow<Codes<'a>>>,
    ) -> Option<Vec<Vec<u8>>> {
        let mut byte_of = byte_giver();
        let sequences = sequences.into_iter();
        sequences.map(|codes| self.numbers(codes.borrow()).map(&mut byte_of).collect()).collect()
    }

    /// The k-mers of a sequence of codes, in order.
    #[deprecated(note = "use `Kmers::numbers`, which cannot be given letters by mistake")]
    pub fn of(self, codes: &[u8]) -> impl Iterator<Item = u128> {
        self.pack(codes)
    }

    /// The L_Y of a sequence's k-mers, to be built once and used for any number of comparisons.
    #[deprecated(note = "use `Kmers::index`, which cannot be given letters by mistake")]
    pub fn prepare(self, codes: &[u8], options: &Options) -> PreparedSymbols<u128> {
        PreparedSymbols::new(self.pack(codes), options)
    }

    /// The same sequences with one byte for each k-mer, if they have at most 256 distinct ones.
    #[deprecated(note = "use `Kmers::as_bytes`, which cannot be given letters by mistake")]
    pub fn to_bytes<'a>(
        self,
        sequences: impl IntoIterator<Item = &'a [u8]>,
    ) -> Option<Vec<Vec<u8>>> {
        let mut byte_of = byte_giver();
        sequences.into_iter().map(|codes| self.pack(codes).map(&mut byte_of).collect()).collect()
    }

    fn pack(self, codes: &[u8]) -> impl Iterator<Item = u128> {
        let bits = self.alphabet.letters().len().next_power_of_two().ilog2() as usize;
        let mask = u128::MAX >> (u128::BITS as usize - self.k * bits);
        // `bits` is 4 or 5. The remainder tells the compiler that no shift passes a whole word.
        let push = move |kmer: u128, &code: &u8| (kmer << (bits % 8) | u128::from(code)) & mask;
        let (head, rest) = codes.split_at(codes.len().min(self.k - 1));
        let mut kmer = head.iter().fold(0, push);
        rest.iter().map(move |code| {
            kmer = push(kmer, code);
            kmer
        })
    }
}

/// The k-mers of a sequence, prepared. It comes from [`Kmers::index`], which has an example.
///
/// # Panics
///
/// Each method panics if the query is of [another alphabet](Codes#two-alphabets).
#[derive(Debug)]
pub struct PreparedKmers {
    kmers: Kmers,
    prepared: PreparedSymbols<u128>,
}

impl PreparedKmers {
    #[track_caller]
    fn new(kmers: Kmers, codes: &Codes<'_>, options: &Options) -> Self {
        Self { kmers, prepared: PreparedSymbols::new(kmers.numbers(codes), options) }
    }

    /// The LCS length of `query` and this sequence, in k-mers.
    #[track_caller]
    pub fn length(&self, query: &Codes<'_>, workspace: &mut Workspace) -> usize {
        self.prepared.length(self.kmers.numbers(query), workspace)
    }

    /// The LCS length, if it is `cutoff` or more. A higher cutoff is faster.
    #[track_caller]
    pub fn length_at_least(
        &self,
        query: &Codes<'_>,
        cutoff: usize,
        workspace: &mut Workspace,
    ) -> Option<usize> {
        self.prepared.length_at_least(self.kmers.numbers(query), cutoff, workspace)
    }

    /// A longest common subsequence, in k-mers, with `query` as `a` and this sequence as `b`.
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
        self.prepared.align(self.kmers.numbers(query), workspace)
    }
}

/// Gives each new k-mer the next byte, until there is none left.
fn byte_giver() -> impl FnMut(u128) -> Option<u8> {
    /// Four slots for each byte keep the searches short.
    const SLOT_BITS: u32 = u8::BITS + 2;
    /// 2⁶⁴ over the golden ratio, which spreads like k-mers far apart.
    const MIX: u64 = 0x9e37_79b9_7f4a_7c15;
    let (mut slots, mut unused) = (vec![None; 1 << SLOT_BITS], 0..=u8::MAX);
    move |kmer| {
        let hash = (kmer as u64 ^ ((kmer >> u64::BITS) as u64).wrapping_mul(MIX)).wrapping_mul(MIX);
        let mut slot = (hash >> (u64::BITS - SLOT_BITS)) as usize;
        loop {
            match slots[slot] {
                Some((known, byte)) if known == kmer => return Some(byte),
                Some(_) => slot = (slot + 1) % slots.len(),
                None => return Some(slots[slot].insert((kmer, unused.next()?)).1),
            }
        }
    }
}
