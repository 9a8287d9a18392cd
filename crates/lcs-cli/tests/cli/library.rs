//! The library, through its public face alone.

use crate::support::*;
use lcs_cli::{
    Comparison, Error, Measure, Method, Monitor, Order, Selection, Settings, Strand, Warning,
};
use lcs_core::Algorithm;
use lcs_seq::{Alphabet, Ambiguity, Sequence, Warnings};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

pub fn coded(texts: &[impl AsRef<str>], alphabet: Alphabet) -> Vec<Sequence> {
    let named = texts.iter().enumerate().map(|(index, text)| (format!("s{index}"), text.as_ref()));
    Sequence::from_texts(named, Some(alphabet), &mut Warnings::default()).unwrap()
}

fn listed(comparison: &Comparison, selection: &Selection) -> Vec<(usize, usize)> {
    comparison.pairs(selection).unwrap().iter().map(|pair| (pair.a(), pair.b())).collect()
}

#[derive(Default)]
struct Log {
    progress: Mutex<Vec<f64>>,
    warnings: Mutex<Vec<Warning>>,
    polls: AtomicUsize,
    /// The one poll that is answered with yes.
    cancel_at: Option<usize>,
}

impl Monitor for Log {
    fn progress(&self, done: f64) {
        self.progress.lock().unwrap().push(done);
    }

    fn warning(&self, warning: &Warning) {
        self.warnings.lock().unwrap().push(warning.clone());
    }

    fn is_cancelled(&self) -> bool {
        Some(self.polls.fetch_add(1, Relaxed)) == self.cancel_at
    }
}

#[test]
fn matrices_pairs_and_alignments_equal_the_plain_programme() {
    let texts = family(70, 24, 60);
    let sequences = coded(&texts, Alphabet::Dna);
    let rules = Rules { ambiguity: "iupac", both_strands: true, kmer: None };
    let settings =
        Settings::new().measure(Measure::Length).ambiguity(Ambiguity::Iupac).strand(Strand::Both);
    let within = Comparison::new(&sequences, &settings).unwrap();
    let between = Comparison::between(&sequences[..5], &sequences, &settings).unwrap();
    for (comparison, rows, count) in [(within, 24, 24 * 23 / 2), (between, 5, 5 * 24)] {
        let matrix = comparison.matrix().unwrap();
        assert_eq!((matrix.rows(), matrix.columns()), (rows, 24));
        for (a, b) in (0..rows).flat_map(|a| (0..24).map(move |b| (a, b))) {
            let (lcs, both) = (rules.lcs(&texts[a], &texts[b]).0, texts[a].len() + texts[b].len());
            assert_eq!(matrix.similarity(a, b), lcs as f64);
            assert_eq!(matrix.distance(a, b), (both - 2 * lcs) as f64);
        }
        let all = Selection::new();
        let (pairs, alignments) =
            (comparison.pairs(&all).unwrap(), comparison.alignments(&all).unwrap());
        let mut streamed = Vec::new();
        comparison.for_each_pair(&all, |pair| streamed.push(pair)).unwrap();
        assert!(pairs.len() == count && alignments.len() == count && streamed == pairs);
        for (pair, aligned) in pairs.into_iter().zip(alignments) {
            let (lcs, reverse) = rules.lcs(&texts[pair.a()], &texts[pair.b()]);
            assert_eq!((comparison.similarity(pair), pair.is_reverse()), (lcs as f64, reverse));
            assert_eq!(comparison.lcs(pair), Some(lcs));
            assert_eq!((aligned.pair(), aligned.subsequence().len()), (pair, lcs));
        }
    }
}

#[test]
fn clusters_are_those_of_the_command() {
    let texts = family(71, 200, 80);
    let (dir, sequences) = (Dir::with(&texts), coded(&texts, Alphabet::Dna));
    let comparison = Comparison::new(&sequences, &Settings::new()).unwrap();
    for (method, name) in [(Method::Greedy, "greedy"), (Method::Single, "single")] {
        let clusters =
            comparison.clusters(&Selection::new().min(0.95), method, Order::Length).unwrap();
        let line = |&item: &usize| format!("s{}\ts{item}\n", clusters.centroid_of(item));
        let expected = dir.ok(&format!("cluster in.fa --min 0.95 --method {name} --format tsv"));
        assert_eq!(clusters.iter().flatten().map(line).collect::<String>(), expected);
    }
}

