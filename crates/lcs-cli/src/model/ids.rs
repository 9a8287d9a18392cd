//! The numbers that name an item.
//!
//! Where two sets are compared, an item of the second has one number among all items and another
//! among the columns. They are different types, so that neither can be taken for the other.

/// An item's number. The rows come first, and then the columns if they are another set. So a row's
/// number is that of its item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ItemId(u32);

/// The number of a column of the matrix. The engine's store converts it to an [`ItemId`] and back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Column(u32);

impl ItemId {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Column {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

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
        item.index() / u64::BITS as usize
    }

    fn bit(item: ItemId) -> u64 {
        1 << (item.index() % u64::BITS as usize)
    }
}
