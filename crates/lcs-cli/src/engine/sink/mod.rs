//! The last stage: keeps what is wanted of the scores.
//!
//! A sink is filled by all threads at once and in no order, so each sorts its results at the end.
//! That is why no output depends on the number of threads. The sinks that build clusters stand
//! beside their methods, in `analysis/cluster`.

mod collect;
mod dense;
mod top_k;

pub use collect::Collect;
pub use dense::DenseRows;
pub use top_k::{Quota, TopK};
