//! The writers, one a format. They know labels and LCS lengths, and nothing of kernels.

pub mod alignment;
pub mod clusters;
pub mod failure;
pub mod heatmap;
pub mod matrix;
pub mod newick;
mod npy;
mod number;
pub mod ordered;
pub mod pairs;
mod phylip;
pub mod saved;
pub mod shard;
mod text;

pub use number::{MAX_DECIMALS, Request, Style, default_decimals};

use crate::cli::output::Output;
use crate::format::failure::{Result, usage};
use crate::model::labels::Labels;
use clap::ValueEnum;
use ordered::PIECES_PER_THREAD;
use std::path::Path;

/// The values that one thread renders at a time.
pub const VALUES_PER_PIECE: usize = 24 << 10;

/// An upper estimate of the text that one thread's pieces hold, at 12 bytes a value, and again
/// while they are compressed. A piece is at least a row.
pub fn buffer_bytes(labels: &Labels) -> usize {
    let (rows, columns) = (labels.rows.len(), labels.columns().len());
    2 * PIECES_PER_THREAD * 12 * rows.saturating_mul(columns).min(VALUES_PER_PIECE).max(columns)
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
    (&["nwk", "newick"], &["newick"]),
    (&["svg"], &["svg"]),
    (&["png"], &["png"]),
    (&["xls", "xlsx", "npz", "parquet", "pdf", "jpg", "jpeg", "tif", "tiff"], &[]),
];

/// The format `given`, or else the one that the output's name implies, or else the command's first.
pub fn choose<F: ValueEnum>(given: Option<F>, output: &Output) -> Result<F> {
    let name = output
        .path()
        .and_then(Path::file_name)
        .unwrap_or_default()
        .to_string_lossy()
        .to_ascii_lowercase();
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
