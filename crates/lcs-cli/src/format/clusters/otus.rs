//! The table of each cluster's counts by sample.

use super::records::{Record, Records};
use crate::format::failure::Result;
use crate::format::names::Naming;
use crate::format::text::put;
use crate::format::{Sink, Spool};
use crate::model::clusters::Clusters;
use clap::ValueEnum;
use lcs_seq::annotations::{self, Header};
use std::collections::{HashMap, HashSet};

#[derive(Clone, Copy, ValueEnum)]
pub enum TableFormat {
    Tsv,
}

/// Where a record that names no sample gets one.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Samples {
    /// Its file's name
    File,
    /// Its id without a closing .123 or _123
    Prefix,
}

/// Each cluster's name, which no other has. It is its centroid's id without the annotations, as
/// under VSEARCH. Where only the sizes are stripped, it is all that is left, as in every output.
pub(super) fn names(clusters: &Clusters, records: &Records) -> Vec<String> {
    let name = |centroid: usize| {
        let id = records.id(centroid);
        match if records.strips_sizes { id } else { Header::parse(id).name() } {
            "" => "unnamed".to_owned(),
            // The table's readers would take its line for a comment, or for the header.
            name if name.starts_with('#') => name.replacen('#', "_", 1),
            name => name.to_owned(),
        }
    };
    // A fixed centroid holds its name even if its cluster is left out.
    let centroids = clusters.iter().map(|items| items[0]);
    let new = centroids.clone().filter(|&centroid| centroid >= records.fixed);
    let names: Vec<String> = (0..records.fixed).chain(new).map(name).collect();
    let mut of_fixed = Naming::OneWord.names(names.iter().map(String::as_str));
    let of_new = of_fixed.split_off(records.fixed);
    let kept = centroids.take_while(|&centroid| centroid < records.fixed);
    kept.map(|centroid| std::mem::take(&mut of_fixed[centroid])).chain(of_new).collect()
}

/// The sample of a record, unless it is a fixed centroid. `files` has the name of each input.
fn sample_of<'a>(record: Record<'a>, rule: Samples, files: &'a [String]) -> Option<&'a str> {
    let file = &files[record.source?];
    Some(annotations::sample(record.read_id).unwrap_or_else(|| match rule {
        Samples::File => file,
        Samples::Prefix => {
            record.numbered_name().map_or(record.given_name(), |(prefix, ..)| prefix)
        }
    }))
}

/// The columns are sorted. A sample has one even if none of its records is in a cluster, and so has
/// an empty file where files are the samples.
pub fn write_otu_table(
    clusters: &Clusters,
    records: &Records,
    rule: Samples,
    files: &[String],
    output: &mut impl Sink,
) -> Result {
    let (mut samples, mut is_empty) = (HashSet::new(), vec![true; files.len()]);
    for record in records.of_inputs() {
        samples.extend(sample_of(record, rule, files));
        record.source.into_iter().for_each(|source| is_empty[source] = false);
    }
    let empty_files = files.iter().zip(is_empty).filter(|&(_, is_empty)| is_empty);
    samples.extend(empty_files.filter(|_| rule == Samples::File).map(|(file, _)| file.as_str()));
    let mut samples: Vec<&str> = samples.into_iter().collect();
    samples.sort_unstable();
    let columns: HashMap<&str, usize> = samples.iter().copied().zip(0..).collect();

    let mut spool = Spool::new(output);
    put!(spool.text()?, "#OTU ID\t{}\n", samples.join("\t"));
    for (items, name) in clusters.iter().zip(names(clusters, records)) {
        let mut counts = vec![0u64; samples.len()];
        for record in records.of_all(items) {
            if let Some(sample) = sample_of(record, rule, files) {
                counts[columns[sample]] = counts[columns[sample]].saturating_add(record.size);
            }
        }
        let text = spool.text()?;
        put!(text, "{name}");
        counts.iter().for_each(|count| put!(text, "\t{count}"));
        text.push(b'\n');
    }
    spool.finish()
}
