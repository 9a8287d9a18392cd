//! The flags that shape a matrix, and the files that go beside it.

use super::output::{Output, Outputs};
use super::{args, console};
use crate::cli::extensions;
use crate::format::failure::{Result, usage};
use crate::format::matrix::{Format, Writer};
use crate::format::names::NEWICK_SYNTAX;
use crate::format::{self, Layout, NumberRequest, Sink};
use crate::model::labels::{Item, Labels};

/// A checked choice of format and layout, with its side files open.
pub struct MatrixFiles {
    format: Format,
    layout: Layout,
    /// For the rows' ids, or for PHYLIP's names with their ids.
    rows: Option<Output>,
    /// For the columns' ids, if they differ.
    columns: Option<Output>,
}

impl MatrixFiles {
    /// Checks the flags for a matrix that goes to `output`, and opens the files beside it.
    pub fn open(
        format: Option<Format>,
        shape: &args::Shape,
        is_symmetric: bool,
        output: &Output,
        outputs: &mut Outputs,
    ) -> Result<Self> {
        let format = extensions::choose(format, output.path())?;
        let layout = shape.layout.unwrap_or(Layout::Square);
        check(format, layout, is_symmetric)?;
        let (mut rows, mut columns) = (None, None);
        match (format, &shape.names) {
            (Format::PhylipStrict, Some(names)) => rows = Some(outputs.open(Some(names))?),
            (Format::PhylipStrict, None) => rows = outputs.open_beside(output, "names.tsv")?,
            (_, Some(_)) => {
                return Err(usage!(
                    "--names is for --format phylip-strict, the only one that shortens ids; leave it out"
                ));
            }
            (Format::Npy, None) => {
                output.expect_binary("npy")?;
                if !is_symmetric {
                    columns = outputs.open_beside(output, "columns.txt")?;
                }
                rows = outputs.open_beside(output, "ids.txt")?;
            }
            (_, None) => {}
        }
        Ok(Self { format, layout, rows, columns })
    }

    /// Writes the side files, and returns the writer of the matrix itself.
    pub fn writer<'a>(&mut self, labels: &'a Labels, request: NumberRequest) -> Result<Writer<'a>> {
        let writer = Writer::new(self.format, self.layout, labels, request);
        let ids = |items: &[Item]| -> String {
            items.iter().map(|item| item.id.clone() + "\n").collect()
        };
        let mut named = writer.names.iter().zip(&labels.rows);
        match (&mut self.rows, self.format) {
            (Some(file), Format::PhylipStrict) => {
                let lines: String =
                    named.map(|(name, item)| format!("{name}\t{}\n", item.id)).collect();
                file.write(lines.as_bytes())?;
            }
            (None, Format::PhylipStrict) if named.any(|(name, item)| *name != item.id) => {
                console::warning(
                    "ids were changed to fit phylip-strict; add --names FILE to save the mapping",
                )
            }
            (_, Format::Phylip) => {
                if let Some((name, _)) = named.find(|(name, _)| name.contains(NEWICK_SYNTAX)) {
                    console::warning(&format!(
                        "tree builders copy ids such as '{name}' into a tree that no reader \
                         parses; use --format phylip-strict, or `lcs tree --linkage nj`"
                    ));
                }
            }
            (Some(file), _) => file.write(ids(&labels.rows).as_bytes())?,
            (None, _) => {}
        }
        if let Some(file) = &mut self.columns {
            file.write(ids(labels.columns()).as_bytes())?;
        }
        Ok(writer)
    }

    /// Completes the matrix and its side files, as the `result` of writing them allows.
    pub fn commit(self, output: Output, result: Result) -> Result {
        output.commit_with(self.rows.into_iter().chain(self.columns), result)
    }
}

fn check(format: Format, layout: Layout, is_symmetric: bool) -> Result {
    let (format_name, layout_name) = (format::name(&format), format::name(&layout));
    match (format, layout) {
        (_, Layout::Lower | Layout::Condensed) if !is_symmetric => Err(usage!(
            "--layout {layout_name} needs a symmetric matrix, and --against gives a rectangle; leave one out"
        )),
        (Format::Phylip | Format::PhylipStrict, _) if !is_symmetric => Err(usage!(
            "{format_name} needs a symmetric matrix, and --against gives a rectangle; use --format tsv"
        )),
        (Format::Npy, Layout::Lower) => {
            Err(usage!("an npy array cannot have rows of unequal length; use --layout condensed"))
        }
        (Format::Json | Format::Npy, _) | (_, Layout::Square | Layout::Lower) => Ok(()),
        (_, Layout::Condensed) => Err(usage!(
            "{format_name} has no condensed layout; use --layout lower, or --format npy or json"
        )),
    }
}
