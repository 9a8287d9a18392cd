//! Batches against the plain dynamic programme: every layout, band, checkpoint and threshold.

mod support;

use fastrand::Rng;
use lcs_core::{Batch, Measure, Options, Threshold};
use support::*;

fn table(members: &[Vec<u8>], queries: &[Vec<u8>], matches: fn(&u8, &u8) -> bool) -> Vec<Vec<u32>> {
    queries
        .iter()
        .map(|query| members.iter().map(|member| plain_by(query, member, matches) as u32).collect())
        .collect()
}

fn batch<'a>(members: &'a [Vec<u8>], options: &Options) -> Batch<'a> {
    Batch::new(members.iter().map(Vec::as_slice), options)
}

fn check_lengths(
    members: &[Vec<u8>],
    queries: &[Vec<u8>],
    engines: &[Options],
    expected: &[Vec<u32>],
) {
    for options in engines {
        let batch = batch(members, options);
        let mut scanner = batch.scanner();
        for (index, (query, row)) in queries.iter().zip(expected).enumerate() {
            assert_eq!(
                scanner.lengths(query),
                row,
                "query {index}, {} members, {options:?}",
                members.len()
            );
        }
    }
}

fn check(members: &[Vec<u8>], queries: &[Vec<u8>]) {
    check_lengths(members, queries, &back_ends(), &table(members, queries, u8::eq));
}

/// A family, and queries that branch off one another, so that sorted neighbours share prefixes.
fn family(seed: u64, size: usize, length: usize, queries: usize) -> (Vec<Vec<u8>>, Vec<Vec<u8>>) {
    let mut rng = Rng::with_seed(seed);
    let ancestor = random(&mut rng, DNA, length);
    let members: Vec<_> = (0..size).map(|_| relative(&mut rng, DNA, &ancestor, 0.15)).collect();
    let mut branches = vec![members[0].clone()];
    while branches.len() < queries {
        let mut query = branches[branches.len() - 1].clone();
        let tail = query.split_off(rng.usize(query.len() / 3..=query.len()));
        query.extend(relative(&mut rng, DNA, &tail, 0.05));
        branches.push(if rng.u8(..8) == 0 {
            relative(&mut rng, DNA, &ancestor, 0.1)
        } else {
            query
        });
    }
    (members, branches)
}

#[test]
fn set_sizes_around_every_lane_count() {
    let mut rng = Rng::with_seed(30);
    for size in [
        0, 1, 2, 3, 4, 5, 7, 8, 9, 30, 63, 64, 65, 127, 128, 129, 255, 256, 257, 511, 512, 513,
        1025,
    ] {
        let members: Vec<_> =
            (0..size).map(|index| random(&mut rng, DNA, 60 + index % 9)).collect();
        let queries: Vec<_> =
            [0, 1, 3, 4, 5, 70].map(|length| random(&mut rng, b"ACGTN", length)).into();
        let engines = if size < 10 { engines() } else { back_ends() };
        check_lengths(&members, &queries, &engines, &table(&members, &queries, u8::eq));
    }
}

#[test]
fn lengths_around_every_tile_and_counter_boundary() {
    let mut rng = Rng::with_seed(31);
    for length in [
        0usize, 1, 7, 8, 9, 15, 16, 17, 62, 63, 64, 126, 127, 128, 252, 253, 255, 256, 257, 511,
        512, 513,
    ] {
        for size in [8, 270] {
            let mut members =
                vec![vec![b'A'; length], runs(&mut rng, length), random(&mut rng, DNA, length)];
            members.extend(vec![vec![b'A'; length.saturating_sub(1)]; size - 3]);
            let queries = [
                vec![b'A'],
                vec![b'A'; length],
                vec![b'A'; length + 1],
                runs(&mut rng, length),
                members[2].clone(),
            ];
            let expected = table(&members[..4], &queries, u8::eq)
                .into_iter()
                .map(|row| [&row[..3], &vec![row[3]; size - 3]].concat());
            check_lengths(&members, &queries, &back_ends(), &expected.collect::<Vec<_>>());
        }
    }
}

#[test]
fn counters_hold_the_longest_members() {
    let mut rng = Rng::with_seed(32);
    let query = random(&mut rng, b"AC", 65_537);
    // Each member is a prefix of the query, and so its own LCS with it.
    let lengths: Vec<u32> =
        [65_534, 65_535].repeat(128).into_iter().chain([65_536, 65_537]).collect();
    let members: Vec<_> = lengths.iter().map(|&length| query[..length as usize].to_vec()).collect();
    check_lengths(&members, &[query], &back_ends(), &[lengths]);
}

