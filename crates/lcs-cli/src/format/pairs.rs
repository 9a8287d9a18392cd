//! A list of pairs, one a line.

use super::{Sink, Style, VALUES_PER_TASK, text};
use crate::format::failure::Result;
use crate::metric::Traits;
use crate::model::labels::{Labels, Pair};
use clap::ValueEnum;

/// A line is as long as a dozen values of a matrix.
const PAIRS_PER_TASK: usize = VALUES_PER_TASK / 12;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// One JSON object a line
    Jsonl,
    /// The two ids and the value, for `mcl --abc` and mothur
    Tsv,
}

pub fn write(
    format: Format,
    labels: &Labels,
    style: Style,
    pairs: &[Pair],
    output: &mut impl Sink,
) -> Result {
    let tasks: Vec<_> = pairs.chunks(PAIRS_PER_TASK).collect();
    output.write_tasks(&tasks, |pairs, text| {
        for &pair in *pairs {
            match format {
                Format::Jsonl => {
                    open_json(labels, style, pair, text);
                    text.push(b'}');
                }
                Format::Tsv => tsv(labels, style, pair, text),
            }
            text.push(b'\n');
        }
        Ok(())
    })
}

pub(super) fn strand(pair: Pair) -> char {
    if pair.reverse { '-' } else { '+' }
}

fn tsv(labels: &Labels, style: Style, pair: Pair, text: &mut Vec<u8>) {
    let (a, b) = labels.items(pair);
    for id in [&a.id, &b.id] {
        text.extend_from_slice(id.as_bytes());
        text.push(b'\t');
    }
    style.write_pair(labels, pair, text);
}

/// A pair's JSON object, with its closing brace left off.
pub(super) fn open_json(labels: &Labels, style: Style, pair: Pair, text: &mut Vec<u8>) {
    let (a, b) = labels.items(pair);
    for (key, id) in [(r#"{"a":"#, &a.id), (r#","b":"#, &b.id)] {
        text.extend_from_slice(key.as_bytes());
        text::json_id(id, text);
    }
    let count = match labels.measure.traits() {
        Traits { is_lcs: true, .. } => ("lcs", pair.score),
        Traits { difference, .. } => (difference.plural(), labels.differences(pair) as u32),
    };
    for (key, number) in [("a_length", a.length), ("b_length", b.length), count] {
        for part in [",\"", key, "\":"] {
            text.extend_from_slice(part.as_bytes());
        }
        text::json(&number, text);
    }
    text.extend_from_slice(br#","value":"#);
    style.trimmed().write_pair(labels, pair, text);
    if labels.has_strands() {
        text.extend_from_slice(br#","strand":"#);
        text::json(&strand(pair), text);
    }
}
