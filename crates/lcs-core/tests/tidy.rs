//! Alignments come in few pieces, from every algorithm.

mod support;

use fastrand::Rng;
use lcs_core::{Prepared, PreparedSymbols, Workspace};
use support::*;

#[test]
fn an_exact_substring_is_one_piece() {
    let mut rng = Rng::with_seed(90);
    let workspace = &mut Workspace::new();
    for (length, range) in [(600, 200..260), (3000, 1..1500), (90, 80..89), (400, 100..103)] {
        for text in [random(&mut rng, DNA, length), runs(&mut rng, length)] {
            let mut blurred = text[range.clone()].to_vec();
            blurred[1] = b'N';
            for options in engines() {
                let wild = options.clone().matching(wild_matching());
                for (a, b) in [(&text[range.clone()], &text[..]), (&text[..], &text[range.clone()])]
                {
                    let bytes = Prepared::new(b, &options).align(a, workspace).unwrap();
                    let symbols = PreparedSymbols::new(b, &options).align(a, workspace).unwrap();
                    for alignment in [bytes, symbols] {
                        assert_aligns(&alignment, a, b, range.len(), u8::eq);
                        assert_eq!(alignment.runs().len(), 1);
                    }
                }
                let alignment = Prepared::new(&text, &wild).align(&blurred, workspace).unwrap();
                assert_aligns(&alignment, &blurred, &text, range.len(), support::wild);
                assert_eq!(alignment.runs().len(), 1);
            }
        }
    }
}

#[test]
fn a_fragment_that_lacks_a_few_bases_is_two_pieces() {
    let text = random(&mut Rng::with_seed(91), DNA, 900);
    let fragment = [&text[300..350], &text[356..400]].concat();
    assert_eq!(lcs_core::align(&fragment, &text).runs().len(), 2);
    let with_stranger = [&fragment[..], b"N"].concat();
    assert_eq!(lcs_core::align(&with_stranger, &text).runs().len(), 2);
}

#[test]
fn no_run_could_have_joined_its_neighbour() {
    let mut rng = Rng::with_seed(92);
    for _ in 0..200 {
        let a = random(&mut rng, DNA, 300);
        let mut b = mutate(&mut rng, DNA, &a, 0.02);
        b.splice(150..150, random(&mut rng, DNA, 80));
        let alignment = lcs_core::align(&a, &b);
        assert_aligns(&alignment, &a, &b, plain(&a, &b), u8::eq);
        for [first, second] in alignment.runs().windows(2).map(|runs| [runs[0], runs[1]]) {
            let both = first.len + second.len;
            assert_ne!(a[first.a..][..both], b[first.b..][..both]);
            assert_ne!(a[second.a - first.len..][..both], b[second.b - first.len..][..both]);
        }
    }
}
