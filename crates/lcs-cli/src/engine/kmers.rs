//! An item's k-mers as numbers, of which some may match nothing.

use super::Engine;
use lcs_seq::{Alphabet, Kmers};

/// No k-mer has this number or the one below it, as no residue has a code of all ones.
const UNMATCHED: u128 = u128::MAX;

/// Which side of a comparison some k-mers are on.
#[derive(Clone, Copy)]
pub enum Side {
    Member,
    Query,
}

/// A bit for the code of each letter that stands for several residues.
pub fn ambiguous_codes(alphabet: Alphabet) -> u32 {
    let is_ambiguous = |letter: &u8| alphabet.encode([*letter]).is_ok_and(|one| one.is_ambiguous());
    alphabet
        .letters()
        .iter()
        .rev()
        .fold(0, |bits, letter| bits << 1 | u32::from(is_ambiguous(letter)))
}

impl Engine<'_> {
    /// A k-mer that holds a letter that matches nothing gets a number that the other side never has.
    pub(super) fn kmer_numbers(
        &self,
        kmers: Kmers,
        item: u32,
        reverse: bool,
        side: Side,
    ) -> impl Iterator<Item = u128> {
        let (codes, blanks) = (self.residues(item, reverse), self.blanks);
        let unmatched = match side {
            Side::Member => UNMATCHED,
            Side::Query => UNMATCHED - 1,
        };
        let (head, rest) = codes.as_bytes().split_at(codes.len().min(kmers.k() - 1));
        let count =
            move |clean: usize, code: &u8| if blanks >> code & 1 == 1 { 0 } else { clean + 1 };
        // The residues since the last that matches nothing.
        let mut clean = head.iter().fold(0, count);
        kmers.numbers(codes).zip(rest).map(move |(number, code)| {
            clean = count(clean, code);
            if clean >= kmers.k() { number } else { unmatched }
        })
    }
}
