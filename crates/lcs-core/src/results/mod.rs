//! The types that the public modules of the same names return.
//!
//! They are defined here because the kernels build them, and those modules call the kernels.

pub mod edit;
pub mod fit;
