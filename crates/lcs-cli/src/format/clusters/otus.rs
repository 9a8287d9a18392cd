//! The centroids as FASTA, and the table of their counts by sample, under the same names.

use super::{Records, Spool};
use crate::analysis::cluster::Clusters;
use crate::format::Sink;
use crate::format::failure::Result;
use crate::format::names::Naming;
use crate::format::text::put;
use crate::model::annotations;
use lcs_seq::Sequence;
use std::collections::{HashMap, HashSet};

/// Each cluster's name: its centroid's without the annotations, as under VSEARCH, but distinct.
fn names(clusters: &Clusters, records: Records) -> Vec<String> {
    let name = |items: &[usize]| match annotations::name(&records.items[items[0]].id) {
        name if name.is_empty() || name.starts_with("size=") => "unnamed",
        name => name,
    };
    Naming::OneWord.names(clusters.iter().map(name).collect::<Vec<_>>().into_iter())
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
        let (id, given) = (sequences[items[0]].id(), sequences[items[0]].text());
        let sized = annotations::with_size(id, records.size(items));
        let annotations = match annotations::name(&sized) {
            first if first.starts_with("size=") => format!(";{sized}"),
            first => sized[first.len()..].to_owned(),
        };
        // An id of several words is all of its header. Otherwise it is the first word.
        let header = given[1..].trim_ascii_start();
        let is_after_id =
            |byte: &u8| *byte == b'\n' || (byte.is_ascii_whitespace() && !id.contains(' '));
        let rest = &header[header.iter().position(is_after_id).unwrap_or(0)..];
        put!(spool.text()?, ">{name}{annotations}");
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
