//! The kernels on one thread: `cargo bench --bench kernels`. An item is one cell of the table.

#[path = "../crates/lcs-core/tests/support/mod.rs"]
mod support;

use divan::{Bencher, black_box, counter::ItemsCount};
use fastrand::Rng;
use lcs_core::{Batch, Options, Prepared, Simd, Workspace};
use support::{DNA, mutate, random};

fn main() {
    divan::main();
}

/// One call on one pair, beside the `rapidfuzz` crate.
mod one_pair {
    use super::*;

    const LENGTHS: [usize; 4] = [30, 150, 1500, 15_000];

    fn rapidfuzz_length(a: &[u8], b: &[u8]) -> usize {
        rapidfuzz::distance::lcs_seq::similarity(a.iter().copied(), b.iter().copied())
    }

    /// Goes round several pairs, so that the branch predictor cannot learn one.
    fn bench(bencher: Bencher, length: usize, divergence: f64, lcs: fn(&[u8], &[u8]) -> usize) {
        let mut rng = Rng::with_seed(1);
        let pair = |_| {
            let a = random(&mut rng, DNA, length);
            (
                if divergence < 1.0 {
                    mutate(&mut rng, DNA, &a, divergence)
                } else {
                    random(&mut rng, DNA, length)
                },
                a,
            )
        };
        let pairs: Vec<_> = (0..(30_000 / length).min(64)).map(pair).collect();
        assert!(pairs.iter().all(|(a, b)| lcs_core::length(a, b) == rapidfuzz_length(a, b)));
        let mut pairs = pairs.iter().cycle();
        bencher
            .counter(ItemsCount::new(length * length))
            .bench_local(|| pairs.next().map(|(a, b)| lcs(black_box(a), b)));
    }

    #[divan::bench(args = LENGTHS, min_time = 0.3)]
    fn unrelated_lcs_core(bencher: Bencher, length: usize) {
        bench(bencher, length, 1.0, lcs_core::length);
    }

    #[divan::bench(args = LENGTHS, min_time = 0.3)]
    fn unrelated_rapidfuzz(bencher: Bencher, length: usize) {
        bench(bencher, length, 1.0, rapidfuzz_length);
    }

    #[divan::bench(args = LENGTHS, min_time = 0.3)]
    fn related_lcs_core(bencher: Bencher, length: usize) {
        bench(bencher, length, 0.05, lcs_core::length);
    }

    #[divan::bench(args = LENGTHS, min_time = 0.3)]
    fn related_rapidfuzz(bencher: Bencher, length: usize) {
        bench(bencher, length, 0.05, rapidfuzz_length);
    }
}

fn back_ends() -> impl Iterator<Item = &'static str> {
    Simd::available().map(Simd::name)
}

fn options(back_end: &str) -> Options {
    Options::new().simd(Simd::available().find(|simd| simd.name() == back_end).unwrap())
}

/// Unrelated DNA against batches of each layout: one pair at a time, packed, and sliced.
#[divan::bench(args = back_ends(), consts = [1, 8, 512], min_time = 0.3)]
fn batch<const MEMBERS: usize>(bencher: Bencher, back_end: &str) {
    const LENGTH: usize = 1000;
    let mut rng = Rng::with_seed(2);
    let sequences: Vec<_> = (0..MEMBERS + 64).map(|_| random(&mut rng, DNA, LENGTH)).collect();
    let batch = Batch::new(sequences[..MEMBERS].iter().map(Vec::as_slice), &options(back_end));
    let (mut scanner, mut queries) = (batch.scanner(), sequences[MEMBERS..].iter().cycle());
    bencher
        .counter(ItemsCount::new(MEMBERS * LENGTH * LENGTH))
        .bench_local(|| queries.next().map(|query| scanner.lengths(query)[0]));
}

/// The wavefront kernel, on an unrelated pair.
#[divan::bench(args = back_ends(), sample_count = 10)]
fn long_pair(bencher: Bencher, back_end: &str) {
    const LENGTH: usize = 200_000;
    let mut rng = Rng::with_seed(3);
    let (a, b) = (random(&mut rng, DNA, LENGTH), random(&mut rng, DNA, LENGTH));
    let (prepared, mut workspace) = (Prepared::new(&b, &options(back_end)), Workspace::new());
    bencher
        .counter(ItemsCount::new(LENGTH * LENGTH))
        .bench_local(|| prepared.length(&a, &mut workspace));
}
