//! An item's k-mers as numbers, of which some may match nothing.

use lcs_seq::{Alphabet, Codes, Kmers};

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

/// The numbers of the k-mers of `codes`. A k-mer that holds one of the `unmatchable` codes gets a
/// number that the other side never has.
pub fn numbers(
    kmers: Kmers,
    codes: &Codes,
    unmatchable: u32,
    side: Side,
) -> impl Iterator<Item = u128> {
    let unmatched = match side {
        Side::Member => UNMATCHED,
        Side::Query => UNMATCHED - 1,
    };
    let (head, rest) = codes.as_bytes().split_at(codes.len().min(kmers.k() - 1));
    let count =
        move |clean: usize, code: &u8| if unmatchable >> code & 1 == 1 { 0 } else { clean + 1 };
    // This counts the residues since the last one that matches nothing.
    let mut clean = head.iter().fold(0, count);
    kmers.numbers(codes).zip(rest).map(move |(number, code)| {
        clean = count(clean, code);
        if clean >= kmers.k() { number } else { unmatched }
    })
}
