//! What VSEARCH and its kin write into an id, such as `otu1;size=90;sample=gut`.

use std::ops::Range;

/// Where the value of `key` lies.
fn value_of(id: &str, key: &str) -> Option<Range<usize>> {
    let fields = [0].into_iter().chain(id.match_indices(';').map(|(at, _)| at + 1));
    fields.into_iter().find_map(|field| {
        let value = id[field..].strip_prefix(key)?.strip_prefix('=')?;
        let start = id.len() - value.len();
        Some(start..start + name(value).len())
    })
}

/// What comes before the annotations and any description.
pub fn name(id: &str) -> &str {
    id.split(|c: char| c == ';' || c.is_whitespace()).next().unwrap_or(id)
}

pub fn size(id: &str) -> Option<u64> {
    id[value_of(id, "size")?].parse().ok()
}

pub fn sample(id: &str) -> Option<&str> {
    Some(&id[value_of(id, "sample")?]).filter(|sample| !sample.is_empty())
}

/// The id with this `size`, in place of any that it has.
pub fn with_size(id: &str, size: u64) -> String {
    if let Some(old) = value_of(id, "size") {
        return format!("{}{size}{}", &id[..old.start], &id[old.end..]);
    }
    let (word, description) = id.split_at(id.find(char::is_whitespace).unwrap_or(id.len()));
    format!("{};size={size}{description}", word.trim_end_matches(';'))
}

#[test]
fn annotations_are_read_and_replaced_wherever_they_stand() {
    for (id, old, new) in [
        ("a", None, "a;size=7"),
        ("a;", None, "a;size=7"),
        ("a;size=90", Some(90), "a;size=7"),
        ("a;size=90;sample=s;", Some(90), "a;size=7;sample=s;"),
        ("size=3;a", Some(3), "size=7;a"),
        ("a;oversize=2 note", None, "a;oversize=2;size=7 note"),
        ("a run:1;size=2 note", Some(2), "a run:1;size=7 note"),
        ("a;size=many", None, "a;size=7"),
    ] {
        assert_eq!((size(id), with_size(id, 7).as_str()), (old, new));
    }
    assert_eq!(
        ["a;sample=s 1;size=1", "a;sample=;", "sample"].map(sample),
        [Some("s"), None, None]
    );
}
