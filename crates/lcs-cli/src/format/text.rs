//! Ids and other text within a format.

use serde::Serialize;
use std::borrow::Cow;

/// Appends anything that can be displayed, as `format!` would make it.
macro_rules! put {
    ($text:expr, $($format:tt)*) => {
        std::io::Write::write_fmt($text, format_args!($($format)*)).expect("writing to memory cannot fail")
    };
}

pub(super) use put;

pub fn json(value: &impl Serialize, text: &mut Vec<u8>) {
    serde_json::to_writer(text, value).expect("writing to memory cannot fail");
}

/// As [`json`], but quicker for the usual id, which has nothing to escape.
pub fn json_id(id: &str, text: &mut Vec<u8>) {
    if id.bytes().fold(false, |any, byte| any | (byte < b' ') | (byte == b'"') | (byte == b'\\')) {
        return json(&id, text);
    }
    text.push(b'"');
    text.extend_from_slice(id.as_bytes());
    text.push(b'"');
}

/// A JSON object with its closing brace left off, for more fields to follow.
pub fn open_json(object: &impl Serialize, text: &mut Vec<u8>) {
    json(object, text);
    text.pop();
}

/// An id as a CSV field. One that a spreadsheet would run as a formula gets an apostrophe.
pub fn csv(id: &str) -> Cow<'_, str> {
    let guard = if id.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    // Spreadsheets in many countries split at semicolons, so those are quoted too.
    if guard.is_empty() && !id.contains([',', '"', ';']) {
        return id.into();
    }
    format!("\"{guard}{}\"", id.replace('"', "\"\"")).into()
}
