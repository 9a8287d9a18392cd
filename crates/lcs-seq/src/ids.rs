//! Where ids come from, and how they are kept distinct.

use crate::{WarningKind, Warnings, annotations};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::path::Path;

/// The first word of a header. Bytes that are not UTF-8 are read as Windows-1252.
pub(crate) fn header_id(header: &[u8]) -> String {
    if let Ok(word) = str::from_utf8(header)
        && header.iter().all(u8::is_ascii_graphic)
    {
        return word.to_owned();
    }
    // A no-break space ends a word too, but shows only once the bytes are text.
    let first_word = |bytes| Some(to_text(bytes).split_whitespace().next()?.to_owned());
    header.split(u8::is_ascii_whitespace).find_map(first_word).unwrap_or_default()
}

/// All of a header, as an id.
pub(crate) fn whole_header(header: &[u8]) -> String {
    printable(to_text(header).trim())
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

/// A new id for each of `count` that is missing or repeated, with its place. No other has it, and
/// its annotations stay as they were.
#[doc(hidden)] // It is public only for the `lcs` command, which joins sets and shortens ids.
pub fn renamings<'a>(
    count: usize,
    id_at: impl Fn(usize) -> &'a str,
    warnings: &mut Warnings,
) -> Vec<(usize, String)> {
    // Sorting the hashes shows that there is no clash far sooner than a set of the ids would.
    let hasher = RandomState::new();
    let mut hashes: Vec<u64> =
        (0..count).map(&id_at).chain([""]).map(|id| hasher.hash_one(id)).collect();
    hashes.sort_unstable();
    if hashes.windows(2).all(|two| two[0] != two[1]) {
        return Vec::new();
    }
    drop(hashes);
    let mut given = HashSet::with_capacity(count);
    let clashes: Vec<usize> =
        (0..count).filter(|&at| id_at(at).is_empty() || !given.insert(id_at(at))).collect();
    // Ids with the same stem and annotations share a counter, so new names cannot collide.
    let mut next_suffix = HashMap::new();
    let rename = |index: usize| {
        let id = id_at(index);
        let (stem, annotations) = annotations::split(id);
        let stem = if stem.is_empty() { "unnamed" } else { stem };
        let annotations = annotations.strip_prefix(';').unwrap_or(annotations);
        let separator = if annotations.is_empty() { "" } else { ";" };
        let suffix = next_suffix.entry((stem, annotations)).or_insert(1);
        *suffix = (*suffix).max(if id.is_empty() { 1 } else { 2 });
        let name = loop {
            let name = format!("{stem}_{suffix}{separator}{annotations}");
            *suffix += 1;
            if !given.contains(name.as_str()) {
                break name;
            }
        };
        match id {
            "" => warnings
                .add(WarningKind::MissingId, 1, || format!("item {} is now '{name}'", index + 1)),
            _ => warnings.add(WarningKind::RepeatedId, 1, || format!("'{id}' is now '{name}'")),
        }
        (index, name)
    };
    clashes.into_iter().map(rename).collect()
}
