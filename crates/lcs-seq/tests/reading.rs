//! Every way of saving the same records gives the same records, and bad input says why and where.
#![allow(deprecated)]

use lcs_seq::{Alphabet, Reader, Sequence, Warnings};
use std::io::{Read, Write};

const FASTA: &str = ">a one\nACGT\nTTGA\n>b two\nGGCA\n";
const FASTQ: &str = "@a one\nACGTTTGA\n+\n@+II>III\n@b two\nGGCA\n+b two\n+III\n";
const RECORDS: &str = "a=ACGTTTGA b=GGCA";

/// The records as `id=LETTERS`, and the warnings; or the error.
fn load(input: impl Read + Send) -> Result<(String, Vec<String>), String> {
    let source = Reader::new().read("in", input).map_err(|error| error.to_string())?;
    let mut warnings = Warnings::default();
    let alphabet = Alphabet::detect([&source], &mut warnings);
    let sequences = Sequence::from_sources(vec![source], alphabet, &mut warnings)
        .map_err(|error| error.to_string())?;
    let show = |sequence: &Sequence| {
        let letters =
            sequence.codes().iter().map(|&code| char::from(alphabet.letters()[usize::from(code)]));
        format!("{}={}", sequence.id(), letters.collect::<String>())
    };
    Ok((sequences.iter().map(show).collect::<Vec<_>>().join(" "), warnings.lines().collect()))
}

fn records(input: impl AsRef<[u8]>) -> String {
    load(input.as_ref())
        .unwrap_or_else(|error| panic!("{}: {error}", input.as_ref().escape_ascii()))
        .0
}

fn error(input: impl AsRef<[u8]>) -> String {
    load(input.as_ref()).expect_err(&input.as_ref().escape_ascii().to_string())
}

/// Hands out one byte at a time, as a slow pipe may.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.by_ref().take(1).read(buffer)
    }
}

