//! One file a command. Each checks its options, opens its outputs, reads, computes and commits.

mod align;
mod cluster;
mod hierarchy;
mod manual;
mod matrix;
mod merge;
mod pairs;
mod part;

use crate::cli::args::Command;
use crate::format::failure::Result;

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
