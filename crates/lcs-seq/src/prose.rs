//! Words that stand where residues should.
//!
//! Every letter is an amino acid, so nothing else stops "Sequence unavailable" from being read as
//! a protein. These tests run on every line, and dismiss an ordinary one by its length and its
//! first two bytes.

use crate::residues::is_base;

/// What Ensembl's BioMart writes for a sequence that it does not have, without the spaces.
const PLACEHOLDERS: [&[u8]; 2] = [b"Sequenceunavailable", b"NoUTRisannotatedforthistranscript"];

/// What R, Python, SQL and spreadsheets write for a missing value.
const MISSING_VALUES: [&[u8]; 6] = [b"NA", b"N/A", b"NaN", b"nan", b"NULL", b"null"];

/// A run of more letters than this is no word.
const LONGEST_WORD: usize = 20;

/// A longer line is not examined. Messages are short, and a sequence may be a chromosome.
const LONGEST_SENTENCE: usize = 300;

/// People group residues in ones, codons, fives and tens.
const BLOCK_WIDTHS: [usize; 4] = [1, 3, 5, 10];

/// Whether the `letters` of a line are known to stand for no sequence at all.
#[inline]
pub(crate) fn is_placeholder(letters: &[u8]) -> bool {
    PLACEHOLDERS.iter().any(|known| known.eq_ignore_ascii_case(letters))
}

/// Whether a line is what a table has for a missing value. It could also be a tiny sequence.
#[inline]
pub(crate) fn is_missing_value(line: &[u8]) -> bool {
    MISSING_VALUES.contains(&line)
}

/// Whether a line reads as words. `kept` is the line without its white space and numbers.
#[inline]
pub(crate) fn is_prose(line: &[u8], kept: &[u8]) -> bool {
    let may_have_spaces = kept.len() < line.len();
    line.len() <= LONGEST_SENTENCE
        && ((is_capitalised(kept) && is_word_or_three_letter_code(kept))
            || (may_have_spaces && is_sentence(line)))
        && !kept.iter().all(|&byte| is_base(byte) || !byte.is_ascii_alphabetic())
}

fn is_capitalised(text: &[u8]) -> bool {
    matches!(text, [b'A'..=b'Z', b'a'..=b'z', b'a'..=b'z', ..])
}

/// Whether capitalised text is like "Unknown", or like "MetLysVal" and "Met-Lys-Val".
fn is_word_or_three_letter_code(text: &[u8]) -> bool {
    let letters: Vec<u8> = text.iter().copied().filter(u8::is_ascii_alphabetic).collect();
    let is_word = letters.len() <= LONGEST_WORD && letters[1..].iter().all(u8::is_ascii_lowercase);
    is_word || letters.chunks(3).all(is_capitalised)
}

/// Whether a line has several short words that are not blocks of residues.
fn is_sentence(line: &[u8]) -> bool {
    let mut lengths = words(line).map(<[u8]>::len);
    let (Some(first), Some(last)) = (lengths.next(), lengths.next_back()) else { return false };
    let is_in_blocks =
        BLOCK_WIDTHS.contains(&first) && last <= first && lengths.all(|length| length == first);
    // Capitals with a stray space are a protein, unless they have letters that proteins lack.
    let is_unlike_protein = |byte: &u8| byte.is_ascii_lowercase() || b"BJOUZ".contains(byte);
    !is_in_blocks
        && words(line).all(|word| word.len() <= LONGEST_WORD)
        && line.iter().any(is_unlike_protein)
}

/// The parts of a line between white space, except for those that are numbers.
pub(crate) fn words(line: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.iter().all(u8::is_ascii_digit))
}
