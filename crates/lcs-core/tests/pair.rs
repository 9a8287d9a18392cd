//! One pair, on every algorithm and back end, against the plain dynamic programme.

mod support;

use bio::alignment::pairwise::Aligner;
use fastrand::Rng;
use lcs_core::{Options, Prepared, PreparedSymbols, Workspace};
use support::*;

/// Lengths on both sides of a word, a strip and the largest table that is kept whole.
const EDGES: [usize; 18] =
    [0, 1, 2, 63, 64, 65, 127, 128, 129, 191, 192, 193, 255, 256, 257, 511, 513, 730];

fn check(a: &[u8], b: &[u8], engines: &[Options], matches: fn(&u8, &u8) -> bool) -> usize {
    let expected = plain_by(a, b, matches);
    let mut workspace = Workspace::new();
    for options in engines {
        let case =
            || format!("{options:?}\na = b\"{}\"\nb = b\"{}\"", a.escape_ascii(), b.escape_ascii());
        let prepared = Prepared::new(b, options);
        assert_eq!(prepared.length(a, &mut workspace), expected, "{}", case());
        for cutoff in [expected.saturating_sub(3), expected, expected + 1] {
            let found = prepared.length_at_least(a, cutoff, &mut workspace);
            assert_eq!(found, (expected >= cutoff).then_some(expected), "{}", case());
        }
        assert_aligns(&prepared.align(a, &mut workspace).unwrap(), a, b, expected, matches);
    }
    expected
}

fn check_equality(a: &[u8], b: &[u8], engines: &[Options]) {
    let expected = check(a, b, engines, u8::eq);
    assert_eq!(lcs_core::length(a, b), expected);
    assert_eq!(lcs_core::length_at_least(a, b, expected), Some(expected));
    assert_eq!(lcs_core::length_at_least(a, b, expected + 1), None);
    assert_eq!(lcs_core::length_of(a, b), expected);
}

#[test]
fn lengths_at_every_boundary() {
    let mut rng = Rng::with_seed(10);
    for m in EDGES {
        for n in EDGES {
            let alphabet = if (m + n) % 2 == 0 { DNA } else { PROTEIN };
            let engines = if m * n < 20_000 { engines() } else { back_ends() };
            check_equality(
                &random(&mut rng, alphabet, m),
                &random(&mut rng, alphabet, n),
                &engines,
            );
        }
    }
}

#[test]
fn short_pairs_over_few_symbols_with_zero_among_them() {
    let mut rng = Rng::with_seed(16);
    for symbols in 1..=7 {
        for n in EDGES.into_iter().filter(|&n| n <= 256) {
            let alphabet = &b"\0\xffACGTN"[..symbols];
            let (a, b) = (random(&mut rng, b"\0\xffACGTN", n + 9), random(&mut rng, alphabet, n));
            assert_eq!(lcs_core::length(&a, &b), plain_by(&a, &b, u8::eq), "{a:?} {b:?}");
        }
    }
}

#[test]
fn carries_cross_words_of_all_ones() {
    let mut rng = Rng::with_seed(11);
    for m in EDGES {
        for n in [1, 64, 100, 257] {
            check_equality(&vec![b'A'; m], &vec![b'A'; n], &back_ends());
            // Different ends keep the run from being trimmed as a common prefix.
            check_equality(
                &[&b"C"[..], &vec![b'A'; m], b"C"].concat(),
                &vec![b'A'; n],
                &back_ends(),
            );
            check_equality(&runs(&mut rng, m), &runs(&mut rng, n), &back_ends());
        }
    }
    check_equality(&runs(&mut rng, 200), &runs(&mut rng, 300), &engines());
}

#[test]
fn related_pairs_agree_with_the_aligner_of_bio() {
    let mut rng = Rng::with_seed(12);
    for length in (0..300).step_by(3) {
        let a = random(&mut rng, DNA, length);
        let b = relative(&mut rng, DNA, &a, 0.4);
        let score = Aligner::new(0, 0, |x: u8, y: u8| i32::from(x == y)).global(&a, &b).score;
        assert_eq!(check(&a, &b, &engines(), u8::eq), score as usize);
        check_equality(&a, &a, &back_ends());
    }
}

