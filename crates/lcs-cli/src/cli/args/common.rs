//! The options that several commands share.

use super::values;
use crate::format::shard::Shard;
use crate::format::{Layout, NumberRequest};
use crate::metric::Quantity;
use crate::model::{choices, words};
use crate::{Measure, Settings, Strand};
use clap::builder::ArgPredicate;
use clap::{Args, ValueEnum};
use lcs_core::{Algorithm, Simd};
use lcs_seq::{Alphabet, Ambiguity};
use std::path::PathBuf;

pub const INPUT: &str = "Input";
pub const VALUES: &str = "Values";
pub const OUTPUT: &str = "Output";
const RUNNING: &str = "Running (none of these changes a value)";

/// What every command that reads sequences takes.
#[derive(Args)]
pub struct Comparison {
    #[command(flatten)]
    pub input: Input,
    /// How a pair is rated. m is the shorter length, n the longer, and L that of their LCS
    #[arg(long, default_value = "dice", value_parser = values::measure(), help_heading = VALUES)]
    #[arg(default_value_if("max_edits", ArgPredicate::IsPresent, "edit"))]
    pub measure: Measure,
    /// The LCS algorithm
    #[arg(long, default_value = "auto", value_parser = values::algorithm(), help_heading = RUNNING)]
    pub algorithm: Algorithm,
    /// The instruction set of the bit-parallel algorithm
    #[arg(long, default_value = "auto", value_parser = values::simd(), help_heading = RUNNING)]
    pub simd: Simd,
    #[command(flatten)]
    pub resources: Resources,
}

impl Comparison {
    pub fn settings(&self) -> Settings {
        let Self { input: Input { ambiguity, strand, kmer, .. }, measure, algorithm, simd, .. } =
            *self;
        Settings { measure, ambiguity, strand, kmer, algorithm, simd, ..Settings::new() }
    }
}

#[derive(Args)]
#[command(next_help_heading = INPUT)]
pub struct Input {
    /// FASTA or FASTQ, plain or compressed (gzip, bzip2, xz, zstd); '-' is stdin
    #[arg(value_name = "FILE", help_heading = None)]
    pub files: Vec<PathBuf>,
    /// Read more paths from this file, one a line
    #[arg(long, value_name = "FILE")]
    pub file_list: Option<PathBuf>,
    /// A sequence typed in place, named seq1, seq2, ...; repeatable
    #[arg(long, value_name = "TEXT")]
    pub seq: Vec<String>,
    /// The files have one sequence a line. An id is the line's number, after the file's name if there are several files
    #[arg(long)]
    pub lines: bool,
    /// Make each file one item: its records joined, named after the file
    #[arg(long)]
    pub per_file: bool,
    /// What names an item
    #[arg(long, default_value = "word")]
    pub ids: Ids,
    /// What the letters stand for
    #[arg(long, default_value = "auto", value_parser = values::alphabet())]
    pub alphabet: values::AlphabetChoice,
    /// What a code such as N or X matches: itself, nothing, or whatever shares a residue with it
    #[arg(long, default_value = "literal", value_parser = values::ambiguity())]
    pub ambiguity: Ambiguity,
    /// With 'both', take the better of the second sequence and its reverse complement
    #[arg(long, default_value = "forward", value_parser = values::strand())]
    pub strand: Strand,
    /// Compare overlapping K-mers in place of residues (K up to 32 in DNA, 12 in protein)
    #[arg(long, value_name = "K", value_parser = values::count_up_to(lcs_seq::Kmers::max_k(Alphabet::Dna)))]
    pub kmer: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Ids {
    /// The first word of its header, or with --per-file its file's name
    Word,
    /// Its whole header
    Header,
    /// With --per-file, its path as given
    Path,
}

#[derive(Args)]
#[command(next_help_heading = RUNNING)]
pub struct Resources {
    /// The number of threads [default: the cores this process may use]
    #[arg(short, long, value_name = "N", value_parser = values::count_up_to(choices::MAX_THREADS))]
    pub threads: Option<usize>,
    /// A memory limit, such as 512M or 4G [default: 3/4 of what this process may use]
    #[arg(long, value_name = "SIZE", value_parser = words::parse_size)]
    pub max_memory: Option<usize>,
    /// Show neither progress nor the closing summary
    #[arg(short, long)]
    pub quiet: bool,
    /// Tell which strategy was chosen and why, how many pairs were scored, and where the time went
    #[arg(short, long)]
    pub verbose: bool,
}

#[derive(Args)]
#[command(next_help_heading = INPUT)]
pub struct Against {
    /// Compare the inputs with this file's sequences, not with each other; repeatable
    #[arg(long = "against", id = "against", value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = VALUES)]
pub struct Numbers {
    /// Give distances: 1 - similarity, or m+n-2L for the length measure
    #[arg(long)]
    pub distance: bool,
    /// Give the whole number of differences: edits under edit and identity, and otherwise indels; implies --distance
    #[arg(long)]
    pub count: bool,
    /// Decimals in text output [default: 6, more for very long sequences]
    #[arg(long, value_name = "N", value_parser = values::decimals())]
    pub precision: Option<u32>,
}

impl Numbers {
    pub fn request(&self) -> NumberRequest {
        NumberRequest {
            quantity: Quantity::new(self.distance, self.count),
            precision: self.precision,
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = OUTPUT)]
pub struct Destination {
    /// Write here in place of stdout; a name that ends in .gz is compressed
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    pub path: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = OUTPUT)]
pub struct Sharding {
    /// Compute only part I of N and write it to -o, for `lcs merge` to join
    #[arg(long, value_name = "I/N", requires = "path")]
    pub shard: Option<Shard>,
}

#[derive(Args)]
#[command(next_help_heading = OUTPUT)]
pub struct Shape {
    /// Which cells to write [default: square]
    #[arg(long)]
    pub layout: Option<Layout>,
    /// Where phylip-strict maps its short names back to the ids [default: X.names.tsv beside -o X.phy]
    #[arg(long, value_name = "FILE")]
    pub names: Option<PathBuf>,
}
