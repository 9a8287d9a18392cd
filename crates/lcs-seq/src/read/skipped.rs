//! Whether a title or a comment, which would be skipped, is really a line of sequence.

use crate::prose;
use crate::residues::{
    FRAMESHIFT, Unknowns, are_bases, clean_fasta, has_lower_case, is_chain_break, without_gaps,
};

/// Bytes of a line that are looked at. Its start tells a sequence from prose, and the look makes
/// copies that the budget does not count.
const SAMPLE: usize = 64 << 10;

/// Fewer letters than this, all of them bases, may be a word: "cat", "tag", "an".
const SHORTEST_DNA: usize = 4;

/// A run of this many letters is longer than the words of a title or a comment.
const SHORTEST_PROTEIN: usize = 20;

/// GenBank and EMBL write residues in blocks of this many.
const BLOCK_WIDTH: usize = 10;

/// The residues that a line would give, or none if it has a character that no sequence may have.
fn residues_of(line: &[u8], unknowns: Unknowns) -> Vec<u8> {
    let mut kept = Vec::new();
    clean_fasta(line, unknowns, &mut kept).map(|_| without_gaps(kept)).unwrap_or_default()
}

/// Whether a line before the first header is a sequence, which must not be skipped as a title.
pub(super) fn title_is_sequence(line: &[u8]) -> bool {
    let line = &line[..line.len().min(SAMPLE)];
    let letters = residues_of(line, Unknowns::Refused);
    let is_dna = letters.len() >= SHORTEST_DNA && are_bases(&letters);
    let is_one_case = !has_lower_case(&letters) || !letters.iter().any(u8::is_ascii_uppercase);
    is_dna || (letters.len() >= SHORTEST_PROTEIN && letters.len() == line.len() && is_one_case)
}

/// What comes before a line that starts with `;`, `#` or `!`.
#[derive(Clone, Copy)]
pub(super) struct Context {
    /// Whether a line of sequence could stand here.
    pub expects_sequence: bool,
    /// Whether the input has had a letter that DNA lacks.
    pub has_protein: bool,
}

/// What a line that starts with `;`, `#` or `!` is taken for.
pub(super) enum Comment {
    /// It is skipped without a warning.
    Plain,
    /// It could be residues, and is skipped with a warning.
    LikeSequence,
    /// It is a line of sequence that happens to start with a frameshift.
    Sequence,
}

impl Comment {
    pub fn of(line: &[u8], context: Context) -> Self {
        let line = &line[..line.len().min(SAMPLE)];
        let marker_length = line.iter().take_while(|byte| b";#!".contains(byte)).count();
        let text = &line[marker_length..];
        let letters = residues_of(text, Unknowns::Read);
        let is_path_or_label =
            has_lower_case(text) && text.iter().any(|&byte| is_chain_break(byte));
        if letters.is_empty() || is_path_or_label {
            return Self::Plain;
        }
        let (is_dna, is_upper_case) = (are_bases(&letters), !has_lower_case(&letters));
        let is_unbroken = prose::words(text).rev().skip(1).all(|word| word.len() >= BLOCK_WIDTH);
        let is_long = (is_dna && letters.len() >= SHORTEST_DNA)
            || (is_unbroken
                && letters.len() >= SHORTEST_PROTEIN
                && !prose::is_prose(text, &letters));
        let may_be_frameshift = context.expects_sequence
            && line[..marker_length].iter().all(|&byte| byte == FRAMESHIFT)
            && !line.iter().any(u8::is_ascii_whitespace);
        let may_be_last_line = context.expects_sequence && is_unbroken && (is_dna || is_upper_case);
        if may_be_frameshift && (is_long || (is_upper_case && (is_dna || context.has_protein))) {
            Self::Sequence
        } else if may_be_frameshift || is_long || may_be_last_line {
            Self::LikeSequence
        } else {
            Self::Plain
        }
    }
}
