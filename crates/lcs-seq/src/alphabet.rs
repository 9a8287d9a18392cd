//! The two alphabets and their dense codes.

use crate::residues::Unknowns;
use bio::alphabets::dna;
use std::sync::LazyLock;

/// Stands in a table of codes for a byte that is no letter of the alphabet.
const NO_CODE: u8 = u8::MAX;

/// What the letters of a sequence stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alphabet {
    /// The four bases and the IUPAC ambiguity codes. U is read as T.
    Dna,
    /// All 26 letters, and `*` for a stop.
    Protein,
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

    /// The code of every byte, or [`NO_CODE`].
    fn code_table(self) -> &'static [u8; 256] {
        static DNA: LazyLock<[u8; 256]> = LazyLock::new(|| table(Alphabet::Dna));
        static PROTEIN: LazyLock<[u8; 256]> = LazyLock::new(|| table(Alphabet::Protein));
        fn table(alphabet: Alphabet) -> [u8; 256] {
            let unknown = alphabet.code(if alphabet == Alphabet::Dna { b'N' } else { b'X' });
            let is_unknown = |byte| Unknowns::Read.include_in_dna(byte);
            let code = |byte| alphabet.code(byte).or(unknown.filter(|_| is_unknown(byte)));
            std::array::from_fn(|byte| code(byte as u8).unwrap_or(NO_CODE))
        }
        match self {
            Self::Dna => &DNA,
            Self::Protein => &PROTEIN,
        }
    }

    /// Turns letters of this alphabet into their codes, and drops a final stop.
    pub(crate) fn code_in_place(self, letters: &mut Vec<u8>) {
        let table = self.code_table();
        letters.pop_if(|last| *last == b'*');
        letters.iter_mut().for_each(|letter| *letter = table[usize::from(*letter)]);
        debug_assert!(!letters.contains(&NO_CODE), "a letter that {} lacks", self.name());
    }

    /// The codes of the opposite strand. Only DNA has one.
    #[deprecated(
        note = "use `Codes::reverse_complement`, which cannot be given letters by mistake"
    )]
    pub fn reverse_complement(self, codes: &[u8]) -> Option<Vec<u8>> {
        self.opposite_strand(codes)
    }

    pub(crate) fn opposite_strand(self, codes: &[u8]) -> Option<Vec<u8>> {
        static COMPLEMENTS: LazyLock<[u8; 256]> = LazyLock::new(|| {
            let mut complements = [0; 256];
            for (complement, &letter) in complements.iter_mut().zip(Alphabet::Dna.letters()) {
                *complement = Alphabet::Dna.code_table()[usize::from(dna::complement(letter))];
            }
            complements
        });
        let complements = &*COMPLEMENTS;
        (self == Self::Dna)
            .then(|| codes.iter().rev().map(|&code| complements[usize::from(code)]).collect())
    }
}
