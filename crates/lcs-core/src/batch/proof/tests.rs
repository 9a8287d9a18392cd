//! The proof against a plain twin, and against the lengths of the plain dynamic programme.

use super::*;
use crate::batch::frontier::Scratch;
use crate::batch::goal::Ends;
use crate::batch::pass::{Outcome, Pass};
use crate::batch::plan::Shape;
use crate::batch::prefix_cache::PrefixCache;
use crate::batch::profile::Profile;
use crate::cell::Lcs;
use crate::workers::Alone;
use crate::{Options, Simd};
use fastrand::Rng;

/// The argument as it is written, for one member in ordinary integers.
fn is_proven(proof: &Proof, member: usize) -> bool {
    let (m, n) = (proof.m as i64, i64::from(proof.sizes[member]));
    let certain = proof.certain;
    let threshold = (m - certain.below as i64).max(n - certain.above as i64);
    let length = i64::from(proof.found[member]).max(threshold - 1);
    let holds =
        |noted: &Counts, after: i64| after <= 0 || length >= i64::from(noted[member]) + after;
    (0..STAGES).all(|stage| {
        let (r, Band { below, above }) = (proof.region.starts[stage], proof.region.bands[stage]);
        let Edges { left, right } = &proof.evidence[stage];
        (below >= certain.below || holds(left, m - r.max(below) as i64))
            && (above >= certain.above || holds(right, n - (r + above) as i64))
    })
}

fn unproven_by_kernel(simd: Simd, proof: Proof) -> Vec<usize> {
    let members = proof.members.clone();
    let unproven = simd.run(proof).unproven.unwrap_or([false; MAX_MEMBERS]);
    members.filter(|&member| unproven[member]).collect()
}

fn random_band(rng: &mut Rng, widest: usize) -> Band {
    Band { below: rng.usize(..=widest), above: rng.usize(..=widest) }
}

#[test]
fn the_kernel_agrees_with_its_plain_twin() {
    let mut rng = Rng::with_seed(80);
    let (mut judged, mut failed) = (0, 0);
    for _ in 0..3000 {
        // Everything lies within a few of its bound, so that an error of 1 shows.
        let longest = rng.choice([9, 100, 1500, 32_770, LONGEST_MEMBER]).unwrap();
        let m = rng.choice([longest - 3, longest, longest + 2, 2 * longest, 3_000_000]).unwrap();
        let sizes: Counts = std::array::from_fn(|_| (longest - rng.usize(..4)) as u16);
        let found = sizes.map(|n| n.min(saturate(m)) - rng.u16(..6));
        let threshold = rng.choice([0, m.min(longest) - 6, m.min(longest) - 3]).unwrap();
        let certain = Band::for_length(m, longest, threshold);
        let least = Band::for_length(m, longest, m.min(longest));
        let first = Band {
            below: rng.choice([least.below, least.below, 0]).unwrap() + rng.usize(2..10),
            above: least.above + rng.usize(2..10),
        };
        let bands = std::array::from_fn(|stage| Band {
            below: first.below - stage / 3,
            above: first.above - stage / 3,
        });
        let region = Region::guessed(m, longest, bands);
        let mut evidence = NO_EVIDENCE;
        for (stage, noted) in evidence.iter_mut().enumerate().skip(1) {
            let columns = region.bands[stage].columns(region.starts[stage]..region.starts[stage]);
            let mut near = |column: usize| {
                sizes.map(|n| saturate(column).min(n).saturating_sub(rng.u16(3..60)))
            };
            *noted = Edges { left: near(columns.start), right: near(columns.end) };
        }
        let start = rng.usize(..MAX_MEMBERS);
        let members = start..rng.usize(start + 1..=MAX_MEMBERS);
        let proof = || Proof {
            m,
            region: &region,
            evidence: &evidence,
            certain,
            members: members.clone(),
            sizes: &sizes,
            found: &found,
        };
        let expected: Vec<_> =
            members.clone().filter(|&member| !is_proven(&proof(), member)).collect();
        for simd in Simd::available() {
            assert_eq!(unproven_by_kernel(simd, proof()), expected, "{m} rows, {region:?}");
        }
        (judged, failed) = (judged + members.len(), failed + expected.len());
    }
    assert!((judged / 5..judged * 4 / 5).contains(&failed), "{failed} of {judged}");
}

