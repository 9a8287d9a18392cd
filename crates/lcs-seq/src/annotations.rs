//! The annotations that USEARCH and VSEARCH write into an id, as in `otu1;size=90;sample=gut`.
//!
//! An id is a list of fields that are separated by `;`, and an annotation is a field of the form
//! `key=value`. It may be any of the fields, the first included.
//!
//! ```
//! use lcs_seq::annotations::{self, Header};
//!
//! let id = "otu1;size=90;sample=gut";
//! assert_eq!((annotations::size(id), annotations::sample(id)), (Some(90), Some("gut")));
//!
//! let header = Header::parse("otu1;size=90;sample=gut first run");
//! assert_eq!(header.with(header.name(), 120), "otu1;sample=gut;size=120 first run");
//! ```

use std::borrow::Cow;

const SIZE: &str = "size=";

/// The second is the older spelling, which USEARCH's scripts write and VSEARCH still reads.
const SAMPLE_KEYS: [&str; 2] = ["sample=", "barcodelabel="];

/// The number of reads that a record stands for, if its id has a well-formed `size=N`.
pub fn size(id: &str) -> Option<u64> {
    let value = id.split(';').find_map(|field| field.strip_prefix(SIZE))?;
    // A description may follow it, or the suffix that version 0.1.0 gave a repeated id.
    value.split([' ', '_']).next()?.parse().ok()
}

/// Whether `size=` occurs anywhere in an id, even in a form that [`size`] does not read.
pub fn mentions_size(id: &str) -> bool {
    id.contains(SIZE)
}

/// The sample that a record comes from, if its id has a `sample=X` or a `barcodelabel=X`.
pub fn sample(id: &str) -> Option<&str> {
    let mut fields = id.split(';');
    let value = fields.find_map(sample_in)?;
    // In a header's last field, a space starts the description.
    let is_last = fields.next().is_none();
    let sample = if is_last { value.split(' ').next()? } else { value };
    (!sample.is_empty()).then_some(sample)
}

/// An id without its sizes.
///
/// ```
/// assert_eq!(lcs_seq::annotations::without_size("r1;size=9;sample=gut"), "r1;sample=gut");
/// ```
pub fn without_size(id: &str) -> Cow<'_, str> {
    if size(id).is_none() {
        return id.into();
    }
    let header = Header::parse(id);
    let fields = [header.name].into_iter().chain(header.annotations.iter().copied());
    let fields: Vec<&str> = fields.filter(|field| !field.is_empty()).collect();
    header.with_id(&fields.join(";")).trim_start().to_owned().into()
}

fn sample_in(field: &str) -> Option<&str> {
    SAMPLE_KEYS.iter().find_map(|key| field.strip_prefix(key))
}

/// Splits an id into its name and the annotations that follow it.
pub(crate) fn split(id: &str) -> (&str, &str) {
    let is_annotation =
        |rest: &str| rest.split(';').next().is_some_and(|field| field.contains('='));
    let first = id.match_indices(';').map(|(at, _)| at).find(|at| is_annotation(&id[at + 1..]));
    let lacks_name = id.starts_with(SIZE) || sample_in(id).is_some();
    if lacks_name { ("", id) } else { id.split_at(first.unwrap_or(id.len())) }
}

/// Whether the part of a header after its id has a size or a sample, which nothing reads there.
pub(crate) fn are_in_description(description: &[u8]) -> bool {
    memchr::memchr_iter(b'=', description).any(|equals| {
        let follows = |separator: &[u8], key: &str| {
            let before_key = description[..=equals].strip_suffix(key.as_bytes());
            before_key.is_some_and(|before| before.ends_with(separator))
        };
        follows(b";", SIZE)
            || follows(b" ", SIZE)
            || SAMPLE_KEYS.iter().any(|key| follows(b";", key))
    })
}

/// A header with its sizes taken out, so that it can be written again with a new one.
#[derive(Clone, Debug)]
pub struct Header<'a> {
    name: &'a str,
    /// The other fields of the first word.
    annotations: Vec<&'a str>,
    description: Vec<String>,
}

impl<'a> Header<'a> {
    /// Takes apart a header, which is given without its `>`.
    pub fn parse(header: &'a str) -> Self {
        let fields = |word: &'a str| word.split(';').filter(|field| !field.starts_with(SIZE));
        let mut words = header.split_whitespace();
        let first = words.next().unwrap_or_default();
        let mut annotations: Vec<&str> = fields(first).collect();
        let name = if first.starts_with(SIZE) { "" } else { annotations.remove(0) };
        annotations.retain(|field| !field.is_empty());
        let description = words.map(|word| fields(word).collect::<Vec<_>>().join(";"));
        Self {
            name,
            annotations,
            description: description.filter(|word| !word.is_empty()).collect(),
        }
    }

    /// The first field. It is empty if the header starts with a size.
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// The header with this `name` and `size`. The size ends the first word, where every program
    /// that reads sizes looks for it.
    pub fn with(&self, name: &str, size: u64) -> String {
        let annotations: String = self.annotations.iter().flat_map(|field| [";", field]).collect();
        self.with_id(&format!("{name}{annotations};{SIZE}{size}"))
    }

    /// The header with `id` in place of its first word.
    pub fn with_id(&self, id: &str) -> String {
        let description: String = self.description.iter().flat_map(|word| [" ", word]).collect();
        format!("{id}{description}")
    }
}

#[test]
fn annotations_are_read_and_replaced_wherever_they_stand() {
    for (id, old, new) in [
        ("a", None, "a;size=7"),
        ("a;", None, "a;size=7"),
        ("a;size=90", Some(90), "a;size=7"),
        ("a;size=90;sample=s;", Some(90), "a;sample=s;size=7"),
        ("size=3;a", Some(3), "a;a;size=7"),
        ("a;oversize=2 note", None, "a;oversize=2;size=7 note"),
        ("a run:1;size=2 note", Some(2), "a;size=7 run:1 note"),
        ("a;size=90_2", Some(90), "a;size=7"),
        ("a;size=many", None, "a;size=7"),
    ] {
        assert_eq!((size(id), Header::parse(id).with("a", 7).as_str()), (old, new));
    }
    assert_eq!(
        ["a;sample=s 1;size=1", "a;sample=;", "sample", "a;sample=s note"].map(sample),
        [Some("s 1"), None, None, Some("s")]
    );
}

#[test]
fn a_sample_is_found_under_either_key_and_is_never_the_name() {
    assert_eq!(sample("r1;barcodelabel=gut;size=5"), Some("gut"));
    assert!(are_in_description(b" run 1;barcodelabel=gut"));
    assert_eq!(split("sample=gut"), ("", "sample=gut"));
    assert_eq!(split("r1;barcodelabel=gut"), ("r1", ";barcodelabel=gut"));
}

#[test]
fn only_the_sizes_are_dropped_from_an_id() {
    let ids = ["a;size=3;", "size=3;a", "a;size=3;k=v note", "a;oversize=3;", "size=3"];
    assert_eq!(ids.map(without_size), ["a", "a", "a;k=v note", "a;oversize=3;", ""]);
}
