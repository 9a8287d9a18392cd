//! One job on many machines: how it is cut, and the parts that carry the results.

mod cut;
mod join;
mod part;

pub use cut::Shard;
pub use join::Parts;
pub use part::{Job, Kind, Part};