#[test]
fn all_256_bytes_are_symbols() {
    let mut rng = Rng::with_seed(13);
    let bytes: Vec<u8> = (0..=255).collect();
    for length in [200, 1000, 5000] {
        let a = [bytes.clone(), random(&mut rng, &bytes, length)].concat();
        check_equality(&a, &mutate(&mut rng, &bytes, &a, 0.8), &engines());
    }
}

#[test]
fn any_relation_holds_in_every_engine() {
    let mut rng = Rng::with_seed(14);
    let with_wild = |engines: Vec<Options>| -> Vec<_> {
        engines.into_iter().map(|e| e.matching(wild_matching())).collect()
    };
    let many: Vec<u8> = (b'0'..b'z').collect();
    for (alphabet, length) in [
        (&b"ACGTNX"[..], 5),
        (b"ACGTNX", 70),
        (b"ACGTNX", 300),
        (b"ACGTACGTNX", 7000),
        (&many, 3000),
    ] {
        let a = random(&mut rng, alphabet, length);
        let engines = with_wild(if length <= 300 { engines() } else { back_ends() });
        check(&a, &a, &engines, wild);
        check(&a, &mutate(&mut rng, alphabet, &a, 0.9), &engines, wild);
    }
}

#[test]
fn wavefront_strips_at_every_boundary() {
    let mut rng = Rng::with_seed(15);
    for n in [1024, 1025, 1535, 1536, 1537, 3071, 3072, 3073, 6143, 6144, 6145] {
        // Unequal ends, so that nothing is trimmed. The N is a symbol that `b` lacks.
        let b = [&b"A"[..], &random(&mut rng, DNA, n - 2), b"A"].concat();
        let a =
            [&b"C"[..], &random(&mut rng, DNA, n + n % 700), if n % 2 == 0 { b"C" } else { b"N" }]
                .concat();
        check_equality(&a, &b, &back_ends());
    }
    check_equality(&runs(&mut rng, 7000), &runs(&mut rng, 6500), &back_ends());
    check_equality(
        &random(&mut rng, PROTEIN, 7000),
        &random(&mut rng, PROTEIN, 6000),
        &back_ends(),
    );
}

#[test]
fn bands_survive_indels_and_ragged_ends() {
    let mut rng = Rng::with_seed(16);
    for round in 0..40 {
        let a = random(&mut rng, DNA, 1100 + 70 * round);
        let mut b = a.clone();
        for _ in 0..1 + round % 8 {
            b = relative(&mut rng, DNA, &b, 0.03);
        }
        check_equality(&a, &b, &back_ends());
    }
}

#[test]
fn a_short_sequence_against_a_very_long_one() {
    let mut rng = Rng::with_seed(17);
    let long = random(&mut rng, DNA, 70_000);
    for short in [random(&mut rng, DNA, 300), random(&mut rng, b"ACGTN", 100), vec![]] {
        check_equality(&long, &short, &back_ends());
        check_equality(&short, &long, &back_ends());
    }
}

#[test]
fn large_alphabets_in_every_engine() {
    let mut rng = Rng::with_seed(18);
    let mut workspace = Workspace::new();
    for (symbols, length) in [(3, 0), (3, 200), (300, 300), (5000, 1500), (100_000, 10_000)] {
        let alphabet: Vec<u64> = (0..symbols).map(|_| rng.u64(..)).collect();
        let a = random(&mut rng, &alphabet, length);
        for b in [relative(&mut rng, &alphabet, &a, 0.3), random(&mut rng, &alphabet, length + 7)] {
            let expected = plain(&a, &b);
            for options in engines() {
                // A filter hides the length, so the symbol table has to grow.
                let prepared = PreparedSymbols::new(b.iter().filter(|_| true), &options);
                assert_eq!(prepared.length(&a, &mut workspace), expected, "{options:?}");
                assert_eq!(prepared.length_at_least(&a, expected, &mut workspace), Some(expected));
                assert_eq!(prepared.length_at_least(&a, expected + 1, &mut workspace), None);
                assert_aligns(
                    &prepared.align(&a, &mut workspace).unwrap(),
                    &a,
                    &b,
                    expected,
                    u64::eq,
                );
            }
        }
    }
}
