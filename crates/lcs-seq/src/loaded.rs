//! One call from a file to its sequences.

use crate::cause::Cause;
use crate::error::Place;
use crate::{Alphabet, Error, Reader, Sequence, Warnings};
use std::path::Path;

/// What [`load`] found in a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// One for each record, in order. There is at least one.
    pub sequences: Vec<Sequence>,
    /// The alphabet of them all, as [`Alphabet::detect`] tells it.
    pub alphabet: Alphabet,
    /// What was odd about the file.
    pub warnings: Warnings,
}

/// Reads and codes a FASTA or FASTQ file, plain or compressed, [leniently](Reader::lenient).
/// The [crate's page](crate) has an example, and a [`Reader`] gives more control.
///
/// # Errors
///
/// The file is unreadable, damaged or not FASTA or FASTQ, has no record, or has a letter that its
/// alphabet lacks.
pub fn load(path: impl AsRef<Path>) -> Result<Loaded, Error> {
    let source = Reader::new().lenient(true).open(path.as_ref())?;
    if source.is_empty() {
        return Err(Error::new(Place::whole(&source.name), Cause::Empty));
    }
    let mut warnings = Warnings::default();
    let alphabet = Alphabet::detect([&source], &mut warnings);
    let sequences = Sequence::from_sources(vec![source], alphabet, &mut warnings)?;
    Ok(Loaded { sequences, alphabet, warnings })
}
