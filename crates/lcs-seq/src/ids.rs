//! Where ids come from, and how they are kept distinct.

use crate::{WarningKind, Warnings};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::path::Path;

/// The first word of a header. Bytes that are not UTF-8 are read as Windows-1252.
pub(crate) fn header_id(header: &[u8]) -> String {
    // A no-break space ends a word too, but shows only once the bytes are text.
    let first_word = |bytes| Some(to_text(bytes).split_whitespace().next()?.to_owned());
    header.split(u8::is_ascii_whitespace).find_map(first_word).unwrap_or_default()
}

fn to_text(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes)
        .map_or_else(|_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::from)
}

/// The name of a file without its compression and format suffixes.
///
/// ```
/// assert_eq!(lcs_seq::file_id("genomes/GCF_0123.1.fna.gz".as_ref()), "GCF_0123.1");
/// ```
pub fn file_id(path: &Path) -> String {
    const COMPRESSION: &[&str] = &["gz", "gzip", "bgz", "bgzf", "bz2", "xz", "zst", "zstd"];
    const FORMAT: &[&str] = &[
        "fa", "fasta", "fas", "fsa", "fna", "ffn", "frn", "faa", "fst", "mfa", "afa", "aln", "pep",
        "seq", "txt", "fq", "fastq",
    ];
    let name = to_text(path.file_name().unwrap_or(path.as_os_str()).as_encoded_bytes());
    let mut id = &*name;
    for suffixes in [COMPRESSION, FORMAT] {
        if let Some((stem, suffix)) = id.rsplit_once('.')
            && !stem.is_empty()
            && suffixes.iter().any(|known| known.eq_ignore_ascii_case(suffix))
        {
            id = stem;
        }
    }
    printable(id)
}

/// An id without control characters. A tab or a line break would tear a row of output apart.
pub(crate) fn printable(id: &str) -> String {
    id.replace(char::is_control, "_")
}

/// Gives each missing or repeated id a name that no other has. Returns where those are.
pub(crate) fn make_distinct(ids: &mut [&mut String], warnings: &mut Warnings) -> Vec<usize> {
    let mut given = HashSet::with_capacity(ids.len());
    let clashes: Vec<usize> =
        (0..ids.len()).filter(|&i| ids[i].is_empty() || !given.insert(ids[i].as_str())).collect();
    let (mut made, mut next_suffix) = (HashMap::new(), HashMap::new());
    for &index in &clashes {
        let id = ids[index].as_str();
        let stem = if id.is_empty() { "unnamed" } else { id };
        let suffix = next_suffix.entry(id).or_insert(if id.is_empty() { 1 } else { 2 });
        let name = loop {
            let name = format!("{stem}_{suffix}");
            *suffix += 1;
            if !given.contains(name.as_str()) && !made.contains_key(&name) {
                break name;
            }
        };
        match id {
            "" => warnings
                .add(WarningKind::MissingId, 1, || format!("item {} is now '{name}'", index + 1)),
            _ => warnings.add(WarningKind::RepeatedId, 1, || format!("'{id}' is now '{name}'")),
        }
        made.insert(name, index);
    }
    for (name, index) in made {
        *ids[index] = name;
    }
    clashes
}
