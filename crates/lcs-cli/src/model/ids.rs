//! The numbers that name an item.

/// An item's number. The rows come first, and then the columns if they are another set.
pub type ItemId = u32;

/// The number of a column of the matrix.
pub type Column = u32;

/// A set of items, with a bit for each.
pub struct ItemSet(Vec<u64>);

impl ItemSet {
    pub fn of(items: &[ItemId]) -> Self {
        let mut words = vec![0; items.iter().max().map_or(0, |&last| Self::word(last) + 1)];
        items.iter().for_each(|&item| words[Self::word(item)] |= Self::bit(item));
        Self(words)
    }

    pub fn contains(&self, item: ItemId) -> bool {
        self.0.get(Self::word(item)).is_some_and(|word| word & Self::bit(item) != 0)
    }

    fn word(item: ItemId) -> usize {
        item as usize / u64::BITS as usize
    }

    fn bit(item: ItemId) -> u64 {
        1 << (item as usize % u64::BITS as usize)
    }
}
