//! What has been read, ready for the engine.

use crate::model::labels::Labels;
use lcs_seq::{Alphabet, Ambiguity, Kmers, Sequence};

/// The sequences of a run: the rows, then any `--against` columns.
pub struct Dataset {
    pub labels: Labels,
    pub sequences: Vec<Sequence>,
    pub alphabet: Alphabet,
    pub ambiguity: Ambiguity,
    pub kmers: Option<Kmers>,
}
