//! DNA or protein? Decided from sums over the records, so their order cannot matter.

use crate::residues::first_failing;
use crate::{Alphabet, WarningKind, Warnings};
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
pub(crate) fn first_not_dna(letters: &[u8]) -> Option<u8> {
    let not_dna = &*NOT_DNA;
    first_failing(letters, |byte| !not_dna[usize::from(byte)]).map(|at| letters[at])
}

#[derive(Debug, Default)]
pub(crate) struct Census {
    residues: usize,
    /// The residues that are A, C, G, T, U or N.
    bases: usize,
    has_protein: bool,
    /// The records that are plainly DNA, and the first one's id.
    dna_records: usize,
    first_dna: Option<String>,
}

impl Census {
    pub fn add(&mut self, id: &str, letters: &[u8]) {
        let is_base =
            |letter: &u8| b"ACGTUN".iter().fold(false, |any, &base| any | (letter & !0x20 == base));
        // Counting in bytes lets the compiler take 16 letters at a time.
        let count = |chunk: &[u8]| {
            usize::from(chunk.iter().map(|letter| u8::from(is_base(letter))).sum::<u8>())
        };
        let bases: usize = letters.chunks(COUNTED_AT_ONCE).map(count).sum();
        self.residues += letters.len();
        self.bases += bases;
        if RESIDUES_PER_STRAY * (letters.len() - bases) > letters.len() {
            self.has_protein |= letters.iter().any(|&letter| NOT_DNA[usize::from(letter)]);
        } else if letters.len() >= TELLING_LENGTH {
            self.dna_records += 1;
            self.first_dna.get_or_insert_with(|| id.to_owned());
        }
    }

    /// The alphabet of all these inputs, each with its name.
    pub fn decide(inputs: &[(&str, &Self)], warnings: &mut Warnings) -> Alphabet {
        let total = |count: fn(&Self) -> usize| {
            inputs.iter().map(|(_, census)| count(census)).sum::<usize>()
        };
        let has_protein = inputs.iter().any(|(_, census)| census.has_protein);
        let half_are_bases = 2 * total(|census| census.bases) >= total(|census| census.residues);
        if half_are_bases && !has_protein {
            return Alphabet::Dna;
        }
        for (name, census) in inputs {
            if let Some(id) = &census.first_dna {
                warnings.add(WarningKind::MixedAlphabets, census.dna_records, || {
                    format!("'{id}' in {name}")
                });
            }
        }
        Alphabet::Protein
    }
}
