//! Cancellation, measured in polls and reports of progress, never by a clock.

mod support;

use fastrand::Rng;
use lcs_core::edit::{self, Mode};
use lcs_core::{Algorithm, Batch, Measure, Options, Prepared, PreparedSymbols, Scanner};
use lcs_core::{Threshold, Workers, Workspace};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use support::*;

/// Workers that let so many polls pass, and then cancel.
#[derive(Default)]
struct Fuse {
    threads: usize,
    allowed: AtomicUsize,
    polls: AtomicUsize,
    late_reports: AtomicUsize,
}

impl Fuse {
    fn new(threads: usize) -> Self {
        Self { threads, ..Self::default() }
    }

    /// Runs `work` with `allowed` polls, and returns how many it made.
    fn run(&self, allowed: usize, work: impl FnOnce()) -> usize {
        self.allowed.store(allowed, Relaxed);
        self.polls.store(0, Relaxed);
        self.late_reports.store(0, Relaxed);
        work();
        self.polls.load(Relaxed)
    }

    /// Cancels `work` at polls from its first to its last. Each time it must wind up at once, and
    /// give `expected` when it is next left alone. Returns the polls of a whole run.
    fn check<T: PartialEq>(&self, expected: &T, mut work: impl FnMut() -> T) -> usize {
        let total = self.run(usize::MAX, || assert!(work() == *expected));
        for allowed in (0..3).chain((1..=6).map(|sixths| total.saturating_sub(1) * sixths / 6)) {
            let late_polls = self.run(allowed, || drop(work())).saturating_sub(allowed);
            // Each thread, and each level of a recursion, has to find out for itself.
            let late = late_polls + self.late_reports.load(Relaxed);
            assert!(late <= 16 * self.threads, "{late} steps after poll {allowed} of {total}");
            self.run(usize::MAX, || assert!(work() == *expected, "after poll {allowed}"));
        }
        total
    }
}

impl Workers for Fuse {
    fn threads(&self) -> usize {
        self.threads
    }

    fn join(&self, a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
        Threads(self.threads).join(a, b);
    }

