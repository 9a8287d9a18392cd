//! What a comparison runs on.

pub mod memory;
pub mod progress;
