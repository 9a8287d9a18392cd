//! Why a comparison gives no result.

use super::words::{self, Spelling, size};
use crate::metric::{Difference, Measure};
use lcs_seq::{Alphabet, Kmers};
use std::fmt;

/// The most items in one comparison, so that an item's number fits in 31 bits.
pub const MAX_ITEMS: usize = i32::MAX as usize;

pub type Result<T = ()> = std::result::Result<T, Error>;

/// Why a comparison gives no result. It displays as one line: the cause, and any remedy.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// [`Monitor::is_cancelled`](crate::Monitor::is_cancelled) said so.
    Cancelled,
    /// A set of sequences is empty.
    NoSequences,
    /// There are more than 2³¹ − 1 sequences.
    TooManySequences,
    /// Some sequences were read as DNA, and others as protein.
    MixedAlphabets,
    /// Both strands of a protein were asked for.
    NoReverseStrand,
    /// The length of the k-mers does not suit the alphabet.
    #[non_exhaustive]
    KmerLength {
        /// The length asked for.
        k: usize,
        /// The alphabet of the sequences.
        alphabet: Alphabet,
    },
    /// A threshold is not one that the measure can have.
    #[non_exhaustive]
    Threshold {
        /// The setting that it was given for.
        setting: &'static str,
        /// The threshold as given.
        text: String,
        /// The measure in use.
        measure: Measure,
        /// What is wrong with it.
        source: lcs_core::Error,
    },
    /// A candidate pair has a row or a column that does not exist.
    #[non_exhaustive]
    NoSuchPair {
        /// Its row.
        a: usize,
        /// Its column.
        b: usize,
    },
    /// Something was asked for that does not go with the rest, such as the clusters of two sets.
    #[non_exhaustive]
    Conflict {
        /// The setting, or the method, that was asked for.
        setting: &'static str,
        /// What it does not go with.
        with: &'static str,
    },
    /// Something does not fit within [`Settings::max_memory`](crate::Settings::max_memory).
    #[non_exhaustive]
    OutOfMemory {
        /// What does not fit.
        what: String,
        /// The least limit, in bytes, under which it would.
        needed: usize,
        /// The limit in force.
        limit: usize,
    },
    /// A sparse algorithm, chosen by name, cannot align a pair within the limit on memory.
    #[non_exhaustive]
    TooManyLinks {
        /// The ids of the pair.
        ids: [String; 2],
        /// The limit in force.
        limit: usize,
    },
    /// The system refused memory that is within the limit.
    #[non_exhaustive]
    MemoryRefused {
        /// How much was asked for.
        bytes: usize,
    },
    /// The system refused to start the threads.
    #[non_exhaustive]
    ThreadsRefused {
        /// How many were asked for.
        count: usize,
        /// What the system said.
        source: Box<dyn std::error::Error + Send + Sync>,
    },
}

