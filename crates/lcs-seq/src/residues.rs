//! What may stand in a line of sequence.

use crate::cause::{Cause, describe};

pub(crate) const BOM: &[u8] = "\u{feff}".as_bytes();

/// White space that word processors and web pages leave behind. The last is the no-break space of
/// Windows-1252.
const SPACES: [&[u8]; 4] = ["\u{a0}".as_bytes(), "\u{200b}".as_bytes(), BOM, b"\xa0"];

/// A position in a sequence has at most this many digits.
const MAX_DIGITS: usize = lcs_core::MAX_LENGTH.ilog10() as usize + 1;

/// MACSE writes this where a frameshift has left a codon short.
pub(crate) const FRAMESHIFT: u8 = b'!';

fn is_gap(byte: u8) -> bool {
    (byte == b'-') | (byte == b'.') | (byte == b'~')
}

/// Structure predictors join the chains of a protein complex with one of these.
pub(crate) fn is_chain_break(byte: u8) -> bool {
    (byte == b':') | (byte == b'/')
}

/// A *mark* is a frameshift or a chain break. A lenient reader drops it like a gap, but warns.
pub(crate) fn is_mark(byte: u8) -> bool {
    (byte == FRAMESHIFT) | is_chain_break(byte)
}

/// Whether a letter is A, C, G, T, U or N, in either case.
pub(crate) fn is_base(letter: u8) -> bool {
    b"ACGTUN".iter().fold(false, |any, &base| any | (letter & !0x20 == base))
}

pub(crate) fn are_bases(letters: &[u8]) -> bool {
    letters.iter().all(|&letter| is_base(letter))
}

pub(crate) fn has_lower_case(letters: &[u8]) -> bool {
    letters.iter().any(u8::is_ascii_lowercase)
}

/// What becomes of the letters that other tools write for an unknown residue (`?`, and X or I in
/// DNA), and of [marks](is_mark).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Unknowns {
    #[default]
    Refused,
    Read,
}

impl Unknowns {
    /// Whether `byte` is read as an unknown residue in either alphabet.
    pub fn include(self, byte: u8) -> bool {
        (self == Self::Read) & ((byte == b'?') | (byte == b'X') | (byte == b'x'))
    }

    /// Whether `byte` is read as N in DNA. Inosine pairs with any base.
    pub fn include_in_dna(self, byte: u8) -> bool {
        self.include(byte) | ((self == Self::Read) & ((byte == b'I') | (byte == b'i')))
    }

    fn keeps(self, byte: u8) -> bool {
        byte.is_ascii_alphabetic() | (byte == b'*') | is_gap(byte) | self.include(byte)
    }
}

/// The first byte that fails `test`. The usual answer, none, is found without a branch a byte.
pub(crate) fn first_failing(line: &[u8], test: impl Fn(u8) -> bool) -> Option<usize> {
    let all_pass = line.iter().fold(true, |all, &byte| all & test(byte));
    if all_pass { None } else { line.iter().position(|&byte| !test(byte)) }
}

pub(crate) fn unexpected(line: &[u8], at: usize) -> Cause {
    match line[at] {
        0 => Cause::Binary,
        b'>' if at > 0 => Cause::GluedHeader,
        _ => Cause::Character { what: describe(&line[at..]), column: at + 1 },
    }
}

/// Appends a line's residues, gaps and chain breaks to `out`, without its white space and position
/// numbers. A frameshift becomes a gap, so that no line of output starts like a comment. Returns
/// whether there was a mark.
pub(crate) fn clean_fasta(
    line: &[u8],
    unknowns: Unknowns,
    out: &mut Vec<u8>,
) -> Result<bool, Cause> {
    let mut has_mark = false;
    let mut at = first_failing(line, |byte| unknowns.keeps(byte)).unwrap_or(line.len());
    out.extend_from_slice(&line[..at]);
    while let Some(&byte) = line.get(at) {
        at += if unknowns.keeps(byte) {
            out.push(byte);
            1
        } else if is_mark(byte) && unknowns == Unknowns::Read {
            has_mark = true;
            out.push(if byte == FRAMESHIFT { b'-' } else { byte });
            1
        } else if byte.is_ascii_whitespace() {
            1
        } else if byte.is_ascii_digit() {
            let digits = line[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
            let is_letter = |at: usize| line.get(at).is_some_and(u8::is_ascii_alphabetic);
            // A number in the midst of letters is no position. It is a typo, or a header's remains.
            // Nor is a very long one, which may be a read in SOLiD's colour space.
            if (is_letter(at.wrapping_sub(1)) && is_letter(at + digits)) || digits > MAX_DIGITS {
                return Err(unexpected(line, at));
            }
            digits
        } else {
            SPACES
                .iter()
                .find(|space| line[at..].starts_with(space))
                .ok_or_else(|| unexpected(line, at))?
                .len()
        };
    }
    Ok(has_mark)
}

/// Appends a line to `out`. In FASTQ every character has a quality, so none can be left out.
pub(crate) fn clean_fastq(line: &[u8], unknowns: Unknowns, out: &mut Vec<u8>) -> Result<(), Cause> {
    first_failing(line, |byte| unknowns.keeps(byte))
        .map_or(Ok(()), |at| Err(unexpected(line, at)))?;
    out.extend_from_slice(line);
    Ok(())
}

/// Takes the gaps and the chain breaks out of what [`clean_fasta`] or [`clean_fastq`] has kept.
pub(crate) fn without_gaps(mut letters: Vec<u8>) -> Vec<u8> {
    // Of the bytes that are kept, only the residues lie in this range, and only `*` outside it.
    let is_residue = |byte| (b'?'..=b'z').contains(&byte) | (byte == b'*');
    if first_failing(&letters, is_residue).is_some() {
        letters.retain(|&byte| is_residue(byte));
        letters.shrink_to_fit();
    }
    letters
}
