//! The third stage: computes exact scores and alignments, on all threads.
//!
//! The kernels of `lcs-core` index some sequences, the *members* of a *group*, with one in each
//! lane of a vector, and then run *queries* against them. An index is costly to build and cheap to
//! share. So this folder cuts a job into groups, and each group's queries into tasks for one thread.
//!
//! ```text
//! a job     jobs: chooses the schedule      dense: every score of a matrix
//!            |         |          |           |
//! schedule  lists  nearest_first  '-> scan <--'     (pairing: which side is indexed)
//!            |         |                |
//! a thread  task: some queries against one group    (strand: which strand goes first)
//!            |
//! a query   scorer: calls the kernels through the metric            align: one pair's alignment
//! ```

mod align;
mod dense;
mod group;
mod jobs;
mod kmer_limits;
mod lists;
mod meter;
mod nearest_first;
mod pairing;
mod scan;
mod scorer;
mod strand;
mod task;
mod verifier;

pub use align::Aligner;
pub use dense::{score_rectangle, score_triangle};
pub use jobs::{run_jobs, uses_row_cutoffs};
pub use kmer_limits::{GROUP_LENGTH, GROUP_MEMBERS};
pub use task::score_pair;
pub use verifier::Verifier;
