//! A good path through the table of two long sequences, in about linear time.
//!
//! Anchors are 21-mers that occur once in each sequence. The longest chain of them cuts the table
//! into small pieces from corner to corner, and the pieces' LCS lengths or distances add up to a
//! bound on the whole.

use super::shortcuts::with_shortcuts;
use super::sweep::{self, LeftMasks, Scratch};
use super::{Context, SHORT};
use crate::band::Band;
use crate::matching::Code;
use crate::paper::{MatchLists, Room, SetKind, Sets, Sparse};
use crate::workers::{self, Alone, OnlyCancellation};
use crate::{Matching, Workers};

/// Each symbol shifts the 64-bit hash by this much, so that it depends on the last 21 or so: enough
/// for most to be unique in a genome, and few enough for many to escape mutation.
const HASH_SHIFT: u32 = 3;

/// One 21-mer in 2 to this power is kept. That makes sorting them cheap, and still leaves a few for
/// each piece.
const SAMPLE_BITS: u32 = 6;

/// The least side of a piece. Every cut may lose a match or two, and every piece has to be set up.
const MIN_PIECE: usize = 192;

/// The most that the shorter side of a piece may be, so that it needs no estimate of its own.
const MAX_PIECE: usize = SHORT;

/// A 21-mer of one sequence, and the position after its last symbol.
#[derive(Clone, Copy)]
struct Anchor {
    hash: u64,
    end: u32,
}

/// A corner of a cell of the table.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Point {
    row: usize,
    column: usize,
}

/// What a path has to cover.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Span {
    Whole,
    /// It may start and end in any row.
    AllColumns,
}

/// The length of a common subsequence that follows the chain.
pub(super) fn length<C: Code>(context: Context, x: &[C], y: &[C]) -> usize {
    sum(context, x, y, &cuts(context, x, y, Span::Whole), piece_length)
}

/// The corners of the pieces along the chain.
pub(super) fn cuts<C: Code>(context: Context, x: &[C], y: &[C], span: Span) -> Vec<Point> {
    let mut anchors = [(x, Vec::new()), (y, Vec::new())];
    let pool = if context.threads > 1 { context.workers } else { &Alone };
    workers::for_each(pool, &mut anchors, &|(sequence, anchors)| *anchors = anchors_of(sequence));
    let [(_, in_x), (_, in_y)] = &anchors;
    let chain = longest_chain(in_x, in_y, context.workers);
    let (mut start, mut end) = (Point::default(), Point { row: x.len(), column: y.len() });
    if span == Span::AllColumns {
        // The path runs straight along the diagonals of its first and last anchors.
        let [first, last] = [chain.first(), chain.last()].map(|one| one.copied().unwrap_or(start));
        start.row = first.row.saturating_sub(first.column);
        end.row = end.row.min(last.row + (end.column - last.column));
    }
    divided(start, &chain, end)
}

/// The sum of `measure` over the pieces between the `cuts`.
pub(super) fn sum<C: Code>(
    context: Context,
    x: &[C],
    y: &[C],
    cuts: &[Point],
    measure: fn(Context, &[C], &[C], &mut Scratch) -> usize,
) -> usize {
    let pool = if context.threads > 1 { context.workers } else { &Alone };
    let piece = |(from, to): (&Point, &Point)| (&x[from.row..to.row], &y[from.column..to.column]);
    let pieces: Vec<_> = cuts.iter().zip(&cuts[1..]).map(piece).collect();
    let mut jobs: Vec<_> = pieces
        .chunks(pieces.len().div_ceil(context.threads.max(1)))
        .map(|pieces| (pieces, 0))
        .collect();
    workers::for_each(pool, &mut jobs, &|(pieces, total)| {
        let mut scratch = Scratch::default();
        *total = pieces
            .iter()
            .take_while(|_| !context.workers.is_cancelled())
            .map(|(x, y)| measure(context.on_threads(1), x, y, &mut scratch))
            .sum();
    });
    jobs.iter().map(|(_, total)| total).sum()
}

fn piece_length<C: Code>(context: Context, x: &[C], y: &[C], scratch: &mut Scratch) -> usize {
    with_shortcuts(context.matching, x, y, 0, |x, y, _| {
        let whole = Band::for_length(x.len(), y.len(), 0);
        sweep::length(context, x, y, whole, LeftMasks::Stale, scratch)
    })
}

/// A sample of the 21-mers that occur once, ordered by hash.
fn anchors_of<C: Code>(sequence: &[C]) -> Vec<Anchor> {
    /// 2⁶⁴ over the golden ratio. Multiplying by it spreads every bit over the higher ones.
    const MIX: u64 = 0x9e37_79b9_7f4a_7c15;
    let (mut sample, mut hash) = (Vec::new(), 0u64);
    for (&symbol, end) in sequence.iter().zip(1..) {
        let scrambled = (u64::from(symbol.into()) + 1).wrapping_mul(MIX);
        hash = (hash << HASH_SHIFT).wrapping_add(scrambled ^ scrambled >> 32);
        if hash.wrapping_mul(MIX) >> (u64::BITS - SAMPLE_BITS) == 0 {
            sample.push(Anchor { hash, end });
        }
    }
    sample.sort_unstable_by_key(|anchor| anchor.hash);
    sample
        .chunk_by(|a, b| a.hash == b.hash)
        .filter(|same| same.len() == 1)
        .map(|same| same[0])
        .collect()
}

/// The ends of the most anchors that X and Y have in the same order.
fn longest_chain(x: &[Anchor], y: &[Anchor], workers: &dyn Workers) -> Vec<Point> {
    let mut y = y.iter().peekable();
    let mut shared = Vec::new();
    for anchor in x {
        while y.next_if(|other| other.hash < anchor.hash).is_some() {}
        if let Some(other) = y.next_if(|other| other.hash == anchor.hash) {
            shared.push(Point { row: anchor.end as usize, column: other.end as usize });
        }
    }
    shared.sort_unstable();
    // Numbered in the order of X, the anchors spell 0, 1, 2, ... there and a permutation in Y. The
    // chain is the LCS of the two.
    let in_x: Vec<u32> = (0..shared.len() as u32).collect();
    let mut in_y = in_x.clone();
    in_y.sort_unstable_by_key(|&number| shared[number as usize].column);
    let lists = MatchLists::new(&in_y, &Matching::default());
    let workers = &OnlyCancellation(workers);
    let sparse = Sparse { kind: SetKind::VanEmdeBoas, x: &in_x, lists: &lists, workers };
    let chain = sparse.align(&mut Sets::default(), Room { bytes: usize::MAX, is_reused: false });
    chain.map_or(Vec::new(), |chain| chain.pairs().map(|(number, _)| shared[number]).collect())
}

/// Points from `from` to `corner` through some of `chain`, with long gaps divided evenly.
fn divided(mut from: Point, chain: &[Point], corner: Point) -> Vec<Point> {
    let mut cuts = vec![from];
    for &to in chain.iter().chain([&corner]) {
        let (rows, columns) = (to.row - from.row, to.column - from.column);
        if rows.max(columns) >= MIN_PIECE || to == corner {
            let pieces = rows.min(columns).div_ceil(MAX_PIECE).max(1) as u64;
            let along = |gap: usize, piece: u64| (gap as u64 * piece / pieces) as usize;
            cuts.extend((1..=pieces).map(|piece| Point {
                row: from.row + along(rows, piece),
                column: from.column + along(columns, piece),
            }));
            from = to;
        }
    }
    cuts
}
