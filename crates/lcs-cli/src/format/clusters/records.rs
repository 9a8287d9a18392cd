//! The records that the items stand for, and what each counts as.

use crate::model::labels::Item;
use lcs_seq::{Copies, annotations};

#[derive(Clone, Copy)]
pub struct Records<'a> {
    pub items: &'a [Item],
    /// Where sizes count, equal records are one item. Otherwise each is an item, and counts as 1.
    pub copies: Option<&'a Copies>,
}

pub struct Record<'a> {
    pub id: &'a str,
    pub size: u64,
    /// The index of its input, where sizes count.
    pub source: usize,
}

impl<'a> Records<'a> {
    pub fn have_sizes(self) -> bool {
        self.copies.is_some()
    }

    /// Those of one item. The first has the item's own id.
    pub fn of(self, item: usize) -> impl Iterator<Item = Record<'a>> {
        let sized = |(id, source)| Record { id, size: annotations::size(id).unwrap_or(1), source };
        let own = Record { id: &self.items[item].id, size: 1, source: 0 };
        let copies = self.copies.into_iter().flat_map(move |copies| copies.of(item));
        copies.map(sized).chain((!self.have_sizes()).then_some(own))
    }

    /// Those of some items, each with its item.
    pub fn of_all(self, items: &[usize]) -> impl Iterator<Item = (usize, Record<'a>)> {
        items.iter().flat_map(move |&item| self.of(item).map(move |record| (item, record)))
    }

    pub fn size(self, items: &[usize]) -> u64 {
        self.of_all(items).fold(0, |sum, (_, record)| sum.saturating_add(record.size))
    }
}
