//! The fit and both edit distances of a batch against the plain dynamic programme, on runs of
//! queries that make a scanner guess its bands and resume from its checkpoints.

mod support;

use fastrand::Rng;
use lcs_core::edit::Mode;
use lcs_core::{Batch, Matching, Scanner};
use support::*;

#[derive(Clone, Copy, Debug)]
enum Count {
    Fit,
    Edits(Mode),
}

const COUNTS: [Count; 3] = [Count::Fit, Count::Edits(Mode::Global), Count::Edits(Mode::SemiGlobal)];

impl Count {
    fn plain(self, a: &[u8], b: &[u8], is_wild: bool) -> usize {
        let matches = if is_wild { wild } else { u8::eq };
        match self {
            Self::Fit => plain_fit(a, b, matches),
            Self::Edits(mode) => plain_edits(a, b, mode, matches),
        }
    }

    fn length(self, a: &[u8], b: &[u8]) -> usize {
        let mode = if let Self::Edits(mode) = self { mode } else { Mode::SemiGlobal };
        mode.max_edits(a.len(), b.len())
    }

    fn all(self, scanner: &mut Scanner, query: &[u8]) -> Vec<usize> {
        let found = match self {
            Self::Fit => scanner.fit_indels(query),
            Self::Edits(mode) => scanner.edits(query, mode),
        };
        found.iter().map(|&differences| differences as usize).collect()
    }

    fn within(
        self,
        scanner: &mut Scanner,
        query: &[u8],
        most: &dyn Fn(usize) -> usize,
    ) -> Vec<(usize, usize)> {
        match self {
            Self::Fit => {
                scanner.fit_at_most(query, most).iter().map(|hit| (hit.index, hit.indels)).collect()
            }
            Self::Edits(mode) => {
                let hits = scanner.edits_at_most(query, mode, most);
                hits.iter().map(|hit| (hit.index, hit.edits)).collect()
            }
        }
    }
}

/// The members come in each number of `copies`, which fills the vectors at no cost to the oracle.
fn check(members: &[Vec<u8>], copies: &[usize], queries: &[Vec<u8>], is_wild: bool) {
    let matching = if is_wild { wild_matching() } else { Matching::default() };
    let rows_of = |count: Count| -> Vec<Vec<usize>> {
        let row = |query: &Vec<u8>| {
            let copies = members.chunk_by(|a, b| a == b);
            copies
                .flat_map(|same| vec![count.plain(query, &same[0], is_wild); same.len()])
                .collect()
        };
        queries.iter().map(row).collect()
    };
    let expected = COUNTS.map(rows_of);
    for options in back_ends() {
        for &copies in copies {
            let all = members.iter().map(Vec::as_slice).collect::<Vec<_>>().repeat(copies);
            let batch = Batch::new(all.clone(), &options.clone().matching(matching.clone()));
            // One scanner does it all, so that what it keeps from one job meets the next.
            let scanner = &mut batch.scanner();
            for (count, rows) in COUNTS.into_iter().zip(&expected) {
                check_count(scanner, count, &all, queries, rows);
            }
        }
    }
}

fn check_count(
    scanner: &mut Scanner,
    count: Count,
    members: &[&[u8]],
    queries: &[Vec<u8>],
    rows: &[Vec<usize>],
) {
    let what =
        |query: &[u8]| format!("{count:?}, {} against {} members", query.len(), members.len());
    let whole = |row: &[usize]| row.iter().copied().cycle().take(members.len()).collect::<Vec<_>>();
    for (query, row) in queries.iter().zip(rows) {
        assert_eq!(count.all(scanner, query), whole(row), "{}", what(query));
    }
    for round in 0..7 {
        for (query, row) in queries.iter().zip(rows) {
            // In the last two rounds, some member is exactly on the limit.
            let exact = [row.iter().min(), row.first()].map(|one| one.copied().unwrap_or(0));
            let most = |length: usize| {
                [0, 2, length / 25, length / 6, length * 3 / 5, exact[0], exact[1]][round]
            };
            let mut wanted: Vec<_> = whole(row).into_iter().enumerate().collect();
            wanted.retain(|&(index, differences)| {
                differences <= most(count.length(query, members[index]))
            });
            assert_eq!(count.within(scanner, query, &most), wanted, "{round}, {}", what(query));
        }
    }
}

/// A relative of `ancestor` that lacks up to `ragged` symbols at each end.
fn fragment(rng: &mut Rng, alphabet: &[u8], ancestor: &[u8], ragged: usize, rate: f64) -> Vec<u8> {
    let stretch = rng.usize(..=ragged)..ancestor.len() - rng.usize(..=ragged);
    relative(rng, alphabet, &ancestor[stretch], rate)
}

/// Queries each of which shares a prefix with the one before.
fn run_of_queries(
    rng: &mut Rng,
    alphabet: &[u8],
    first: Vec<u8>,
    count: usize,
    rate: f64,
) -> Vec<Vec<u8>> {
    let next = |last: &Vec<u8>| {
        let (head, tail) = last.split_at(rng.usize(last.len() / 4..=last.len()));
        Some([head, &relative(rng, alphabet, tail, rate)].concat())
    };
    std::iter::successors(Some(first), next).take(count).collect()
}

#[test]
fn set_sizes_around_every_lane_count() {
    let mut rng = Rng::with_seed(110);
    let ancestor = random(&mut rng, DNA, 80);
    for size in [0, 1, 2, 3, 4, 5, 9, 64, 65, 129, 256, 257, 513] {
        let members: Vec<_> =
            (0..size).map(|_| fragment(&mut rng, DNA, &ancestor, 12, 0.2)).collect();
        let queries =
            [0, 1, 3, 30, 62, 63, 65, 80].map(|m| mutate(&mut rng, DNA, &ancestor[..m], 0.05));
        check(&members, &[1], &queries, false);
    }
}

