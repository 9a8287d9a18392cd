//! What may stand in a line of sequence.

use crate::cause::{Cause, describe};

pub(crate) const BOM: &[u8] = "\u{feff}".as_bytes();

/// White space that word processors and web pages leave behind. The last is the no-break space of
/// Windows-1252.
const SPACES: [&[u8]; 4] = ["\u{a0}".as_bytes(), "\u{200b}".as_bytes(), BOM, b"\xa0"];

/// Fewer letters than this, all of them bases, may be a word of a title: "cat", "tag", "an".
const SHORTEST_DNA: usize = 4;

/// A run of this many letters in one case is longer than the words of a title.
const SHORTEST_PROTEIN: usize = 20;

fn is_gap(byte: u8) -> bool {
    (byte == b'-') | (byte == b'.') | (byte == b'~')
}

/// What becomes of letters that other tools write for an unknown residue: `?`, and X in DNA.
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

    fn keeps(self, byte: u8) -> bool {
        byte.is_ascii_alphabetic() | (byte == b'*') | is_gap(byte) | self.include(byte)
    }
}

/// The first byte that fails `test`. The usual answer, none, is found without a branch a byte.
pub(crate) fn first_failing(line: &[u8], test: impl Fn(u8) -> bool) -> Option<usize> {
    let all_pass = line.iter().fold(true, |all, &byte| all & test(byte));
    if all_pass { None } else { line.iter().position(|&byte| !test(byte)) }
}

fn unexpected(line: &[u8], at: usize) -> Cause {
    match line[at] {
        0 => Cause::Binary,
        b'>' if at > 0 => Cause::GluedHeader,
        _ => Cause::Character { what: describe(&line[at..]), column: at + 1 },
    }
}

/// Appends a line's residues and gaps to `out`, without its white space and position numbers.
pub(crate) fn clean_fasta(line: &[u8], unknowns: Unknowns, out: &mut Vec<u8>) -> Result<(), Cause> {
    let mut at = first_failing(line, |byte| unknowns.keeps(byte)).unwrap_or(line.len());
    out.extend_from_slice(&line[..at]);
    while let Some(&byte) = line.get(at) {
        at += if unknowns.keeps(byte) {
            out.push(byte);
            1
        } else if byte.is_ascii_whitespace() {
            1
        } else if byte.is_ascii_digit() {
            let digits = line[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
            let is_letter = |at: usize| line.get(at).is_some_and(u8::is_ascii_alphabetic);
            // A number in the midst of letters is no position. It is a typo, or a header's remains.
            if is_letter(at.wrapping_sub(1)) && is_letter(at + digits) {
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
    Ok(())
}

/// Appends a line to `out`. In FASTQ every character has a quality, so none can be left out.
pub(crate) fn clean_fastq(line: &[u8], unknowns: Unknowns, out: &mut Vec<u8>) -> Result<(), Cause> {
    first_failing(line, |byte| unknowns.keeps(byte))
        .map_or(Ok(()), |at| Err(unexpected(line, at)))?;
    out.extend_from_slice(line);
    Ok(())
}

pub(crate) fn without_gaps(mut letters: Vec<u8>) -> Vec<u8> {
    if first_failing(&letters, |byte| !is_gap(byte)).is_some() {
        letters.retain(|&byte| !is_gap(byte));
        letters.shrink_to_fit();
    }
    letters
}

/// Whether a line before the first header is a sequence, which must not be skipped as a title.
pub(crate) fn looks_like_sequence(line: &[u8]) -> bool {
    let mut kept = Vec::new();
    let letters = clean_fasta(line, Unknowns::Refused, &mut kept)
        .map(|()| without_gaps(kept))
        .unwrap_or_default();
    let is_dna = letters.len() >= SHORTEST_DNA
        && letters.iter().all(|letter| b"ACGTUNacgtun".contains(letter));
    let is_one_case =
        !letters.iter().any(u8::is_ascii_lowercase) || !letters.iter().any(u8::is_ascii_uppercase);
    is_dna || (letters.len() >= SHORTEST_PROTEIN && letters.len() == line.len() && is_one_case)
}
