//! The fit against its definition and the plain dynamic programme: one pair, and every layout.

mod support;

use fastrand::Rng;
use lcs_core::{Batch, Options, Prepared, Workers, Workspace, fit};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use support::*;

type Matches = fn(&u8, &u8) -> bool;

fn engines_under(matches: Matches) -> Vec<Options> {
    let is_wild = matches(&b'N', &b'A');
    let under =
        |options: Options| if is_wild { options.matching(wild_matching()) } else { options };
    back_ends().into_iter().map(under).collect()
}

/// A relative of some stretch of `ancestor`, of about `length`.
fn fragment(rng: &mut Rng, alphabet: &[u8], ancestor: &[u8], length: usize, rate: f64) -> Vec<u8> {
    let start = [0, ancestor.len() - length, rng.usize(..=ancestor.len() - length)][rng.usize(..3)];
    relative(rng, alphabet, &ancestor[start..start + length], rate)
}

fn check_pair(a: &[u8], b: &[u8], matches: Matches, workers: &dyn Workers) {
    let ending = |pattern: &[u8], text: &[u8]| {
        (pattern.len() <= text.len()).then(|| plain_ending(pattern, text, matches))
    };
    let (a_in_b, b_in_a) = (ending(a, b), ending(b, a));
    let indels = a_in_b.iter().chain(&b_in_a).min().unwrap().0;
    let mut first = None;
    for options in engines_under(matches) {
        let (prepared, workspace) =
            (Prepared::new(b, &options), &mut Workspace::with_workers(workers));
        for most in [usize::MAX, indels + 7, indels, indels.saturating_sub(1), indels / 2] {
            let found = prepared.fit_indels_at_most(a, most, workspace);
            assert_eq!(found, (indels <= most).then_some(indels), "{most}, {options:?}");
        }
        let found = prepared.fit(a, workspace);
        match a_in_b.filter(|&(own, _)| own == indels) {
            Some((_, end)) => assert_eq!((&found.a, found.b.end), (&(0..a.len()), end)),
            None => assert_eq!((&found.b, found.a.end), (&(0..b.len()), b_in_a.unwrap().1)),
        }
        let (x, y) = (&a[found.a.clone()], &b[found.b.clone()]);
        assert_eq!((found.indels, x.len() + y.len() - 2 * found.alignment.len()), (indels, indels));
        assert_aligns(&found.alignment, x, y, found.alignment.len(), matches);
        assert_eq!(*first.get_or_insert(found.clone()), found);
    }
}

fn check_batch(
    members: &[Vec<u8>],
    queries: &[Vec<u8>],
    matches: Matches,
    limits: &[fn(usize) -> usize],
) {
    let mut known = std::collections::HashMap::new();
    let mut indels = |query, member| {
        let (a, b): (&Vec<u8>, &Vec<u8>) = (query, member);
        *known.entry((a, b)).or_insert_with(|| plain_fit(a, b, matches) as u32)
    };
    let expected: Vec<Vec<u32>> = queries
        .iter()
        .map(|query| members.iter().map(|member| indels(query, member)).collect())
        .collect();
    for options in engines_under(matches) {
        let batch = Batch::new(members.iter().map(Vec::as_slice), &options);
        let mut scanner = batch.scanner();
        for (query, row) in queries.iter().zip(&expected) {
            let what = format!("{} against {} members, {options:?}", query.len(), members.len());
            assert_eq!(scanner.fit_indels(query), row, "{what}");
            let mut sorted = row.clone();
            sorted.sort_unstable();
            // Some member is exactly on each of these limits.
            let exact = [0, 1, 10].map(|at| sorted.get(at).map_or(0, |&indels| indels as usize));
            let mut check = |most: &dyn Fn(usize) -> usize| {
                let wanted =
                    row.iter().enumerate().map(|(index, &indels)| (index, indels as usize));
                let wanted = wanted.filter(|&(index, indels)| {
                    indels <= most(query.len().min(members[index].len()))
                });
                let found =
                    scanner.fit_at_most(query, most).iter().map(|hit| (hit.index, hit.indels));
                assert_eq!(
                    found.collect::<Vec<_>>(),
                    wanted.collect::<Vec<_>>(),
                    "{}, {what}",
                    most(100)
                );
            };
            exact.into_iter().for_each(|most| check(&|_| most));
            limits.iter().for_each(|most| check(most));
        }
    }
}

const LIMITS: &[fn(usize) -> usize] = &[|_| 0, |m| m / 25, |m| m / 8, |m| m / 2, |_| usize::MAX];

