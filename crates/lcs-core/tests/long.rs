//! Pairs long enough for chained estimates, several threads and progress reports.

mod support;

use fastrand::Rng;
use lcs_core::{Options, Prepared, Workers, Workspace};
use std::sync::Mutex;
use support::*;

/// Two genomes in miniature: point mutations, a lost stretch, a gained one and a transposition.
fn genomes(length: usize) -> (Vec<u8>, Vec<u8>) {
    let mut rng = Rng::with_seed(20);
    let a = random(&mut rng, DNA, length);
    let mut b = mutate(&mut rng, DNA, &a, 0.04);
    b.drain(length / 10..length / 4);
    b.splice(length / 2..length / 2, random(&mut rng, DNA, length / 5));
    b[length * 3 / 4..].rotate_left(length / 9);
    (a, b)
}

#[test]
fn every_back_end_and_thread_count_gives_the_same_alignment() {
    let mut rng = Rng::with_seed(21);
    for (a, b) in [genomes(36_000), (random(&mut rng, DNA, 42_000), random(&mut rng, DNA, 24_000))]
    {
        let expected = plain(&a, &b);
        let first = lcs_core::align(&a, &b);
        assert_aligns(&first, &a, &b, expected, u8::eq);
        for options in back_ends() {
            let prepared = Prepared::new(&b, &options);
            for threads in [Threads(1), Threads(2), Threads(5)] {
                let mut workspace = Workspace::with_workers(&threads);
                assert_eq!(prepared.length(&a, &mut workspace), expected);
                assert_eq!(prepared.length_at_least(&a, expected, &mut workspace), Some(expected));
                for cutoff in [expected + 1, expected + 600] {
                    assert_eq!(prepared.length_at_least(&a, cutoff, &mut workspace), None);
                }
                assert_eq!(prepared.align(&a, &mut workspace).unwrap(), first);
            }
        }
    }
}

#[test]
fn workers_that_promise_threads_and_run_in_turn_do_not_hang() {
    struct Busy;
    impl Workers for Busy {
        fn threads(&self) -> usize {
            8
        }
    }
    let (a, b) = genomes(150_000);
    let length = Prepared::new(&b, &Options::new()).length(&a, &mut Workspace::with_workers(&Busy));
    assert_eq!(length, lcs_core::length(&a, &b));
}

#[test]
fn progress_moves_within_one_pair() {
    struct Log(Mutex<Vec<f64>>);
    impl Workers for Log {
        fn advance(&self, share: f64) {
            self.0.lock().unwrap().push(share);
        }
    }
    let (a, b) = genomes(100_000);
    let prepared = Prepared::new(&b, &Options::new());
    let log = Log(Mutex::default());
    let check = || {
        let shares = std::mem::take(&mut *log.0.lock().unwrap());
        let total: f64 = shares.iter().sum();
        assert!(
            shares.len() > 10 && (0.9..1.001).contains(&total),
            "{} add up to {total}",
            shares.len()
        );
    };
    prepared.length(&a, &mut Workspace::with_workers(&log));
    check();
    prepared.align(&a, &mut Workspace::with_workers(&log)).unwrap();
    check();
}

#[test]
fn auto_avoids_the_quadratic_r_of_repeats() {
    // R is 10¹¹ here, so a sparse algorithm would not finish.
    let run = vec![7u64; 320_000];
    let flank = |range: std::ops::Range<u64>| range.collect::<Vec<_>>();
    let a = [flank(100..2000), run.clone(), flank(3000..5000)].concat();
    let b = [flank(110..2000), run[5..].to_vec(), flank(3000..4990)].concat();
    assert_eq!(lcs_core::length_of(&a, &b), b.len());
    assert_eq!(lcs_core::align_of(&a, &b).len(), b.len());
}
