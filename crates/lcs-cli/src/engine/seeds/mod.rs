//! A lossless seed index, which finds the candidates of a high cutoff in about linear time.
//!
//! Of each pair, one item is the *pattern* and the other the *text*. The cutoff allows them d
//! indels. Cut s disjoint *seeds* from the pattern, and give each a weight: 2 if it occurs whole in
//! the text, 1 if it occurs with one indel, and otherwise 0. An indel falls in at most one seed, and
//! takes at most 1 from its weight. So a pair that reaches the cutoff weighs at least 2s − d, and
//! where that is positive, a lighter pair needs no table.
//!
//! ```text
//! join:    who is a pattern to whom, with how many indels
//! cost:    which seed lengths to use
//! sample:  whether they would beat the scan on these very sequences
//! survey:  indexes the patterns' seeds (shape, index), and weighs each text against them (lookup)
//! bonds:   the pairs that are heavy enough, and the items that are left to the scan
//! ```

mod bonds;
mod cost;
#[cfg(any(test, fuzzing))]
pub mod differential;
mod index;
mod join;
mod lookup;
mod sample;
mod shape;
mod survey;

pub use bonds::{Bonds, Standing};

use super::Engine;
use crate::metric::Cutoff;
use crate::model::block::Block;
use crate::model::error::Result;
use crate::resources::progress::ProgressSpan;
use join::Join;
use survey::{Limits, Survey};

/// Which of the pairs that pass a filter its user goes on to score.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scored {
    AllPairs,
    /// Of equal sequences, only one.
    DistinctPairs,
    /// Only those with one of the centroids of a greedy clustering.
    WithCentroids,
}

impl Engine<'_> {
    /// The candidates in `block`, unless scanning all its pairs would cost less than finding them.
    pub(super) fn seed(
        &self,
        block: &Block,
        cutoff: &Cutoff,
        scored: Scored,
        progress: ProgressSpan,
    ) -> Result<Option<Bonds>> {
        if !self.compares_residues() {
            return Ok(None);
        }
        let mut joins = Join::of_block(self, block, cutoff);
        #[cfg(any(test, fuzzing))]
        if let Some(forced) = self.forced {
            return forced.bonds(self, joins, progress);
        }
        let limits = Limits::new(self, &joins);
        let model = cost::Model::new(self, scored, limits);
        if !model.plan(&mut joins, progress)? {
            return Ok(None);
        }
        let survey = Survey::new(self, &joins, limits, progress)?;
        Ok(Some(Bonds::new(self, survey)))
    }
}

/// Splits the first `count` elements off `all`.
fn take<'a, T>(all: &mut &'a mut [T], count: usize) -> &'a mut [T] {
    all.split_off_mut(..count).expect("the elements were counted")
}
