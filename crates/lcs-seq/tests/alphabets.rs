//! Detection, ambiguity codes, strands and k-mers.
#![allow(deprecated)]

use lcs_core::{Options, Workspace};
use lcs_seq::Alphabet::{Dna, Protein};
use lcs_seq::Ambiguity::{Iupac, Literal, Mismatch};
use lcs_seq::{Alphabet, Kmers, Reader, Sequence, Source, Warnings};

fn sources(texts: &[&str]) -> Vec<Source> {
    texts.iter().map(|text| Reader::new().typed("typed", "x", text).unwrap()).collect()
}

fn coded(alphabet: Alphabet, texts: &[&str]) -> Vec<Sequence> {
    Sequence::from_sources(sources(texts), alphabet, &mut Warnings::default()).unwrap()
}

#[test]
fn detection_does_not_depend_on_order() {
    let dna = "ACGU".repeat(10);
    let cases: [(&[&str], _, _); 6] = [
        (&["ACGT", "NNNN", "acry", ""], Dna, 0),
        (&[&dna, "RYKMSW"], Dna, 0),
        (&["MMMMMRRRRR", "RRRRRRRRRR"], Protein, 0),
        (&["ACGT", "MKLE"], Protein, 0),
        (&["ACGTACGT", "TTTTGGGG", "MKLE"], Protein, 1),
        (&[&format!("{dna}X")], Dna, 0),
    ];
    for (texts, alphabet, warnings) in cases {
        let forward = sources(texts);
        for order in [forward.iter().collect::<Vec<_>>(), forward.iter().rev().collect()] {
            let mut found = Warnings::default();
            assert_eq!(
                (Alphabet::detect(order, &mut found), found.lines().count()),
                (alphabet, warnings),
                "{texts:?}"
            );
        }
    }
}

#[test]
fn ambiguity_codes_match_as_each_rule_says() {
    let cases = [
        (Dna, "ACNT", "ACGT", [3, 3, 4]),
        (Dna, "NNNN", "NNNN", [4, 0, 4]),
        (Dna, "RRR", "YYS", [0, 0, 1]),
        (Protein, "BZJ", "DQL", [0, 0, 3]),
        (Protein, "XXXX", "WU*OA", [0, 0, 4]),
        (Protein, "XA", "*C", [0, 0, 1]),
        (Protein, "BX*UN", "BX*UN", [5, 3, 5]),
    ];
    for (alphabet, a, b, lengths) in cases {
        let pair = coded(alphabet, &[a, b]);
        let found = [Literal, Mismatch, Iupac].map(|ambiguity| {
            let options = Options::new()
                .matching(alphabet.matching(ambiguity, pair.iter().map(Sequence::codes)));
            pair[0].prepare(&options).length(pair[1].codes(), &mut Workspace::new())
        });
        assert_eq!(found, lengths, "{a} and {b}");
    }
}

#[test]
fn the_opposite_strand_complements_every_code() {
    let pair = coded(Dna, &["ACGURYSWKMBDHVN", "NBDHVKMWSRYACGT"]);
    assert_eq!(Dna.reverse_complement(pair[0].codes()).as_deref(), Some(pair[1].codes()));
    assert_eq!(Protein.reverse_complement(&[0]), None);
}

#[test]
fn kmers_are_equal_exactly_when_their_residues_are() {
    let mut rng = fastrand::Rng::with_seed(1);
    for alphabet in [Dna, Protein] {
        let highest = alphabet.letters().len() as u8 - 1;
        let codes: Vec<u8> =
            (0..150).map(|_| if rng.u8(..30) == 0 { rng.u8(..highest) } else { highest }).collect();
        for k in 1..=Kmers::max_k(alphabet) {
            let kmers = Kmers::new(alphabet, k).unwrap();
            let bytes = kmers.to_bytes([&codes[..]]).unwrap().remove(0);
            let all: Vec<_> = kmers.of(&codes).zip(bytes).zip(codes.windows(k)).collect();
            assert_eq!(
                (all.len(), kmers.count(150), kmers.of(&codes[..k - 1]).count()),
                (151 - k, 151 - k, 0)
            );
            for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
                assert_eq!([a.0.0 == b.0.0, a.0.1 == b.0.1], [a.1 == b.1; 2]);
            }
        }
        assert_eq!(
            (Kmers::new(alphabet, 0), Kmers::new(alphabet, Kmers::max_k(alphabet) + 1)),
            (None, None)
        );
    }
    let random: Vec<u8> = (0..2000).map(|_| rng.u8(..4)).collect();
    assert_eq!(Kmers::new(Dna, 5).unwrap().to_bytes([&random[..]]), None);
}

#[test]
fn joined_records_lose_their_final_stops_and_keep_their_text() {
    let source =
        Reader::new().keep_text(true).read("in", &b">a one\nmk-\nE*\n>b\nL*\n"[..]).unwrap();
    let joined = Sequence::from_sources(
        vec![source.joined("all".into())],
        Protein,
        &mut Warnings::default(),
    )
    .unwrap();
    assert_eq!((joined[0].id(), joined[0].codes()), ("all", coded(Protein, &["MKEL"])[0].codes()));
    assert_eq!(joined[0].text(), b">a one\nmk-E*\n>b\nL*\n");
}
