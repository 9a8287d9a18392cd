//! What a survey leaves: the candidate pairs, and the items whose pairs are left to the scan.

use super::survey::Survey;
use crate::engine::Engine;
use crate::engine::candidates::Listed;

/// A bond is found in a list that may have room for as much again, and then kept in both orders.
pub const BYTES_PER_BOND: usize = 4 * size_of::<[u32; 2]>();

/// How an item's pairs are found. Each leaves more to the scan than the one before, and overrides it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// By its bonds.
    Bonded,
    /// It shares seeds with too many others. The scan compares all such items with each other,
    /// and bonds find their other pairs.
    Crowd,
    /// The scan compares it with everything.
    Loose,
}

impl Standing {
    pub const ALL: [Self; 3] = [Self::Bonded, Self::Crowd, Self::Loose];

    /// Whether a pair of items that stand so is left to the scan.
    pub fn is_scanned_with(self, other: Self) -> bool {
        matches!((self, other), (Self::Loose, _) | (_, Self::Loose) | (Self::Crowd, Self::Crowd))
    }
}

/// Equal sequences share their standing and their bonds, so all goes by [sort key](crate::engine::Store::seq_id).
pub struct Bonds {
    standings: Vec<Standing>,
    /// Pairs of keys, each in both orders.
    bonded: Listed,
    /// Each key with each of its columns.
    copies: Listed,
}

impl Bonds {
    pub(super) fn new(engine: &Engine, survey: Survey) -> Self {
        let Survey { standings, bonds, .. } = survey;
        let columns = engine.first_column()..engine.lengths().len() as u32;
        let copies = Listed::of(columns.map(|item| [engine.seq_id(item), item]).collect());
        let keys = bonds.into_iter().map(|bond| bond.map(|item| engine.seq_id(item)));
        let bonded = Listed::of(keys.flat_map(|[a, b]| [[a, b], [b, a]]).collect());
        Self { standings, bonded, copies }
    }

    /// Proposes only these items from now on.
    pub fn keep_only(&mut self, is_kept: impl Fn(u32) -> bool) {
        self.copies.keep_partners(is_kept);
    }

    pub fn standing(&self, key: u32) -> Standing {
        self.standings[key as usize]
    }

    /// The candidates of the items with this key, themselves included, but for those of the scan.
    pub fn partners(&self, key: u32) -> impl Iterator<Item = u32> {
        let keys = self.bonded.partners(key).chain([key]);
        keys.filter(move |&other| !self.standing(key).is_scanned_with(self.standing(other)))
            .flat_map(|other| self.copies.partners(other))
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.standings.len() + self.bonded.bytes() + self.copies.bytes()
    }
}
