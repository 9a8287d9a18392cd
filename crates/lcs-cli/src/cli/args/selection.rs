//! The options that choose pairs.

use super::{Against, Numbers, OUTPUT, values};
use crate::Measure;
use crate::cli::console;
use crate::format::failure::{Result, as_flag};
use clap::Args;
use std::path::PathBuf;

/// What each pair must meet on its own.
#[derive(Args, Clone)]
pub struct Limits {
    /// Only pairs whose similarity is X or more, such as 0.97
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    pub min: Option<String>,
    /// Only pairs at most N insertions and deletions apart; a substitution counts two, or 2K with --kmer
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = values::whole_number())]
    pub max_indels: Option<usize>,
    /// Only pairs at most N insertions, deletions and substitutions apart; the measure is then edit, unless it is identity
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = values::whole_number())]
    pub max_edits: Option<usize>,
    /// Only pairs whose shorter length is at least R times the longer, such as 0.8
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    pub min_ratio: Option<String>,
}

impl Limits {
    /// Checks them, before any input is read. `distance` is whether values are shown as such.
    pub fn resolve(&self, measure: Measure, distance: bool) -> Result<crate::Selection> {
        let Self { min, max_indels, max_edits, min_ratio } = self.clone();
        let selection =
            crate::Selection { min, max_indels, max_edits, min_ratio, ..crate::Selection::new() };
        selection.cutoff(measure)?;
        selection.doubt(measure, distance, as_flag).inspect(|doubt| console::warning(doubt));
        Ok(selection)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Selection (default: every pair)")]
pub struct Selection {
    #[command(flatten)]
    pub limits: Limits,
    /// With --against, only references at least F times as long as the input, such as 0.8
    #[arg(long, value_name = "F", allow_negative_numbers = true, requires = "against")]
    pub min_cover: Option<String>,
    /// Keep each item's K best partners, best first
    #[arg(long, value_name = "K", value_parser = values::count_up_to(usize::MAX))]
    pub top: Option<usize>,
    /// With --top, also keep every partner as good as the K-th
    #[arg(long, requires = "top")]
    pub with_ties: bool,
    /// Also list each item against itself, so that singletons survive in a graph
    #[arg(long, conflicts_with = "against")]
    pub include_self: bool,
    /// With --against, also write the inputs that are in no listed pair to this FASTA file
    #[arg(long, value_name = "FILE", requires = "against", help_heading = OUTPUT)]
    pub unmatched: Option<PathBuf>,
    #[command(flatten)]
    pub against: Against,
}

impl Selection {
    pub fn resolve(&self, measure: Measure, numbers: &Numbers) -> Result<crate::Selection> {
        let Self { ref limits, ref min_cover, top, with_ties, include_self, .. } = *self;
        let limits = limits.resolve(measure, numbers.request().quantity.is_distance())?;
        let min_cover = min_cover.clone();
        let selection = crate::Selection { min_cover, top, with_ties, include_self, ..limits };
        selection.cutoff(measure)?;
        Ok(selection)
    }
}