#[test]
fn the_plain_programme_follows_the_definition() {
    let mut rng = Rng::with_seed(80);
    for _ in 0..300 {
        let (m, n) = (rng.usize(..7), rng.usize(7..12));
        let (a, b) = (random(&mut rng, b"ACG", m), random(&mut rng, b"ACG", n));
        let stretches = (0..=n).flat_map(|start| (start..=n).map(move |end| start..end));
        let least = stretches.map(|w| m + w.len() - 2 * plain(&a, &b[w])).min().unwrap();
        assert_eq!(
            [plain_fit(&a, &b, u8::eq), fit::indels(&a, &b), fit::indels(&b, &a)],
            [least; 3]
        );
    }
}

#[test]
fn known_values() {
    for (a, b, indels, similarity) in [
        ("ACGT", "TTACGTTT", 0, 1.0),
        ("ACGGTA", "TTACCGTATT", 2, 5.0 / 6.0),
        ("AAAA", "CCCCCC", 4, 0.5),
        ("", "", 0, 1.0),
        ("", "A", 0, 0.0),
        // Only one way round does the overhang come free.
        ("ACGTTGCA", "GGACGTCA", 2, 0.875),
    ] {
        assert_eq!(fit::indels(a.as_bytes(), b.as_bytes()), indels, "{a}");
        assert_eq!(fit::similarity(indels, a.len(), b.len()).to_f64(), similarity);
        assert!(
            (fit::distance(indels, b.len(), a.len()).to_f64() + similarity - 1.0).abs() < 1e-15
        );
    }
}

#[test]
fn pairs_around_every_word_and_strip_boundary() {
    let mut rng = Rng::with_seed(81);
    for m in [0, 1, 2, 31, 32, 33, 64, 65, 127, 128, 129, 256, 257, 511, 512, 513, 900] {
        for extra in [0, 1, 40, 700] {
            for (alphabet, matches) in
                [(DNA, u8::eq as Matches), (PROTEIN, u8::eq), (b"ACGTNX", wild)]
            {
                let text = random(&mut rng, alphabet, m + extra);
                let mut pattern = fragment(&mut rng, alphabet, &text, m, 0.3);
                pattern.resize(m, alphabet[0]);
                check_pair(&pattern, &text, matches, &Threads(1));
                check_pair(&text, &pattern, matches, &Threads(1));
            }
            check_pair(&runs(&mut rng, m), &runs(&mut rng, m + extra), u8::eq, &Threads(1));
        }
    }
}

#[test]
fn long_pairs_on_several_threads() {
    let mut rng = Rng::with_seed(82);
    let genome = random(&mut rng, DNA, 16_000);
    let mut strain = mutate(&mut rng, DNA, &genome[700..], 0.05);
    strain.drain(3000..3900);
    let contig = mutate(&mut rng, DNA, &genome[9000..14_000], 0.02);
    for other in [strain, contig, random(&mut rng, DNA, 7000), genome[5000..5150].to_vec()] {
        check_pair(&other, &genome, u8::eq, &Threads(3));
    }
}

#[test]
fn set_sizes_around_every_lane_count() {
    let mut rng = Rng::with_seed(83);
    let ancestor = random(&mut rng, DNA, 110);
    for size in [0, 1, 2, 3, 4, 5, 8, 9, 30, 64, 65, 128, 129, 256, 257, 512, 513] {
        let mut draw = |length| fragment(&mut rng, DNA, &ancestor, length, 0.2);
        let members: Vec<_> = (0..size).map(|index| draw(60 + index % 9)).collect();
        check_batch(&members, &[0, 1, 3, 5, 30, 63, 64, 110].map(draw), u8::eq, LIMITS);
    }
}

#[test]
fn fragments_in_genes_and_genes_round_fragments() {
    let mut rng = Rng::with_seed(84);
    for (alphabet, matches) in
        [(DNA, u8::eq as Matches), (PROTEIN, u8::eq), (b"AACCGGTTACGTNX", wild)]
    {
        let ancestor = random(&mut rng, alphabet, 700);
        let mut draw = |count, lengths: std::ops::Range<usize>| -> Vec<_> {
            let mut one = |_| {
                let length = rng.usize(lengths.clone());
                fragment(&mut rng, alphabet, &ancestor, length, 0.15)
            };
            (0..count).map(&mut one).collect()
        };
        let (genes, fragments) = (draw(40, 600..700), draw(40, 120..260));
        for copies in [1, 7] {
            let many = |some: &[Vec<u8>]| [some].repeat(copies).concat();
            check_batch(&many(&genes), &[&fragments[..8], &genes[..2]].concat(), matches, LIMITS);
            check_batch(
                &many(&fragments),
                &[&fragments[..4], &genes[..6]].concat(),
                matches,
                LIMITS,
            );
        }
        check_batch(&genes[..7], &fragments, matches, LIMITS);
        check_batch(&fragments[..7], &genes, matches, LIMITS);
    }
}

