//! The oracle and the generators that the property tests share. Everything is seeded.
#![allow(dead_code, reason = "each test file uses a part")]

use fastrand::Rng;
use lcs_core::edit::{Aligned, Mode};
use lcs_core::{Algorithm, Alignment, Matching, Options, Simd, Workers};

pub const DNA: &[u8] = b"ACGT";
pub const PROTEIN: &[u8] = b"ACDEFGHIKLMNPQRSTVWY";
pub const SPARSE: [Algorithm; 3] = [Algorithm::VanEmdeBoas, Algorithm::RedBlack, Algorithm::Vector];

/// The textbook dynamic programme.
pub fn plain_by<T>(a: &[T], b: &[T], matches: impl Fn(&T, &T) -> bool) -> usize {
    let (mut above, mut row) = (vec![0u32; b.len() + 1], vec![0u32; b.len() + 1]);
    for x in a {
        let mut left = 0;
        for ((y, above), cell) in b.iter().zip(above.windows(2)).zip(&mut row[1..]) {
            left = left.max(above[1].max(above[0] + u32::from(matches(x, y))));
            *cell = left;
        }
        std::mem::swap(&mut above, &mut row);
    }
    above[b.len()] as usize
}

pub fn plain<T: Eq>(a: &[T], b: &[T]) -> usize {
    plain_by(a, b, T::eq)
}

/// The least indels of `pattern` with a stretch of `text`, and the first end that has them.
pub fn plain_ending(pattern: &[u8], text: &[u8], matches: fn(&u8, &u8) -> bool) -> (usize, usize) {
    let mut row = vec![0u32; text.len() + 1];
    for (x, i) in pattern.iter().zip(1..) {
        let (mut diagonal, mut left) = (std::mem::replace(&mut row[0], i), i);
        for (y, cell) in text.iter().zip(&mut row[1..]) {
            left = (left.min(*cell) + 1).min(if matches(x, y) { diagonal } else { u32::MAX });
            diagonal = std::mem::replace(cell, left);
        }
    }
    row.into_iter().map(|indels| indels as usize).zip(0..).min().unwrap()
}

/// The indels of the fit, by the textbook dynamic programme.
pub fn plain_fit(a: &[u8], b: &[u8], matches: fn(&u8, &u8) -> bool) -> usize {
    let ways = [(a, b), (b, a)].into_iter().filter(|(pattern, text)| pattern.len() <= text.len());
    ways.map(|(pattern, text)| plain_ending(pattern, text, matches).0).min().unwrap()
}

/// The last row of the textbook table of edits, in which `a` starts at column 0 or at any column.
pub fn plain_edit_row<T>(
    a: &[T],
    b: &[T],
    mode: Mode,
    matches: impl Fn(&T, &T) -> bool,
) -> Vec<u32> {
    let mut row: Vec<u32> =
        (0..=b.len() as u32).map(|j| j * u32::from(mode == Mode::Global)).collect();
    for (x, i) in a.iter().zip(1..) {
        let (mut diagonal, mut left) = (std::mem::replace(&mut row[0], i), i);
        for (y, cell) in b.iter().zip(&mut row[1..]) {
            left = (left.min(*cell) + 1).min(diagonal + u32::from(!matches(x, y)));
            diagonal = std::mem::replace(cell, left);
        }
    }
    row
}

/// The edit distance, by the textbook dynamic programme.
pub fn plain_edits<T>(a: &[T], b: &[T], mode: Mode, matches: impl Fn(&T, &T) -> bool) -> usize {
    if mode == Mode::Global {
        return plain_edit_row(a, b, mode, matches)[b.len()] as usize;
    }
    let ways = [(a, b), (b, a)].into_iter().filter(|(pattern, text)| pattern.len() <= text.len());
    ways.flat_map(|(pattern, text)| plain_edit_row(pattern, text, mode, &matches)).min().unwrap()
        as usize
}

/// Checks that the CIGAR of `found` spells its stretches of `a` and `b`, and costs `edits`.
pub fn assert_costs<T>(
    found: &Aligned,
    a: &[T],
    b: &[T],
    edits: usize,
    matches: impl Fn(&T, &T) -> bool,
) {
    let (mut i, mut j, mut cost) = (found.a.start, found.b.start, 0);
    for step in found.alignment.cigar().split_inclusive(['=', 'X', 'I', 'D']) {
        let (count, kind) = step.split_at(step.len() - 1);
        for _ in 0..count.parse::<usize>().unwrap() {
            if kind == "=" || kind == "X" {
                assert_eq!(matches(&a[i], &b[j]), kind == "=", "positions {i} and {j}");
            }
            i += usize::from(kind != "D");
            j += usize::from(kind != "I");
            cost += usize::from(kind != "=");
        }
    }
    assert_eq!((i, j, cost, found.edits), (found.a.end, found.b.end, edits, edits));
}

