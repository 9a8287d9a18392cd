//! What VSEARCH and its kin write into an id, such as `otu1;size=90;sample=gut`.

/// The value of the field with this `key`.
fn value<'a>(id: &'a str, key: &str) -> Option<&'a str> {
    id.split(';').find_map(|field| field.strip_prefix(key)?.strip_prefix('='))
}

pub fn size(id: &str) -> Option<u64> {
    // A description may follow it, or the suffix that version 0.1.0 gave a repeated id.
    value(id, "size")?.split([' ', '_']).next()?.parse().ok()
}

pub fn sample(id: &str) -> Option<&str> {
    let field = value(id, "sample")?;
    // In a header's last field, a space starts the description.
    let is_last =
        id.rsplit(';').next().and_then(|last| last.strip_prefix("sample=")) == Some(field);
    let sample = if is_last { field.split(' ').next()? } else { field };
    (!sample.is_empty()).then_some(sample)
}

/// A header without its sizes.
pub struct Header<'a> {
    /// What comes before the annotations. It may be empty.
    pub name: &'a str,
    /// The other fields of the first word.
    annotations: Vec<&'a str>,
    description: Vec<String>,
}

impl<'a> Header<'a> {
    pub fn parse(header: &'a str) -> Self {
        let fields = |word: &'a str| word.split(';').filter(|field| !field.starts_with("size="));
        let mut words = header.split_whitespace();
        let first = words.next().unwrap_or_default();
        let mut annotations: Vec<&str> = fields(first).collect();
        let name = if first.starts_with("size=") { "" } else { annotations.remove(0) };
        annotations.retain(|field| !field.is_empty());
        let description = words.map(|word| fields(word).collect::<Vec<_>>().join(";"));
        Self {
            name,
            annotations,
            description: description.filter(|word| !word.is_empty()).collect(),
        }
    }

    /// It again, under this `name`. The `size` ends its first word, where every reader looks.
    pub fn with(&self, name: &str, size: u64) -> String {
        let annotations: String = self.annotations.iter().flat_map(|field| [";", field]).collect();
        let description: String = self.description.iter().flat_map(|word| [" ", word]).collect();
        format!("{name}{annotations};size={size}{description}")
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
