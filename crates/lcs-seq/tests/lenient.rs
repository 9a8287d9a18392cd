//! What a lenient reader makes of odd input, and the pooling of copies.

use flate2::{Compression, GzBuilder};
use lcs_seq::WarningKind::*;
use lcs_seq::{Alphabet, Error, ErrorKind, Pool, Reader, Sequence, WarningKind, Warnings};
use std::io::Write;

/// Each record as its id and its letters, and the kinds of warning.
fn read(reader: Reader, bytes: &[u8]) -> Result<(Vec<String>, Vec<WarningKind>), Error> {
    let (source, mut warnings) = (reader.read("test", bytes)?, Warnings::default());
    let alphabet = Alphabet::detect([&source], &mut warnings);
    let sequences = Sequence::from_sources(vec![source], alphabet, &mut warnings)?;
    let shown = |one: &Sequence| format!("{} {}", one.id(), one.coded().letters().escape_ascii());
    Ok((sequences.iter().map(shown).collect(), warnings.iter().map(|one| one.kind()).collect()))
}

fn gives(bytes: impl AsRef<[u8]>, records: &[&str], kinds: &[WarningKind]) {
    let found = read(Reader::new().lenient(true), bytes.as_ref()).unwrap();
    assert!(found.0 == records && found.1 == kinds, "{found:?}");
}

