//! The third stage: computes exact scores and alignments, on all threads.
//!
//! The kernels of `lcs-core` index some sequences, the *members* of a *group*, with one in each
//! lane of a vector, and then run *queries* against them. An index is costly to build and cheap to
//! share. So this folder cuts a job into groups, and each group's queries into tasks for one thread.
//! The few candidates that an index leaves are scored one pair at a time.
//!
//! | File | Its job |
//! |---|---|
//! | [`verifier`] | holds what all threads share |
//! | [`jobs`], [`handover`] | chooses each job's schedule, and passes its hits to the sink |
//! | [`dense`] | computes every score of a matrix |
//! | [`scan`], [`pairing`] | the schedule for all pairs, and which side of them is indexed |
//! | [`nearest_first`] | the same for a sink that keeps only each row's best |
//! | [`lists`], [`lookups`] | the schedules for candidates that are listed, or that an index finds |
//! | [`task`], [`strand`] | runs some queries against one group, on the likelier strand first |
//! | [`group`], [`kmer_limits`] | builds a group, within the memory that its k-mers may take |
//! | [`scorer`], [`one_by_one`] | call the kernels, for a group and for one pair |
//! | [`align`] | aligns one pair |
//! | [`meter`] | lends the kernels the engine's threads, progress and cancellation |

mod align;
mod dense;
mod group;
mod handover;
mod jobs;
mod kmer_limits;
mod lists;
mod lookups;
mod meter;
mod nearest_first;
mod one_by_one;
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
pub use meter::Meter;
pub use one_by_one::{PairScorer, Scored};
pub use task::score_pair;
pub use verifier::Verifier;
