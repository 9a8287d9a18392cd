//! Tests that run the real binary.

mod align;
mod cluster;
#[cfg(unix)]
mod conduct;
#[cfg(unix)]
mod docs;
mod formats;
mod hierarchy;
mod inputs;
mod matrix;
mod memory;
mod pairs;
mod shards;
mod support;
