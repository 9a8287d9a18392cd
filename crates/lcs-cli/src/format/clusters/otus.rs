//! The centroids as FASTA, and the table of their counts by sample, under the same names.

use super::records::Records;
use crate::format::Spool;
use crate::format::Sink;
use crate::format::failure::Result;
use crate::format::names::Naming;
use crate::format::text::put;
use crate::model::clusters::Clusters;
use lcs_seq::Sequence;
use lcs_seq::annotations::{self, Header};
use std::collections::{HashMap, HashSet};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum TableFormat {
    Tsv,
}

/// Each cluster's name: its centroid's without the annotations, as under VSEARCH, but distinct.
fn names(clusters: &Clusters, records: Records) -> Vec<String> {
    let name = |items: &[usize]| match Header::parse(&records.items[items[0]].id).name() {
        "" => "unnamed".to_owned(),
        // The table's readers would take its line for a comment, or for the header.
        name if name.starts_with('#') => name.replacen('#', "_", 1),
        name => name.to_owned(),
    };
    let names: Vec<String> = clusters.iter().map(name).collect();
    Naming::OneWord.names(names.iter().map(String::as_str))
}

/// Where sizes count, each header carries its cluster's.
pub fn write_centroids(
    clusters: &Clusters,
    records: Records,
    sequences: &[Sequence],
    output: &mut impl Sink,
) -> Result {
    if !records.have_sizes() {
        return clusters.iter().try_for_each(|items| output.write(sequences[items[0]].text()));
    }
    let mut spool = Spool::new(output);
    for (items, name) in clusters.iter().zip(names(clusters, records)) {
        let text = &sequences[items[0]].text()[">".len()..];
        let (header, rest) = text.split_at(text.iter().take_while(|&&byte| byte != b'\n').count());
        let header =
            Header::parse(&String::from_utf8_lossy(header)).with(&name, records.size(items));
        put!(spool.text()?, ">{header}");
        spool.text()?.extend_from_slice(rest);
    }
    spool.finish()
}

/// `files` has the sample of each input, for the records that name none. The columns are sorted,
/// and an input with no record has one too.
pub fn write_otu_table(
    clusters: &Clusters,
    records: Records,
    files: &[String],
    output: &mut impl Sink,
) -> Result {
    let sample_of = |id, source: usize| annotations::sample(id).unwrap_or(files[source].as_str());
    let (mut samples, mut is_empty) = (HashSet::new(), vec![true; files.len()]);
    for (_, record) in clusters.iter().flat_map(|items| records.of_all(items)) {
        samples.insert(sample_of(record.id, record.source));
        is_empty[record.source] = false;
    }
    samples.extend(
        files.iter().zip(is_empty).filter_map(|(file, empty)| empty.then_some(file.as_str())),
    );
    let mut samples: Vec<&str> = samples.into_iter().collect();
    samples.sort_unstable();
    let columns: HashMap<&str, usize> = samples.iter().copied().zip(0..).collect();

    let mut spool = Spool::new(output);
    put!(spool.text()?, "#OTU ID\t{}\n", samples.join("\t"));
    for (items, name) in clusters.iter().zip(names(clusters, records)) {
        let mut counts = vec![0u64; samples.len()];
        for (_, record) in records.of_all(items) {
            let count = &mut counts[columns[sample_of(record.id, record.source)]];
            *count = count.saturating_add(record.size);
        }
        let text = spool.text()?;
        put!(text, "{name}");
        counts.iter().for_each(|count| put!(text, "\t{count}"));
        text.push(b'\n');
    }
    spool.finish()
}
