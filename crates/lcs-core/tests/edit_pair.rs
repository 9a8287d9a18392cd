//! The edit distance of one pair, against the plain dynamic programme and rust-bio.

mod support;

use bio::alignment::distance::levenshtein;
use bio::pattern_matching::myers::long::Myers;
use fastrand::Rng;
use lcs_core::edit::{self, Mode};
use lcs_core::{Matching, Prepared, PreparedSymbols, Workers, Workspace};
use support::*;

type Matches = fn(&u8, &u8) -> bool;

const MODES: [Mode; 2] = [Mode::Global, Mode::SemiGlobal];

/// Checks every back end, under limits on both sides of `edits`, and the alignment.
fn check_known(pair: [&[u8]; 2], mode: Mode, edits: usize, is_wild: bool, workers: &dyn Workers) {
    let [a, b] = pair;
    let (matching, matches): (_, Matches) =
        if is_wild { (WILD.with(Matching::clone), wild) } else { (Matching::default(), u8::eq) };
    let mut first = None;
    for options in back_ends() {
        let prepared = Prepared::new(b, &options.clone().matching(matching.clone()));
        let workspace = &mut Workspace::with_workers(workers);
        for most in [usize::MAX, edits + 7, edits, edits.saturating_sub(1), edits / 2] {
            let found = prepared.edits_at_most(a, mode, most, workspace);
            let what = (a.len(), b.len(), mode, most, is_wild);
            assert_eq!(found, (edits <= most).then_some(edits), "{what:?}");
        }
        let found = prepared.align_edits_at_most(a, mode, edits, workspace).unwrap();
        assert_costs(&found, a, b, edits, matches);
        let whole = [found.a.len() == a.len(), found.b.len() == b.len()];
        assert!(whole == [true; 2] || (mode != Mode::Global && whole.contains(&true)));
        assert_eq!(*first.get_or_insert(found.clone()), found);
    }
}

thread_local!(static WILD: Matching = wild_matching());

fn check(a: &[u8], b: &[u8], is_wild: bool) {
    for mode in MODES {
        let edits = plain_edits(a, b, mode, if is_wild { wild } else { u8::eq });
        check_known([a, b], mode, edits, is_wild, &Threads(1));
    }
}

/// The semi-global distance of a pattern that is not empty, by rust-bio.
fn by_myers(pattern: &[u8], text: &[u8]) -> usize {
    Myers::<u64>::new(pattern).distance(text)
}

#[test]
fn known_values() {
    for (a, b, global, semi_global, identity) in [
        ("ACGT", "TTACGTTT", 4, 0, 1.0),
        ("ACGGTA", "TTACCGTATT", 5, 1, 5.0 / 6.0),
        ("ACGTACGT", "CGTACGTA", 2, 1, 0.875),
        ("AAAA", "CCCCCC", 6, 4, 0.0),
        ("", "", 0, 0, 1.0),
        ("", "A", 1, 0, 0.0),
    ] {
        let found = MODES.map(|mode| edit::distance(a.as_bytes(), b.as_bytes(), mode));
        assert_eq!(found, [global, semi_global], "{a}");
        assert_eq!(Mode::SemiGlobal.similarity(semi_global, a.len(), b.len()).to_f64(), identity);
        let distance = Mode::Global.distance(global, a.len(), b.len()).to_f64();
        assert_eq!(distance, global as f64 / b.len().max(1) as f64);
    }
    assert_eq!(edit::align(b"kitten", b"sitting", Mode::Global).alignment.cigar(), "1X3=1X1=1D");
}

#[test]
fn the_plain_programme_agrees_with_rust_bio() {
    let mut rng = Rng::with_seed(100);
    for _ in 0..200 {
        let (m, extra) = (rng.usize(1..150), rng.usize(1..60));
        let a = random(&mut rng, DNA, m);
        let mut b = relative(&mut rng, DNA, &a, 0.5);
        b.resize(m + extra, b'A');
        assert_eq!(plain_edits(&a, &b, Mode::Global, u8::eq), levenshtein(&a, &b) as usize);
        assert_eq!(plain_edits(&b, &a, Mode::SemiGlobal, u8::eq), by_myers(&a, &b));
    }
}

#[test]
fn short_pairs_take_the_first_and_shortest_stretch() {
    let mut rng = Rng::with_seed(101);
    for round in 0..3000 {
        let (alphabet, m, n) = (&b"ACNX"[..2 + round % 3], rng.usize(..14), rng.usize(..20));
        let (a, b) = (random(&mut rng, alphabet, m), random(&mut rng, alphabet, n));
        check(&a, &b, round % 2 == 0);
        if m < n {
            let stretches = (0..=n).flat_map(|end| (0..=end).rev().map(move |start| start..end));
            let best = stretches.min_by_key(|stretch| levenshtein(&a, &b[stretch.clone()]));
            assert_eq!(Some(edit::align(&a, &b, Mode::SemiGlobal).b), best);
        }
    }
}

