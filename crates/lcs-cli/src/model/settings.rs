//! How sequences are compared, and with what means.

use super::error::{Error, Result};
use super::monitor::{Monitor, Unwatched};
use crate::metric::Measure;
use lcs_core::{Algorithm, Simd};
use lcs_seq::Ambiguity;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::Arc;

/// Which strands of DNA are compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Strand {
    /// The sequences as they are given.
    #[default]
    Forward,
    /// The better of the second sequence and its reverse complement; in a tie, the former.
    Both,
}

/// How to compare. Only `measure`, `ambiguity`, `strand` and `kmer` change a value.
///
/// ```
/// use lcs_cli::{Measure, Settings, Strand};
///
/// let settings = Settings::new().measure(Measure::Longer).strand(Strand::Both).threads(4);
/// ```
#[derive(Clone)]
#[must_use]
pub struct Settings {
    pub(crate) measure: Measure,
    pub(crate) ambiguity: Ambiguity,
    pub(crate) strand: Strand,
    pub(crate) kmer: Option<usize>,
    pub(crate) algorithm: Algorithm,
    pub(crate) simd: Simd,
    pub(crate) threads: Option<usize>,
    pub(crate) max_memory: Option<usize>,
    pub(crate) monitor: Arc<dyn Monitor>,
}

impl Settings {
    /// Dice on the residues of the forward strand, on all cores.
    pub fn new() -> Self {
        Self {
            measure: Measure::default(),
            ambiguity: Ambiguity::default(),
            strand: Strand::default(),
            kmer: None,
            algorithm: Algorithm::default(),
            simd: Simd::default(),
            threads: None,
            max_memory: None,
            monitor: Arc::new(Unwatched),
        }
    }

    /// Sets how a pair is rated.
    pub fn measure(self, measure: Measure) -> Self {
        Self { measure, ..self }
    }

    /// Sets what a code such as N or X matches.
    pub fn ambiguity(self, ambiguity: Ambiguity) -> Self {
        Self { ambiguity, ..self }
    }

    /// Sets which strands are compared.
    pub fn strand(self, strand: Strand) -> Self {
        Self { strand, ..self }
    }

    /// Compares the overlapping k-mers in place of the residues. Lengths then count k-mers.
    pub fn kmer(self, k: usize) -> Self {
        Self { kmer: Some(k), ..self }
    }

    /// Sets the LCS algorithm.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Sets the back end of the bit-parallel kernels.
    pub fn simd(self, simd: Simd) -> Self {
        Self { simd, ..self }
    }

    /// Sets the most threads to use. 0 means, as by default, the cores that this process may use.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads).filter(|&threads| threads > 0), ..self }
    }

    /// Sets how many bytes one call may take, its result included but not the sequences.
    ///
    /// The default is three quarters of what this process may use.
    pub fn max_memory(self, bytes: usize) -> Self {
        Self { max_memory: Some(bytes), ..self }
    }

    /// Sets who hears of progress and warnings, and may cancel.
    pub fn monitor(self, monitor: Arc<dyn Monitor>) -> Self {
        Self { monitor, ..self }
    }

    /// Refuses settings that do not go together, whatever the sequences.
    pub(crate) fn check(&self) -> Result {
        let is_sparse = !matches!(self.algorithm, Algorithm::Auto | Algorithm::BitParallel);
        let lcs_only = [("kmer", self.kmer.is_some()), ("algorithm", is_sparse)];
        match lcs_only.into_iter().find(|&(_, is_given)| is_given && !self.measure.traits().is_lcs)
        {
            Some((setting, _)) => Err(Error::Conflict { setting, with: self.measure.name() }),
            None => Ok(()),
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Settings")
            .field("measure", &self.measure)
            .field("ambiguity", &self.ambiguity)
            .field("strand", &self.strand)
            .field("kmer", &self.kmer)
            .finish_non_exhaustive()
    }
}
