//! Which format an output's name asks for.

use super::console;
use crate::format::failure::{Result, usage};
use crate::format::{self, names};
use clap::ValueEnum;
use std::path::Path;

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

/// Extensions of formats that are not written. Scripts may rely on getting the default under them.
const MISLEADING: &[&str] = &["sam", "bam", "m8", "b6", "nex", "nexus", "biom", "table", "aln"];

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
            names if formats.contains(&"fasta") && names.iter().any(|name| name == "uc") => usage!("-o gets the clusters; for their sequences, use --centroids FILE"),
            names => usage!("this command does not write .{extension} files; choose a --format: {}", names.join(", ")),
        }),
        (None, None) => {
            let text = offered(&"text").filter(|_| extension == "txt");
            let chosen = text.unwrap_or_else(|| F::value_variants()[0].clone());
            if MISLEADING.contains(&extension) {
                let (chosen, all) = (format::name(&chosen), names::<F>().join(", "));
                console::warning(&format!(
                    "the output is {chosen}, whatever .{extension} suggests; its formats are {all}"
                ));
            }
            Ok(chosen)
        }
    }
}
