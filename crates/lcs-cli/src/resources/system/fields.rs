//! The numbers in the text files of `/proc` and `/sys`.

use std::path::Path;

/// The first number after `name`, in the first line of `text` that starts with that name.
pub fn field(text: &str, name: &str) -> Option<usize> {
    let after_name =
        |line| str::strip_prefix(line, name).filter(|rest| rest.starts_with([' ', '\t']));
    text.lines().find_map(after_name)?.split_whitespace().next()?.parse().ok()
}

/// The text of a file. It is empty where the system has no such file.
pub fn text_of(file: impl AsRef<Path>) -> String {
    std::fs::read_to_string(file).unwrap_or_default()
}
