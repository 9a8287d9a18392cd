//! Reads back the JSON document of `lcs matrix`.

use crate::format::failure::{Failure, Result, failure};
use crate::format::matrix::SCHEMA;
use crate::metric::Measure;
use crate::model::distances::{Distances, condensed_index};
use crate::model::labels::{Item, Labels, Rules};
use crate::resources::memory::Memory;
use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, SeqAccess, Visitor};
use std::io::{BufRead, BufReader, Read};

#[derive(Deserialize)]
struct Document {
    schema: String,
    measure: Measure,
    distance: bool,
    #[serde(default)]
    count: bool,
    layout: String,
    options: Rules,
    rows: Vec<Item>,
    columns: Vec<Item>,
    values: Values,
}

/// Every number in order, and the number in each inner list, if there are any.
#[derive(Default)]
struct Values {
    numbers: Vec<f64>,
    row_lengths: Vec<usize>,
}

impl<'de> Deserialize<'de> for Values {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let mut values = Self::default();
        Flatten { values: &mut values, depth: 0 }.deserialize(deserializer)?;
        Ok(values)
    }
}

struct Flatten<'a> {
    values: &'a mut Values,
    depth: usize,
}

impl<'de> DeserializeSeed<'de> for Flatten<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> std::result::Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Flatten<'_> {
    type Value = ();

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a value that is a number from 0 up")
    }

    fn visit_f64<E>(self, number: f64) -> std::result::Result<(), E> {
        self.values.numbers.push(number);
        Ok(())
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> std::result::Result<(), E> {
        self.visit_f64(number as f64)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> std::result::Result<(), A::Error> {
        if self.depth > 1 {
            return Err(de::Error::invalid_type(de::Unexpected::Seq, &self));
        }
        let before = self.values.numbers.len();
        while list
            .next_element_seed(Flatten { values: self.values, depth: self.depth + 1 })?
            .is_some()
        {}
        self.values
            .row_lengths
            .extend((self.depth == 1).then_some(self.values.numbers.len() - before));
        Ok(())
    }
}

/// A number is held as an `f64`, and half of a square's numbers once more in the condensed matrix.
const BYTES_PER_NUMBER: usize = 12;

/// Ids have digits too, so one digit in this many is counted.
const DIGITS_PER_ID_DIGIT: usize = 8;

/// Counts the memory that a document will take as it is parsed, and stops when there is no more.
struct Metered<R> {
    text: R,
    /// The bytes still free, or `None` once they have run out.
    left: Option<usize>,
}

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.text.read(buffer)?;
        // A comma announces a number, whose digits are dropped. The rest is ids, which are kept.
        let is_numeric = |byte: &&u8| byte.is_ascii_digit() || **byte == b'.';
        let commas = buffer[..count].iter().filter(|&&byte| byte == b',').count();
        let digits = buffer[..count].iter().filter(is_numeric).count();
        let bytes = BYTES_PER_NUMBER * commas + (count - digits) + digits / DIGITS_PER_ID_DIGIT;
        self.left = self.left.and_then(|left| left.checked_sub(bytes));
        self.left.map(|_| count).ok_or(std::io::ErrorKind::OutOfMemory.into())
    }
}

/// The distances of a saved symmetric matrix, in any layout, whether it holds them or similarities.
pub fn read(name: &str, text: impl Read, memory: Memory) -> Result<Distances> {
    let refuse = |cause: &dyn std::fmt::Display| failure!("{name}: {cause}");
    let mut metered = Metered { text, left: Some(memory.free()) };
    let mut text = BufReader::new(&mut metered);
    if text.fill_buf().is_ok_and(|start| start.starts_with("\u{feff}".as_bytes())) {
        text.consume(3);
    }
    let document: Document = serde_json::from_reader(text).map_err(|error| match metered.left {
        None => Failure::outgrew(format!("{name}: the matrix does not fit in memory"), memory),
        Some(_) if error.is_io() => refuse(&error),
        Some(_) => refuse(&format!(
            "not a whole JSON document from `lcs matrix` ({error}); save the matrix as .json, join parts with `lcs merge`, or give sequences without --matrix"
        )),
    })?;
    distances(document).map_err(|cause| refuse(&cause))
}

fn distances(document: Document) -> std::result::Result<Distances, String> {
    const RECTANGULAR: &str =
        "the rows and the columns differ, as they do with --against; compute the matrix without it";
    let Document {
        schema,
        measure,
        distance,
        count: are_counts,
        layout,
        options,
        rows,
        columns,
        values,
    } = document;
    if schema != SCHEMA {
        return Err(format!("its schema is '{schema}', and this lcs reads '{SCHEMA}'"));
    }
    if rows != columns {
        return Err(RECTANGULAR.into());
    }
    let (Values { numbers, row_lengths }, count) = (values, rows.len());
    let pairs = count * count.saturating_sub(1) / 2;
    let (has_shape, index): (bool, fn(usize, usize, usize) -> usize) = match layout.as_str() {
        "square" => {
            (row_lengths == vec![count; count] && numbers.len() == count * count, |count, a, b| {
                a * count + b
            })
        }
        "lower" => (row_lengths.into_iter().eq(0..count) && numbers.len() == pairs, |_, a, b| {
            b * (b - 1) / 2 + a
        }),
        "condensed" => (row_lengths.is_empty() && numbers.len() == pairs, condensed_index),
        _ => return Err(format!("unknown layout '{layout}'")),
    };
    if !has_shape || count == 0 || rows.iter().any(|row| row.length as usize > lcs_core::MAX_LENGTH)
    {
        return Err(format!(
            "the values do not have the shape of a {layout} matrix of its {count} rows"
        ));
    }
    let mut condensed = Vec::with_capacity(pairs);
    for (a, b) in (0..count).flat_map(|a| (a + 1..count).map(move |b| (a, b))) {
        let (value, m, n) = (numbers[index(count, a, b)], rows[a].length, rows[b].length);
        let converted =
            if distance || are_counts { value } else { measure.distance_from(value, m, n) };
        let greatest = match are_counts {
            true => measure.differences(0, m, n) as f64,
            false => measure.greatest_distance(m, n),
        };
        if !(0.0..=greatest).contains(&converted) {
            return Err(format!(
                "{value}, for '{}' and '{}', is out of range for {}",
                rows[a].id,
                rows[b].id,
                measure.name()
            ));
        }
        if layout == "square" && numbers[index(count, b, a)] != value {
            return Err(RECTANGULAR.into());
        }
        condensed.push(converted);
    }
    Ok(Distances {
        labels: Labels { measure, options, rows, against: None },
        are_counts,
        condensed,
    })
}