#[test]
fn equal_lengths_take_the_better_way_round() {
    let mut rng = Rng::with_seed(85);
    let ancestor = random(&mut rng, DNA, 140);
    let mut read = |_| {
        let mut read = fragment(&mut rng, DNA, &ancestor, 120, 0.2);
        read.resize(100, b'A');
        read
    };
    let reads: Vec<_> = (0..300).map(&mut read).collect();
    let one_way = |other: &Vec<u8>| plain_ending(&reads[0], other, u8::eq).0;
    assert!(reads.iter().any(|other| one_way(other) > plain_fit(&reads[0], other, u8::eq)));
    check_batch(&reads, &reads[..10], u8::eq, LIMITS);
}

#[test]
fn reads_against_a_long_text_with_repeats() {
    let mut rng = Rng::with_seed(86);
    let mut genome = [random(&mut rng, DNA, 4000), runs(&mut rng, 1000)].concat();
    genome.extend(mutate(&mut rng, DNA, &genome[500..2500], 0.03));
    let reads: Vec<_> =
        (0..140).map(|index| fragment(&mut rng, DNA, &genome, 40 + index % 50, 0.1)).collect();
    check_batch(&reads, &[genome], u8::eq, LIMITS);
}

#[test]
fn counters_hold_the_longest_members() {
    let mut rng = Rng::with_seed(87);
    let long = random(&mut rng, DNA, 65_540);
    for options in back_ends() {
        // Each member is a stretch of the long one, and holds the short one but for one base.
        let batch = Batch::new(vec![&long[3..65_538]; 130], &options);
        let short = [&long[65_400..65_450], &long[65_451..65_530]].concat();
        let mut scanner = batch.scanner();
        assert_eq!(scanner.fit_indels(&short), [1; 130]);
        for (query, indels) in [(&long[..], 0), (&long[4..65_000], 0), (&long[..65_535], 3)] {
            let hits = scanner.fit_at_most(query, |_| 5);
            assert!(hits.len() == 130 && hits.iter().all(|hit| hit.indels == indels));
        }
    }
}

#[test]
fn a_restriction_leaves_the_others_out() {
    let mut rng = Rng::with_seed(88);
    let members: Vec<_> = (0..300).map(|index| random(&mut rng, DNA, 30 + index / 10)).collect();
    let batch = Batch::new(members.iter().map(Vec::as_slice), &Options::new());
    let (mut scanner, query) = (batch.scanner(), &members[150]);
    let (lengths, indels) = (scanner.lengths(query).to_vec(), scanner.fit_indels(query).to_vec());
    scanner.restrict(100..200);
    assert_eq!(scanner.lengths(query), [&[0; 100], &lengths[100..200], &[0; 100]].concat());
    assert_eq!(
        scanner.fit_indels(query),
        [&[u32::MAX; 100], &indels[100..200], &[u32::MAX; 100]].concat()
    );
    assert!(scanner.fit_at_most(query, |m| m).iter().map(|hit| hit.index).eq(100..200));
    let any = lcs_core::Threshold::length(1);
    assert!(scanner.at_least(query, any).iter().map(|hit| hit.index).eq(100..200));
}

#[test]
fn a_cancelled_fit_stops_within_a_few_polls() {
    struct StopAt(usize, AtomicUsize);
    impl Workers for StopAt {
        fn is_cancelled(&self) -> bool {
            self.1.fetch_add(1, Relaxed) >= self.0
        }
    }
    let mut rng = Rng::with_seed(89);
    let text = random(&mut rng, DNA, 9000);
    let pattern = mutate(&mut rng, DNA, &text[2000..7000], 0.1);
    let (prepared, batch) = (
        Prepared::new(&text, &Options::new()),
        Batch::new(vec![&pattern[..200]; 200], &Options::new()),
    );
    let polls = |at: usize| {
        let workers = StopAt(at, 0.into());
        prepared.fit(&pattern, &mut Workspace::with_workers(&workers));
        lcs_core::Scanner::with_workspace(&batch, Workspace::with_workers(&workers))
            .fit_indels(&text);
        workers.1.into_inner()
    };
    let all = polls(usize::MAX);
    assert!(all > 40 && (0..all).step_by(3).all(|at| polls(at) < at + 30));
}
