//! Lists with one sequence a line, as people and spreadsheets save them.

use lcs_seq::WarningKind::*;
use lcs_seq::{Alphabet, Error, Reader, Sequence, WarningKind, Warnings};

const LIST: &str = "CASSIVEF\nCASSEHPF\n";

/// The records as `id=LETTERS`, and the kinds of warning.
fn read(bytes: impl AsRef<[u8]>) -> Result<(String, Vec<WarningKind>), Error> {
    let source = Reader::new().lenient(true).read_lines("in", bytes.as_ref(), "")?;
    let mut warnings = Warnings::default();
    let alphabet = Alphabet::detect([&source], &mut warnings);
    let sequences = Sequence::from_sources(vec![source], alphabet, &mut warnings)?;
    let shown = |one: &Sequence| format!("{}={}", one.id(), one.coded().letters().escape_ascii());
    let records: Vec<_> = sequences.iter().map(shown).collect();
    Ok((records.join(" "), warnings.iter().map(|one| one.kind()).collect()))
}

#[track_caller]
fn gives(bytes: impl AsRef<[u8]>, records: &str, kinds: &[WarningKind]) {
    let found = read(&bytes).unwrap();
    assert_eq!((&*found.0, &*found.1), (records, kinds), "{}", bytes.as_ref().escape_ascii());
}

#[test]
fn every_way_of_saving_gives_the_same_list() {
    let quoted = "\"CASSIVEF\"\n\"CASSEHPF\"\n";
    let mut ways: Vec<Vec<u8>> = ["\n", "\r\n", "\r", " \t\n", "\n  ", ",,\n", ";\r\n", "*\n"]
        .iter()
        .map(|end| LIST.replace('\n', end).into())
        .collect();
    ways.extend([
        quoted.into(),
        LIST.trim_end().into(),
        LIST.to_lowercase().into(),
        LIST.replace('S', "S-").into(),
        quoted.replace('\n', ",\"\"\n").into(),
        format!("\u{feff}{LIST},,\n\n\x1a").into(),
        format!("\u{feff}{LIST}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        zstd::encode_all(LIST.as_bytes(), 1).unwrap(),
    ]);
    for way in ways {
        gives(way, "1=CASSIVEF 2=CASSEHPF", &[]);
    }
}

#[test]
fn an_id_is_the_number_of_its_line() {
    gives("# from the March run\n\nACGU\n\r\nACGU", "3=ACGT 5=ACGT", &[]);
    let reader = Reader::new().keep_text(true);
    let source = reader.read_lines("in", &b"\nac-gt"[..], "my list_").unwrap();
    let list = Sequence::from_sources(vec![source], Alphabet::Dna, &mut Warnings::default());
    assert_eq!(list.unwrap()[0].text(), b">my_list_2\nac-gt\n");
}

#[test]
fn a_heading_is_skipped_with_a_warning() {
    for heading in [
        "sequence",
        "SEQUENCE",
        "Sequences",
        "CDR3",
        "cdr3_aa",
        "junction_aa,,",
        "\"x\"",
        "0",
        "UMI",
        "sep=;",
        "Clonotype",
        "Clones from the run of 3 March",
    ] {
        gives(format!("{heading}\n{LIST}"), "2=CASSIVEF 3=CASSEHPF", &[TitleLine]);
    }
    gives("PEPTIDE\nSEQ\n", "1=PEPTIDE 2=SEQ", &[]);
    gives("clone\nCASSF\nCASSF\n", "1=CLONE 2=CASSF 3=CASSF", &[Prose]);
}

#[test]
fn what_may_not_be_one_sequence_gets_a_warning() {
    gives("read1 ACGTACGT\nMKLE\n", "1=READACGTACGT 2=MKLE", &[Prose]);
    gives("ACGT 12\nACG TAC\nAACC-1\n", "1=ACGT 2=ACGTAC 3=AACC", &[BrokenLine]);
    gives("CASSF\nNA\n", "1=CASSF 2=NA", &[Prose]);
    gives("CASSF\n#CASRF\n", "1=CASSF", &[SequenceInComment]);
    gives("!!ACGT\n", "1=ACGT", &[Frameshift]);
}

#[test]
fn fasta_and_fastq_are_still_read() {
    gives(">a\nAC\nGT\n", "a=ACGT", &[]);
    gives("Run of 3 March\n@a\nAC\n+\nII\n", "a=AC", &[TitleLine]);
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (text, start) in [
        ("id,cdr3\nseq1,CASSF\n", "in, line 2: the line has several columns"),
        ("ACGT\t12\n", "in, line 1: the line has several columns"),
        ("ACGT\n\nAC%T\n", "in, line 3: unexpected character '%' in column 3"),
        ("ACGTACGTACGT\nACGTACGTACGTE\n", "in, line 2: 'E' is not a DNA code"),
        ("ACGT\n>a\nAC\n", "in, line 2: a FASTA header in a list"),
        ("sequence\n", "in: no sequences found"),
        ("<html>\n", "in, line 1: this is an HTML page"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.to_string().starts_with(start) && !error.lacks_header(), "{text}: {error}");
    }
}

#[test]
fn a_list_that_is_read_as_fasta_lacks_a_header() {
    for list in [LIST, "ACGT\nACGA\n"] {
        assert!(Reader::new().read("in", list.as_bytes()).unwrap_err().lacks_header(), "{list}");
    }
}