#[test]
fn short_and_empty_members() {
    let mut rng = Rng::with_seed(111);
    let members: Vec<_> = (0..280).map(|index| random(&mut rng, b"AC", index % 20)).collect();
    check(
        &members,
        &[1],
        &[0, 1, 2, 7, 15, 16, 19, 700].map(|m| random(&mut rng, b"AC", m)),
        false,
    );
}

#[test]
fn families_with_shared_prefixes() {
    let mut rng = Rng::with_seed(112);
    for (alphabet, length, ragged, rate) in [
        (DNA, 400, 4, 0.5),
        (DNA, 500, 120, 0.1),
        (PROTEIN, 450, 40, 2.0),
        (b"AACCGGTTACGTNX", 420, 60, 0.2),
    ] {
        let ancestor = random(&mut rng, alphabet, length);
        let members: Vec<_> =
            (0..15).map(|_| fragment(&mut rng, alphabet, &ancestor, ragged, rate)).collect();
        let mut queries = Vec::new();
        for start in [0, ragged, 2 * ragged] {
            queries.extend(run_of_queries(&mut rng, alphabet, ancestor[start..].to_vec(), 10, 0.1));
        }
        check(&members, &[1, 17], &queries, alphabet.contains(&b'X'));
    }
}

/// A narrow band finds a good stretch, and a slightly better one lies far from it.
#[test]
fn a_guess_does_not_settle_for_the_second_best_stretch() {
    let mut rng = Rng::with_seed(113);
    let unit = random(&mut rng, DNA, 90);
    let mut repeat = |copies: usize| {
        let rate = 0.2 * rng.f64();
        mutate(&mut rng, DNA, &unit.repeat(copies), rate)
    };
    let members: Vec<_> = (0..12).map(|_| repeat(5)).collect();
    let queries: Vec<_> = (0..36).map(|index| repeat([4, 5, 7][index / 12])).collect();
    check(&members, &[1, 20], &queries, false);
}

#[test]
fn long_close_sequences_with_runs_of_n_and_ragged_ends() {
    let mut rng = Rng::with_seed(114);
    let ancestor = random(&mut rng, DNA, 2200);
    let mut genome = |_| {
        let mut genome = fragment(&mut rng, DNA, &ancestor, 150, 0.02);
        let (start, length) = (rng.usize(..1000), rng.usize(..2) * rng.usize(..300));
        genome[start..start + length].fill(b'N');
        genome
    };
    let (members, queries): (Vec<_>, Vec<_>) =
        ((0..6).map(&mut genome).collect(), (0..6).map(&mut genome).collect());
    check(&members, &[1, 30], &queries, true);
}

/// The members fit far apart, so a pass forks. Some fit twice, and better in the other branch.
#[test]
fn fits_on_distant_diagonals() {
    let mut rng = Rng::with_seed(117);
    let unit = random(&mut rng, DNA, 2100);
    let ancestor = [&unit[..700], &random(&mut rng, DNA, 20), &unit].concat();
    let text = |rng: &mut Rng, shift: usize| {
        [random(rng, DNA, shift), mutate(rng, DNA, &ancestor, 0.01)].concat()
    };
    let texts = [0, 5, 900, 0].map(|shift| text(&mut rng, shift));
    let stretches = [0..2100, 2..2110, 720..2810, 400..2500, 0..690, 720..1400];
    let patterns = stretches.map(|stretch| mutate(&mut rng, DNA, &ancestor[stretch], 0.01));
    // The first is so common that the others are outliers.
    let uneven = |some: &[Vec<u8>]| [vec![some[0].clone(); 200], some.to_vec()].concat();
    check(&uneven(&patterns), &[1], &texts[..3], false);
    check(&uneven(&texts), &[1], &patterns, false);
    check(&texts, &[1], &patterns[2..5], false);
}

#[test]
fn counters_hold_the_longest_members() {
    let mut rng = Rng::with_seed(115);
    let long = random(&mut rng, DNA, 65_540);
    for options in back_ends() {
        let batch = Batch::new(vec![&long[3..65_538]; 130], &options);
        let mut scanner = batch.scanner();
        assert_eq!(scanner.edits(&long, Mode::Global), [5; 130]);
        assert_eq!(scanner.edits(&long[65_400..65_530], Mode::Global), [65_535 - 130; 130]);
        assert_eq!(scanner.edits(&long, Mode::SemiGlobal), [0; 130]);
        assert_eq!(scanner.edits(&long[..65_530], Mode::SemiGlobal), [3; 130]);
    }
}

#[test]
fn a_restriction_leaves_the_others_out() {
    let mut rng = Rng::with_seed(116);
    let members: Vec<_> = (0..300).map(|index| random(&mut rng, DNA, 30 + index / 10)).collect();
    let batch = Batch::new(members.iter().map(Vec::as_slice), &lcs_core::Options::new());
    for mode in [Mode::Global, Mode::SemiGlobal] {
        let (mut scanner, query) = (batch.scanner(), &members[150]);
        let all = scanner.edits(query, mode).to_vec();
        scanner.restrict(100..200);
        let left_out = [u32::MAX; 100];
        assert_eq!(scanner.edits(query, mode), [&left_out, &all[100..200], &left_out].concat());
        assert!(scanner.edits_at_most(query, mode, |m| m).iter().map(|hit| hit.index).eq(100..200));
    }
}
