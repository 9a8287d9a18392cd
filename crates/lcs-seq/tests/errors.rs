//! An error has a kind, leads to its source, and names no flag.

use lcs_seq::{Alphabet, Error, ErrorKind, Reader, Sequence, Warnings};
use std::io::{self, Read};

fn error(input: impl Read + Send) -> Error {
    let source = Reader::new().memory(1 << 20).read("in", input);
    let code =
        |source| Sequence::from_sources(vec![source], Alphabet::Dna, &mut Warnings::default());
    source.and_then(code).unwrap_err()
}

/// The kind of each `io::Error` in the chain of sources.
fn io_kinds(error: &Error) -> Vec<io::ErrorKind> {
    let chain = std::iter::successors(std::error::Error::source(error), |error| error.source());
    chain.map(|source| source.downcast_ref::<io::Error>().unwrap().kind()).collect()
}

#[test]
fn each_cause_has_its_kind_and_names_no_flag() {
    let cases = [
        (Reader::new().open(".".as_ref()).unwrap_err(), ErrorKind::Directory),
        (Reader::new().open("no/such.fa".as_ref()).unwrap_err(), ErrorKind::Io),
        (error(&b"\x1f\x8b\x08"[..]), ErrorKind::Undecodable),
        (error(&b"\xff\xfe\0\0"[..]), ErrorKind::Undecodable),
        (error(&b""[..]), ErrorKind::NoRecords),
        (error(&b"LOCUS  a"[..]), ErrorKind::OtherFormat),
        (error(&b"LCSPART\x01"[..]), ErrorKind::ShardPart),
        (error(&b"{\"schema\":1}"[..]), ErrorKind::SavedMatrix),
        (error(&b">a\nAC%"[..]), ErrorKind::Malformed),
        (error(&b">a\nACE"[..]), ErrorKind::NotDna),
        (error(b">a\n".chain(io::repeat(b'A'))), ErrorKind::OutOfMemory),
    ];
    for (error, kind) in cases {
        let message = error.to_string();
        assert_eq!(error.kind(), kind, "{message}");
        assert!(!message.contains("--") && !message.contains("`lcs"), "{message}");
    }
}

#[test]
fn sources_lead_through_the_decompressors() {
    struct TimedOut;
    impl Read for TimedOut {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::TimedOut.into())
        }
    }
    let text = ">a\nACGT\n".repeat(9);
    let whole = zstd::encode_all(text.as_bytes(), 1).unwrap();
    let cut = &whole[..whole.len() - 1];
    let last = |error: Error| io_kinds(&error).pop();
    assert_eq!(last(error(text.as_bytes().chain(TimedOut))), Some(io::ErrorKind::TimedOut));
    assert_eq!(last(error(cut.chain(TimedOut))), Some(io::ErrorKind::TimedOut));
    assert_eq!(last(error(cut)), Some(io::ErrorKind::UnexpectedEof));
    assert_eq!(last(error(&b">a\nAC%"[..])), None);
}
