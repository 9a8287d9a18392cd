//! A list of sequences, one a line, which is often a column saved from a spreadsheet.

use crate::cause::Cause;
use crate::prose;
use crate::residues::{are_bases, first_failing, has_lower_case};

/// What a column of sequences tends to be called, in the singular. Excel may start a CSV file with
/// `sep=;`.
const COLUMN_NAMES: &[&str] = &[
    "barcode", "cdr", "epitope", "junction", "oligo", "peptide", "primer", "protein", "sep", "seq",
    "sequence", "umi",
];

/// What R and pandas call a column that has no name.
const DEFAULT_HEADINGS: [&[u8]; 3] = [b"x", b"V1", b"0"];

/// A word in capitals, or of nothing but bases, may be a sequence from this length on.
const SHORTEST_SEQUENCE: usize = 4;

/// A longer line is no heading.
const LONGEST_HEADING: usize = 1000;

/// The ids of a list's items, and what is known of its first item.
pub(super) struct List<'a> {
    id_prefix: &'a str,
    items: usize,
    /// The line of the first item, if that has no capitals and is not DNA.
    lower_case_first: Option<u64>,
}

impl<'a> List<'a> {
    pub fn new(id_prefix: &'a str) -> Self {
        Self { id_prefix, items: 0, lower_case_first: None }
    }

    /// Writes the id of the item on the line with this `number`. It is always one word.
    pub fn write_id(&self, number: u64, id: &mut Vec<u8>) {
        let in_word = |one: char| if one.is_whitespace() || one.is_control() { '_' } else { one };
        for character in self.id_prefix.chars().map(in_word) {
            id.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        }
        id.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
    }

    /// Takes note of an item. If this is the second, and shows by its capitals that the first may
    /// be a heading of an unknown name, returns the line of the first.
    pub fn doubted_line(&mut self, item: &[u8], number: u64) -> Option<u64> {
        self.items += 1;
        if self.items == 1 && !item.iter().any(u8::is_ascii_uppercase) && !are_bases(item) {
            self.lower_case_first = Some(number);
        }
        self.lower_case_first.filter(|_| self.items == 2 && !has_lower_case(item))
    }
}

/// The one cell of a line that is not empty, without its quotes.
pub(super) fn only_cell(line: &[u8]) -> Result<Option<&[u8]>, Cause> {
    let is_separator = |byte: u8| (byte == b'\t') | (byte == b',') | (byte == b';');
    if first_failing(line, |byte| !is_separator(byte)).is_none() {
        return Ok(Some(unquoted(line)).filter(|cell| !cell.is_empty()));
    }
    let cells = line.split(|&byte| is_separator(byte)).map(|cell| unquoted(cell.trim_ascii()));
    let mut cells = cells.filter(|cell| !cell.is_empty());
    match (cells.next(), cells.next()) {
        (cell, None) => Ok(cell),
        _ => Err(Cause::SeveralColumns),
    }
}

/// A cell without the double quotes that a spreadsheet may have put around it.
pub(super) fn unquoted(cell: &[u8]) -> &[u8] {
    match cell {
        [b'"', inner @ .., b'"'] => inner.trim_ascii(),
        _ => cell,
    }
}

/// Whether a line before the first sequence is a title, or the heading of the column.
pub(super) fn is_heading(line: &[u8]) -> bool {
    if line.len() > LONGEST_HEADING {
        return false;
    }
    let words = || line.split(|byte| !byte.is_ascii_alphabetic()).filter(|word| !word.is_empty());
    let letters = words().collect::<Vec<_>>().concat();
    // On its own, PEPTIDE is a peptide. SEQUENCE has a letter that no common amino acid has.
    let may_be_peptide = letters == line
        && line.iter().all(|letter| letter.is_ascii_uppercase() && !b"BJOU".contains(letter));
    let is_column_name = |word: &[u8]| {
        let word = String::from_utf8_lossy(word).to_ascii_lowercase();
        !may_be_peptide && COLUMN_NAMES.contains(&word.strip_suffix('s').unwrap_or(&word))
    };
    let is_sequence = |word: &[u8]| {
        word.len() >= SHORTEST_SEQUENCE
            && (are_bases(word) || !has_lower_case(word))
            && !is_column_name(word)
    };
    DEFAULT_HEADINGS.contains(&unquoted(line))
        || ((words().any(is_column_name) || prose::is_prose(line, &letters))
            && !words().any(is_sequence))
}
