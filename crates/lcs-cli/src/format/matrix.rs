//! A dense matrix, in every format and layout.

use super::failure::Result;
use super::names::{Naming, PHYLIP_WIDTH};
use super::number::RowWriter;
use super::text::{self, put};
use super::{Layout, NumberRequest, Sink, Style, VALUES_PER_TASK, npy};
use crate::metric::Quantity;
use crate::model::block::{Block, Span};
use crate::model::labels::{Item, Labels, Rules, ids};
use crate::model::scores::Scores;
use clap::ValueEnum;
use serde::Serialize;

pub const SCHEMA: &str = "lcs.matrix/1";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// One document, with the ids, the lengths and the options
    Json,
    /// Tab-separated, as scikit-bio, R and pandas read it
    Tsv,
    /// Comma-separated, safe to open in a spreadsheet
    Csv,
    /// Distances with whole ids, for quicktree, RapidNJ and FastME
    Phylip,
    /// Distances with ten-character names, for PHYLIP itself
    PhylipStrict,
    /// A NumPy array, with the ids in X.ids.txt beside X.npy
    Npy,
}

/// Writes a matrix from the scores of its blocks, which must come in order.
pub struct Writer<'a> {
    format: Format,
    layout: Layout,
    labels: &'a Labels,
    style: Style,
    rows: RowWriter,
    /// The columns' lengths, side by side for the cache.
    lengths: Vec<u32>,
    /// The rows' names in PHYLIP.
    pub names: Vec<String>,
    has_begun: bool,
}

#[derive(Serialize)]
struct Head<'a> {
    schema: &'a str,
    measure: &'a str,
    distance: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    count: bool,
    layout: String,
    options: &'a Rules,
}

impl<'a> Writer<'a> {
    pub fn new(
        format: Format,
        layout: Layout,
        labels: &'a Labels,
        mut request: NumberRequest,
    ) -> Self {
        let mut names = Vec::new();
        if let Format::Phylip | Format::PhylipStrict = format {
            let naming = if format == Format::Phylip { Naming::OneWord } else { Naming::Phylip };
            names = naming.names(ids(&labels.rows));
            request.quantity = Quantity::new(true, request.quantity == Quantity::Count);
        }
        let style = Style::new(labels, request);
        let rows =
            RowWriter::new(if format == Format::Json { style.trimmed() } else { style }, labels);
        let lengths = labels.columns().iter().map(|column| column.length).collect();
        Self { format, layout, labels, style, rows, lengths, names, has_begun: false }
    }

    /// The cells that the layout needs.
    pub fn block(&self) -> Block {
        let span = match self.layout {
            Layout::Square => Span::All,
            Layout::Lower => Span::Lower,
            Layout::Condensed => Span::Upper,
        };
        Block::whole(self.labels, span)
    }

    pub fn write(&mut self, scores: &Scores, output: &mut impl Sink) -> Result {
        // Nothing is written until the first block is there, and so until it is known to fit.
        if !std::mem::replace(&mut self.has_begun, true) {
            output.write(&self.header())?;
        }
        output.write_tasks(&scores.block.split(VALUES_PER_TASK), |task, text| {
            let mut line = Vec::new();
            for row in task.rows.clone() {
                scores.read(row, &mut line);
                self.row(row, &self.lengths[scores.block.columns_of(row)], &line, text);
            }
            Ok(())
        })
    }

    pub fn finish(self, output: &mut impl Sink) -> Result {
        output.write(if self.format == Format::Json { b"\n]}\n" } else { b"" })
    }

    fn header(&self) -> Vec<u8> {
        let Self { labels, style, .. } = self;
        let (rows, columns) = (&labels.rows, labels.columns());
        let mut header = Vec::new();
        let text = &mut header;
        match (self.format, self.layout) {
            (Format::Json, layout) => {
                let (measure, layout) = (style.measure.name(), super::name(&layout));
                text::open_json(
                    &Head {
                        schema: SCHEMA,
                        measure,
                        distance: style.quantity.is_distance(),
                        count: style.quantity == Quantity::Count,
                        layout,
                        options: &labels.options,
                    },
                    text,
                );
                for (name, items) in [("rows", &rows[..]), ("columns", columns)] {
                    put!(text, ",\n\"{name}\":");
                    text::json(&items, text);
                }
                put!(text, ",\n\"values\":[");
            }
            (Format::Tsv | Format::Csv, Layout::Square) => {
                for column in columns {
                    text.push(self.separator());
                    self.id(column, text);
                }
                text.push(b'\n');
            }
            (Format::Tsv | Format::Csv, _) => {}
            (Format::Phylip, _) => put!(text, "{}\n", rows.len()),
            (Format::PhylipStrict, _) => put!(text, "{:5}\n", rows.len()),
            (Format::Npy, Layout::Square) => {
                return npy::header(*style, &format!("{}, {}", rows.len(), columns.len()));
            }
            (Format::Npy, _) => return npy::header(*style, &format!("{},", labels.pairs())),
        }
        header
    }

    fn separator(&self) -> u8 {
        match self.format {
            Format::Tsv => b'\t',
            Format::Phylip | Format::PhylipStrict => b' ',
            _ => b',',
        }
    }

    fn id(&self, item: &Item, text: &mut Vec<u8>) {
        let id =
            if self.format == Format::Csv { text::csv(&item.id) } else { item.id.as_str().into() };
        text.extend_from_slice(id.as_bytes());
    }

    fn row(&self, row: usize, lengths: &[u32], scores: &[u32], text: &mut Vec<u8>) {
        let item = &self.labels.rows[row];
        match self.format {
            Format::Npy => return npy::write_row(self.style, item.length, lengths, scores, text),
            Format::Json => return self.json_row(row, lengths, scores, text),
            Format::Tsv | Format::Csv => self.id(item, text),
            Format::Phylip | Format::PhylipStrict => {
                put!(text, "{:1$}", self.names[row], PHYLIP_WIDTH)
            }
        }
        text.push(self.separator());
        self.rows.write(item.length, lengths, scores, self.separator(), text);
        text.pop();
        text.push(b'\n');
    }

    fn json_row(&self, row: usize, lengths: &[u32], scores: &[u32], text: &mut Vec<u8>) {
        let (open, close) = if self.layout == Layout::Condensed { ("", "") } else { ("[", "]") };
        if self.layout == Layout::Condensed && scores.is_empty() {
            return;
        }
        put!(text, "{}\n{open}", if row == 0 { "" } else { "," });
        self.rows.write(self.labels.rows[row].length, lengths, scores, b',', text);
        text.pop_if(|last| *last == b',');
        put!(text, "{close}");
    }
}
