//! The four algorithms and `auto`, over alphabet size and length, on one thread. It prints a table
//! for `chart.py`: `cargo bench --bench algorithms`.

#[path = "../crates/lcs-core/tests/support/mod.rs"]
mod support;

use lcs_core::{Algorithm, Options, PreparedSymbols, Workspace};
use std::time::Instant;
use support::{mutate, random};

const ALGORITHMS: [(&str, Algorithm); 5] = [
    ("veb", Algorithm::VanEmdeBoas),
    ("red-black", Algorithm::RedBlack),
    ("vector", Algorithm::Vector),
    ("bit-parallel", Algorithm::BitParallel),
    ("auto", Algorithm::Auto),
];

/// An algorithm that took longer than this is not tried on the next length.
const PATIENCE_SECONDS: f64 = 0.15;

fn main() {
    println!("pair\talphabet\tlength\tR\tL\talgorithm\tseconds");
    for (kind, symbols) in ["unrelated", "related"]
        .into_iter()
        .flat_map(|kind| (1..=11).map(move |power| (kind, 1u32 << (2 * power))))
    {
        let (alphabet, mut rng) =
            ((0..symbols).collect::<Vec<_>>(), fastrand::Rng::with_seed(symbols.into()));
        let mut algorithms = ALGORITHMS.to_vec();
        for length in (4..=10).map(|power| 1usize << (2 * power)) {
            let x = random(&mut rng, &alphabet, length);
            let y = if kind == "related" {
                mutate(&mut rng, &alphabet, &x, 0.1)
            } else {
                random(&mut rng, &alphabet, length)
            };
            let mut counts = vec![0u64; alphabet.len()];
            y.iter().for_each(|&symbol| counts[symbol as usize] += 1);
            let matches: u64 = x.iter().map(|&symbol| counts[symbol as usize]).sum();
            let mut agreed = None;
            algorithms.retain(|&(name, algorithm)| {
                let (lcs, seconds) = time(&x, &y, algorithm);
                assert_eq!(*agreed.get_or_insert(lcs), lcs);
                println!("{kind}\t{symbols}\t{length}\t{matches}\t{lcs}\t{name}\t{seconds:.3e}");
                seconds < PATIENCE_SECONDS
            });
        }
    }
}

/// The LCS length, and the best time of those that fit in a twentieth of a second.
fn time(x: &[u32], y: &[u32], algorithm: Algorithm) -> (usize, f64) {
    let (prepared, mut workspace) = (
        PreparedSymbols::new(y.iter().copied(), &Options::new().algorithm(algorithm)),
        Workspace::new(),
    );
    let (started, mut best) = (Instant::now(), f64::MAX);
    loop {
        let start = Instant::now();
        let lcs = prepared.length(x.iter().copied(), &mut workspace);
        best = best.min(start.elapsed().as_secs_f64());
        if started.elapsed().as_secs_f64() > 0.05 {
            return (lcs, best);
        }
    }
}