#[test]
fn wildly_mixed_lengths_keep_their_order() {
    let mut rng = Rng::with_seed(33);
    let mut draw = |count| -> Vec<_> {
        let lengths: Vec<_> = (0..count).map(|_| rng.usize(..1500) >> rng.u32(..9)).collect();
        lengths.into_iter().map(|length| random(&mut rng, PROTEIN, length)).collect()
    };
    check(&draw(700), &draw(25));
}

#[test]
fn a_very_long_query_against_short_members() {
    let mut rng = Rng::with_seed(34);
    let mut members: Vec<_> = (0..140).map(|index| random(&mut rng, DNA, 20 + index % 9)).collect();
    let long = random(&mut rng, DNA, 9000);
    let queries = [long.clone(), [vec![b'A'; 5000], long].concat(), vec![b'C'; 4000]];
    check(&members, &queries);
    members[3].push(b'N');
    check(&members, &queries);
}

#[test]
fn any_relation_holds_in_every_layout() {
    let mut rng = Rng::with_seed(35);
    for size in [1, 8, 600] {
        let members: Vec<_> =
            (0..size).map(|index| random(&mut rng, b"ACGTNX", 90 + index % 40)).collect();
        let queries = [members[0].clone(), random(&mut rng, b"ACGTNXZ", 150)];
        let engines: Vec<_> =
            engines().into_iter().map(|options| options.matching(wild_matching())).collect();
        check_lengths(&members, &queries, &engines, &table(&members, &queries, wild));
    }
}

#[test]
fn bands_and_thresholds_on_families_with_outliers() {
    for (seed, size, length, queries) in
        [(36, 560, 330, 40), (37, 200, 600, 20), (38, 9, 1500, 30), (39, 300, 90, 80)]
    {
        let (members, queries) = family(seed, size, length, queries);
        let expected = table(&members, &queries, u8::eq);
        check_lengths(&members, &queries, &back_ends(), &expected);
        let mut rng = Rng::with_seed(seed);
        for options in back_ends() {
            let batch = batch(&members, &options);
            for (&measure, quantile) in
                Measure::ALL.iter().flat_map(|m| [0.02, 0.6, 0.9, 0.999].map(|q| (m, q)))
            {
                let mut scanner = batch.scanner();
                let mut bar = None;
                for (query, row) in queries.iter().zip(&expected) {
                    let similarity = |index: usize| {
                        measure.similarity(row[index] as usize, query.len(), members[index].len())
                    };
                    // The threshold is some pair's exact value, and changes now and then.
                    let mut values: Vec<_> = (0..size).map(similarity).collect();
                    values.sort();
                    let bar = *bar.insert(
                        bar.filter(|_| rng.u8(..6) > 0)
                            .unwrap_or(values[(size as f64 * quantile) as usize]),
                    );
                    let wanted = (0..size)
                        .filter(|&index| similarity(index) >= bar)
                        .map(|index| (index, row[index] as usize));
                    let hits = scanner.at_least(query, Threshold::new(measure, bar));
                    let found: Vec<_> = hits.iter().map(|hit| (hit.index, hit.length)).collect();
                    assert_eq!(
                        found,
                        wanted.collect::<Vec<_>>(),
                        "{measure:?} at {bar:?}, {options:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_limit_gives_the_lower_triangle() {
    let (mut members, _) = family(40, 300, 100, 1);
    members.sort_by_key(|member| (member.len(), member.clone()));
    let expected = table(&members, &members, u8::eq);
    for options in back_ends() {
        let batch = batch(&members, &options);
        let mut scanner = batch.scanner();
        for (rank, (query, row)) in members.iter().zip(&expected).enumerate() {
            scanner.limit(rank);
            assert_eq!(
                scanner.lengths(query),
                [&row[..rank], &vec![0; members.len() - rank]].concat()
            );
            let hits = scanner.at_least(query, Threshold::length(90));
            assert!(
                hits.iter().map(|hit| hit.index).eq((0..rank).filter(|&index| row[index] >= 90))
            );
        }
    }
}

#[test]
fn a_partition_covers_everything_and_leaves_a_giant_alone() {
    let lengths: Vec<usize> = (0..1500).map(|index| 300 + index / 50).chain([1_000_000]).collect();
    let parts = Batch::partition(&lengths, &Options::new(), |_| 1.0);
    assert!(parts.iter().cloned().flatten().eq(0..lengths.len()));
    assert_eq!(parts.last(), Some(&(1500..1501)));
}
