//! What is written or read back, one file a format. Writers know labels and scores, and write to
//! any [`Sink`]. Those that give positions or alignments in residues need an engine as well.

pub mod alignment;
pub mod clusters;
pub mod failure;
pub mod heatmap;
pub mod matrix;
pub mod names;
pub mod newick;
mod npy;
mod number;
mod ordered;
pub mod pairs;
pub mod saved;
pub mod shard;
pub mod source;
mod text;

pub use number::{MAX_DECIMALS, Request, Style, default_decimals};

use crate::format::failure::{Result, usage};
use crate::model::labels::Labels;
use clap::ValueEnum;
use ordered::TASKS_AHEAD;
use std::path::Path;

/// Where a writer's bytes go.
pub trait Sink: Send {
    fn write(&mut self, bytes: &[u8]) -> Result;

    /// Writes what `render` makes of each task, in order. The tasks are rendered in parallel.
    fn write_tasks<T: Sync>(
        &mut self,
        tasks: &[T],
        render: impl Fn(&T, &mut Vec<u8>) -> Result + Sync,
    ) -> Result {
        ordered::run(tasks, render, |text| self.write(text))
    }
}

/// The values that one task renders, so that its text stays in the second-level cache.
pub const VALUES_PER_TASK: usize = 24 << 10;

/// The most bytes that a value usually takes as text.
const BYTES_PER_VALUE: usize = 12;

/// An upper estimate of the text that one thread's tasks hold, and again while it is compressed.
/// A task is at least a row.
pub fn buffer_bytes(labels: &Labels) -> usize {
    let (rows, columns) = (labels.rows.len(), labels.columns().len());
    let values = rows.saturating_mul(columns).min(VALUES_PER_TASK).max(columns);
    2 * TASKS_AHEAD * values * BYTES_PER_VALUE
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Layout {
    /// Every row and every column
    Square,
    /// The lower triangle, without the diagonal
    Lower,
    /// The upper triangle as one flat list, in SciPy's order
    Condensed,
}

/// The name that a choice has on the command line.
pub fn name(choice: &impl ValueEnum) -> String {
    choice.to_possible_value().map_or(String::new(), |value| value.get_name().to_owned())
}

pub fn names<F: ValueEnum>() -> Vec<String> {
    F::value_variants().iter().map(name).collect()
}

/// The extensions that promise a format, and the formats that can keep each promise.
const EXTENSIONS: &[(&[&str], &[&str])] = &[
    (&["json"], &["json", "jsonl"]),
    (&["jsonl", "ndjson"], &["jsonl"]),
    (&["tsv", "tab", "abc", "lsmat"], &["tsv"]),
    (&["csv"], &["csv"]),
    (&["phy", "phylip"], &["phylip"]),
    (&["npy"], &["npy"]),
    (&["fa", "fasta", "fna", "faa"], &["fasta"]),
    (&["paf"], &["paf"]),
    (&["uc"], &["uc"]),
    (&["clstr"], &["clstr"]),
    (&["nwk", "newick"], &["newick"]),
    (&["svg"], &["svg"]),
    (&["png"], &["png"]),
    (&["xls", "xlsx", "npz", "parquet", "pdf", "jpg", "jpeg", "tif", "tiff"], &[]),
];

/// The format `given`, or else the one that the output's name implies, or else the command's first.
pub fn choose<F: ValueEnum>(given: Option<F>, output: Option<&Path>) -> Result<F> {
    let name =
        output.and_then(Path::file_name).unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let extension =
        name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, extension)| extension);
    let offered = |name: &&str| F::from_str(name, false).ok();
    match (given, EXTENSIONS.iter().find(|(extensions, _)| extensions.contains(&extension))) {
        (Some(given), _) => Ok(given),
        (None, Some((_, formats))) => formats.iter().find_map(offered).ok_or_else(|| match &names::<F>()[..] {
            [only] => usage!("this command writes {only}, not .{extension}; rename the output, or use `lcs heatmap` for a picture"),
            names => usage!("this command does not write .{extension} files; choose a --format: {}", names.join(", ")),
        }),
        (None, None) => Ok(offered(&"text")
            .filter(|_| extension == "txt")
            .unwrap_or_else(|| F::value_variants()[0].clone())),
    }
}
