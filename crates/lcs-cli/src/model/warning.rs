//! What a user should know of a comparison that goes on all the same.

use super::words::{self, Spelling, counted, grouped};
use crate::metric::{Difference, Measure};
use lcs_core::Ratio;
use std::fmt;
use std::ops::Range;

/// Something that may make a result mislead. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The `iupac` rule for ambiguity codes was given, but k-mers match literally.
    AmbiguityIgnored,
    /// Some sequences are too short to have a k-mer.
    #[non_exhaustive]
    ShorterThanKmer {
        /// How many there are.
        count: usize,
        /// The id of the first.
        first: String,
    },
    /// Items are ordered by size, and some ids give none.
    #[non_exhaustive]
    MissingSizes {
        /// How many there are.
        count: usize,
        /// The first such id.
        first: String,
    },
    /// Under [`Measure::Shorter`], some lengths are so far apart that
    /// unrelated sequences score high.
    #[non_exhaustive]
    UnlikeLengths {
        /// The length of the short sequences.
        short: usize,
        /// The greatest length that they meet.
        long: usize,
    },
    /// The sequences of one set are far shorter than those of the other, and the measure compares
    /// whole sequences.
    #[non_exhaustive]
    UnlikeSets {
        /// The median length of the one set.
        short: usize,
        /// That of the other.
        long: usize,
        /// Whether these count k-mers.
        has_kmers: bool,
    },
    /// Some related sequences seem to lie on opposite strands, and only one strand is compared.
    #[non_exhaustive]
    OppositeStrands {
        /// The ids of one such pair.
        ids: [String; 2],
    },
    /// Some sequences share much, but in another order, which no measure here credits.
    #[non_exhaustive]
    OtherOrder {
        /// The ids of one such pair.
        ids: [String; 2],
    },
    /// Some sequences have runs of N or X, whose k-mers match each other.
    #[non_exhaustive]
    UnknownRuns {
        /// The ids of two of them.
        ids: [String; 2],
    },
    /// Many sequences have runs of N or X, which count as differences from every known residue.
    #[non_exhaustive]
    RunsCountAsDifferences {
        /// The id of one of them.
        id: String,
        /// `'N'` or `'X'`.
        letter: char,
        /// Where its longest run lies, from 0.
        run: Range<usize>,
    },
    /// Under the `iupac` rule, a run of N or X is so long that unrelated sequences match it.
    #[non_exhaustive]
    RunMatchesEverything {
        /// The id of the first sequence with such a run.
        id: String,
        /// `'N'` or `'X'`.
        letter: char,
        /// Where its longest run lies, from 0.
        run: Range<usize>,
    },
    /// Random sequences with the lengths and the composition of the input reach the threshold.
    #[non_exhaustive]
    ReachedByChance {
        /// The share of their pairs that do. Below 1, the warning is for the size of the set.
        percent: usize,
        /// Their median similarity.
        usual: Ratio,
        /// The highest similarity that is to be expected among them.
        highest: Ratio,
        /// Their median number of differences.
        usual_differences: usize,
        /// The measure in use.
        measure: Measure,
        /// The setting that gives the threshold, such as `"min"`.
        setting: &'static str,
        /// Whether k-mers are compared.
        has_kmers: bool,
    },
    /// A sparse algorithm, chosen by name, has so many matches to visit that it may take hours.
    #[non_exhaustive]
    SlowAlgorithm {
        /// Roughly how many, if it has to compare every pair.
        hours: usize,
    },
}

