//! The cases on which the paper's printed pseudocode goes wrong, and its limits.

mod support;

use lcs_core::{Algorithm, Error, Options, Prepared, PreparedSymbols, Workspace};
use support::*;

fn each_set(x: &[u8], y: &[u8], expected: &[u8]) {
    for algorithm in SPARSE {
        let prepared = Prepared::new(y, &Options::new().algorithm(algorithm));
        assert_eq!(prepared.length(x, &mut Workspace::new()), expected.len(), "{algorithm:?}");
        let alignment = prepared.align(x, &mut Workspace::new()).unwrap();
        assert_eq!(
            alignment.pairs().map(|(_, j)| y[j]).collect::<Vec<_>>(),
            expected,
            "{algorithm:?}"
        );
    }
}

#[test]
fn the_maximum_is_replaced_like_any_member() {
    each_set(b"A", b"AA", b"A");
}

#[test]
fn the_traceback_starts_at_the_match_of_the_maximum() {
    each_set(b"AA", b"AA", b"AA");
}

#[test]
fn the_vector_counts_its_first_member() {
    each_set(b"A", b"A", b"A");
}

#[test]
fn d_is_indexed_by_position_and_not_by_rank() {
    each_set(b"GT", b"AAAAAAAAGT", b"GT");
}

#[test]
fn a_long_traceback_does_not_recurse() {
    let sequence: Vec<u32> = (0..300_000).collect();
    for algorithm in SPARSE {
        let prepared = PreparedSymbols::new(&sequence, &Options::new().algorithm(algorithm));
        assert_eq!(prepared.align(&sequence, &mut Workspace::new()).unwrap().cigar(), "300000=");
    }
}

#[test]
fn links_keep_to_their_memory_and_auto_finds_a_way_round() {
    let sequence: Vec<u32> = (0..5000).collect();
    let align = |algorithm| {
        let options = Options::new().algorithm(algorithm).link_memory(1000);
        PreparedSymbols::new(&sequence, &options).align(&sequence, &mut Workspace::new())
    };
    for algorithm in SPARSE {
        assert_eq!(align(algorithm), Err(Error::TooManyLinks));
    }
    assert_eq!(align(Algorithm::Auto).unwrap().cigar(), "5000=");
}

#[test]
fn links_that_cannot_fit_are_foreseen_exactly() {
    let mut rng = fastrand::Rng::with_seed(60);
    let (x, y) = (random(&mut rng, DNA, 150), random(&mut rng, DNA, 200));
    let options =
        |links: usize| Options::new().algorithm(Algorithm::Vector).link_memory(12 * links);
    // Only bytes are checked beforehand. Other symbols run until the links are used up.
    let limits: Vec<usize> = (0..x.len() * y.len()).collect();
    let needed = limits.partition_point(|&links| {
        PreparedSymbols::new(&y, &options(links)).align(&x, &mut Workspace::new()).is_err()
    });
    let fits = |links| Prepared::new(&y, &options(links)).align(&x, &mut Workspace::new()).is_ok();
    assert_eq!((fits(needed - 1), fits(needed)), (false, true));

    // R is 10¹¹ here, and the driver would take minutes to get to the limit.
    let (genome, other) = (random(&mut rng, DNA, 600_000), random(&mut rng, DNA, 600_000));
    assert_eq!(
        Prepared::new(&genome, &options(5_000_000)).align(&other, &mut Workspace::new()),
        Err(Error::TooManyLinks)
    );
}
