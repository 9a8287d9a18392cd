//! What a comparison is about.

pub mod dataset;
pub mod labels;