    fn advance(&self, _: f64) {
        let is_late = self.polls.load(Relaxed) > self.allowed.load(Relaxed);
        self.late_reports.fetch_add(is_late.into(), Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.polls.fetch_add(1, Relaxed) >= self.allowed.load(Relaxed)
    }
}

#[test]
fn long_pairs_stop_in_every_phase() {
    let mut rng = Rng::with_seed(60);
    let a = random(&mut rng, DNA, 30_000);
    // The first is settled by the word kernel. The second needs a chain, and then a relay.
    for b in [mutate(&mut rng, DNA, &a, 0.001), random(&mut rng, DNA, 20_000)] {
        let (prepared, alignment) = (Prepared::new(&b, &Options::new()), lcs_core::align(&a, &b));
        for fuse in [Fuse::new(1), Fuse::new(3)] {
            let mut workspace = Workspace::with_workers(&fuse);
            assert!(fuse.check(&alignment.len(), || prepared.length(&a, &mut workspace)) > 20);
            fuse.check(&alignment, || {
                let found = prepared.align(&a, &mut workspace).unwrap();
                assert_aligns(&found, &a, &b, found.len(), u8::eq);
                found
            });
        }
    }
}

#[test]
fn edit_distances_stop_in_every_phase() {
    let mut rng = Rng::with_seed(65);
    let a = random(&mut rng, DNA, 24_000);
    // The first is settled by diagonal transitions. The second needs a chain, and then a sweep.
    for b in [mutate(&mut rng, DNA, &a, 0.004), random(&mut rng, DNA, 12_000)] {
        let prepared = Prepared::new(&b, &Options::new());
        for (mode, fuse) in [(Mode::Global, Fuse::new(3)), (Mode::SemiGlobal, Fuse::new(1))] {
            let (mut workspace, aligned) =
                (Workspace::with_workers(&fuse), edit::align(&a, &b, mode));
            let distance = || prepared.edits_at_most(&a, mode, usize::MAX, &mut workspace);
            assert!(fuse.check(&Some(aligned.edits), distance) > 5);
            let align = || prepared.align_edits_at_most(&a, mode, usize::MAX, &mut workspace);
            fuse.check(&Some(aligned), align);
        }
    }
}

#[test]
fn a_scanner_stops_counting_edits_and_stays_exact() {
    let mut rng = Rng::with_seed(66);
    let ancestor = random(&mut rng, DNA, 4500);
    let members: Vec<_> = (0..8).map(|_| relative(&mut rng, DNA, &ancestor, 0.1)).collect();
    let (batch, fuse) =
        (Batch::new(members.iter().map(Vec::as_slice), &Options::new()), Fuse::new(1));
    let mut scanner = Scanner::with_workspace(&batch, Workspace::with_workers(&fuse));
    for mode in [Mode::Global, Mode::SemiGlobal] {
        let expected = members.iter().map(|member| edit::distance(&ancestor, member, mode) as u32);
        fuse.check(&expected.collect(), || scanner.edits(&ancestor, mode).to_vec());
    }
}

#[test]
fn one_tall_strip_stops_on_its_way_down() {
    let mut rng = Rng::with_seed(61);
    let tall = random(&mut rng, b"ACG", 1_000_000);
    // The word kernel takes the first, and the wavefront kernel the second.
    for width in [200, 1500] {
        let narrow = [b"T", &random(&mut rng, b"ACG", width)[..], b"T"].concat();
        let (prepared, fuse) = (Prepared::new(&narrow, &Options::new()), Fuse::new(1));
        let mut workspace = Workspace::with_workers(&fuse);
        assert!(fuse.check(&width, || prepared.length(&tall, &mut workspace)) > 15);
    }
}

#[test]
fn the_sparse_driver_stops_within_a_row() {
    let run = vec![b'A'; 50_000];
    for algorithm in SPARSE {
        let (prepared, fuse) =
            (Prepared::new(&run, &Options::new().algorithm(algorithm)), Fuse::new(1));
        let mut workspace = Workspace::with_workers(&fuse);
        assert!(fuse.check(&2, || prepared.length(b"AA", &mut workspace)) > 100);
        assert!(fuse.check(&2, || prepared.align(b"AA", &mut workspace).unwrap().len()) > 100);
    }
}

#[test]
fn the_foresight_of_links_stops() {
    let mut rng = Rng::with_seed(62);
    let (a, b) = (random(&mut rng, DNA, 20_000), random(&mut rng, DNA, 20_000));
    let options = Options::new().algorithm(Algorithm::VanEmdeBoas).link_memory(200 << 20);
    let (prepared, fuse) = (Prepared::new(&b, &options), Fuse::new(1));
    let mut workspace = Workspace::with_workers(&fuse);
    assert!(fuse.check(&true, || prepared.align(&a, &mut workspace).is_err()) > 3);
}

#[test]
fn a_query_of_symbols_is_not_read_to_its_end() {
    let (prepared, fuse) = (PreparedSymbols::new(0..100u32, &Options::new()), Fuse::new(1));
    let mut workspace = Workspace::with_workers(&fuse);
    let mut query = 0..1_000_000;
    fuse.run(1, || _ = prepared.length(&mut query, &mut workspace));
    fuse.run(1, || _ = prepared.align(&mut query, &mut workspace));
    assert!(query.len() > 900_000);
    fuse.check(&100, || prepared.length(0..100_000, &mut workspace));
}

#[test]
fn a_scanner_stops_within_a_pass_and_stays_exact() {
    let mut rng = Rng::with_seed(63);
    let ancestor = random(&mut rng, DNA, 4500);
    let members: Vec<_> = (0..8).map(|_| relative(&mut rng, DNA, &ancestor, 0.1)).collect();
    // The queries share prefixes, so each resumes from the checkpoints of a cancelled one.
    let queries = [4500, 4000, 2500, 3500].map(|shared| {
        [&ancestor[..shared], &mutate(&mut rng, DNA, &ancestor[shared..], 0.3)].concat()
    });
    let expected = queries.each_ref().map(|query| {
        members.iter().map(|member| lcs_core::length(query, member) as u32).collect::<Vec<_>>()
    });
    let threshold = Threshold::parse(Measure::Dice, "0.9").unwrap();
    for options in back_ends() {
        let (batch, fuse) = (Batch::new(members.iter().map(Vec::as_slice), &options), Fuse::new(1));
        let hits =
            queries.each_ref().map(|query| batch.scanner().at_least(query, threshold).to_vec());
        let mut scanner = Scanner::with_workspace(&batch, Workspace::with_workers(&fuse));
        for allowed in 0..24 {
            let [cancelled, next] = [(); 2].map(|()| rng.usize(..queries.len()));
            let polls = fuse.run(allowed, || _ = scanner.lengths(&queries[cancelled]));
            assert!(polls <= allowed + 8);
            fuse.run(usize::MAX, || assert_eq!(scanner.lengths(&queries[next]), expected[next]));
            fuse.run(allowed, || _ = scanner.at_least(&queries[next], threshold));
            fuse.run(usize::MAX, || {
                assert_eq!(scanner.at_least(&queries[cancelled], threshold), hits[cancelled]);
            });
        }
    }
}

#[test]
fn a_genome_against_the_longest_members_is_polled_throughout() {
    let mut rng = Rng::with_seed(64);
    let (member, genome) = (random(&mut rng, DNA, 65_535), random(&mut rng, DNA, 3_000_000));
    let (batch, fuse) = (Batch::new([&member[..]; 128], &Options::new()), Fuse::new(1));
    let mut scanner = Scanner::with_workspace(&batch, Workspace::with_workers(&fuse));
    assert!((4..12).contains(&fuse.run(3, || _ = scanner.lengths(&genome))));
}
