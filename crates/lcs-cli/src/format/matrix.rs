//! A dense matrix, in every format and layout.

use super::text::{self, put};
use super::{Layout, Request, Style, VALUES_PER_PIECE, npy, phylip};
use crate::cli::console;
use crate::cli::output::{Output, Outputs};
use crate::engine::{Block, Slab, Span};
use crate::format::failure::{Result, usage};
use crate::model::labels::{Item, Labels, Settings};
use clap::ValueEnum;
use serde::Serialize;
use std::path::Path;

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

/// A checked choice of format and layout, and the files that go beside the matrix.
pub struct Plan {
    format: Format,
    layout: Layout,
    /// The rows' ids or PHYLIP names, and the columns' ids if they differ.
    sidecars: [Option<Output>; 2],
}

impl Plan {
    /// Checks the options for a matrix that goes to `output`, and opens the files beside it.
    /// `names` is where PHYLIP's names go, if not there.
    pub fn new(
        format: Option<Format>,
        (layout, names): (Option<Layout>, Option<&Path>),
        is_symmetric: bool,
        output: &Output,
        outputs: &mut Outputs,
    ) -> Result<Self> {
        let (format, layout) = (super::choose(format, output)?, layout.unwrap_or(Layout::Square));
        let (format_name, layout_name) = (super::name(&format), super::name(&layout));
        match (format, layout) {
            (_, Layout::Lower | Layout::Condensed) if !is_symmetric => {
                return Err(usage!(
                    "--layout {layout_name} needs a symmetric matrix, and --against gives a rectangle; leave one out"
                ));
            }
            (Format::Phylip | Format::PhylipStrict, _) if !is_symmetric => {
                return Err(usage!(
                    "{format_name} needs a symmetric matrix, and --against gives a rectangle; use --format tsv"
                ));
            }
            (Format::Npy, Layout::Lower) => {
                return Err(usage!(
                    "an npy array cannot have rows of unequal length; use --layout condensed"
                ));
            }
            (Format::Json | Format::Npy, _) | (_, Layout::Square | Layout::Lower) => {}
            (_, Layout::Condensed) => {
                return Err(usage!(
                    "{format_name} has no condensed layout; use --layout lower, or --format npy or json"
                ));
            }
        }
        if names.is_some() && format != Format::PhylipStrict {
            return Err(usage!(
                "--names is for --format phylip-strict, the only one that shortens ids; leave it out"
            ));
        }
        let sidecars = match (format, names) {
            (Format::PhylipStrict, Some(names)) => [Some(outputs.open(Some(names))?), None],
            (Format::PhylipStrict, None) => [outputs.open_beside(output, "names.tsv")?, None],
            (Format::Npy, _) => {
                output.expect_binary("npy")?;
                let columns =
                    if is_symmetric { None } else { outputs.open_beside(output, "columns.txt")? };
                [outputs.open_beside(output, "ids.txt")?, columns]
            }
            _ => [None, None],
        };
        Ok(Self { format, layout, sidecars })
    }

    /// The cells that the layout needs.
    pub fn slab(&self, labels: &Labels) -> Slab {
        let span = match self.layout {
            Layout::Square => Span::All,
            Layout::Lower => Span::Lower,
            Layout::Condensed => Span::Upper,
        };
        Slab::whole(labels, span)
    }

    /// Writes the matrix whose blocks `source` hands, in order, to the function that it is given.
    pub fn write(
        &mut self,
        labels: &Labels,
        request: Request,
        output: &mut Output,
        source: impl FnOnce(&Slab, &mut dyn FnMut(&Block) -> Result) -> Result,
    ) -> Result {
        let mut style = Style::new(labels, request);
        let names = match self.format {
            Format::Phylip | Format::PhylipStrict => {
                phylip::names(&labels.rows, self.format == Format::PhylipStrict)
            }
            _ => Vec::new(),
        };
        style.distance |= !names.is_empty();
        self.write_sidecars(labels, &names)?;
        let writer = Writer { format: self.format, layout: self.layout, labels, style, names };
        // Nothing is written until the first block is there, and so until it is known to fit.
        let mut header = Some(writer.header());
        source(&self.slab(labels), &mut |block| {
            header.take().map_or(Ok(()), |header| output.write(&header))?;
            output.write_all(&block.slab.split(VALUES_PER_PIECE), |piece, text| {
                let mut lengths = Vec::new();
                for row in piece.rows.clone() {
                    block.read(row, &mut lengths);
                    writer.row(row, &labels.columns()[block.slab.columns_of(row)], &lengths, text);
                }
                Ok(())
            })
        })?;
        output.write(if self.format == Format::Json { b"\n]}\n" } else { b"" })
    }

    fn write_sidecars(&mut self, labels: &Labels, names: &[String]) -> Result {
        let is_strict = self.format == Format::PhylipStrict;
        if is_strict
            && self.sidecars[0].is_none()
            && labels.rows.iter().zip(names).any(|(item, name)| item.id != *name)
        {
            console::warning(
                "ids were changed to fit phylip-strict; add --names FILE to save the mapping",
            );
        }
        for (sidecar, items) in self.sidecars.iter_mut().zip([&labels.rows[..], labels.columns()]) {
            let Some(sidecar) = sidecar else { continue };
            let line = |(index, item): (usize, &Item)| {
                if is_strict {
                    format!("{}\t{}\n", names[index], item.id)
                } else {
                    format!("{}\n", item.id)
                }
            };
            sidecar.write(items.iter().enumerate().map(line).collect::<String>().as_bytes())?;
        }
        Ok(())
    }

    /// Completes the matrix and its sidecars, as the `result` of writing them allows.
    pub fn commit(self, output: Output, result: Result) -> Result {
        output.commit_with(self.sidecars.into_iter().flatten(), result)
    }
}

struct Writer<'a> {
    format: Format,
    layout: Layout,
    labels: &'a Labels,
    style: Style,
    /// The rows' names in PHYLIP.
    names: Vec<String>,
}

#[derive(Serialize)]
struct Head<'a> {
    schema: &'a str,
    measure: &'a str,
    distance: bool,
    layout: String,
    options: &'a Settings,
}

impl Writer<'_> {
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
                        distance: style.distance,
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
                return npy::header(style.measure, &format!("{}, {}", rows.len(), columns.len()));
            }
            (Format::Npy, _) => return npy::header(style.measure, &format!("{},", labels.pairs())),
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

    fn row(&self, row: usize, columns: &[Item], lengths: &[u32], text: &mut Vec<u8>) {
        let item = &self.labels.rows[row];
        match self.format {
            Format::Npy => return npy::write_row(self.style, item.length, columns, lengths, text),
            Format::Json => return self.json_row(row, columns, lengths, text),
            Format::Tsv | Format::Csv => self.id(item, text),
            Format::Phylip | Format::PhylipStrict => {
                put!(text, "{:1$}", self.names[row], phylip::STRICT_WIDTH)
            }
        }
        text.push(self.separator());
        self.style.write_row(item.length, columns, lengths, self.separator(), text);
        text.pop();
        text.push(b'\n');
    }

    fn json_row(&self, row: usize, columns: &[Item], lengths: &[u32], text: &mut Vec<u8>) {
        let (open, close) = if self.layout == Layout::Condensed { ("", "") } else { ("[", "]") };
        if self.layout == Layout::Condensed && lengths.is_empty() {
            return;
        }
        put!(text, "{}\n{open}", if row == 0 { "" } else { "," });
        self.style.trimmed().write_row(self.labels.rows[row].length, columns, lengths, b',', text);
        text.pop_if(|last| *last == b',');
        put!(text, "{close}");
    }
}
