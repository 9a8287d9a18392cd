//! The options of `lcs cluster`.

use super::common::{Comparison, Destination, INPUT, OUTPUT};
use super::selection::Limits;
use super::values;
use crate::format::clusters::{Format, Samples};
use crate::{Method, Order};
use clap::{ArgGroup, Args};
use std::path::PathBuf;

const CLUSTERING: &str = "Clustering";

#[derive(Args)]
#[command(group(ArgGroup::new("threshold").args(["min", "max_indels", "max_edits"]).required(true).multiple(true)))]
pub struct Cluster {
    #[command(flatten)]
    pub comparison: Comparison,
    #[command(flatten, next_help_heading = CLUSTERING)]
    pub limits: Limits,
    /// How clusters form
    #[arg(long, default_value = "greedy", value_parser = values::method(), help_heading = CLUSTERING)]
    pub method: Method,
    /// The order in which items are taken; ties go by input order
    #[arg(long, default_value = "length", value_parser = values::order(), help_heading = CLUSTERING)]
    pub order: Order,
    /// Count each record as its ;size=N, or 1, and give each cluster's sum in json, uc and the centroids. Equal records are pooled first
    #[arg(long, help_heading = CLUSTERING)]
    pub sizes: bool,
    /// Start from this file's sequences as centroids, which keep their ids and never join each other; repeatable
    #[arg(long, value_name = "FILE", help_heading = CLUSTERING)]
    pub against: Vec<PathBuf>,
    /// With --against, make no new centroid, and leave out the inputs that join none
    #[arg(long, requires = "against", help_heading = CLUSTERING)]
    pub closed: bool,
    /// Take the pairs from the parts that `lcs pairs --shard` wrote for the same input, measure and limits
    #[arg(long, value_name = "FILE", num_args = 1.., help_heading = INPUT)]
    pub parts: Vec<PathBuf>,
    #[command(flatten)]
    pub destination: Destination,
    /// The output format [default: from the extension of -o, else json]
    #[arg(long, help_heading = OUTPUT)]
    pub format: Option<Format>,
    /// Also write the centroids' records to this FASTA file
    #[arg(long, value_name = "FILE", help_heading = OUTPUT)]
    pub centroids: Option<PathBuf>,
    /// Also write each cluster's records to 0.fa, 1.fa, ... in this new or empty directory
    #[arg(long, value_name = "DIR", help_heading = OUTPUT)]
    pub members: Option<PathBuf>,
    /// With --closed, also write the inputs that join no centroid to this FASTA file
    #[arg(long, value_name = "FILE", requires = "closed", help_heading = OUTPUT)]
    pub unmatched: Option<PathBuf>,
    /// Also write the counts by cluster and sample; implies --sizes
    #[arg(long, value_name = "FILE", help_heading = OUTPUT)]
    pub otu_table: Option<PathBuf>,
    /// Where a record with no ;sample= or ;barcodelabel= gets its sample in the OTU table [default: file]
    #[arg(long, help_heading = OUTPUT)]
    pub samples: Option<Samples>,
    /// Leave out the clusters of fewer than N items, or with --sizes of fewer than N reads
    #[arg(long, value_name = "N", value_parser = values::whole_number(), help_heading = OUTPUT)]
    pub min_size: Option<usize>,
    /// Drop ;size=N from the ids in every output, so that all of them name things alike
    #[arg(long, help_heading = OUTPUT)]
    pub strip_sizes: bool,
}

impl Cluster {
    /// Whether records count as their sizes.
    pub fn counts_sizes(&self) -> bool {
        self.sizes || self.otu_table.is_some()
    }
}