impl Error {
    /// The message, with its settings as a front end writes them.
    pub(crate) fn explain(&self, spell: Spelling) -> String {
        let max_memory = spell("max_memory", "");
        match self {
            Self::Cancelled => "the comparison was cancelled".into(),
            Self::NoSequences => "there is no sequence to compare".into(),
            Self::TooManySequences => {
                format!("the input has more than the limit of {MAX_ITEMS} items; split it")
            }
            Self::MixedAlphabets => {
                "some sequences were read as DNA and others as protein; read all as one".into()
            }
            Self::NoReverseStrand => format!(
                "{} is for DNA, and the input is protein; leave it out",
                spell("strand", "both")
            ),
            Self::KmerLength { k, alphabet } => format!(
                "{} is too {} for {}; use 1 to {}",
                spell("kmer", &k.to_string()),
                if *k == 0 { "short" } else { "long" },
                alphabet.name(),
                Kmers::max_k(*alphabet)
            ),
            Self::Threshold { setting: "min_ratio", text, .. } => format!(
                "{}: it is the shorter length over the longer, from 0 to 1; write it like 0.8",
                spell("min_ratio", text)
            ),
            Self::Threshold { setting: "min_cover", text, .. } => format!(
                "{}: it is the reference's length over the input's, from 0 to below 10; write it \
                 like 0.8",
                spell("min_cover", text)
            ),
            Self::Threshold { setting, text, measure, source } => {
                format!("{}: {source}; {}", spell(setting, text), better_min(text, *measure, spell))
            }
            Self::NoSuchPair { a, b } => format!("there is no pair of row {a} and column {b}"),
            Self::Conflict { setting: "kmer", with: "edit" } => format!(
                "{} does not go with {} or {}, which are for residues; leave it out, or use {}",
                spell("kmer", ""),
                spell("measure", "edit"),
                spell("max_edits", ""),
                spell("max_indels", "")
            ),
            Self::Conflict { setting: "kmer", with } => format!(
                "{} does not go with {}, which is for residues; leave it out",
                spell("kmer", ""),
                spell("measure", with)
            ),
            Self::Conflict { setting: "algorithm", with } => format!(
                "{} does not go with {}, which has only bit-parallel kernels; leave it out",
                spell("algorithm", ""),
                spell("measure", with)
            ),
            Self::Conflict { setting: "max_edits", with } => format!(
                "{} does not go with {}, which counts no substitutions; use {} or {}, or else {}",
                spell("max_edits", ""),
                spell("measure", with),
                spell("measure", "edit"),
                spell("measure", "identity"),
                spell("max_indels", "")
            ),
            Self::Conflict { setting: "max_indels", with: "max_edits" } => {
                format!("give {} or {}, not both", spell("max_edits", ""), spell("max_indels", ""))
            }
            Self::Conflict { setting: "max_indels", with } => format!(
                "{} does not go with {}, which counts substitutions too; use {}",
                spell("max_indels", ""),
                spell("measure", with),
                spell("max_edits", "")
            ),
            Self::Conflict { setting, with } => {
                format!("{} does not go with {with}", spell(setting, ""))
            }
            Self::OutOfMemory { what, needed, limit } => format!(
                "{what} needs {} of memory, but the limit is {}; raise {max_memory}",
                size(*needed),
                size(*limit)
            ),
            Self::TooManyLinks { ids: [a, b], limit } => format!(
                "cannot align '{a}' with '{b}', as the predecessor links need more than {}; \
                 raise {max_memory}, or use {}, which needs only linear space",
                size(*limit),
                spell("algorithm", "bit-parallel")
            ),
            Self::MemoryRefused { bytes } => {
                format!("the system refused {} of memory; lower {max_memory}", size(*bytes))
            }
            Self::ThreadsRefused { count, source } => {
                format!("cannot start {count} threads: {source}; lower {}", spell("threads", ""))
            }
        }
    }
}

/// What to write in place of `text`, which is no least similarity under `measure`.
fn better_min(text: &str, measure: Measure, spell: Spelling) -> String {
    match text.trim_end_matches('%').parse::<f64>() {
        _ if !measure.is_ratio() => "give a number of residues, such as 250".into(),
        Ok(count @ 2.0..10.0) if count.fract() == 0.0 && !text.ends_with('%') => {
            let limit = match measure.traits().difference {
                Difference::Indel => "max_indels",
                Difference::Edit => "max_edits",
            };
            format!("for at most {count} differences, write {}", spell(limit, text))
        }
        Ok(percent @ 1.0..=100.0) => {
            // Rounding drops the stray digits that dividing a float leaves.
            let fraction = (percent * 1e8).round() / 1e10;
            format!("for {percent}%, write {}", spell("min", &fraction.to_string()))
        }
        _ => format!(
            "write it like 0.97, or use {} for a number of residues",
            spell("measure", "length")
        ),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.explain(words::plainly))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Threshold { source, .. } => Some(source),
            Self::ThreadsRefused { source, .. } => Some(source.as_ref()),
            _ => None,
        }
    }
}