/// The bit-parallel algorithm on every back end of this CPU.
pub fn back_ends() -> Vec<Options> {
    Simd::available()
        .map(|simd| Options::new().algorithm(Algorithm::BitParallel).simd(simd))
        .collect()
}

/// Every algorithm and every back end.
pub fn engines() -> Vec<Options> {
    let named = SPARSE.into_iter().chain([Algorithm::Auto]);
    named.map(|algorithm| Options::new().algorithm(algorithm)).chain(back_ends()).collect()
}

/// Neither transitive nor reflexive: N matches all but X, and X matches nothing.
pub fn wild(a: &u8, b: &u8) -> bool {
    *a != b'X' && *b != b'X' && (a == b || *a == b'N' || *b == b'N')
}

pub fn wild_matching() -> Matching {
    Matching::from_fn(|a, b| wild(&a, &b))
}

pub fn random<T: Copy>(rng: &mut Rng, alphabet: &[T], length: usize) -> Vec<T> {
    (0..length).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}

/// A copy with about `rate` of its symbols substituted, inserted or deleted.
pub fn mutate<T: Copy>(rng: &mut Rng, alphabet: &[T], sequence: &[T], rate: f64) -> Vec<T> {
    let mut copy = Vec::new();
    for &symbol in sequence {
        let other = alphabet[rng.usize(..alphabet.len())];
        match (rng.f64() < rate).then(|| rng.u8(..4)) {
            None => copy.push(symbol),
            Some(0) => {}
            Some(1) => copy.extend([symbol, other]),
            Some(_) => copy.push(other),
        }
    }
    copy
}

/// A relative of `ancestor`. Now and then it has a long indel or a ragged end, or is unrelated.
pub fn relative<T: Copy>(rng: &mut Rng, alphabet: &[T], ancestor: &[T], rate: f64) -> Vec<T> {
    let rate = rate * rng.f64();
    let mut copy = mutate(rng, alphabet, ancestor, rate);
    let span = rng.usize(..=copy.len() / 3);
    let at = rng.usize(..=copy.len() - span);
    match rng.u8(..40) {
        0 => copy = random(rng, alphabet, ancestor.len()),
        1 => drop(copy.drain(at..at + span)),
        2 => drop(copy.splice(at..at, random(rng, alphabet, span))),
        3 => drop(copy.drain(..span)),
        4 => copy.truncate(copy.len() - span),
        5 => copy.rotate_left(span),
        _ => {}
    }
    copy
}

/// Long runs of one symbol, which make carries cross whole words.
pub fn runs(rng: &mut Rng, length: usize) -> Vec<u8> {
    let mut sequence = Vec::new();
    while sequence.len() < length {
        sequence.extend(vec![DNA[rng.usize(..2)]; rng.usize(1..200)]);
    }
    sequence.truncate(length);
    sequence
}

/// Checks that `alignment` is a common subsequence of `length`, and that its CIGAR spells it.
pub fn assert_aligns<T>(
    alignment: &Alignment,
    a: &[T],
    b: &[T],
    length: usize,
    matches: impl Fn(&T, &T) -> bool,
) {
    let (mut i, mut j, mut pairs) = (0, 0, Vec::new());
    for step in alignment.cigar().split_inclusive(['=', 'I', 'D']) {
        let (count, kind) = step.split_at(step.len() - 1);
        for _ in 0..count.parse::<usize>().unwrap() {
            if kind == "=" {
                assert!(matches(&a[i], &b[j]), "positions {i} and {j} do not match");
                pairs.push((i, j));
            }
            i += usize::from(kind != "D");
            j += usize::from(kind != "I");
        }
    }
    assert_eq!((i, j, pairs.len(), alignment.len()), (a.len(), b.len(), length, length));
    assert!(alignment.pairs().eq(pairs));
}

/// Real threads, as many as asked for.
pub struct Threads(pub usize);

impl Workers for Threads {
    fn threads(&self) -> usize {
        self.0
    }

    fn join(&self, a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
        std::thread::scope(|scope| {
            scope.spawn(a);
            b();
        });
    }
}
