//! Tests that run the real binary, and of the library that it is built on.

mod against;
mod align;
mod cluster;
mod cluster_files;
mod cluster_parts;
#[cfg(unix)]
mod conduct;
mod count;
#[cfg(unix)]
mod docs;
mod edits;
mod fit;
mod formats;
mod hierarchy;
mod indexes;
mod inputs;
mod layers;
mod library;
mod matrix;
mod memory;
mod names;
mod pairs;
mod pitfalls;
mod selection;
mod shards;
mod sizes;
mod stored;
mod support;
mod verbose;
