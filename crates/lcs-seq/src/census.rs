//! DNA or protein? Decided from sums over the records, so their order cannot matter.

use crate::Alphabet;
use crate::residues::{Unknowns, first_failing};
use crate::warnings::Cases;
use std::sync::LazyLock;

/// A record this long that is nearly all A, C, G, T, U and N is not a peptide by chance.
const TELLING_LENGTH: usize = 8;

/// DNA has at most one residue in this many that is not A, C, G, T, U or N. Real DNA has far fewer
/// ambiguity codes, and in real proteins about three residues in four are other letters.
const RESIDUES_PER_STRAY: usize = 10;

/// Letters counted in one `u8`: the most whole vectors of 16 that cannot overflow it.
const COUNTED_AT_ONCE: usize = 240;

/// Whether each byte is a residue that DNA lacks.
static NOT_DNA: LazyLock<[bool; 256]> = LazyLock::new(|| {
    let lacks = |byte| Alphabet::Protein.code(byte).is_some() && Alphabet::Dna.code(byte).is_none();
    std::array::from_fn(|byte| lacks(byte as u8))
});

/// The first residue that DNA lacks.
pub(crate) fn first_not_dna(letters: &[u8], unknowns: Unknowns) -> Option<u8> {
    let not_dna = &*NOT_DNA;
    first_failing(letters, |byte| !not_dna[usize::from(byte)] | unknowns.include(byte))
        .map(|at| letters[at])
}

#[derive(Debug, Default)]
pub(crate) struct Census {
    residues: usize,
    /// The residues that are A, C, G, T, U or N.
    bases: usize,
    has_protein: bool,
    /// The records that are plainly DNA.
    pub dna: Cases,
    /// Those with a `?`, and those with an X that may stand for N.
    pub with_question_mark: Cases,
    pub with_x: Cases,
}

/// How many of the `letters` pass `test`. Counting in bytes lets the compiler take 16 at a time.
fn count(letters: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let count =
        |chunk: &[u8]| usize::from(chunk.iter().map(|&one| u8::from(test(one))).sum::<u8>());
    letters.chunks(COUNTED_AT_ONCE).map(count).sum()
}

impl Census {
    /// An unknown residue tells nothing of the alphabet, and is not counted.
    pub fn add(&mut self, id: &str, letters: &[u8], unknowns: Unknowns) {
        let is_base =
            |letter| b"ACGTUN".iter().fold(false, |any, &base| any | (letter & !0x20 == base));
        let (bases, mut known) = (count(letters, is_base), letters.len());
        if bases < known {
            let unknown = count(letters, |letter| unknowns.include(letter));
            let marks = if unknown > 0 { count(letters, |letter| letter == b'?') } else { 0 };
            self.with_question_mark.add_if(marks > 0, id);
            self.with_x.add_if(unknown > marks, id);
            known -= unknown;
        }
        self.residues += known;
        self.bases += bases;
        if RESIDUES_PER_STRAY * (known - bases) > known {
            self.has_protein = self.has_protein || first_not_dna(letters, unknowns).is_some();
        } else {
            self.dna.add_if(known >= TELLING_LENGTH, id);
        }
    }

    /// The alphabet of all these inputs.
    pub fn decide(inputs: &[&Self]) -> Alphabet {
        let total = |count: fn(&Self) -> usize| inputs.iter().copied().map(count).sum::<usize>();
        let has_protein = inputs.iter().any(|census| census.has_protein);
        let half_are_bases = 2 * total(|census| census.bases) >= total(|census| census.residues);
        if half_are_bases && !has_protein { Alphabet::Dna } else { Alphabet::Protein }
    }
}