fn gzip(builder: GzBuilder, text: &str) -> Vec<u8> {
    let mut encoder = builder.write(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn unknown_residues_are_read_as_such() {
    gives(">a\nAC?T\n", &["a ACNT"], &[QuestionMark]);
    gives("@a\nAC?T\n+\nIIII\n", &["a ACNT"], &[QuestionMark]);
    gives(">a\nMK?LE\n>b\nXXXXXXXXXA\n", &["a MKXLE", "b XXXXXXXXXA"], &[QuestionMark]);
    gives(">a\nACGU\n>b\nGXUxXC\n", &["a ACGT", "b GNTNNC"], &[UnknownBase]);
    assert!(read(Reader::new().lenient(true), b">a\nACGTACGTACGTE\n").is_err());
}

#[test]
fn only_dots_that_are_no_gaps_are_doubted() {
    let kinds = |text: &str| read(Reader::new().lenient(true), text.as_bytes()).unwrap().1;
    for doubtful in [
        ">a\nMKLE\n>b\nMK.LE.\n",
        ">a\nMKLE.\n>b\nMRLE.\n",
        ">a\nACGTACGTACGT\n>b\n...A....C...\n",
        "@a\nAC.T\n+\nIIII\n",
    ] {
        assert_eq!(kinds(doubtful), [DoubtfulDots], "{doubtful}");
    }
    for alignment in [
        ">a\nMK..LE\n>b\nMKaaLE\n>c\n.K.aL.\n",
        ">a\nACGTACGTACGTACGTACGTACGTACGT\n>b\n........ACG--CGTACG.........\n",
        ">a\n....AC-GT.....\n",
    ] {
        assert_eq!(kinds(alignment), [], "{alignment}");
    }
}

#[test]
fn an_empty_input_has_no_records() {
    gives("", &[], &[EmptyInput]);
    gives(gzip(GzBuilder::new(), " \n"), &[], &[EmptyInput]);
    assert!(read(Reader::new().lenient(true), b"Some words.\n").is_err());
}

#[test]
fn members_may_end_in_any_way_that_gzip_accepts() {
    let block = |text| gzip(GzBuilder::new().extra(*b"BC\x02\0\0\0"), text);
    let (a, end, b) = (block(">a\nAC\n"), block(""), gzip(GzBuilder::new(), ">b\nGT\n"));
    gives(&a, &["a AC"], &[NoEndMarker]);
    gives([&a[..], &end].concat(), &["a AC"], &[]);
    gives([&a[..], &end, &b].concat(), &["a AC", "b GT"], &[]);

    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    bzip2.write_all(b">b\nGT\n").unwrap();
    for member in [b, bzip2.finish().unwrap()] {
        gives([&member[..], &[0; 100_000]].concat(), &["b GT"], &[]);
        for tail in [[&[0; 9][..], &member].concat(), b"garbage".to_vec()] {
            let error = read(Reader::new().lenient(true), &[&member[..], &tail].concat());
            assert_eq!(error.unwrap_err().kind(), ErrorKind::Undecodable);
        }
    }
}

#[test]
fn a_long_window_counts_as_far_as_it_is_filled() {
    let compressed = |blank_lines: usize| {
        let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
        encoder.window_log(27).unwrap();
        encoder.write_all(b">a\nAC\n").unwrap();
        (0..blank_lines).for_each(|_| writeln!(encoder, "{:1023}", "").unwrap());
        encoder.finish().unwrap()
    };
    let reader = || Reader::new().memory(1 << 20);
    assert_eq!(read(reader(), &compressed(100)).unwrap().0, ["a AC"]);
    let error = read(reader(), &compressed(10_000)).unwrap_err();
    assert!(error.kind() == ErrorKind::OutOfMemory && error.to_string().contains("128 MiB"));
}

#[test]
fn the_memory_of_xz_and_bzip2_counts_as_far_as_it_is_filled() {
    let xz = |text: &str| {
        let mut options = liblzma::stream::LzmaOptions::new_preset(0).unwrap();
        let mut filters = liblzma::stream::Filters::new();
        filters.lzma2(options.dict_size(32 << 20));
        let check = liblzma::stream::Check::Crc32;
        let stream = liblzma::stream::Stream::new_stream_encoder(&filters, check).unwrap();
        let mut encoder = liblzma::write::XzEncoder::new_stream(Vec::new(), stream);
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    let bzip2 = |text: &str| {
        let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::best());
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    // The descriptions pass through the decoder, and are not kept.
    let text = |records| format!(">a {:1000}x\nAC\n", "").repeat(records);
    let read = |bytes: &[u8], limit| Reader::new().memory(limit).read("test", bytes);
    for (compress, culprit) in
        [(xz as fn(&str) -> Vec<u8>, "xz dictionary of 32 MiB"), (bzip2, "bzip2 block of 4 MiB")]
    {
        let (small, large) = (compress(&text(100)), compress(&text(4000)));
        assert!(read(&small, 1 << 20).is_ok() && read(&large, 8 << 20).is_ok(), "{culprit}");
        // At some of these limits it is a record that first fails to fit.
        for limit in (2 << 20..3 << 20).step_by(50_000) {
            let error = read(&large, limit).unwrap_err();
            assert!(error.is_out_of_memory() && error.to_string().contains(culprit), "{error}");
        }
    }
}

#[test]
fn a_renamed_id_keeps_its_annotations() {
    let ids = ["u;size=90", "u;size=90", "u_2;size=90", "size=4", "size=4", "a;b", "a;b"];
    let fasta: String = ids.iter().map(|id| format!(">{id}\nA\n")).collect();
    let renamed =
        ["u;size=90", "u_3;size=90", "u_2;size=90", "size=4", "unnamed_2;size=4", "a;b", "a;b_2"];
    assert_eq!(
        read(Reader::new(), fasta.as_bytes()).unwrap().0,
        renamed.map(|id| format!("{id} A"))
    );
    let twice = read(Reader::new(), b">len=2;size=9\nA\n>len=2;size=9\nC\n").unwrap().0;
    assert_eq!(twice[1], "len=2_2;size=9 C");
    let whole =
        read(Reader::new().whole_headers(true), b"> a b\tc;size=2 \nA\n>a b\tc;size=2\nC\n");
    assert_eq!(whole.unwrap().0, ["a b_c;size=2 A", "a b_c_2;size=2 C"]);
}

#[test]
fn a_pool_loses_no_record_and_holds_copies_cheaply() {
    let kinds = ["ACGT".repeat(60), "acgu".repeat(60), "GGCA".repeat(50)];
    let fasta: String =
        (0..3000).map(|at| format!(">r{}\n{}\n", at % 2000, kinds[at % 3])).collect();
    let (pooling, plain) = (Reader::new().pool_copies(true), Reader::new());
    let [pooled, whole] = [&pooling, &plain].map(|reader| {
        let sources = ["one", "two"].map(|name| reader.read(name, fasta.as_bytes()).unwrap());
        Pool::from_sources(sources.into(), Alphabet::Dna, &mut Warnings::default()).unwrap()
    });
    assert!(5 * pooling.memory_used() < plain.memory_used());
    assert_eq!([0, 1].map(|sequence| pooled.copies.of(sequence).count()), [4000, 2000]);
    assert!((0..2).all(|sequence| pooled.copies.of(sequence).eq(whole.copies.of(sequence))));
    assert_eq!(pooled.copies.of(1).last(), Some(("r999_4", 1)));
    assert_eq!(read(pooling, fasta.as_bytes()).unwrap(), read(plain, fasta.as_bytes()).unwrap());
}
