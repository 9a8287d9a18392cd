//! The percent identity of a member with its centroid, as the readers of each format define it.
//!
//! Under a measure that counts edits, it is read off the alignment as VSEARCH or CD-HIT would. Either
//! is at least the pair's similarity. Other measures have no mismatches to count, so their
//! similarity stands in for it.

use crate::format::pairs;
use crate::metric::{Difference, Measure};
use crate::model::aligned::Aligned;
use crate::model::labels::{Labels, Pair};
use crate::model::placement::Placement;

/// What a line of a `.clstr` file tells of a member.
#[derive(Clone, Copy, Default)]
pub struct ClstrIdentity {
    pub(super) strand: char,
    pub(super) percent: f64,
}

impl ClstrIdentity {
    /// Whether it must be made [from an alignment](Self::of_aligned).
    pub fn needs_alignment(labels: &Labels) -> bool {
        match labels.measure.traits().difference {
            Difference::Indel => false,
            Difference::Edit => true,
        }
    }

    pub fn of_scored(labels: &Labels, pair: Pair) -> Self {
        Self { strand: pairs::strand(pair), percent: similarity_in_percent(labels, pair) }
    }

    /// CD-HIT divides the matches by the shorter length.
    pub fn of_aligned(labels: &Labels, aligned: &Aligned) -> Self {
        let (pair, [m, n]) = (aligned.pair, aligned.residues);
        let percent = percent_of(labels, pair, aligned.alignment.len(), m.min(n));
        Self { strand: pairs::strand(pair), percent }
    }
}

/// VSEARCH divides the matches by the alignment's columns, without the gaps at either end.
pub fn as_in_vsearch(labels: &Labels, pair: Pair, placement: &Placement) -> f64 {
    match labels.measure.traits().difference {
        Difference::Indel => similarity_in_percent(labels, pair),
        Difference::Edit => {
            let is_gap = |(_, step): &&(usize, char)| matches!(step, 'I' | 'D');
            let leading = placement.steps.iter().take_while(is_gap).count();
            let inner = placement.steps[leading..].iter().rev().skip_while(is_gap);
            percent_of(labels, pair, placement.matches, inner.map(|(count, _)| count).sum())
        }
    }
}

/// An empty sequence has no column to count, so the pair then gets its similarity.
fn percent_of(labels: &Labels, pair: Pair, matches: usize, columns: usize) -> f64 {
    match columns {
        0 => similarity_in_percent(labels, pair),
        _ => 100.0 * matches as f64 / columns as f64,
    }
}

/// A length is no identity, so it gives way to dice.
fn similarity_in_percent(labels: &Labels, pair: Pair) -> f64 {
    let measure = if labels.measure.is_ratio() { labels.measure } else { Measure::Dice };
    let (a, b) = labels.items(pair);
    100.0 * measure.similarity(pair.score, a.length, b.length).to_f64()
}
