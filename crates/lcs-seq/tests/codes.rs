//! Text is coded as files are, and codes compare as their letters do.

use lcs_core::{Options, Workspace};
use lcs_seq::Alphabet::{Dna, Protein};
use lcs_seq::{
    Alphabet, Ambiguity, Codes, ErrorKind, Kmers, Reader, Sequence, WarningKind, Warnings,
};
use std::panic::catch_unwind;

fn random(rng: &mut fastrand::Rng, letters: &[u8], most: usize) -> Vec<u8> {
    (0..rng.usize(..=most)).map(|_| letters[rng.usize(..letters.len())]).collect()
}

fn plain_length<T: PartialEq>(a: &[T], b: &[T]) -> usize {
    let mut row = vec![0; b.len() + 1];
    for x in a {
        let above = row.clone();
        for (j, y) in b.iter().enumerate() {
            row[j + 1] = if x == y { above[j] + 1 } else { row[j].max(above[j + 1]) };
        }
    }
    row[b.len()]
}

#[test]
fn text_is_read_as_a_file_is() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut refused = 0;
    for _ in 0..2000 {
        let text = random(&mut rng, b"ACGTacgtUuNnRy-.~ \t*E7%", 10);
        let file = [b">a\n", &text[..]].concat();
        for given in [Some(Dna), Some(Protein), None] {
            let mut warnings = Warnings::default();
            let from_file = Reader::new().read("in", &file[..]).and_then(|source| {
                let alphabet = given.unwrap_or_else(|| Alphabet::detect([&source], &mut warnings));
                Sequence::from_sources(vec![source], alphabet, &mut warnings)
            });
            let [expected, found] =
                [from_file, Sequence::from_texts([("a", &text)], given, &mut warnings)].map(
                    |all| all.map(|all| all[0].coded().into_owned()).map_err(|error| error.kind()),
                );
            assert_eq!(found, expected, "{}", text.escape_ascii());
            if let Some(alphabet) = given {
                assert_eq!(alphabet.encode(&text).map_err(|error| error.kind()), expected);
            }
            refused += usize::from(expected.is_err());
        }
    }
    assert!((1000..5000).contains(&refused), "both outcomes must be common: {refused}");
}

#[test]
fn texts_get_distinct_ids_and_errors_name_the_item() {
    let mut warnings = Warnings::default();
    let texts = [("a b", "AC"), ("a b", "G"), ("", "T"), ("c\td", ""), ("e", "--")];
    let sequences = Sequence::from_texts(texts, None, &mut warnings).unwrap();
    let found: Vec<_> = sequences.iter().map(|one| (one.id(), one.len())).collect();
    assert_eq!(found, [("a b", 2), ("a b_2", 1), ("unnamed_1", 1), ("c_d", 0), ("e", 0)]);
    assert_eq!(
        warnings.iter().map(|warning| (warning.kind(), warning.count())).collect::<Vec<_>>(),
        [(WarningKind::EmptyRecord, 2), (WarningKind::RepeatedId, 1), (WarningKind::MissingId, 1)]
    );
    for (item, kind, start) in [
        (("b", "AE"), ErrorKind::NotDna, "item 2, record 'b': 'E' is not a DNA code"),
        (("", "A%"), ErrorKind::Malformed, "item 2: unexpected character '%' in column 2"),
    ] {
        let error = Sequence::from_texts([("a", "A"), item], Some(Dna), &mut warnings).unwrap_err();
        assert!(error.kind() == kind && error.to_string().starts_with(start), "{error}");
    }
}

#[test]
fn codes_and_kmers_compare_as_their_letters_do() {
    let mut rng = fastrand::Rng::with_seed(2);
    let (options, workspace) = (Options::new(), &mut Workspace::new());
    for (alphabet, letters) in [(Dna, b"ACGN"), (Protein, b"AWYZ")].repeat(50) {
        let [a, b] = [(); 2].map(|()| random(&mut rng, letters, 90));
        let [x, y] = [&a, &b].map(|text| alphabet.encode(text).unwrap());
        assert_eq!((x.letters(), x.len(), x.is_empty()), (a.clone(), a.len(), a.is_empty()));

        let (prepared, length) = (y.prepare(&options), plain_length(&a, &b));
        assert_eq!(prepared.length(&x, workspace), length);
        assert_eq!(prepared.length_at_least(&x, length, workspace), Some(length));
        assert_eq!(prepared.length_at_least(&x, length + 1, workspace), None);
        let alignment = prepared.align(&x, workspace).unwrap();
        assert_eq!(alignment.pairs().filter(|&(i, j)| a[i] == b[j]).count(), length);

        let kmers = Kmers::new(alphabet, rng.usize(1..=4)).unwrap();
        let [a, b] = [&a, &b].map(|text| text.windows(kmers.k()).collect::<Vec<_>>());
        let (index, length) = (kmers.index(&y, &options), plain_length(&a, &b));
        assert_eq!(index.length(&x, workspace), length);
        assert_eq!(index.length_at_least(&x, length, workspace), Some(length));
        assert_eq!(index.length_at_least(&x, length + 1, workspace), None);
        let alignment = index.align(&x, workspace).unwrap();
        assert_eq!(alignment.pairs().filter(|&(i, j)| a[i] == b[j]).count(), length);
        let bytes = kmers.as_bytes([&x, &y]).unwrap();
        assert_eq!(plain_length(&bytes[0], &bytes[1]), length);
    }
}

#[test]
fn strands_and_ambiguity_rules_take_codes() {
    let opposite = Dna.encode("ACGURYSWKMBDHVN").unwrap().reverse_complement().unwrap();
    assert_eq!(opposite.letters(), b"NBDHVKMWSRYACGT");
    assert_eq!(Protein.encode("ACGT").unwrap().reverse_complement(), None);

    let texts = [("a", "ACNNT"), ("b", "ACNGT")];
    let pair = Sequence::from_texts(texts, None, &mut Warnings::default()).unwrap();
    let lengths = [Ambiguity::Literal, Ambiguity::Mismatch, Ambiguity::Iupac].map(|rule| {
        let options = Options::new().matching(rule.matching(pair.iter().map(Sequence::coded)));
        pair[0].coded().prepare(&options).length(&pair[1].coded(), &mut Workspace::new())
    });
    assert_eq!(lengths, [4, 3, 5]);
}

#[test]
fn two_alphabets_are_never_compared() {
    fn kmers() -> Kmers {
        Kmers::new(Dna, 2).unwrap()
    }
    let comparisons: [fn(&Codes, &Codes, &Options, &mut Workspace); 8] = [
        |a, b, options, space| _ = a.prepare(options).length(b, space),
        |a, b, options, space| _ = a.prepare(options).length_at_least(b, 9, space),
        |a, b, options, space| _ = a.prepare(options).align(b, space),
        |a, b, options, space| _ = kmers().index(a, options).length(b, space),
        |a, b, options, space| _ = kmers().index(a, options).align(b, space),
        |_, b, options, _| _ = kmers().index(b, options),
        |a, b, _, _| _ = kmers().as_bytes([a, b]),
        |a, b, _, _| _ = Ambiguity::Iupac.matching([a, b]),
    ];
    let [dna, protein] = [Dna, Protein].map(|alphabet| alphabet.encode("ACGN").unwrap());
    for compare in comparisons {
        let with =
            |other| catch_unwind(|| compare(&dna, other, &Options::new(), &mut Workspace::new()));
        assert!(with(&dna).is_ok());
        let message = with(&protein).unwrap_err().downcast::<String>().unwrap();
        assert!(message.starts_with("protein codes where dna codes are expected"), "{message}");
    }
}
