//! The two alphabets, their dense codes, and what their ambiguity codes match.

use bio::alphabets::{dna, protein};
use lcs_core::Matching;

/// What the letters of a sequence stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Alphabet {
    /// The four bases and the IUPAC ambiguity codes. U is read as T.
    Dna,
    /// All 26 letters, and `*` for a stop.
    Protein,
}

/// How ambiguity codes match: N, R, Y and so on in DNA; X, B, Z and J in protein.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ambiguity {
    /// A code matches only itself.
    #[default]
    Literal,
    /// A code matches nothing, not even itself.
    Mismatch,
    /// Two codes match when their sets share a residue.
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
}

impl Alphabet {
    /// `"dna"` or `"protein"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dna => "dna",
            Self::Protein => "protein",
        }
    }

    /// The upper-case letter of each code: code `c` is `letters()[c]`.
    pub fn letters(self) -> &'static [u8] {
        match self {
            Self::Dna => b"ACGTRYSWKMBDHVN",
            Self::Protein => b"ABCDEFGHIJKLMNOPQRSTUVWXYZ*",
        }
    }

    /// The code of a letter in either case, if the alphabet has it.
    pub(crate) fn code(self, letter: u8) -> Option<u8> {
        let letter = match letter.to_ascii_uppercase() {
            b'U' if self == Self::Dna => b'T',
            letter => letter,
        };
        self.letters().iter().position(|&known| known == letter).map(|code| code as u8)
    }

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
    pub fn matching<'a>(
        self,
        ambiguity: Ambiguity,
        sequences: impl IntoIterator<Item = &'a [u8]>,
    ) -> Matching {
        let mut sets = [0; 256];
        for (set, &letter) in sets.iter_mut().zip(self.letters()) {
            *set = self.residues(letter);
        }
        let set = |code: u8| sets[usize::from(code)];
        let is_plain = |code: u8| set(code).is_power_of_two();
        match ambiguity {
            Ambiguity::Literal => Matching::default(),
            _ if sequences.into_iter().flatten().all(|&code| is_plain(code)) => Matching::default(),
            Ambiguity::Mismatch => Matching::from_fn(|a, b| a == b && is_plain(a)),
            Ambiguity::Iupac => Matching::from_fn(|a, b| set(a) & set(b) != 0),
        }
    }

    /// The codes of the opposite strand. Only DNA has one.
    pub fn reverse_complement(self, codes: &[u8]) -> Option<Vec<u8>> {
        let mut complements = [0; 256];
        for (complement, &letter) in complements.iter_mut().zip(self.letters()) {
            *complement = self.code(dna::complement(letter))?;
        }
        (self == Self::Dna)
            .then(|| codes.iter().rev().map(|&code| complements[usize::from(code)]).collect())
    }
}
