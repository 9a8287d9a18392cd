//! The names by which every front end offers the settings' values.

use super::settings::Strand;
use crate::metric::Measure;
use lcs_core::{Algorithm, Simd};
use lcs_seq::{Alphabet, Ambiguity};

/// More threads than any machine has cores are a slip of the finger.
pub const MAX_THREADS: usize = 4096;

pub const STRANDS: [(&str, Strand); 2] = [("forward", Strand::Forward), ("both", Strand::Both)];

/// `None` is to detect it.
pub const ALPHABETS: [(&str, Option<Alphabet>); 3] =
    [("auto", None), ("dna", Some(Alphabet::Dna)), ("protein", Some(Alphabet::Protein))];

pub const ALGORITHMS: [(&str, Algorithm); 5] = [
    ("auto", Algorithm::Auto),
    ("veb", Algorithm::VanEmdeBoas),
    ("red-black", Algorithm::RedBlack),
    ("vector", Algorithm::Vector),
    ("bit-parallel", Algorithm::BitParallel),
];

pub const BACK_ENDS: [&str; 4] = ["auto", "avx512", "avx2", "portable"];

pub fn measures() -> impl Iterator<Item = (&'static str, Measure)> + Clone {
    Measure::ALL.iter().map(|&measure| (measure.name(), measure))
}

pub fn ambiguities() -> impl Iterator<Item = (&'static str, Ambiguity)> + Clone {
    Ambiguity::ALL.iter().map(|&ambiguity| (ambiguity.name(), ambiguity))
}

/// One of the [`BACK_ENDS`], if this CPU has it.
pub fn back_end(name: &str) -> Result<Simd, String> {
    let found = Simd::available().find(|simd| name == "auto" || simd.name() == name);
    found.ok_or_else(|| format!("this CPU lacks it; leave it out to get {}", Simd::detect().name()))
}
