//! The runs of residues that match others than their equals, such as N under the `iupac` rule.
//!
//! An index finds equal words. It has to know how many words a sequence's wildcards can hide.

use super::kmers::ambiguous_codes;
use lcs_seq::{Ambiguity, Codes};
use rayon::prelude::*;

/// The lengths of each item's runs. It is empty if no item has any.
pub struct Wildcards(Vec<Box<[u32]>>);

impl Wildcards {
    pub fn new(sequences: &[Codes], ambiguity: Ambiguity) -> Self {
        if ambiguity != Ambiguity::Iupac || !sequences.par_iter().any(Codes::is_ambiguous) {
            return Self(Vec::new());
        }
        let wild_codes = ambiguous_codes(sequences[0].alphabet());
        let runs_of = |codes: &Codes| {
            let runs = codes.as_bytes().split(|&code| wild_codes >> code & 1 == 0);
            runs.filter(|run| !run.is_empty()).map(|run| run.len() as u32).collect()
        };
        Self(sequences.par_iter().map(runs_of).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Those of the item with this `number`.
    pub fn runs(&self, number: usize) -> &[u32] {
        self.0.get(number).map_or(&[], |runs| runs)
    }
}
