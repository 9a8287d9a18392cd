//! Nothing that could be residues is dropped or reinterpreted without a warning that says where.

use lcs_seq::WarningKind::*;
use lcs_seq::{Alphabet, Error, ErrorKind, Reader, Sequence, Warning, WarningKind, Warnings};

const GENE: &str = "ACGTTGCAACGTTGCAACGTTGCA";
const PROTEIN: &str = "MKVLAAGIVGLLLAQWERTYHPSD";

/// The letters of each record, and the warnings.
type Outcome = (Vec<String>, Vec<Warning>);

fn read_as(alphabet: Option<Alphabet>, text: &str) -> Result<Outcome, Error> {
    let source = Reader::new().lenient(true).read("in", text.as_bytes())?;
    let mut warnings = Warnings::default();
    let alphabet = alphabet.unwrap_or_else(|| Alphabet::detect([&source], &mut warnings));
    let sequences = Sequence::from_sources(vec![source], alphabet, &mut warnings)?;
    let letters = |one: &Sequence| String::from_utf8(one.coded().letters()).unwrap();
    Ok((sequences.iter().map(letters).collect(), warnings.iter().cloned().collect()))
}

/// Checks the records of `text` and the kinds of its warnings. Returns the warnings as one text.
#[track_caller]
fn gives(text: &str, records: &[&str], kinds: &[WarningKind]) -> String {
    let (found, warnings) = read_as(None, text).unwrap();
    assert_eq!(found, records, "{text}");
    assert_eq!(warnings.iter().map(Warning::kind).collect::<Vec<_>>(), kinds, "{text}");
    warnings.iter().map(|warning| format!("{warning}\n")).collect()
}

#[test]
fn a_frameshift_is_a_gap_wherever_it_falls() {
    for residues in [GENE, PROTEIN] {
        for at in 0..=residues.len() {
            for width in [12, 24, 60] {
                let marked = format!("{}!!{}", &residues[..at], &residues[at..]).into_bytes();
                let lines: Vec<_> = marked.chunks(width).map(String::from_utf8_lossy).collect();
                let text = format!(">a\n{residues}\n>b\n{}\n", lines.join("\n"));
                let (records, warnings) = read_as(None, &text).unwrap();
                assert_eq!(records, [residues; 2], "{text}");
                // A last line of nothing but marks has no residue to lose.
                let is_named = |one: &Warning| one.to_string().contains("'b' at line");
                assert!(warnings.iter().any(is_named) || at == residues.len(), "{text}");
            }
        }
    }
    let said = gives(">a\nacgt\n!!tgCAac\n", &["ACGTTGCAAC"], &[Frameshift]);
    assert!(said.contains("'a' at line 3 in in"), "{said}");
}

#[test]
fn a_frameshift_is_refused_where_it_is_not_read() {
    let strict = Reader::new().read("in", format!(">a\nAC\n!!{GENE}\n").as_bytes()).unwrap_err();
    assert!(strict.to_string().contains("line 3, record 'a': unexpected character '!'"));
    assert_eq!(read_as(None, "@a\nAC!T\n+\nIIII\n").unwrap_err().kind(), ErrorKind::Malformed);
}

#[test]
fn a_comment_that_could_be_residues_gets_a_warning() {
    let blocks = "; mkvlaagivg lllaqwerty hp";
    for comment in
        [&format!(";{GENE}"), &format!("# {PROTEIN}:{PROTEIN}"), blocks, "#AC", ";KLE", "!tg"]
    {
        let said = gives(&format!(">a\nAC\n{comment}\nGT\n"), &["ACGT"], &[SequenceInComment]);
        assert!(said.contains("'a' at line 3"), "{said}");
    }
    for text in [format!("!{GENE}\n>a\nAC\n"), format!("@a\nAC\n+\nII\n#{GENE}\n")] {
        gives(&text, &["AC"], &[SequenceInComment]);
    }
    for comment in [
        ";comment",
        "; a cat and a gnat",
        "!One more comment",
        "# MADE BY A TOOL",
        "#/a/very/long/path/to/the/original.fasta",
        "; Saccharomyces cerevisiae",
        "####",
    ] {
        gives(&format!("{comment}\n>a\nAC\n{comment}\nGT\n"), &["ACGT"], &[]);
    }
}

#[test]
fn a_placeholder_is_no_sequence_and_leaves_dna_as_it_is() {
    for placeholder in
        ["Sequence unavailable", "SEQUENCEUNAVAILABLE", "No UTR is annotated for this transcript"]
    {
        let text = format!(">a\nACGU\n>b\n{placeholder}\n>c\n{placeholder}\n");
        let said = gives(&text, &["ACGT", "", ""], &[Placeholder, EmptyRecord]);
        assert!(said.contains("'b' at line 4, 'c' at line 6"), "{said}");
    }
}

