//! The records that the items stand for, what each counts as, and what it is called.

use crate::model::clusters::Clusters;
use lcs_seq::{Copies, PooledRecord, Sequence, Warnings, annotations};
use std::borrow::Cow;

pub struct Records<'a> {
    /// The items: the fixed centroids, and then the inputs.
    pub sequences: &'a [Sequence],
    pub fixed: usize,
    /// Where sizes count, equal inputs are one item. Otherwise each is an item, and counts as 1.
    copies: Option<&'a Copies>,
    /// Whether the outputs leave the sizes out of the ids.
    pub strips_sizes: bool,
    /// The id that the outputs give each record. It is empty if they keep all as they were read.
    new_ids: Vec<Cow<'a, str>>,
}

#[derive(Clone, Copy)]
pub struct Record<'a> {
    /// What the outputs call it.
    pub id: &'a str,
    /// Its id as it was read, with all its annotations.
    pub read_id: &'a str,
    /// Whether that has got a suffix, as it was repeated. It is known only where sizes count.
    pub has_suffix: bool,
    pub item: usize,
    pub size: u64,
    /// Where sizes count, the index of its input. A fixed centroid has none.
    pub source: Option<usize>,
    /// If it is a pooled copy, any text of its own.
    pub own_text: Option<&'a [u8]>,
}

impl<'a> Records<'a> {
    /// About the memory that one record takes if ids are changed, beside the text of its id.
    pub const BYTES_PER_NEW_ID: usize = 112;

    /// The records with the ids that they were read with.
    pub fn new(sequences: &'a [Sequence], fixed: usize, copies: Option<&'a Copies>) -> Self {
        Self { sequences, fixed, copies, strips_sizes: false, new_ids: Vec::new() }
    }

    /// Makes the ids distinct across the fixed centroids and the inputs, with or without their
    /// sizes. Of two equal ids, the earlier stays as it is.
    pub fn make_distinct(&mut self, strips_sizes: bool, warnings: &mut Warnings) {
        let pooled = self.copies.into_iter().flat_map(Copies::records).map(|record| record.id);
        let ids = self.sequences[..self.unpooled()].iter().map(Sequence::id).chain(pooled);
        let mut ids: Vec<Cow<str>> = ids
            .map(|id| if strips_sizes { annotations::without_size(id) } else { id.into() })
            .collect();
        for (number, id) in lcs_seq::renamings(ids.len(), |number| &ids[number], warnings) {
            ids[number] = id.into();
        }
        (self.new_ids, self.strips_sizes) = (ids, strips_sizes);
    }

    pub fn have_sizes(&self) -> bool {
        self.copies.is_some()
    }

    /// How many items, from the first, are one record each.
    fn unpooled(&self) -> usize {
        if self.have_sizes() { self.fixed } else { self.sequences.len() }
    }

    fn own(&self, item: usize) -> Record<'_> {
        let read_id = self.sequences[item].id();
        let size = annotations::size(read_id).filter(|_| self.have_sizes()).unwrap_or(1);
        let id = self.new_ids.get(item).map_or(read_id, |id| id);
        Record { id, read_id, has_suffix: false, item, size, source: None, own_text: None }
    }

    fn pooled<'s>(&'s self, record: PooledRecord<'s>) -> Record<'s> {
        Record {
            id: self.new_ids.get(self.fixed + record.number).map_or(record.id, |id| id),
            read_id: record.id,
            has_suffix: record.is_renamed,
            item: self.fixed + record.sequence,
            size: annotations::size(record.id).unwrap_or(1),
            source: Some(record.source),
            own_text: record.text,
        }
    }

    /// All of them, in the order given.
    pub fn all(&self) -> impl Iterator<Item = Record<'_>> + Clone {
        let pooled = self.copies.into_iter().flat_map(Copies::records);
        let own = (0..self.unpooled()).map(|item| self.own(item));
        own.chain(pooled.map(|record| self.pooled(record)))
    }

    /// The same without the fixed centroids.
    pub fn of_inputs(&self) -> impl Iterator<Item = Record<'_>> + Clone {
        self.all().skip(self.fixed)
    }

    /// Those that are in none of the `clusters`.
    pub fn unmatched(&self, clusters: &Clusters) -> impl Iterator<Item = Record<'_>> {
        self.of_inputs().filter(|record| clusters.find_centroid(record.item).is_none())
    }

    /// Those of one item. The first gives it its id.
    pub fn of(&self, item: usize) -> impl Iterator<Item = Record<'_>> {
        let copies = self.copies.filter(|_| item >= self.fixed);
        let pooled =
            copies.into_iter().flat_map(move |copies| copies.records_of(item - self.fixed));
        let own = copies.is_none().then(|| self.own(item));
        pooled.map(|record| self.pooled(record)).chain(own)
    }

    /// Those of some items.
    pub fn of_all(&self, items: &[usize]) -> impl Iterator<Item = Record<'_>> {
        items.iter().flat_map(|&item| self.of(item))
    }

    pub fn id(&self, item: usize) -> &str {
        match self.new_ids.is_empty() {
            true => self.sequences[item].id(),
            false => self.of(item).next().expect("every item has a record").id,
        }
    }

    pub fn size(&self, items: &[usize]) -> u64 {
        self.of_all(items).fold(0, |sum, record| sum.saturating_add(record.size))
    }
}

impl<'a> Record<'a> {
    /// If the name that it came with ends like `gut.12` or `gut_12`, the part before that, the
    /// separator and the digits.
    pub fn numbered_name(self) -> Option<(&'a str, char, &'a str)> {
        let (prefix, digits) = self.given_name().rsplit_once(['.', '_'])?;
        let separator = self.given_name()[prefix.len()..].chars().next()?;
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        (is_number && !prefix.is_empty()).then_some((prefix, separator, digits))
    }

    /// The name that it came with: the first word of its id, without annotations.
    pub fn given_name(self) -> &'a str {
        let before_annotations = self.read_id.split(';').next().unwrap_or_default();
        let name = match before_annotations.rsplit_once('_') {
            Some((name, _)) if self.has_suffix => name,
            _ => before_annotations,
        };
        name.split(' ').next().unwrap_or_default()
    }
}
