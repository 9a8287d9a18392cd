//! Records as FASTA: the centroids, a cluster's members, or the inputs that are in no cluster.

use super::otus;
use super::records::{Record, Records};
use crate::format::failure::Result;
use crate::format::{Sink, Spool};
use crate::model::clusters::Clusters;
use lcs_seq::annotations::Header;

/// Where sizes count, each header has its cluster's name in the OTU table, and its sum.
pub fn write_centroids(clusters: &Clusters, records: &Records, output: &mut impl Sink) -> Result {
    if !records.have_sizes() {
        let centroids = clusters.iter().flat_map(|items| records.of(items[0]));
        return write_records(centroids, records, output);
    }
    let mut spool = Spool::new(output);
    for (items, name) in clusters.iter().zip(otus::names(clusters, records)) {
        let header = |old: Header| match records.strips_sizes {
            true => old.with_id(&name),
            false => old.with(&name, records.size(items)),
        };
        write_under(header, records.sequences[items[0]].text(), &mut spool)?;
    }
    spool.finish()
}

/// Writes `some` of the `records` as they were given, unless their ids have changed. Of a pooled
/// copy only the id is known, so it takes the letters of the first record that equals it.
pub fn write_records<'a>(
    some: impl Iterator<Item = Record<'a>>,
    records: &Records,
    output: &mut impl Sink,
) -> Result {
    let mut spool = Spool::new(output);
    for Record { id, read_id, item, .. } in some {
        let sequence = &records.sequences[item];
        // An id of several words has all of its header in it.
        let has_description = read_id == sequence.id() && !id.contains(' ');
        let header = |old: Header| if has_description { old.with_id(id) } else { id.to_owned() };
        match id == read_id && id == sequence.id() {
            true => spool.write(sequence.text())?,
            false => write_under(header, sequence.text(), &mut spool)?,
        }
    }
    spool.finish()
}

/// Writes the `text` of a record under what `header` makes of its own.
fn write_under(header: impl Fn(Header) -> String, text: &[u8], output: &mut impl Sink) -> Result {
    let text = &text[">".len()..];
    let (old, rest) = text.split_at(text.iter().take_while(|&&byte| byte != b'\n').count());
    output
        .write(format!(">{}", header(Header::parse(&String::from_utf8_lossy(old)))).as_bytes())?;
    output.write(rest)
}
