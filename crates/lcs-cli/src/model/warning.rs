//! What a user should know of a comparison that goes on all the same.

use super::words::{self, Spelling, counted};
use std::fmt;

/// Something that may make a result mislead. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// A rule for ambiguity codes was given, but k-mers match literally.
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
}

impl Warning {
    /// The message, with its settings as a front end writes them.
    pub(crate) fn explain(&self, spell: Spelling) -> String {
        match self {
            Self::AmbiguityIgnored => format!(
                "{} has no effect with {}: k-mers match literally",
                spell("ambiguity", ""),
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
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.explain(words::plainly))
    }
}
