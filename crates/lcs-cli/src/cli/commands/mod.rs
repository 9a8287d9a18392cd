//! One file a command. Each checks its options, opens its outputs, reads, computes and commits.

mod align;
mod cluster;
mod hierarchy;
mod manual;
mod matrix;
mod merge;
mod pairs;

use crate::cli::args::{Command, Destination, Numbers};
use crate::cli::output::{Output, Outputs};
use crate::format::failure::{Result, usage};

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

/// Opens the output of a shard. `others` has the command's own output flags, each if it was given.
fn open_part(
    destination: &Destination,
    numbers: &Numbers,
    others: &[Option<&str>],
    outputs: &mut Outputs,
) -> Result<Output> {
    let own = [numbers.distance.then_some("--distance"), numbers.precision.map(|_| "--precision")];
    if let Some(option) = others.iter().chain(&own).flatten().next() {
        return Err(usage!(
            "{option} does not go with --shard, as a part holds only scores; give it to `lcs merge`"
        ));
    }
    let output = outputs.open(destination.path.as_deref())?;
    output.expect_binary("a part")?;
    Ok(output)
}
