//! What a method of clustering is given.

use crate::engine::Hit;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;

/// Some items, in the order that they are taken.
#[derive(Clone, Copy)]
pub struct Turns<'a> {
    pub order: &'a [ItemId],
    /// This many items come first, both by number and in `order`, and are centroids in any case.
    pub fixed: usize,
    /// Whether no other item may become a centroid.
    pub is_closed: bool,
}

/// Calls its first argument with every pair that reaches the cutoff. It may be asked several times.
pub type StoredPairs<'a, E> = dyn FnMut(&mut dyn FnMut(Hit), ProgressSpan) -> Result<(), E> + 'a;
