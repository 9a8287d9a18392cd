//! The command line. The help, the man page and the completions all come from here.

mod cluster;
mod common;
mod hints;
mod selection;
mod values;

pub use cluster::Cluster;
pub use common::*;
pub use selection::*;
pub use values::*;

use crate::analysis::joining::Joining;
use crate::format;
use crate::model::dendrogram::Linkage;
use clap::{ArgMatches, Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use std::ffi::OsString;
use std::path::PathBuf;

/// Exact longest-common-subsequence (LCS) similarity for DNA and protein sequences
#[derive(Parser)]
#[command(
    name = "lcs",
    max_term_width = 100,
    after_help = "\
Examples:
  lcs matrix genes.fa -o genes.csv         every pair's similarity
  lcs pairs reads.fq.gz --min 0.97         only the similar pairs
  lcs align a.fa b.fa --format text        where two sequences agree
  lcs heatmap --per-file *.fna -o all.png  a picture of a folder of genomes

`lcs COMMAND --help` lists a command's options."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compute every pair's similarity or distance
    #[command(after_help = "\
Examples:
  lcs matrix genes.fa
  lcs matrix genes.fa --distance --layout condensed -o genes.npy
  lcs matrix queries.fa --against references.fa -o scores.tsv
  lcs matrix --seq GATTACA --seq ATTGAC --measure length")]
    Matrix(Matrix),

    /// List only the similar pairs, in bounded memory
    #[command(after_help = "\
Examples:
  lcs pairs amplicons.fa.gz --min 0.97
  lcs pairs fragments.fa --against references.fa --measure identity --top 5
  lcs pairs barcodes.fa --max-edits 1
  lcs pairs proteins.fa --min 0.6 --include-self -o graph.tsv")]
    Pairs(Pairs),

    /// Align pairs, and show where they match
    #[command(after_help = "\
Examples:
  lcs align a.fa b.fa --format text
  lcs align reads.fq --against references.fa --measure identity --top 1 --strand both -o best.paf")]
    Align(Align),

    /// Group the sequences at a threshold
    #[command(after_help = "\
Examples:
  lcs cluster amplicons.fa --min 0.97 --order size --centroids otus.fa -o otus.uc
  lcs cluster samples/*.fq.gz --min 0.97 --order size --otu-table otus.tsv -o otus.json
  lcs cluster genes.fa --measure identity --min 0.95 --centroids catalogue.fa
  lcs cluster new.fa --against catalogue.fa --measure identity --min 0.95 --centroids updated.fa
  lcs cluster proteins.fa --min 0.6 --method single --format tsv")]
    Cluster(Cluster),

    /// Build a tree by hierarchical clustering or neighbour joining, in Newick format
    #[command(after_help = "\
Examples:
  lcs tree genes.fa -o genes.nwk
  lcs tree genes.fa --linkage nj --bare-names -o for-ape.nwk
  lcs tree --matrix genes.json --linkage complete")]
    Tree(Tree),

    /// Draw the matrix in tree order, as SVG or PNG
    #[command(after_help = "\
Examples:
  lcs heatmap genes.fa -o genes.svg
  lcs heatmap --matrix genes.json -o genes.png")]
    Heatmap(Heatmap),

    /// Join the parts that --shard wrote
    #[command(after_help = "\
Examples:
  lcs matrix genes.fa --shard 1/2 -o 1.part
  lcs matrix genes.fa --shard 2/2 -o 2.part
  lcs merge 1.part 2.part --distance -o genes.npy")]
    Merge(Merge),

    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  lcs completions bash > ~/.local/share/bash-completion/completions/lcs"
    )]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },

    /// Print the man page
    #[command(after_help = "Examples:\n  lcs man > lcs.1\n  lcs man matrix | man -l -")]
    Man {
        /// The command whose page to print
        command: Option<String>,
    },
}

#[derive(Args)]
pub struct Matrix {
    #[command(flatten)]
    pub comparison: Comparison,
    #[command(flatten)]
    pub against: Against,
    #[command(flatten)]
    pub numbers: Numbers,
    #[command(flatten)]
    pub destination: Destination,
    /// The output format [default: from the extension of -o, else json]
    #[arg(long, help_heading = OUTPUT)]
    pub format: Option<format::matrix::Format>,
    #[command(flatten)]
    pub shape: Shape,
    #[command(flatten)]
    pub sharding: Sharding,
}

#[derive(Args)]
pub struct Pairs {
    #[command(flatten)]
    pub comparison: Comparison,
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub numbers: Numbers,
    #[command(flatten)]
    pub destination: Destination,
    /// The output format [default: from the extension of -o, else jsonl]
    #[arg(long, help_heading = OUTPUT)]
    pub format: Option<format::pairs::Format>,
    #[command(flatten)]
    pub sharding: Sharding,
}

#[derive(Args)]
pub struct Align {
    #[command(flatten)]
    pub comparison: Comparison,
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub numbers: Numbers,
    #[command(flatten)]
    pub destination: Destination,
    /// The output format [default: from the extension of -o, else jsonl]
    #[arg(long, help_heading = OUTPUT)]
    pub format: Option<format::alignment::Format>,
    /// How a CIGAR in PAF writes matches and mismatches [default: eqx]
    #[arg(long, help_heading = OUTPUT)]
    pub cigar: Option<format::alignment::Cigar>,
}

/// What `tree` and `heatmap` start from.
#[derive(Args)]
pub struct Hierarchy {
    #[command(flatten)]
    pub comparison: Comparison,
    /// Start from the JSON output of `lcs matrix`, in place of sequences
    #[arg(long, value_name = "FILE", help_heading = INPUT, conflicts_with_all = ["Input", "measure"])]
    pub matrix: Option<PathBuf>,
    /// Take the whole number of differences as the distance: edits under edit and identity, and otherwise indels
    #[arg(long, help_heading = VALUES)]
    pub count: bool,
}

#[derive(Args)]
pub struct Tree {
    #[command(flatten)]
    pub hierarchy: Hierarchy,
    /// Which two clusters are joined next
    #[arg(long, default_value = "average", value_parser = joining(), help_heading = "Clustering")]
    pub linkage: Joining,
    /// Write the names without quotes, for ape and ete3; awkward characters become _
    #[arg(long, help_heading = OUTPUT)]
    pub bare_names: bool,
    #[command(flatten)]
    pub destination: Destination,
    /// Decimals in branch lengths [default: 7, more for very long sequences]
    #[arg(long, value_name = "N", value_parser = decimals(), help_heading = OUTPUT)]
    pub precision: Option<u32>,
}

#[derive(Args)]
pub struct Heatmap {
    #[command(flatten)]
    pub hierarchy: Hierarchy,
    /// The distance between two clusters
    #[arg(long, default_value = "average", value_parser = linkage(), help_heading = "Clustering")]
    pub linkage: Linkage,
    /// The ends of the colour scale, such as 0.7,1 [default: those of the values]
    #[arg(long, value_name = "LOW,HIGH", value_parser = range, allow_hyphen_values = true, help_heading = VALUES)]
    pub range: Option<(f64, f64)>,
    /// Colour by distance in place of similarity
    #[arg(long, help_heading = VALUES)]
    pub distance: bool,
    #[command(flatten)]
    pub destination: Destination,
    /// The image format [default: from the extension of -o, else svg]
    #[arg(long, help_heading = OUTPUT)]
    pub format: Option<crate::format::heatmap::Format>,
}

#[derive(Args)]
pub struct Merge {
    /// All the parts of one run, in any order
    #[arg(value_name = "PART", required_unless_present = "file_list")]
    pub parts: Vec<PathBuf>,
    /// Read the parts' paths from this file, one a line
    #[arg(long, value_name = "FILE", help_heading = INPUT)]
    pub file_list: Option<PathBuf>,
    #[command(flatten)]
    pub numbers: Numbers,
    #[command(flatten)]
    pub destination: Destination,
    /// A format of the command that wrote the parts [default: from the extension of -o, else that command's]
    #[arg(long, value_parser = merge_formats(), help_heading = OUTPUT)]
    pub format: Option<String>,
    #[command(flatten)]
    pub shape: Shape,
    #[command(flatten)]
    pub resources: Resources,
}

/// The whole command line's definition.
pub fn definition() -> clap::Command {
    let version =
        format!("{} (SIMD: {})", env!("CARGO_PKG_VERSION"), lcs_core::Simd::detect().name());
    Cli::command().version(version)
}

/// Reads the command line, or exits with the help or a usage error.
pub fn parse(line: impl IntoIterator<Item = OsString>) -> Command {
    let matches = definition()
        .try_get_matches_from(line)
        .unwrap_or_else(|error| hints::with_tip(error, &definition()).exit());
    if let Some(("matrix" | "pairs" | "align" | "cluster", matches)) = matches.subcommand() {
        warn_of_spilt_against(matches);
    }
    Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command
}

/// In `queries.fa --against refs/*.fa`, all references but the first end up among the queries.
fn warn_of_spilt_against(matches: &ArgMatches) {
    let places = |id| matches.indices_of(id).into_iter().flatten().collect::<Vec<_>>();
    let files = places("files");
    if places("against").iter().any(|place| files.contains(&(place + 1)) && files[0] < *place) {
        crate::cli::console::warning(
            "--against takes one file, so those after it count as inputs; repeat --against, or use --against <(cat FILE...)",
        );
    }
}

#[test]
fn the_definition_is_consistent() {
    let mut definition = definition();
    definition.build();
    assert!(definition.get_subcommands().all(|command| command.get_about().is_some()));
}
