//! One file a command. Each checks its options, opens its outputs, reads, computes and commits.

mod align;
mod cluster;
mod hierarchy;
mod manual;
mod matrix;
mod merge;
mod pairs;

use crate::cli::args::{Command, Numbers};
use crate::cli::output::{Output, Outputs};
use crate::format::failure::{Result, usage};
use std::path::Path;

pub fn run(command: Command) -> Result {
    match command {
        Command::Matrix(args) => matrix::run(&args),
        Command::Pairs(args) => pairs::run(&args),
        Command::Align(args) => align::run(&args),
        Command::Cluster(args) => cluster::run(&args),
        Command::Tree(args) => hierarchy::tree(&args),
        Command::Heatmap(args) => hierarchy::heatmap(&args),
        Command::Merge(args) => merge::run(&args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man { command } => manual::man(command.as_deref()),
    }
}

/// Opens the output of a shard. `others` says which further output options were given.
fn open_part(
    path: Option<&Path>,
    numbers: &Numbers,
    others: &[(&str, bool)],
    outputs: &mut Outputs,
) -> Result<Output> {
    let own = [("--distance", numbers.distance), ("--precision", numbers.precision.is_some())];
    if let Some((option, _)) = others.iter().chain(&own).find(|(_, is_given)| *is_given) {
        return Err(usage!(
            "{option} does not go with --shard, as a part holds only LCS lengths; give it to `lcs merge`"
        ));
    }
    let output = outputs.open(path)?;
    output.expect_binary("a part")?;
    Ok(output)
}
