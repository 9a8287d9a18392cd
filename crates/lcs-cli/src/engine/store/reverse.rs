//! Reverse complements, which are made when they are first needed.
//!
//! Making them all would double the memory of a large set, although an index needs each only once.

use crate::model::dataset::Dataset;
use lcs_seq::Codes;
use std::borrow::Cow;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The most bytes of cached strands. A scan of more than that takes so long that making each strand
/// again is no matter.
const CAPACITY: usize = 256 << 20;

/// The bytes that the allocator adds to a strand.
const STRAND_OVERHEAD: usize = 16;

pub struct ReverseStrands {
    /// It is empty if only the forward strand counts.
    strands: Vec<OnceLock<Codes<'static>>>,
    cached_bytes: AtomicUsize,
}

impl ReverseStrands {
    pub fn new(dataset: &Dataset) -> Self {
        let count = if dataset.labels.has_strands() { dataset.sequences.len() } else { 0 };
        Self { strands: vec![OnceLock::new(); count], cached_bytes: 0.into() }
    }

    /// The most memory that those of `dataset` take. Under k-mers, all are kept.
    pub fn most_bytes(dataset: &Dataset) -> usize {
        if !dataset.labels.has_strands() {
            return 0;
        }
        let all: usize = dataset.sequences.iter().map(|one| one.len() + STRAND_OVERHEAD).sum();
        let slots = dataset.sequences.len() * size_of::<OnceLock<Codes>>();
        slots + if dataset.kmers.is_some() { all } else { all.min(CAPACITY) }
    }

    fn make(forward: &Codes) -> Codes<'static> {
        forward.reverse_complement().expect("only DNA is compared on both strands")
    }

    /// The reverse complement of `forward`, which is not kept.
    pub fn fresh(forward: &Codes) -> Vec<u8> {
        Self::make(forward).as_bytes().to_vec()
    }

    /// That of the item with this `number`, which is kept from now on.
    pub fn kept(&self, number: usize, forward: &Codes) -> &Codes<'static> {
        self.strands[number].get_or_init(|| Self::make(forward))
    }

    /// The same, but it is kept only if there is room.
    pub fn cached(&self, number: usize, forward: &Codes) -> Cow<'_, [u8]> {
        let bytes = forward.len() + STRAND_OVERHEAD;
        let take_room = |used: usize| Some(used + bytes).filter(|&used| used <= CAPACITY);
        let is_kept = self.strands[number].get().is_some()
            || self.cached_bytes.fetch_update(Relaxed, Relaxed, take_room).is_ok();
        if is_kept {
            self.kept(number, forward).as_bytes().into()
        } else {
            Self::fresh(forward).into()
        }
    }
}