#[test]
fn only_the_named_candidates_are_considered() {
    let sequences = coded(&family(72, 60, 50), Alphabet::Dna);
    let settings = Settings::new().strand(Strand::Both);
    let is_named = |&(a, b): &(usize, usize)| (a + b) % 3 == 0;
    for comparison in [
        Comparison::new(&sequences, &settings).unwrap(),
        Comparison::between(&sequences[..20], &sequences, &settings).unwrap(),
    ] {
        let rows = comparison.matrix().unwrap().rows();
        let named: Vec<_> =
            (0..rows).flat_map(|a| (0..60).map(move |b| (a, b))).filter(is_named).collect();
        let twice = named.iter().chain(&named).rev().copied();
        let (near, among) = (Selection::new().min(0.8), Selection::new().min(0.8).among(twice));
        let mut expected = comparison.pairs(&near).unwrap();
        expected.retain(|pair| is_named(&(pair.a(), pair.b())));
        assert!(expected.len() > 50 && comparison.pairs(&among).unwrap() == expected);

        let mut best = listed(&comparison, &near.top(60));
        best.retain(is_named);
        best.dedup_by_key(|&mut (a, _)| a);
        assert_eq!(listed(&comparison, &among.top(1)), best);
    }

    let copies = coded(&["ACGT"; 5], Alphabet::Dna);
    let comparison = Comparison::new(&copies, &settings).unwrap();
    let chain = Selection::new().min(1).among([(1, 0), (1, 2), (3, 4)]);
    for (method, centroids) in
        [(Method::Greedy, [0, 0, 2, 3, 3]), (Method::Single, [0, 0, 0, 3, 3])]
    {
        let clusters = comparison.clusters(&chain, method, Order::Input).unwrap();
        assert_eq!([0, 1, 2, 3, 4].map(|item| clusters.centroid_of(item)), centroids);
    }
}

#[test]
fn errors_and_warnings_are_typed_and_name_no_flag() {
    let (dna, protein) = (coded(&["ACGT"; 600], Alphabet::Dna), coded(&["MKV"], Alphabet::Protein));
    let plain = Settings::new();
    let within = Comparison::new(&dna, &plain).unwrap();
    let between = Comparison::between(&dna, &dna, &plain).unwrap();
    let cramped = Comparison::new(&dna, &plain.clone().max_memory(500_000)).unwrap();
    macro_rules! fails {
        ($call:expr, $pattern:pat) => {
            let error = $call.map(drop).unwrap_err();
            assert!(matches!(error, $pattern) && !error.to_string().contains("--"), "{error}");
        };
    }
    fails!(Comparison::new(&[], &plain), Error::NoSequences);
    fails!(Comparison::between(&dna, &protein, &plain), Error::MixedAlphabets);
    fails!(Comparison::new(&protein, &plain.clone().strand(Strand::Both)), Error::NoReverseStrand);
    fails!(Comparison::new(&protein, &plain.clone().kmer(13)), Error::KmerLength { k: 13, .. });
    fails!(within.pairs(&Selection::new().min(97)), Error::Threshold { .. });
    fails!(within.pairs(&Selection::new().min(f64::NAN)), Error::Threshold { .. });
    fails!(within.pairs(&Selection::new().among([(0, 600)])), Error::NoSuchPair { b: 600, .. });
    fails!(between.pairs(&Selection::new().include_self(true)), Error::Conflict { .. });
    fails!(
        between.clusters(&Selection::new(), Method::Greedy, Order::Input),
        Error::Conflict { .. }
    );
    fails!(cramped.matrix(), Error::OutOfMemory { limit: 500_000, .. });
    fails!(cramped.pairs(&Selection::new()), Error::OutOfMemory { .. });
    fails!(cramped.alignments(&Selection::new()), Error::OutOfMemory { .. });
    let mut count = 0;
    cramped.for_each_pair(&Selection::new(), |_| count += 1).unwrap();
    assert_eq!((count, listed(&within, &Selection::new().top(0)).len()), (600 * 599 / 2, 0));

    let log = Arc::new(Log::default());
    let settings = plain.kmer(5).ambiguity(Ambiguity::Iupac).monitor(log.clone());
    let comparison = Comparison::new(&dna[..3], &settings).unwrap();
    comparison.clusters(&Selection::new(), Method::Single, Order::Size).unwrap();
    let warnings = log.warnings.lock().unwrap();
    assert!(matches!(
        warnings[..],
        [
            Warning::AmbiguityIgnored,
            Warning::ShorterThanKmer { count: 3, .. },
            Warning::MissingSizes { count: 3, .. }
        ]
    ));
    assert!(warnings.iter().all(|warning| !warning.to_string().contains("--")));
}

