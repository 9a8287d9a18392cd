//! FASTA and FASTQ in, coded sequences out.
//!
//! A [`Reader`] turns each input into a [`Source`] of checked records. Once all are read, the
//! [`Alphabet`] is settled for the lot and they become [`Sequence`]s of dense codes, ready for
//! [`lcs_core`].
//!
//! ```
//! use lcs_core::{Options, Workspace};
//! use lcs_seq::{Alphabet, Reader, Sequence, Warnings};
//!
//! let source = Reader::new().read("example", &b">a first\nacgu\n>b\nAC-T\n"[..])?;
//! let mut warnings = Warnings::default();
//! let alphabet = Alphabet::detect([&source], &mut warnings);
//! let sequences = Sequence::from_sources(vec![source], alphabet, &mut warnings)?;
//!
//! assert_eq!((alphabet, sequences[0].id()), (Alphabet::Dna, "a"));
//! let a = sequences[0].prepare(&Options::new());
//! assert_eq!(a.length(sequences[1].codes(), &mut Workspace::new()), 3);
//! # Ok::<(), lcs_seq::Error>(())
//! ```

mod alphabet;
mod cause;
mod census;
mod error;
mod ids;
mod kmers;
mod read;
mod sequence;
mod source;
mod warnings;

pub use alphabet::{Alphabet, Ambiguity};
pub use error::{Error, ErrorKind};
pub use ids::file_id;
pub use kmers::Kmers;
pub use read::{Reader, decode};
pub use sequence::Sequence;
pub use source::Source;
pub use warnings::{Warning, WarningKind, Warnings};