fn plain_length(x: &[u8], y: &[u8]) -> usize {
    let mut row = vec![0; y.len() + 1];
    for a in x {
        let mut diagonal = 0;
        for (j, b) in y.iter().enumerate() {
            let best = row[j].max(row[j + 1]).max(diagonal + usize::from(a == b));
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[y.len()]
}

/// A copy with a few stretches lost and gained, which take the best path away from the diagonal.
fn relative(rng: &mut Rng, sequence: &[u8]) -> Vec<u8> {
    let mut copy = sequence.to_vec();
    for _ in 0..rng.usize(..4) {
        let span = rng.usize(..=copy.len() / 8);
        let (lost, gained) = (rng.usize(..=copy.len() - span), rng.usize(..=copy.len() - span));
        copy.drain(lost..lost + span);
        copy.splice(gained..gained, (0..span + rng.usize(..2)).map(|_| rng.u8(..20)));
    }
    copy
}

#[test]
fn a_proven_length_is_exact_however_narrow_the_region() {
    let mut rng = Rng::with_seed(81);
    let (mut proven, mut too_low) = (0, 0);
    for _ in 0..150 {
        let query: Vec<u8> = (0..rng.usize(40..400)).map(|_| rng.u8(..20)).collect();
        let mut members: Vec<_> = (0..32).map(|_| relative(&mut rng, &query)).collect();
        members.sort_by_key(Vec::len);
        let members: Vec<&[u8]> = members.iter().map(Vec::as_slice).collect();
        let exact: Vec<_> = members.iter().map(|member| plain_length(&query, member)).collect();
        let m = query.len();
        for (simd, shape) in
            Simd::available().flat_map(|simd| [(simd, Shape::Sliced), (simd, Shape::Packed)])
        {
            let members =
                if shape == Shape::Packed { &members[..shape.words(simd)] } else { &members };
            let (profile, columns) = (
                Profile::new(members, shape, &Options::new().simd(simd)),
                members[members.len() - 1].len(),
            );
            // Later passes resume from the checkpoints, and with the evidence, of earlier ones.
            let (mut cache, mut evidence, mut scratch) =
                (PrefixCache::default(), NO_EVIDENCE, Scratch::default());
            for _ in 0..6 {
                let threshold = rng.choice([0, m * 3 / 4, m * 9 / 10]).unwrap();
                let certain = Band::for_length(m, columns, threshold);
                let floor = random_band(&mut rng, m / 4);
                let bands = std::array::from_fn(|_| random_band(&mut rng, m / 4).union(floor));
                cache.follow(&query);
                cache.enter(Region::guessed(m, columns, bands), None);
                let mut found = [0; MAX_MEMBERS];
                let pass = Pass {
                    ends: Ends::Fixed,
                    profile: &profile,
                    query: &query,
                    cache: &mut cache,
                    scratch: &mut scratch,
                    allowance: None,
                    outliers: None,
                    evidence: Some(&mut evidence),
                    scores: &mut found,
                    workers: &Alone,
                };
                assert_eq!(pass.run::<Lcs>(), Outcome::Finished);
                let (region, sizes) = (cache.region(), &profile.sizes);
                let proof = Proof {
                    m,
                    region,
                    evidence: &evidence,
                    certain,
                    members: 0..members.len(),
                    sizes,
                    found: &found,
                };
                let unproven = unproven_by_kernel(simd, proof);
                for member in 0..members.len() {
                    let (found, exact) = (usize::from(found[member]), exact[member]);
                    let is_too_low = found < exact && exact >= threshold;
                    assert!(found <= exact);
                    assert!(
                        !is_too_low || unproven.contains(&member),
                        "{found} for {exact} in {region:?}"
                    );
                    too_low += usize::from(is_too_low);
                }
                proven += members.len() - unproven.len();
            }
        }
    }
    assert!(proven > 5000 && too_low > 500, "{proven} proven, {too_low} too low");
}
