//! The ways to delete a few residues from a sequence, and the keys of what each leaves.

use crate::engine::candidates::table::Key;
use std::ops::Range;

/// Beyond this, a sequence has so many variants that the scan is faster.
pub const MOST_DELETIONS: usize = 4;

/// A tag has a pattern's number, and a bit for the strand.
const MOST_PATTERNS: usize = 1 << (u16::BITS - 1);

/// Longer sequences are better served by pieces. The position after their last stands for none.
const MOST_LENGTH: usize = 63;
const POSITIONS: usize = MOST_LENGTH + 1;
const NO_POSITION: u8 = MOST_LENGTH as u8;

/// No alphabet has more codes than this.
const CODES: usize = 32;

/// The number of ways to delete up to this many residues from a sequence of this `length`.
pub fn variants(length: usize, deletions: usize) -> usize {
    (0..=deletions).map(|count| exactly(length, count)).sum()
}

/// Which residues are deleted.
#[derive(Clone, Copy)]
pub struct Pattern {
    pub count: u32,
    /// They ascend, and those after the first `count` are [`NO_POSITION`].
    positions: [u8; MOST_DELETIONS],
    /// For each gap between the residues that are left, how many were deleted there, in unary.
    gaps: u128,
}

impl Pattern {
    /// The edits of an alignment whose two sequences have lost these residues. In each gap, a
    /// residue of either side can be substituted for one of the other.
    #[inline(always)]
    pub fn edits_with(&self, other: &Self) -> u32 {
        let (mut shared, mut edits) = (self.gaps & other.gaps, self.count + other.count);
        // This counts the bits without a branch that depends on the other pattern.
        for _ in 0..self.count {
            edits -= u32::from(shared != 0);
            shared &= shared.wrapping_sub(1);
        }
        edits
    }
}

/// All patterns for sequences up to some length.
pub struct Patterns {
    /// For each length, the numbers of its patterns: a range for each count of deletions.
    by_length: Vec<Vec<Range<usize>>>,
    /// They are in order of their count, and then of their last position. So of each count, those
    /// that fit a shorter sequence come first.
    patterns: Vec<Pattern>,
    /// A random number for each position and code. A variant's hash is the sum of its residues' numbers.
    numbers: Vec<[u64; CODES]>,
}

impl Patterns {
    pub fn can_hold(length: usize, deletions: usize) -> bool {
        deletions <= MOST_DELETIONS
            && length <= MOST_LENGTH
            && length * deletions <= u128::BITS as usize
            && variants(length, deletions) <= MOST_PATTERNS
    }

    /// `most_deletions` tells how many residues a sequence of each length may lose.
    pub fn new(most_deletions: Vec<usize>) -> Self {
        let longest = most_deletions.len() - 1;
        let deletions = most_deletions.iter().copied().max().unwrap_or(0);
        debug_assert!(Self::can_hold(longest, deletions));
        let mut patterns =
            vec![Pattern { count: 0, positions: [NO_POSITION; MOST_DELETIONS], gaps: 0 }];
        let mut fewer = 0..1;
        for count in 0..deletions {
            for position in count..longest {
                // These are the patterns of one deletion less that end before this position.
                for earlier in fewer.clone().take(exactly(position, count)) {
                    let mut pattern = patterns[earlier];
                    let first_bit = (position - count) * deletions;
                    pattern.gaps |=
                        1 << (first_bit as u32 + (pattern.gaps >> first_bit).trailing_ones());
                    (pattern.positions[count], pattern.count) = (position as u8, count as u32 + 1);
                    patterns.push(pattern);
                }
            }
            fewer = fewer.end..patterns.len();
        }
        // The seed is fixed, so that one input always takes the same time.
        let mut rng = fastrand::Rng::with_seed(0);
        let numbers = (0..longest).map(|_| std::array::from_fn(|_| rng.u64(..))).collect();
        let of_length = |(length, most): (usize, usize)| {
            let of_count = |count: usize| {
                let first = (0..count).map(|fewer| exactly(longest, fewer)).sum();
                first..first + exactly(length, count)
            };
            (0..=most).map(of_count).collect()
        };
        let by_length = most_deletions.into_iter().enumerate().map(of_length).collect();
        Self { by_length, patterns, numbers }
    }

    pub fn longest(&self) -> usize {
        self.by_length.len() - 1
    }

    /// The pattern of a key, and whether it is of the reverse strand.
    #[inline(always)]
    pub fn of_tag(&self, tag: u16) -> (&Pattern, bool) {
        (&self.patterns[usize::from(tag / 2)], tag % 2 == 1)
    }

    /// Appends the key of each variant of `codes`.
    #[inline]
    pub fn append_keys(&self, codes: &[u8], reverse: bool, keys: &mut Vec<Key>) {
        // With the number of deletions known, the loops over them are unrolled.
        match self.by_length[codes.len()].len() - 1 {
            0 => self.append::<0>(codes, reverse, keys),
            1 => self.append::<1>(codes, reverse, keys),
            2 => self.append::<2>(codes, reverse, keys),
            3 => self.append::<3>(codes, reverse, keys),
            _ => self.append::<MOST_DELETIONS>(codes, reverse, keys),
        }
    }

    fn append<const DELETIONS: usize>(&self, codes: &[u8], reverse: bool, keys: &mut Vec<Key>) {
        let number = |position: usize, shift: usize| match position.checked_sub(shift) {
            Some(moved) => self.numbers[moved][usize::from(codes[position]) % CODES],
            None => 0,
        };
        let whole =
            (0..codes.len()).fold(0u64, |sum, position| sum.wrapping_add(number(position, 0)));
        // After some deletions, one more drops its residue and moves all later ones up by another
        // place. That changes the hash by the same amount, wherever the earlier ones were.
        let mut changes = [[0u64; POSITIONS]; DELETIONS];
        for (earlier, changes) in changes.iter_mut().enumerate() {
            let mut later = 0u64;
            for position in (0..codes.len()).rev() {
                changes[position] = later.wrapping_sub(number(position, earlier));
                later = changes[position].wrapping_add(number(position, earlier + 1));
            }
        }
        for places in &self.by_length[codes.len()] {
            let patterns = self.patterns[places.clone()].iter().zip(places.clone());
            keys.extend(patterns.map(|(pattern, place)| {
                let deleted = changes.iter().zip(pattern.positions);
                let hash = deleted.fold(whole, |hash, (changes, position)| {
                    hash.wrapping_add(changes[usize::from(position) % POSITIONS])
                });
                Key::new(hash, 2 * place as u16 + u16::from(reverse))
            }));
        }
    }
}

/// The number of ways to delete just `count` residues from a sequence of this `length`.
fn exactly(length: usize, count: usize) -> usize {
    (0..count).fold(1, |ways, deleted| ways * length.saturating_sub(deleted) / (deleted + 1))
}
