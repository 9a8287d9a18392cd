//! Warnings and hints for options and ids that were probably meant otherwise.

use crate::Order;
use crate::cli::session::Session;
use crate::cli::{args, console};
use crate::format::clusters::{Format, Records};
use crate::model::words::counted;
use lcs_seq::annotations;
use std::collections::HashSet;

/// The guesses below look at no more records than this, evenly spread.
const SAMPLE: usize = 10_000;

pub fn on_options(args: &args::Cluster) {
    /// mothur takes a distance, such as 0.03. As a similarity of residues, that joins everything.
    const LIKELY_DISTANCES: std::ops::RangeInclusive<f64> = 0.001..=0.1;
    let min = args.limits.min.as_ref().and_then(|min| min.parse().ok());
    if args.comparison.input.kmer.is_none()
        && args.comparison.measure.is_ratio()
        && min.is_some_and(|min| LIKELY_DISTANCES.contains(&min))
    {
        console::warning("--min is a similarity; for distances up to 0.03, write --min 0.97");
    }
    if args.samples.is_some() && args.otu_table.is_none() {
        console::warning("--samples changes only the OTU table; add --otu-table FILE");
    }
}

pub fn on_ids(args: &args::Cluster, records: &Records, format: Format, session: &Session) {
    if records.have_sizes() {
        warn_of_missing_sizes(records);
    }
    let may_be_samples = args.otu_table.is_some() && args.samples.is_none();
    if let Some(numbered) = (records.have_sizes() || args.order == Order::Size)
        .then(|| NumberedIds::of(records))
        .flatten()
    {
        let first = numbered.first;
        if numbered.seem_sizes() {
            console::warning(&format!(
                "no id has a ';size=N', so each counts as 1; ids such as '{first}' seem to end in \
                 their size, which `sed -E '/^>/s/_([0-9]+)( |$)/;size=\\1\\2/'` rewrites"
            ));
        } else if may_be_samples && numbered.seem_samples() {
            console::warning(&format!(
                "the OTU table has one column, for the file; ids such as '{first}' seem to start \
                 with their sample, which --samples prefix would take"
            ));
        }
    }
    let names_centroids = args.otu_table.is_some() || format == Format::Clstr;
    if records.have_sizes() && args.centroids.is_some() && names_centroids && !args.strip_sizes {
        session.hint(
            "the centroids' ids have their clusters' sums, so they differ from those in the other \
             outputs; for the same ids in all, as UniFrac and clstr_rev.pl need, add --strip-sizes",
        );
    }
}

/// Raw reads have no size, and dereplicated ones all have. A mixture may be a mistake.
fn warn_of_missing_sizes(records: &Records) {
    let ids = || records.of_inputs().map(|record| record.read_id);
    let mut missing = ids().filter(|id| annotations::size(id).is_none());
    if let Some(first) = missing.next().filter(|_| ids().any(annotations::mentions_size)) {
        let count = counted(1 + missing.count(), "id");
        console::warning(&format!(
            "{count} without a whole ';size=N' counted as size 1 (first: '{first}')"
        ));
    }
}

/// A sample of the inputs' ids, if all end in a number and none names a sample.
struct NumberedIds<'a> {
    first: &'a str,
    count: usize,
    prefixes: HashSet<&'a str>,
    numbers: HashSet<&'a str>,
    /// Whether every number follows `_`, and no id has a size. Swarm's abundances are like that.
    are_like_swarms: bool,
    is_one_file: bool,
}

impl<'a> NumberedIds<'a> {
    fn of(records: &'a Records) -> Option<Self> {
        let mut ids = Self {
            first: records.of_inputs().next()?.read_id,
            count: 0,
            prefixes: HashSet::new(),
            numbers: HashSet::new(),
            are_like_swarms: true,
            is_one_file: records.of_inputs().all(|record| record.source == Some(0)),
        };
        for record in records.of_inputs().step_by(records.of_inputs().count().div_ceil(SAMPLE)) {
            let names_no_sample = annotations::sample(record.read_id).is_none();
            let (prefix, separator, number) = record.numbered_name().filter(|_| names_no_sample)?;
            ids.count += 1;
            ids.prefixes.insert(prefix);
            ids.numbers.insert(number);
            ids.are_like_swarms &= separator == '_' && !annotations::mentions_size(record.read_id);
        }
        Some(ids)
    }

    /// Serial numbers follow a prefix that others share. Sizes follow names of their own.
    fn seem_sizes(&self) -> bool {
        self.are_like_swarms && self.prefixes.len() == self.count && self.numbers.len() > 1
    }

    fn seem_samples(&self) -> bool {
        self.is_one_file && (2..self.count).contains(&self.prefixes.len())
    }
}
