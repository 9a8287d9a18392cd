//! The first stage: chooses how the pairs of a selection are found.
//!
//! An index beats the scan only on some inputs, and users should not have to know which. So this
//! folder estimates what each would cost, first from the lengths and then from samples of the
//! sequences. The estimates steer only the speed, because every strategy gives the same pairs.
//!
//! The choice is plain data, a [`Plan`]. `--verbose` prints it, and a test can make its own, to run
//! an index on an input that it would never be chosen for.

mod choose;
mod deletion_cost;
mod lookup_sample;
mod piece_cost;
mod request;
mod scan_cost;
mod seed_cost;
mod seed_sample;
mod strategy;

pub use choose::choose;
pub use request::{Goal, Request};
pub use strategy::{Plan, Strategy};
