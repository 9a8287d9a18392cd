//! What a user should know of a comparison that goes on all the same.

use super::words::{self, Spelling, counted, grouped};
use std::fmt;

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
    /// Under [`Measure::Shorter`](crate::Measure::Shorter), some lengths are so far apart that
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

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.explain(words::plainly))
    }
}