impl Warning {
    /// The message, with its settings as a front end writes them.
    pub(crate) fn explain(&self, spell: Spelling) -> String {
        match self {
            Self::AmbiguityIgnored => format!(
                "{} has no effect with {}: k-mers match literally",
                spell("ambiguity", "iupac"),
                spell("kmer", "")
            ),
            Self::ShorterThanKmer { count, first } => format!(
                "{} shorter than {}, and so empty (first: '{first}')",
                counted(*count, "sequence"),
                spell("kmer", "")
            ),
            Self::MissingSizes { count, first } => format!(
                "{} without ';size=N' counted as size 1 (first: '{first}')",
                counted(*count, "id")
            ),
            Self::UnlikeLengths { short, long } => format!(
                "lengths range from {} to {}, and under {} a long sequence holds a short one by \
                 chance, in scattered pieces; for fragments use {}",
                grouped(*short),
                grouped(*long),
                spell("measure", "shorter"),
                spell("measure", "identity")
            ),
            Self::UnlikeSets { short, long, has_kmers } => format!(
                "one set's sequences are about {} long and the other's {}, so this measure tells \
                 more of their lengths than of their likeness; for fragments use {}{}",
                grouped(*short),
                grouped(*long),
                spell("measure", "identity"),
                match has_kmers {
                    true => format!(" on the residues, or {}", spell("measure", "shorter")),
                    false => String::new(),
                }
            ),
            Self::OppositeStrands { ids: [a, b] } => format!(
                "some sequences seem to lie on opposite strands (such as '{a}' and '{b}'), and \
                 will score as if unrelated; use {}",
                spell("strand", "both")
            ),
            Self::UnknownRuns { ids: [a, b] } => format!(
                "some sequences have runs of unknown residues (such as '{a}' and '{b}'), whose \
                 k-mers match each other; use {}",
                spell("ambiguity", "mismatch")
            ),
            Self::RunsCountAsDifferences { id, letter, run } => format!(
                "runs of {letter} count as differences (such as {} of '{id}'); to count only the \
                 known residues, use {}",
                positions(run),
                spell("ambiguity", "iupac")
            ),
            Self::RunMatchesEverything { id, letter, run } => format!(
                "'{id}' has a run of {} {letter} ({}), which under {} matches unrelated sequences; \
                 cut the run out, or use {}",
                grouped(run.len()),
                positions(run),
                spell("ambiguity", "iupac"),
                spell("ambiguity", "mismatch")
            ),
            &Self::ReachedByChance {
                percent,
                usual,
                highest,
                usual_differences,
                measure,
                setting,
                has_kmers,
            } => {
                let share = if percent == 0 { "a few".into() } else { format!("{percent}% of") };
                let (flag, difference) = (spell(setting, ""), measure.traits().difference);
                let decimals = if measure.is_ratio() { 2 } else { 0 };
                // The advice must not be a threshold that is in use already.
                let scale = 10f64.powi(decimals as i32);
                let (usual, highest) = (usual.to_f64(), (highest.to_f64() * scale).ceil() / scale);
                let scores =
                    format!("score about {usual:.decimals$} and up to {highest:.decimals$}");
                let (values, remedy) = match setting {
                    "min" if measure.is_ratio() && highest >= 1.0 => {
                        let ratio = spell("min_ratio", "");
                        (scores, format!("leave out the shortest sequences, or set {ratio}"))
                    }
                    "min" => (scores, format!("raise {flag} above {highest:.decimals$}")),
                    _ => (
                        format!("are about {usual_differences} {} apart", difference.plural()),
                        format!("lower {flag}"),
                    ),
                };
                let alternative = match difference {
                    Difference::Indel if has_kmers => format!(", or raise {}", spell("kmer", "")),
                    Difference::Indel if setting == "min" => format!(
                        ", or use {}, under which they score far lower",
                        spell("measure", "identity")
                    ),
                    Difference::Indel => format!(", or use {}", spell("max_edits", "")),
                    Difference::Edit => String::new(),
                };
                format!(
                    "unrelated sequences reach the threshold: {share} random pairs with this input's \
                     lengths and composition do, as they {values}; {remedy}{alternative}"
                )
            }
            Self::SlowAlgorithm { hours } => format!(
                "a sparse algorithm visits every match, and would take {} or more to compare all \
                 pairs; leave {} out for the same values far sooner",
                counted(*hours, "hour"),
                spell("algorithm", "")
            ),
            Self::OtherOrder { ids: [a, b] } => format!(
                "some sequences share much but in another order (such as '{a}' and '{b}'): \
                 rotated, rearranged or in unordered contigs. Every measure follows order, so they will \
                 score low; give them a common start and order, or use Mash or skani for an \
                 order-free identity"
            ),
        }
    }
}

/// A range as people count it, from 1 and with both ends.
fn positions(range: &Range<usize>) -> String {
    format!("positions {} to {}", grouped(range.start + 1), grouped(range.end))
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.explain(words::plainly))
    }
}
