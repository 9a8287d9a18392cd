//! Tips for a command line that clap refuses, above all for habits from other tools.

use clap::Command;
use clap::error::{ContextKind, ContextValue, Error, ErrorKind};
use std::path::Path;

type Tips = &'static [(&'static [&'static str], &'static str)];

/// Flags of CD-HIT, VSEARCH, MMseqs2, Mash and RapidFuzz.
const FLAGS: Tips = &[
    (
        &["-c", "--id", "--min-seq-id", "--threshold", "--cutoff", "--score-cutoff"],
        "`pairs`, `align` and `cluster` take a least similarity, such as --measure identity --min 0.97",
    ),
    (
        &["--max-distance", "--max-dist", "--edits"],
        "`pairs`, `align` and `cluster` take --max-edits",
    ),
    (&["-i", "--in", "--input", "--query"], "name the input files with no flag before them"),
    (&["-T", "-p", "-j", "--cpus", "--workers"], "the number of threads is -t"),
    (&["-M", "--memory", "--split-memory-limit"], "the limit is --max-memory, such as 4G"),
    (
        &["-s", "-a", "--cov-mode"],
        "for coverage, see --measure identity, and --min-ratio where there is a --min",
    ),
    (&["-r"], "the other strand counts with --strand both"),
    (&["-n", "-g", "--maxrejects"], "lcs is always exact; leave it out"),
    (
        &["-d"],
        "leave out CD-HIT's -d, as ids stay whole; Mash's -d 0.05 is like `lcs pairs --min 0.95`",
    ),
    (&["-k"], "--kmer compares k-mers, and `lcs pairs --top K` keeps the best partners"),
    (
        &["--db", "--ref", "--reference"],
        "`matrix`, `pairs`, `align` and `cluster` take a second set after --against",
    ),
    (
        &["--maxaccepts", "--maxhits", "--limit"],
        "`lcs pairs --top K` keeps each item's best partners",
    ),
    (&["--uc", "--blast6out", "--userout", "--out"], "-o names the output, and --format its kind"),
    (&["--sizein", "--sizeout"], "`lcs cluster --sizes` reads and writes ;size=N"),
    (&["--otutabout"], "the table of counts is `lcs cluster --otu-table FILE`"),
    (&["--cluster-mode"], "`lcs cluster --method` says how clusters form"),
    (&["--minsize"], "`lcs cluster --min-size N` leaves small clusters out"),
    (&["--xsize"], "`lcs cluster --strip-sizes` drops ;size=N from the ids"),
    (&["--clusters"], "`lcs cluster --members DIR` writes a file for each cluster"),
    (&["--notmatched"], "--unmatched FILE writes the inputs that match nothing in --against"),
    (&["--relabel"], "lcs has no such option; rename its output"),
];

const COMMANDS: Tips = &[
    (&["search", "query", "map"], "`lcs pairs QUERIES --against REFERENCES --top 1` searches"),
    (&["dist", "distance", "compare"], "`lcs matrix --distance` gives all distances"),
    (&["derep", "dereplicate"], "`lcs cluster --min 1 --sizes --centroids FILE` does that"),
    (&["linclust"], "`lcs cluster --measure identity --min 0.95 --centroids FILE` does that"),
];

const MEASURES: Tips = &[
    (&["id", "pident", "hw", "HW"], "that measure is identity"),
    (&["levenshtein", "Levenshtein", "nw", "NW"], "that measure is edit"),
    (&["partial_ratio"], "the measure nearest to that is fit"),
    (&["ratio", "indel"], "that measure is dice"),
];

const LINKAGES: Tips = &[(&["upgma", "UPGMA"], "UPGMA is average")];

fn find(tips: Tips, given: &str) -> Option<String> {
    tips.iter().find(|(names, _)| names.contains(&given)).map(|(_, tip)| (*tip).to_owned())
}

/// For a flag that only other commands have.
fn owners(definition: &Command, flag: &str) -> Option<String> {
    let long = flag.strip_prefix("--")?;
    let owners: Vec<_> = definition
        .get_subcommands()
        .filter(|command| command.get_arguments().any(|one| one.get_long() == Some(long)))
        .map(|command| format!("`lcs {}`", command.get_name()))
        .collect();
    (!owners.is_empty()).then(|| format!("{flag} goes only with {}", owners.join(", ")))
}

/// Where we know better, our tip takes the place of clap's guess from the spelling.
pub fn with_tip(mut error: Error, definition: &Command) -> Error {
    let said = |kind| error.get(kind).map(ContextValue::to_string).unwrap_or_default();
    let (flag, command) = (said(ContextKind::InvalidArg), said(ContextKind::InvalidSubcommand));
    let value = said(ContextKind::InvalidValue);
    let is_before_command = said(ContextKind::Usage).contains("<COMMAND>");
    let is_misspelt = error.get(ContextKind::SuggestedArg).is_some();
    let is_about_matrix =
        [&flag, &said(ContextKind::PriorArg)].iter().any(|one| one.contains("--matrix"));
    let tip = match error.kind() {
        ErrorKind::UnknownArgument if is_before_command && is_misspelt => None,
        ErrorKind::UnknownArgument if is_before_command => {
            Some("a command comes first, and its options after it; see `lcs --help`".into())
        }
        ErrorKind::UnknownArgument => find(FLAGS, &flag).or_else(|| owners(definition, &flag)),
        ErrorKind::InvalidSubcommand if Path::new(&command).is_file() => {
            Some(format!("a command comes first, as in `lcs matrix {command}`"))
        }
        ErrorKind::InvalidSubcommand => find(COMMANDS, &command),
        ErrorKind::InvalidValue if flag.starts_with("--measure") => find(MEASURES, &value),
        ErrorKind::InvalidValue if flag.starts_with("--linkage") => find(LINKAGES, &value),
        ErrorKind::ArgumentConflict if is_about_matrix => {
            Some("a saved matrix has its ids and values; give those options to `lcs matrix`".into())
        }
        _ => None,
    };
    if error.kind() == ErrorKind::UnknownArgument {
        // It says how to pass the flag as a file's name, which nobody meant to.
        error.remove(ContextKind::Suggested);
    }
    if let Some(tip) = tip {
        for guess in [
            ContextKind::SuggestedArg,
            ContextKind::SuggestedSubcommand,
            ContextKind::SuggestedValue,
        ] {
            error.remove(guess);
        }
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}
