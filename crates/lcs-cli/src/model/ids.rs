//! The numbers that name an item.

/// An item's number. The rows come first, and then the columns if they are another set.
pub type ItemId = u32;