#[test]
fn prose_is_named_and_residues_in_blocks_are_not() {
    let kinds = |line: &str| {
        let (_, warnings) = read_as(None, &format!(">a\n{PROTEIN}\n>b\n{line}\n")).unwrap();
        let is_named = |one: &&Warning| one.to_string().contains("'b' at line 4");
        warnings.iter().filter(is_named).map(Warning::kind).collect::<Vec<_>>()
    };
    for prose in [
        "not found",
        "missing data",
        "NO SEQUENCE",
        "Supplied id parameter is empty.",
        "Homo sapiens chromosome 7",
        "None",
        "NA",
        "nan",
        "MetLysVal",
        "Met Lys Val",
        "Met-Lys-Val",
    ] {
        assert_eq!(kinds(prose), [Prose], "{prose}");
    }
    assert_eq!(kinds("Error: timed out"), [Prose, ChainBreak]);
    for residues in
        ["  1 mkvlaagivg lllaqwerty hp 22", "m k v l", "MKVL AAGIVGL", "mkvl", "MKvlAA", "Acg t"]
    {
        assert_eq!(kinds(residues), [], "{residues}");
    }
}

#[test]
fn prose_in_a_text_is_named_too() {
    let texts = [("a", PROTEIN), ("b", "Sequenceunavailable"), ("c", "not found")];
    let mut warnings = Warnings::default();
    Sequence::from_texts(texts, None, &mut warnings).unwrap();
    let said: Vec<_> = warnings.lines().collect();
    assert!(said.len() == 1 && said[0].contains("'b', 'c' in"), "{said:?}");
}

#[test]
fn a_mixture_is_blamed_on_the_record_that_made_it_protein() {
    let text = format!(">a\n{GENE}\n>odd\nMKLE\n>b\n{GENE}\n");
    let said = gives(&text, &[GENE, "MKLE", GENE], &[MixedAlphabets]);
    assert!(said.contains("because of 'odd' in in") && !said.contains("'a'"), "{said}");

    let text = format!(">p\n{PROTEIN}\n>odd\n{GENE}\n>q\n{PROTEIN}\n");
    let said = gives(&text, &[PROTEIN, GENE, PROTEIN], &[MixedAlphabets]);
    assert!(said.contains("because of 'p' in in; like DNA: 'odd' in in"), "{said}");

    let codes = "RYKMSW".repeat(9);
    let said = gives(&format!(">a\n{GENE}\n>b\n{codes}\n"), &[GENE, &codes], &[MixedAlphabets]);
    assert!(said.contains("because of 'b' in in"), "{said}");
}

#[test]
fn inosine_is_n_in_dna_and_is_named_when_it_makes_the_input_protein() {
    let primer = "GGIACIGGITGRACIGTITAYCCICC";
    let text = format!(">gene\n{GENE}\n>primer\n{primer}\n");
    let said = gives(&text, &[GENE, primer], &[InosineAsProtein]);
    assert!(said.contains("'primer'") && !said.contains("'gene'"), "{said}");
    gives(&format!(">primer\n{primer}\n"), &[primer], &[InosineAsProtein]);

    let (records, warnings) = read_as(Some(Alphabet::Dna), &text).unwrap();
    assert_eq!(records[1], primer.replace('I', "N"));
    assert!(warnings[0].kind() == Inosine && warnings[0].to_string().contains("'primer'"));
    gives(&format!(">a\n{GENE}i\n"), &[&format!("{GENE}N")], &[Inosine]);
    gives(">a\nGAGIAI\n>b\nMKLE\n", &["GAGIAI", "MKLE"], &[]);
    assert_eq!(Alphabet::Dna.encode("ACI").unwrap_err().kind(), ErrorKind::NotDna);
}

#[test]
fn chains_are_joined_in_protein_and_refused_in_dna() {
    let said = gives(">a\nMKLE:RFSP/\nGQ\n", &["MKLERFSPGQ"], &[ChainBreak]);
    assert!(said.contains("'a' at line 2"), "{said}");
    let error = read_as(None, &format!(">a\n{GENE}\n{GENE}/{GENE}\n")).unwrap_err();
    assert!(error.to_string().starts_with("in, line 3, record 'a': '/' is not a DNA code"));
}

#[test]
fn a_read_in_colour_space_is_not_taken_for_a_position_number() {
    let error = read_as(None, ">read\nT01230123012301230123\n").unwrap_err();
    assert!(error.to_string().contains("record 'read': unexpected character '0' in column 2"));
    gives(">a\n2147483641 acgt 2147483644\n", &["ACGT"], &[]);
}
