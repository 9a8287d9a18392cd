//! DNA or protein? Decided from sums over the records, so their order cannot matter.

use crate::Alphabet;
use crate::residues::{Unknowns, first_failing, is_base, is_chain_break};
use crate::warnings::Cases;
use std::sync::LazyLock;

/// A record this long that is nearly all A, C, G, T, U and N is not a peptide by chance.
const TELLING_LENGTH: usize = 8;

/// DNA has at most one residue in this many that is not A, C, G, T, U or N. Real DNA has far fewer
/// ambiguity codes, and in real proteins about three residues in four are other letters.
const RESIDUES_PER_STRAY: usize = 10;

/// Letters counted in one `u8`: the most whole vectors of 16 that cannot overflow it.
const COUNTED_AT_ONCE: usize = 240;

/// Whether each byte is a residue or a mark that only a protein has.
static NOT_DNA: LazyLock<[bool; 256]> = LazyLock::new(|| {
    let lacks = |byte| Alphabet::Protein.code(byte).is_some() && Alphabet::Dna.code(byte).is_none();
    std::array::from_fn(|byte| lacks(byte as u8) || is_chain_break(byte as u8))
});

/// The first byte that would be an error in DNA.
pub(crate) fn first_not_dna(letters: &[u8], unknowns: Unknowns) -> Option<u8> {
    // This test takes many letters at a time, and most lines of DNA pass it.
    first_failing(letters, is_base)?;
    let not_dna = &*NOT_DNA;
    first_failing(letters, |byte| !not_dna[usize::from(byte)] | unknowns.include_in_dna(byte))
        .map(|at| letters[at])
}

#[derive(Debug, Default)]
pub(crate) struct Census {
    residues: usize,
    /// The residues that are A, C, G, T, U or N.
    bases: usize,
    /// The records that are plainly DNA, and the rest.
    pub dna: Cases,
    pub unlike_dna: Cases,
    /// Of the rest, the first that would be an error in DNA, and the first other one with an I.
    first_protein: Option<String>,
    first_with_only_i: Option<String>,
    /// The records with a `?`, and those with an X or an I that may stand for N.
    pub with_question_mark: Cases,
    pub with_x: Cases,
    pub with_i: Cases,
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
        let (bases, mut known) = (count(letters, is_base), letters.len());
        let has_i = bases < known && memchr::memchr2(b'I', b'i', letters).is_some();
        if bases < known {
            let unknown = count(letters, |letter| unknowns.include(letter));
            let marks = if unknown > 0 { count(letters, |letter| letter == b'?') } else { 0 };
            self.with_question_mark.add_if(marks > 0, id);
            self.with_x.add_if(unknown > marks, id);
            self.with_i.add_if(has_i, id);
            known -= unknown;
        }
        self.residues += known;
        self.bases += bases;
        if RESIDUES_PER_STRAY * (known - bases) > known {
            self.unlike_dna.add_if(true, id);
            if self.first_protein.is_none() && first_not_dna(letters, unknowns).is_some() {
                self.first_protein = Some(id.to_owned());
            } else if has_i {
                self.first_with_only_i.get_or_insert_with(|| id.to_owned());
            }
        } else {
            self.dna.add_if(known >= TELLING_LENGTH, id);
        }
    }

    /// The alphabet of all these inputs.
    pub fn decide(inputs: &[&Self]) -> Alphabet {
        let has_protein = inputs.iter().any(|census| census.protein_record().is_some());
        if Self::half_are_bases(inputs) && !has_protein { Alphabet::Dna } else { Alphabet::Protein }
    }

    /// A record that is enough to make the whole input protein.
    pub fn protein_record(&self) -> Option<&str> {
        self.first_protein.as_deref().or(self.first_with_only_i.as_deref())
    }

    /// Whether these inputs would be DNA, if their I stood for inosine and not for isoleucine.
    pub fn are_dna_but_for_i(inputs: &[&Self]) -> bool {
        inputs.iter().all(|census| census.first_protein.is_none())
            && Self::half_are_bases(inputs)
            && inputs.iter().map(|census| census.bases).sum::<usize>() >= TELLING_LENGTH
    }

    fn half_are_bases(inputs: &[&Self]) -> bool {
        let total = |count: fn(&Self) -> usize| inputs.iter().copied().map(count).sum::<usize>();
        2 * total(|census| census.bases) >= total(|census| census.residues)
    }
}
