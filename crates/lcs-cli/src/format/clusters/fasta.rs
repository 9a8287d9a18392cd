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
            // An id of several words has all of its header in it.
            true if records.id(items[0]).contains(' ') => name.clone(),
            true => old.with_id(&name),
            false => old.with(&name, records.size(items)),
        };
        write_under(header, records.sequences[items[0]].text(), &mut spool)?;
    }
    spool.finish()
}

/// Writes `some` of the `records` as they were given, unless their ids have changed.
pub fn write_records<'a>(
    some: impl Iterator<Item = Record<'a>>,
    records: &Records,
    output: &mut impl Sink,
) -> Result {
    let mut spool = Spool::new(output);
    for Record { id, read_id, has_suffix, item, own_text, .. } in some {
        let text = own_text.unwrap_or(records.sequences[item].text());
        let header = |old: Header| if id.contains(' ') { id.to_owned() } else { old.with_id(id) };
        // The text of an item has any suffix already, and that of a copy has not.
        match id == read_id && !(has_suffix && own_text.is_some()) {
            true => spool.write(text)?,
            false => write_under(header, text, &mut spool)?,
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
