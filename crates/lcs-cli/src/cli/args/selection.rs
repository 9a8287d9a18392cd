//! The options that choose pairs, and the mistakes that are made with them.

use super::{Against, Numbers, values};
use crate::Measure;
use crate::cli::console;
use crate::format::failure::{Failure, Result, usage};
use crate::model::cutoff::Cutoff;
use clap::Args;

/// Even unrelated proteins are more similar than this, so a lower `--min` was meant as a distance.
const LOWEST_LIKELY_MIN: f64 = 0.3;

/// What each pair must meet on its own.
#[derive(Args)]
pub struct Limits {
    /// Only pairs whose similarity is X or more, such as 0.97
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    pub min: Option<String>,
    /// Only pairs at most N insertions and deletions apart; a substitution counts two
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = values::whole_number())]
    pub max_indels: Option<usize>,
    /// Only pairs whose shorter length is at least R times the longer, such as 0.8
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    pub min_ratio: Option<String>,
}

impl Limits {
    /// Checks them, before any input is read.
    pub fn resolve(&self, measure: Measure) -> Result<crate::Selection> {
        let Self { min, max_indels, min_ratio } = self;
        if let Some(text) = min {
            check_min(measure, text)?;
        }
        if let Some(text) = min_ratio {
            Cutoff::none(measure).with_min_ratio(text).map_err(|_| {
                usage!(
                    "--min-ratio {text}: it is the shorter length over the longer, from 0 to 1; \
                     write it like 0.8"
                )
            })?;
        }
        let (min, min_ratio) = (min.clone(), min_ratio.clone());
        Ok(crate::Selection { min, max_indels: *max_indels, min_ratio, ..crate::Selection::new() })
    }
}

#[derive(Args)]
#[command(next_help_heading = "Selection (default: every pair)")]
pub struct Selection {
    #[command(flatten)]
    pub limits: Limits,
    /// Keep each item's K best partners, best first
    #[arg(long, value_name = "K", value_parser = values::count_up_to(usize::MAX))]
    pub top: Option<usize>,
    /// With --top, also keep every partner as good as the K-th
    #[arg(long, requires = "top")]
    pub with_ties: bool,
    /// Also list each item against itself, so that singletons survive in a graph
    #[arg(long, conflicts_with = "against")]
    pub include_self: bool,
    #[command(flatten)]
    pub against: Against,
}

impl Selection {
    pub fn resolve(&self, measure: Measure, numbers: &Numbers) -> Result<crate::Selection> {
        let Self { ref limits, top, with_ties, include_self, .. } = *self;
        let selection = limits.resolve(measure)?;
        match limits.min.as_deref().and_then(|text| text.parse::<f64>().ok()) {
            Some(min)
                if numbers.distance
                    && measure == Measure::Length
                    && min >= 1.0
                    && limits.max_indels.is_none() =>
            {
                console::warning(&format!(
                    "--min is a least LCS length, even with --distance; for distances up to {min}, write --max-indels {}",
                    min.floor()
                ));
            }
            Some(min) if numbers.distance && min > 0.0 && min < LOWEST_LIKELY_MIN => {
                console::warning(
                    "--min is a similarity, even with --distance; for distances up to 0.03, write --min 0.97",
                )
            }
            _ => {}
        }
        Ok(crate::Selection { top, with_ties, include_self, ..selection })
    }
}

fn check_min(measure: Measure, text: &str) -> Result {
    if measure == Measure::Length && text.parse().is_ok_and(|value: f64| value > 0.0 && value < 1.0)
    {
        console::warning("with --measure length, --min counts residues and is not a ratio");
    }
    let hint = match percent_hint(text) {
        _ if measure == Measure::Length => "; give a number of residues, such as 250".into(),
        Some(hint) => hint,
        None => "; write it like 0.97, or use --measure length for a number of residues".into(),
    };
    Cutoff::none(measure).with_min(text).map(drop).map_err(|error| Failure::from(error).and(&hint))
}

/// What to write in place of a percentage, if `text` is one.
fn percent_hint(text: &str) -> Option<String> {
    let percent: f64 =
        text.trim_end_matches('%').parse().ok().filter(|value| (1.0..=100.0).contains(value))?;
    // Rounding drops the stray digits that dividing a float leaves.
    Some(format!("; for {percent}%, write --min {}", (percent * 1e8).round() / 1e10))
}