#[test]
fn pairs_around_every_word_and_strip_boundary() {
    let mut rng = Rng::with_seed(102);
    for m in [1, 31, 63, 64, 65, 127, 128, 129, 192, 256, 257, 700, 1025, 1536, 1537] {
        for (extra, rate) in [(0, 0.5), (1, 0.03), (40, 0.3), (700, 0.1), (300, 0.01), (9, 3.0)] {
            let alphabet = rng.choice([DNA, PROTEIN, b"AACCGGTTNX"]).unwrap();
            let (text, start) = (random(&mut rng, alphabet, m + extra), rng.usize(..=extra));
            let mut pattern = relative(&mut rng, alphabet, &text[start..start + m], rate);
            pattern.resize(m, alphabet[0]);
            let [a, b] = if rng.bool() { [&pattern, &text] } else { [&text, &pattern] };
            check(a, b, alphabet.contains(&b'X'));
        }
        check(&runs(&mut rng, m), &runs(&mut rng, m + 100), false);
    }
}

#[test]
fn close_fragments_among_repeats() {
    let mut rng = Rng::with_seed(103);
    for _ in 0..300 {
        let (m, flank) = (rng.usize(20..300), rng.usize(..60));
        let pattern = random(&mut rng, DNA, m);
        let mut text = random(&mut rng, DNA, flank);
        for _ in 0..rng.usize(1..4) {
            let rate = 0.06 * rng.f64();
            text.extend(mutate(&mut rng, DNA, &pattern, rate));
        }
        check(&pattern, &text, false);
    }
}

#[test]
fn a_shorter_sequence_that_overhangs_either_end() {
    let mut rng = Rng::with_seed(106);
    for (length, overhang) in [40, 300].into_iter().flat_map(|one| (1..36).map(move |by| (one, by)))
    {
        let genome = random(&mut rng, DNA, 2 * length);
        let early = (&genome[..length], &genome[overhang..][..length + 2]);
        let late = (&genome[length..], &genome[..2 * length - overhang]);
        for (pattern, text) in [early, late] {
            check(pattern, text, false);
            assert_eq!(lcs_core::fit::indels(pattern, text), plain_fit(pattern, text, u8::eq));
        }
    }
}

#[test]
fn long_pairs_on_several_threads() {
    let mut rng = Rng::with_seed(104);
    let genome = random(&mut rng, DNA, 19_000);
    let mut strain = mutate(&mut rng, DNA, &genome[700..], 0.15);
    strain.drain(3000..4900);
    let contig = mutate(&mut rng, DNA, &genome[8000..17_000], 0.3);
    let twin = mutate(&mut rng, DNA, &genome[1..], 0.002);
    for other in [strain, contig, twin, random(&mut rng, DNA, 9000), genome[5000..5150].to_vec()] {
        let global = rapidfuzz::distance::levenshtein::distance(&other, &genome);
        check_known([&other, &genome], Mode::Global, global, false, &Threads(3));
        let semi_global = match other.len() < genome.len() {
            true => by_myers(&other, &genome),
            false => plain_edits(&other, &genome, Mode::SemiGlobal, u8::eq),
        };
        check_known([&genome, &other], Mode::SemiGlobal, semi_global, false, &Threads(3));
    }
}

#[test]
fn symbols_that_one_side_lacks_are_substituted() {
    let mut rng = Rng::with_seed(105);
    for (symbols, length) in [(3, 0), (5, 40), (300, 500), (100_000, 3000)] {
        let alphabet: Vec<u64> = (0..symbols).collect();
        let b = random(&mut rng, &alphabet, length);
        for rate in [0.01, 0.4] {
            let a = mutate(&mut rng, &alphabet, &b[length / 9..], rate);
            for mode in MODES {
                let edits = plain_edits(&a, &b, mode, u64::eq);
                assert_costs(&edit::align_of(&a, &b, mode), &a, &b, edits, u64::eq);
                assert_eq!(edit::distance_of(&b, &a, mode), edits);
                for options in back_ends() {
                    let (prepared, workspace) =
                        (PreparedSymbols::new(&b, &options), &mut Workspace::new());
                    assert_eq!(prepared.edits_at_most(&a, mode, edits, workspace), Some(edits));
                }
            }
        }
    }
}
