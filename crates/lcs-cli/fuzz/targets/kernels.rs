//! Every algorithm and back end against the plain dynamic programme, and the indexes against the scan.
//!
//! The input is a seed and an ancestor. Its first bytes choose how far that is grown into a long
//! pair or a large family, since a fuzzer would never stumble on those.
#![no_main]

#[path = "../../../lcs-core/tests/support/mod.rs"]
mod support;

use fastrand::Rng;
use lcs_core::edit::Mode;
use lcs_core::{
    Batch, Matching, Measure, Options, Prepared, PreparedSymbols, SymbolBatch, Threshold, Workspace,
};
use support::*;

type Matches = fn(&u8, &u8) -> bool;

const MODES: [Mode; 2] = [Mode::Global, Mode::SemiGlobal];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&[shape, scale, letters, rate, seed @ ..], rest)) = bytes.split_first_chunk::<12>()
    else {
        return;
    };
    const OF_THE_INDEXES: u8 = 0b1100;
    if shape & OF_THE_INDEXES == OF_THE_INDEXES {
        return lcs_cli::fuzz::indexes(u64::from_le_bytes(seed));
    }
    let mut rng = Rng::with_seed(u64::from_le_bytes(seed));
    let alphabet = &b"ACGTNXDEFHIKLMPQRSVWY"[..1 + usize::from(letters) % 21];
    let mut ancestor: Vec<u8> =
        rest.iter().take(400).map(|&byte| alphabet[usize::from(byte) % alphabet.len()]).collect();
    let (matching, matches): (_, Matches) =
        if shape & 1 == 0 { (Matching::default(), u8::eq) } else { (wild_matching(), wild) };
    let (options, rate) =
        (rng.choice(back_ends()).unwrap().matching(matching.clone()), f64::from(rate) / 255.0);

    if shape & 2 == 0 {
        ancestor.extend(random(&mut rng, alphabet, usize::from(scale).pow(4) >> 20));
        let other = relative(&mut rng, alphabet, &ancestor, rate);
        if rng.bool() {
            // Each then overhangs one end of the other.
            ancestor.drain(..rng.usize(..=ancestor.len().min(40)));
            let overhang = rng.usize(..40);
            ancestor.extend(random(&mut rng, alphabet, overhang));
        }
        let options = if ancestor.len() < 200 {
            rng.choice(engines()).unwrap().matching(matching)
        } else {
            options
        };
        pair(&ancestor, &other, &options, matches, shape & 1 == 0);
    } else {
        let members: Vec<_> = (0..1 + usize::from(scale) % 12)
            .map(|_| relative(&mut rng, alphabet, &ancestor, rate))
            .collect();
        // Queries share prefixes, to reach the checkpoints.
        let query = |_| {
            let (head, tail) = ancestor.split_at(rng.usize(..=ancestor.len()));
            [head, &relative(&mut rng, alphabet, tail, rate)].concat()
        };
        let queries: Vec<_> = (0..10).map(query).collect();
        batch(
            &members,
            [1, 20, 45][usize::from(shape >> 2) % 3],
            &queries,
            &options,
            matches,
            &mut rng,
        );
    }
});

fn pair(a: &[u8], b: &[u8], options: &Options, matches: Matches, is_equality: bool) {
    let (expected, prepared, workspace) =
        (plain_by(a, b, matches), Prepared::new(b, options), &mut Workspace::new());
    assert_eq!(prepared.length(a, workspace), expected);
    assert_eq!(prepared.length_at_least(a, expected, workspace), Some(expected));
    assert_eq!(prepared.length_at_least(a, expected + 1, workspace), None);
    assert_aligns(&prepared.align(a, workspace).unwrap(), a, b, expected, matches);
    let indels = plain_fit(a, b, matches);
    assert_eq!(prepared.fit_indels_at_most(a, indels, workspace), Some(indels));
    assert!(indels == 0 || prepared.fit_indels_at_most(a, indels - 1, workspace).is_none());
    let fit = prepared.fit(a, workspace);
    let (x, y) = (&a[fit.a], &b[fit.b]);
    assert_aligns(&fit.alignment, x, y, (x.len() + y.len() - indels) / 2, matches);
    for mode in MODES {
        let edits = plain_edits(a, b, mode, matches);
        assert!(edits == 0 || prepared.edits_at_most(a, mode, edits - 1, workspace).is_none());
        let found = prepared.align_edits_at_most(a, mode, usize::MAX, workspace).unwrap();
        assert_costs(&found, a, b, edits, matches);
    }
    if is_equality {
        assert_eq!(
            [lcs_core::length(a, b), PreparedSymbols::new(b, options).length(a, workspace)],
            [expected; 2]
        );
    }
}

/// The members come in `copies`, which fills the vectors at no cost to the oracle.
fn batch(
    members: &[Vec<u8>],
    copies: usize,
    queries: &[Vec<u8>],
    options: &Options,
    matches: Matches,
    rng: &mut Rng,
) {
    let all: Vec<&[u8]> =
        members.iter().map(Vec::as_slice).cycle().take(members.len() * copies).collect();
    let (batch, measure) = (Batch::new(all.clone(), options), *rng.choice(Measure::ALL).unwrap());
    let (mut dense, mut sparse) = (batch.scanner(), batch.scanner());
    let symbol_batch = SymbolBatch::new(all.iter().copied(), options);
    let mut symbols = symbol_batch.scanner(Workspace::new());
    for mode in MODES {
        for query in queries {
            let edits: Vec<_> =
                members.iter().map(|one| plain_edits(query, one, mode, matches) as u32).collect();
            assert_eq!(dense.edits(query, mode), edits.repeat(copies));
            let most = *rng.choice(&edits).unwrap();
            let near = sparse.edits_at_most(query, mode, |_| most as usize).iter();
            let wanted = edits.repeat(copies).into_iter().filter(|&own| own <= most);
            assert!(near.map(|hit| hit.edits as u32).eq(wanted));
        }
    }
    for query in queries {
        let expected = members
            .iter()
            .map(|member| plain_by(query, member, matches) as u32)
            .collect::<Vec<_>>()
            .repeat(copies);
        assert_eq!(dense.lengths(query), expected);
        let by_equality = members.iter().map(|one| plain(query, one));
        let hits = symbols.at_least(query, Threshold::length(0)).iter().map(|hit| hit.length);
        assert!(hits.eq(by_equality.collect::<Vec<_>>().repeat(copies)));
        let indels: Vec<_> =
            members.iter().map(|one| plain_fit(query, one, matches) as u32).collect();
        assert_eq!(dense.fit_indels(query), indels.repeat(copies));
        let most = *rng.choice(&indels).unwrap();
        let fitting =
            sparse.fit_at_most(query, |_| most as usize).iter().map(|hit| hit.indels as u32);
        assert!(fitting.eq(indels.repeat(copies).into_iter().filter(|&own| own <= most)));

        let similarity = |index: usize| {
            measure.similarity(expected[index] as usize, query.len(), all[index].len())
        };
        let bar = similarity(rng.usize(..all.len()));
        let wanted = (0..all.len())
            .filter(|&index| similarity(index) >= bar)
            .map(|index| (index, expected[index] as usize));
        assert!(
            sparse
                .at_least(query, Threshold::new(measure, bar))
                .iter()
                .map(|hit| (hit.index, hit.length))
                .eq(wanted)
        );
    }
}
