//! Large alphabets: many sequences at once, and one long pair.

mod support;

use fastrand::Rng;
use lcs_core::{
    Algorithm, Measure, Options, Prepared, PreparedSymbols, SymbolBatch, Threshold, Workspace,
};
use support::*;

fn check(members: &[Vec<u32>], queries: &[Vec<u32>], engines: &[Options], rng: &mut Rng) {
    let expected: Vec<Vec<usize>> =
        queries.iter().map(|query| members.iter().map(|one| plain(query, one)).collect()).collect();
    let mut by_length: Vec<usize> = (0..members.len()).collect();
    by_length.sort_by_key(|&index| members[index].len());
    for options in engines {
        let batch = SymbolBatch::new(members, options);
        let mut scanner = batch.scanner(Workspace::new());
        for (query, expected) in queries.iter().zip(&expected) {
            let model = rng.usize(..members.len());
            let reached =
                Measure::Dice.similarity(expected[model], query.len(), members[model].len());
            let some =
                rng.usize(..=members.len() / 3)..rng.usize(members.len() / 2..=members.len());
            for (threshold, places) in [
                (Threshold::length(0), 0..members.len()),
                (Threshold::new(Measure::Dice, reached), 0..members.len()),
                (Threshold::length(1), some),
            ] {
                let needed = |index: usize| threshold.min_length(query.len(), members[index].len());
                let mut wanted = by_length[places.clone()].to_vec();
                wanted.retain(|&index| expected[index] >= needed(index));
                wanted.sort_unstable();
                scanner.restrict(places);
                let hits =
                    scanner.at_least(query, threshold).iter().map(|hit| (hit.index, hit.length));
                assert!(
                    hits.eq(wanted.iter().map(|&index| (index, expected[index]))),
                    "{options:?}"
                );
            }
        }
    }
}

/// The alphabets take one, two, three and four digits, and the counts every layout.
#[test]
fn a_batch_equals_the_plain_programme() {
    let mut rng = Rng::with_seed(140);
    for (symbols, count, length) in [
        (3, 40, 70),
        (300, 9, 200),
        (300, 300, 50),
        (4000, 530, 40),
        (1 << 20, 200, 300),
        (50, 1, 90),
    ] {
        let alphabet: Vec<u32> = (0..symbols).collect();
        let ancestor = random(&mut rng, &alphabet, length);
        let mut family = |count| -> Vec<Vec<u32>> {
            let rates = [0.02, 0.1, 0.9, 0.6].into_iter().cycle().take(count);
            rates.map(|rate| relative(&mut rng, &alphabet, &ancestor, rate)).collect()
        };
        let (members, mut queries) = (family(count), family(10));
        queries.extend([Vec::new(), vec![u32::MAX; 5], members[0].clone()]);
        queries.sort();
        check(&members, &queries, &engines(), &mut rng);
    }
    check(&[Vec::new(), Vec::new()], &[vec![1], Vec::new()], &engines(), &mut rng);
}

/// A tandem array of a unit of distinct symbols, with others strewn in.
fn array(rng: &mut Rng, unit: u32, length: usize) -> Vec<u32> {
    let strangers: Vec<u32> = (0..3 * unit).collect();
    mutate(rng, &strangers, &(0..unit).cycle().take(length).collect::<Vec<_>>(), 0.2)
}

#[test]
fn repeats_in_members_too_long_for_a_group_go_pair_by_pair() {
    let mut rng = Rng::with_seed(141);
    let members = [array(&mut rng, 3, 70_000), array(&mut rng, 3, 300), array(&mut rng, 40, 900)];
    let queries = [array(&mut rng, 3, 700), array(&mut rng, 50, 300)];
    let engines = [Options::new(), Options::new().algorithm(Algorithm::BitParallel)];
    check(&members, &queries, &engines, &mut rng);
}

#[test]
fn a_long_pair_is_exact_on_every_back_end_and_thread_count() {
    let mut rng = Rng::with_seed(142);
    let alphabet: Vec<u32> = (0..3000).collect();
    let unrelated = [random(&mut rng, &alphabet, 20_000), random(&mut rng, &alphabet, 13_000)];
    for [a, b] in [[array(&mut rng, 170, 24_000), array(&mut rng, 170, 21_000)], unrelated] {
        let expected = plain(&a, &b);
        for options in back_ends() {
            let prepared = PreparedSymbols::new(&b, &options.algorithm(Algorithm::BitParallel));
            for threads in [Threads(1), Threads(3)] {
                let workspace = &mut Workspace::with_workers(&threads);
                assert_eq!(prepared.length(&a, workspace), expected);
                assert_eq!(prepared.length_at_least(&a, expected, workspace), Some(expected));
                assert_eq!(prepared.length_at_least(&a, expected + 1, workspace), None);
                assert_aligns(&prepared.align(&a, workspace).unwrap(), &a, &b, expected, u32::eq);
            }
        }
    }
}

#[test]
fn so_is_the_fit_of_a_long_pair_of_any_bytes() {
    let mut rng = Rng::with_seed(143);
    let alphabet: Vec<u8> = (0..=255).collect();
    let text = random(&mut rng, &alphabet, 16_000);
    let pattern = mutate(&mut rng, &alphabet, &text[7000..13_000], 0.3);
    let expected = plain_fit(&pattern, &text, u8::eq);
    for options in back_ends() {
        assert_eq!(
            Prepared::new(&text, &options).fit(&pattern, &mut Workspace::new()).indels,
            expected
        );
    }
}
