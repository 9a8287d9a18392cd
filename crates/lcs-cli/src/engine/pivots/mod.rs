//! Bounds from the triangle inequality, for each row's best partners in a set of few, tight families.
//!
//! Amplicons share so many words that no index serves them, and a rare one has to be scanned against
//! every other under a low cutoff. But most of them lie close to one of a few *pivots*. Under a global
//! measure the differences are a metric, so those between two pivots bound the differences between
//! all their items, from below and from above. The upper bounds give each row a cutoff to start with,
//! and the lower ones rule out most groups of columns without a pass.

mod bounded;
mod table;

pub use bounded::Bounded;
pub use table::Pivots;