fn gzip(data: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

fn bzip2(data: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

type Compressor = fn(&[u8]) -> Vec<u8>;

const COMPRESSORS: [(&str, Compressor); 4] = [
    ("gzip", gzip),
    ("bzip2", bzip2),
    ("xz", |data| liblzma::encode_all(data, 0).unwrap()),
    ("zstd", |data| zstd::encode_all(data, 1).unwrap()),
];

fn ways_of_saving(text: &str) -> Vec<Vec<u8>> {
    let second = text.find("b two").unwrap() - 1;
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let texts = [
        text.to_owned(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', " \t\n"),
        text.replace('\n', "\n\n"),
        text.replace('\n', "\n  "),
        text.replace(" one", "\tone"),
        text.replace(" one", "\u{a0}one"),
        text.replace('T', "u").replace('A', "a"),
        text.trim_end().to_owned(),
        format!("\n\n{text}\x1a"),
        format!("\u{feff}\u{feff}{}\x1a\x1a \x1a", text.trim_end()),
        format!("\u{feff}{}\u{feff}{}", &text[..second], &text[second..]),
        format!("; a comment\n{}# another\n{}", &text[..second], &text[second..]),
        format!("Run of 3 March\n{text}"),
    ];
    let mut ways: Vec<_> = texts.into_iter().map(String::into_bytes).collect();
    ways.push(text.bytes().map(|byte| if byte == b'e' { 0xe9 } else { byte }).collect());
    for text in [text.to_owned(), format!("\u{feff}{}", text.replace('\n', "\r\n"))] {
        ways.extend([utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes)]);
    }
    ways
}

#[test]
fn every_way_of_saving_and_compressing() {
    for way in [FASTA, FASTQ].into_iter().flat_map(ways_of_saving) {
        assert_eq!(records(&way), RECORDS);
        assert_eq!(load(Trickle(&way)).unwrap().0, RECORDS);
        for (_, compress) in COMPRESSORS {
            let (first, second) = way.split_at(way.len() / 2);
            assert_eq!(records([compress(first), compress(second)].concat()), RECORDS);
            assert_eq!(load(Trickle(&compress(&gzip(&way)))).unwrap().0, RECORDS);
        }
    }
}

#[test]
fn a_spreadsheet_may_put_quotes_around_a_line_of_fasta() {
    assert_eq!(records("\">a one, two\"\r\nACGT\r\n\"TTGA\"\r\n\">b\"\r\nGGCA\r\n"), RECORDS);
    assert_eq!(records("@a\nACG\n+\n\"I\"\n"), "a=ACG");
}

#[test]
fn zstd_with_a_skippable_frame() {
    let frame = b"\x50\x2a\x4d\x18\x04\0\0\0skip";
    assert_eq!(
        records([&frame[..], &zstd::encode_all(FASTA.as_bytes(), 1).unwrap()].concat()),
        RECORDS
    );
}

#[test]
fn truncation_anywhere_in_a_compressed_stream_is_an_error() {
    for (name, compress) in COMPRESSORS {
        let (first, whole) =
            (compress(FASTA.as_bytes()).len(), compress(FASTA.as_bytes()).repeat(2));
        for length in (6..whole.len()).filter(|&length| length != first) {
            let message = error(&whole[..length]);
            assert!(message.contains(name) && message.contains("truncated"), "{length}: {message}");
        }
    }
}

#[test]
fn bytes_after_the_last_member_are_called_trailing_garbage() {
    for (name, compress) in COMPRESSORS {
        let member = compress(FASTA.as_bytes());
        assert_eq!(records([&member[..], &[0; 512]].concat()), RECORDS);
        for tail in [&b"\n"[..], b">c\nACGT\nACGT\nACGT\n", b"\0\0\0\0signature"] {
            let message = error([&member, tail].concat());
            let is_named = message.contains(name) && message.contains("trailing garbage");
            assert!(is_named && !message.contains("truncated"), "{message}");
        }
    }
}

#[test]
fn xz_may_have_padding_between_its_streams() {
    let [first, second] = [">a\nACGTTTGA\n", ">b\nGGCA\n"]
        .map(|record| liblzma::encode_all(record.as_bytes(), 3).unwrap());
    assert_eq!(records([first, vec![0; 8], second].concat()), RECORDS);
}

#[test]
fn bgzf_needs_its_end_marker() {
    let mut block = flate2::GzBuilder::new()
        .extra(*b"BC\x02\0\0\0")
        .write(Vec::new(), flate2::Compression::fast());
    block.write_all(FASTA.as_bytes()).unwrap();
    let block = block.finish().unwrap();
    assert!(error(&block).contains("end marker"));
    let end = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0";
    assert_eq!(records([&block[..], end].concat()), RECORDS);
}

#[test]
fn what_is_not_a_residue_is_dropped() {
    assert_eq!(records("> a\n  1 ac-g. 4\n;a cat\n!tag\n5t~t\u{a0}tga8\n>b\nGG\tCA"), RECORDS);
    assert_eq!(records(">p\nMK*E\nL*--\n>q\nMEJOU**"), "p=MK*EL q=MEJOU*");
    assert_eq!(records("@a\nAC-GT\nTTGA\n+\n@III\n@+II\nI\n@b\nGGCA\n+\nIIII"), RECORDS);
}

#[test]
fn ids_become_distinct_and_warnings_are_counted() {
    let (records, warnings) = load(&b"Title\n>x\nA\n>x\nC\n>\nG\n>x_2\n>x\n>caf\xe9"[..]).unwrap();
    assert_eq!(records, "x=A x_3=C unnamed_1=G x_2= x_4= café=");
    let expected = [
        "1 line of text skipped before the first record (in)",
        "3 empty records kept (first: 'x_2' in in)",
        "2 repeated ids given a suffix (first: 'x' is now 'x_3')",
        "1 missing id made up (item 3 is now 'unnamed_1')",
    ];
    assert_eq!(warnings, expected);
    assert_eq!(self::records("@a\n\n+\n\n@b\nA\n+\nI\n@c\n+"), "a= b=A c=");
    assert_eq!(self::records(">"), "unnamed_1=");
    assert_eq!(self::records(">P1;size=3\nA\n>b\x1a\x1a\x1a"), "P1;size=3=A b=");
}

#[test]
fn errors_name_the_cause_and_the_users_own_line() {
    let dna = "ACGT".repeat(10);
    let cases = [
        ("", "in: the input is empty"),
        ("\n \n", "in: the input is empty"),
        ("just words\n", "in: no records found"),
        ("<!DOCTYPE html>\n>a\nAC", "in, line 1: this is an HTML page"),
        ("{\\rtf1\n>a\\par\n", "in, line 1: this is rich text"),
        ("\x1b[31m>\x1b[0ma\nAC\n", "in, line 1: this is text with terminal colour codes"),
        (">P1;x\ntitle line\nMKLE*\n", "in, line 1: this is PIR format"),
        ("\nLOCUS       a\n", "in, line 2: this is GenBank format"),
        ("ACGT\n>a\nAC\n", "in, line 1: a sequence comes before any header"),
        ("MKVLAAGIVGLLLAQWERTY\n>a\nAC\n", "in, line 1: a sequence comes before any header"),
        (
            ">a\r\n\r\n;c\r\nAC%T\r\n",
            "in, line 4, record 'a': unexpected character '%' in column 3",
        ),
        (
            ">a\rAC\r>b\rA–C",
            "in, line 4, record 'b': unexpected character '–' (U+2013) in column 2",
        ),
        (">a\nAC7GT\n", "in, line 2, record 'a': unexpected character '7'"),
        (">a\nAC>b\nGT\n", "in, line 2, record 'a': a '>' in the middle of a line"),
        (">a\nAC\0\0\0", "in, line 2, record 'a': binary data"),
        (&format!(">a\n{dna}\n>b\n{dna}\nAeG\n"), "in, line 5, record 'b': 'e' is not a DNA code"),
        (">a\nAC\n@b\nAC\n+\nII\n", "in, line 3, record 'a': a FASTQ header in a FASTA file"),
        ("@a\nAC\n+\nII\n>b\nAC\n", "in, line 5, record 'a': a FASTA header in a FASTQ file"),
        ("@a\nAC\n+\nI", "in, line 4, record 'a': the file is truncated"),
        ("@a\nAC\n", "in, line 2, record 'a': the file is truncated"),
        ("@a\nAC\n+\nIII\n", "in, line 4, record 'a': the qualities do not match"),
        ("@a\nAC\n+\nII\nII\n", "in, line 5, record 'a': expected a FASTQ header"),
        (
            "@a\nACG\n+\nI I\n",
            "in, line 4, record 'a': unexpected character ' ' in column 2 of the qualities",
        ),
        ("@a\nA C\n+\nIII\n", "in, line 2, record 'a': unexpected character ' '"),
        ("@a\nAC\n+b\nII\n", "in, line 3, record 'a': the '+' line names another record"),
        ("@a\nAC\n@b\nAC\n+\nII\n", "in, line 3, record 'a': a new FASTQ header"),
    ];
    for (input, start) in cases {
        for message in [error(input), error(gzip(input.as_bytes()))] {
            assert!(message.starts_with(start), "{input:?}: {message}");
        }
    }
}

#[test]
fn records_survive_every_buffer_boundary() {
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut fasta, mut fastq, mut expected) = (String::new(), String::new(), Vec::new());
    for index in 0..60 {
        let letters: String = (0..rng.usize(..200_000) >> rng.u32(..16))
            .map(|_| rng.choice(['A', 'C', 'G', 'T']).unwrap())
            .collect();
        let lines: Vec<_> = letters
            .as_bytes()
            .chunks(1 << rng.u32(2..19))
            .map(|line| str::from_utf8(line).unwrap())
            .collect();
        let wrapped = lines.join("\r\n");
        fasta += &format!(">s{index}\r\n{wrapped}\r\n");
        fastq += &format!("@s{index}\r\n{wrapped}\r\n+\r\n{}\r\n", wrapped.replace('A', "@"));
        expected.push(format!("s{index}={letters}"));
    }
    assert!(records(fasta) == expected.join(" ") && records(fastq) == expected.join(" "));
}

#[test]
fn endless_input_is_refused() {
    let read = |start: &'static [u8], byte| {
        Reader::new().memory(1 << 22).read("in", start.chain(std::io::repeat(byte))).unwrap_err()
    };
    assert!(read(b">a\n", b'A').is_out_of_memory());
    assert!(read(b">", b'a').is_out_of_memory());
    assert!(read(b"", 0).to_string().contains("binary data"));
    let records = ">a\n".repeat(100_000);
    assert!(
        Reader::new()
            .memory(1 << 22)
            .read("in", records.as_bytes())
            .unwrap_err()
            .is_out_of_memory()
    );
    assert!(
        error(format!(">a\n{}", format!(";{}\n", "x".repeat(1 << 20)).repeat(66)))
            .contains("no sequence in it")
    );
    assert!(error(format!(">{}", "x".repeat(17 << 20))).contains("header is longer"));
}
