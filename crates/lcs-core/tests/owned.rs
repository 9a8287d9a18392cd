//! Prepared types that outlive the sequences that they were made from.

mod support;

use fastrand::Rng;
use lcs_core::{Batch, Prepared, Scanner, Workspace};
use support::*;

/// This compiles only while the types are covariant, and can cross threads.
fn shorten<'a>(prepared: Prepared<'static>, batch: Batch<'static>) -> (Prepared<'a>, Batch<'a>) {
    fn is_shared<T: Send + Sync>(value: T) -> T {
        value
    }
    is_shared((prepared, batch))
}

#[test]
fn owned_types_give_the_same_lengths() {
    let mut rng = Rng::with_seed(70);
    let ancestor = random(&mut rng, b"ACGTN", 400);
    let query = mutate(&mut rng, DNA, &ancestor, 0.1);
    // The outliers of the family are retried one by one, and the giant goes alone.
    let mut members: Vec<_> = (0..300).map(|_| relative(&mut rng, DNA, &ancestor, 0.05)).collect();
    members.insert(7, random(&mut rng, DNA, 70_000));
    let expected: Vec<_> =
        members.iter().map(|member| plain_by(&query, member, wild) as u32).collect();
    for options in back_ends() {
        let (copy, options) = (members.clone(), options.matching(wild_matching()));
        let prepared = Prepared::new(&copy[0], &options).into_owned();
        let batch = Batch::new(copy.iter().map(Vec::as_slice), &options).into_owned();
        drop(copy);
        let (prepared, batch) = shorten(prepared, batch);
        assert_eq!(prepared.length(&query, &mut Workspace::new()), expected[0] as usize);
        let mut scanner = Scanner::with_workspace(&batch, Workspace::new());
        (0..3).for_each(|_| assert_eq!(scanner.lengths(&query), expected));
    }
}
