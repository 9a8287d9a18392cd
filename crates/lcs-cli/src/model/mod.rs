//! The terms that every layer shares: what is asked for, what comes back, and what can go wrong.

pub mod aligned;
pub mod block;
pub mod choices;
pub mod clusters;
pub mod dataset;
#[cfg(feature = "cli")]
pub mod dendrogram;
pub mod distances;
pub mod error;
pub mod ids;
pub mod labels;
pub mod monitor;
pub mod placement;
pub mod scores;
pub mod selection;
pub mod settings;
pub mod tree;
pub mod warning;
pub mod words;