type Call = fn(&Comparison) -> Result<(), Error>;

const CALLS: [Call; 6] = [
    |comparison| comparison.matrix().map(drop),
    |comparison| comparison.pairs(&Selection::new().min(0.5)).map(drop),
    |comparison| comparison.pairs(&Selection::new().top(1)).map(drop),
    |comparison| comparison.pairs(&Selection::new().among([(0, 1)])).map(drop),
    |comparison| comparison.alignments(&Selection::new().min(0.5)).map(drop),
    |comparison| {
        comparison.clusters(&Selection::new().min(0.5), Method::Greedy, Order::Input).map(drop)
    },
];

#[test]
fn a_call_is_cancelled_at_whichever_poll() {
    let sequences = coded(&family(73, 30, 60), Alphabet::Dna);
    let both = Settings::new().strand(Strand::Both).threads(1);
    for settings in [both.clone(), both.clone().kmer(7), both.algorithm(Algorithm::Vector)] {
        for call in CALLS {
            let run = |cancel_at| {
                let log = Arc::new(Log { cancel_at, ..Log::default() });
                let result = call(
                    &Comparison::new(&sequences, &settings.clone().monitor(log.clone())).unwrap(),
                );
                (result, log.polls.load(Relaxed))
            };
            let (result, polls) = run(None);
            assert!(result.is_ok());
            for poll in [0, polls / 3, polls / 2, polls - 1] {
                assert!(matches!(run(Some(poll)).0, Err(Error::Cancelled)), "{poll} of {polls}");
            }
        }
    }
}

#[test]
fn one_long_pair_reports_progress_and_stops_when_cancelled() {
    struct Impatient(Mutex<f64>);
    impl Monitor for Impatient {
        fn progress(&self, done: f64) {
            *self.0.lock().unwrap() = done;
        }

        fn is_cancelled(&self) -> bool {
            *self.0.lock().unwrap() > 0.0
        }
    }
    // Progress within this pair is reported strip by strip, so it shows how far the sweep went.
    let mut rng = fastrand::Rng::with_seed(74);
    let mut bases =
        || (0..400_000).map(|_| char::from(b"ACGT"[rng.usize(..4)])).collect::<String>();
    let sequences = coded(&[bases(), bases()], Alphabet::Dna);
    let monitor = Arc::new(Impatient(Mutex::new(0.0)));
    let settings = Settings::new().monitor(monitor.clone());
    assert!(matches!(
        Comparison::new(&sequences, &settings).unwrap().matrix(),
        Err(Error::Cancelled)
    ));
    assert!(*monitor.0.lock().unwrap() < 0.5);
}

#[test]
fn progress_runs_from_start_to_end() {
    let (sequences, log) = (coded(&family(75, 300, 200), Alphabet::Dna), Arc::new(Log::default()));
    let settings = Settings::new().threads(1).monitor(log.clone());
    Comparison::new(&sequences, &settings).unwrap().matrix().unwrap();
    let progress = log.progress.lock().unwrap();
    let [first, .., almost, last] = progress[..] else { panic!("too few reports") };
    assert!(
        progress.len() > 50 && progress.is_sorted() && (first, last) == (0.0, 1.0) && almost > 0.99
    );
}
