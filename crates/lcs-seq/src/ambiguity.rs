//! What the ambiguity codes of each alphabet match.

use crate::{Alphabet, Codes};
use bio::alphabets::{dna, protein};
use lcs_core::Matching;
use std::borrow::Borrow;

/// How ambiguity codes match: N, R, Y and so on in DNA; X, B, Z and J in protein.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ambiguity {
    /// Such a letter matches only itself.
    #[default]
    Literal,
    /// Such a letter matches nothing, not even itself.
    Mismatch,
    /// Two letters match when their sets share a residue.
    Iupac,
}

impl Ambiguity {
    /// Every rule.
    pub const ALL: &[Self] = &[Self::Literal, Self::Mismatch, Self::Iupac];

    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Literal => "literal",
            Self::Mismatch => "mismatch",
            Self::Iupac => "iupac",
        }
    }

    /// Which codes match under this rule, for [`lcs_core::Options::matching`].
    ///
    /// It holds only for `sequences` and their opposite strands, so give all that will be compared.
    /// Where they have no ambiguity code it is plain equality, which is the fastest.
    ///
    /// ```
    /// use lcs_core::{Options, Workspace};
    /// use lcs_seq::{Alphabet, Ambiguity};
    ///
    /// let (a, b) = (Alphabet::Dna.encode("ACNT")?, Alphabet::Dna.encode("ACGT")?);
    /// let options = Options::new().matching(Ambiguity::Iupac.matching([&a, &b]));
    /// assert_eq!(a.prepare(&options).length(&b, &mut Workspace::new()), 4);
    /// # Ok::<(), lcs_seq::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// The sequences are not all of one alphabet.
    pub fn matching<'a>(
        self,
        sequences: impl IntoIterator<Item = impl Borrow<Codes<'a>>>,
    ) -> Matching {
        let sequences: Vec<_> = sequences.into_iter().collect();
        let Some(alphabet) = sequences.first().map(|first| first.borrow().alphabet()) else {
            return Matching::default();
        };
        let codes: Vec<_> =
            sequences.iter().map(|codes| codes.borrow().bytes_in(alphabet)).collect();
        self.matching_in(alphabet, codes)
    }

    fn matching_in<'a>(
        self,
        alphabet: Alphabet,
        sequences: impl IntoIterator<Item = &'a [u8]>,
    ) -> Matching {
        let mut sets = [0; 256];
        for (set, &letter) in sets.iter_mut().zip(alphabet.letters()) {
            *set = alphabet.residues(letter);
        }
        let set = |code: u8| sets[usize::from(code)];
        let is_plain = |code: u8| set(code).is_power_of_two();
        match self {
            Self::Literal => Matching::default(),
            _ if sequences.into_iter().flatten().all(|&code| is_plain(code)) => Matching::default(),
            Self::Mismatch => Matching::from_fn(|a, b| a == b && is_plain(a)),
            Self::Iupac => Matching::from_fn(|a, b| set(a) & set(b) != 0),
        }
    }
}

impl Codes<'_> {
    /// Whether it has a letter that stands for several residues, such as N in DNA.
    ///
    /// ```
    /// use lcs_seq::Alphabet;
    ///
    /// assert!(Alphabet::Dna.encode("GATNACA")?.is_ambiguous());
    /// assert!(!Alphabet::Protein.encode("GATNACA")?.is_ambiguous());
    /// # Ok::<(), lcs_seq::Error>(())
    /// ```
    pub fn is_ambiguous(&self) -> bool {
        let alphabet = self.alphabet();
        let present = self.as_bytes().iter().fold(0u32, |present, &code| present | 1 << code);
        let mut letters = alphabet.letters().iter().zip(0..);
        letters.any(|(&letter, code)| {
            present >> code & 1 == 1 && !alphabet.residues(letter).is_power_of_two()
        })
    }
}

impl Alphabet {
    /// The residues that a letter stands for, one bit each.
    fn residues(self, letter: u8) -> u32 {
        let set = |letters: &[u8]| {
            letters.iter().filter_map(|&l| self.code(l)).fold(0, |set, code| set | 1 << code)
        };
        match (self, letter) {
            (Self::Dna, _) => dna::iupac_mask(letter).into(),
            (_, b'B') => set(b"DN"),
            (_, b'Z') => set(b"EQ"),
            (_, b'J') => set(b"IL"),
            // Any amino acid, the two rare ones included, but not a stop.
            (_, b'X') => {
                set(b"OU")
                    | set(&protein::alphabet().symbols.iter().map(|l| l as u8).collect::<Vec<_>>())
            }
            _ => set(&[letter]),
        }
    }

    /// Which codes match under `ambiguity`, as far as `sequences` of codes are concerned.
    ///
    /// Where they hold no ambiguity code that is plain equality, which is the fastest.
    #[deprecated(note = "use `Ambiguity::matching`, which cannot be given letters by mistake")]
    pub fn matching<'a>(
        self,
        ambiguity: Ambiguity,
        sequences: impl IntoIterator<Item = &'a [u8]>,
    ) -> Matching {
        ambiguity.matching_in(self, sequences)
    }
}
