//! Prepared sequences and batches are reused without allocating.

mod support;

use lcs_core::edit::Mode;
use lcs_core::{Batch, Prepared, PreparedSymbols, Threshold, Workspace};
use support::*;

#[test]
fn warm_scratch_memory_is_enough() {
    let mut rng = fastrand::Rng::with_seed(50);
    let ancestor = random(&mut rng, DNA, 400);
    let mut family =
        |count| -> Vec<_> { (0..count).map(|_| relative(&mut rng, DNA, &ancestor, 0.1)).collect() };
    let (members, queries) = (family(600), family(20));
    let allocations = |work: &mut dyn FnMut(&[u8])| {
        let mut round = || queries.iter().for_each(|query| work(query));
        (0..3).for_each(|_| round());
        allocation_counter::measure(round).count_total
    };
    for options in engines() {
        let mut workspace = Workspace::new();
        let bytes = Prepared::new(&ancestor, &options);
        assert_eq!(allocations(&mut |query| _ = bytes.length(query, &mut workspace)), 0);
        for mode in [Mode::Global, Mode::SemiGlobal] {
            let mut edits = |query: &[u8]| _ = bytes.edits_at_most(query, mode, 99, &mut workspace);
            assert_eq!(allocations(&mut edits), 0);
        }
        let symbols = PreparedSymbols::new(ancestor.iter().copied(), &options);
        assert_eq!(
            allocations(&mut |query| _ = symbols.length(query.iter().copied(), &mut workspace)),
            0
        );
    }
    for options in back_ends() {
        let batch = Batch::new(members.iter().map(Vec::as_slice), &options);
        let mut scanner = batch.scanner();
        assert_eq!(allocations(&mut |query| _ = scanner.lengths(query)), 0);
        assert_eq!(allocations(&mut |query| _ = scanner.edits(query, Mode::SemiGlobal)), 0);
        assert_eq!(
            allocations(&mut |query| _ = scanner.at_least(query, Threshold::length(380))),
            0
        );
    }
}
