//! FASTA, FASTQ or text in, coded sequences out, ready for [`lcs_core`].
//!
//! ```
//! use lcs_core::{Options, Workspace};
//!
//! # let path = std::env::temp_dir().join(format!("lcs-seq-{}.fa", std::process::id()));
//! std::fs::write(&path, ">a first\nacgu\n>b\nAC-T\n")?;
//! let loaded = lcs_seq::load(&path)?;
//! # std::fs::remove_file(&path)?;
//! for warning in loaded.warnings.iter() {
//!     eprintln!("warning: {warning}");
//! }
//!
//! let first = loaded.sequences[0].coded();
//! let (prepared, mut workspace) = (first.prepare(&Options::new()), Workspace::new());
//! assert_eq!(prepared.length(&loaded.sequences[1].coded(), &mut workspace), 3);
//! assert_eq!(prepared.length(&loaded.alphabet.encode("ttgt")?, &mut workspace), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | You have | Use |
//! |---|---|
//! | a file | [`load`] |
//! | streams, several files, or a limit on memory | [`Reader`], then [`Sequence::from_sources`] |
//! | a list with one sequence a line | [`Reader::read_lines`], then the same |
//! | ids and texts in memory | [`Sequence::from_texts`] |
//! | one text | [`Alphabet::encode`] |
//!
//! A *letter* is a residue as it is written, and a *code* is its place in its [`Alphabet`].
//! Comparisons take [`Codes`], so giving them letters does not compile. Compare residues with
//! [`Codes::prepare`], under an [`Ambiguity`] rule if you like, and k-mers with [`Kmers::index`].

mod alphabet;
mod ambiguity;
pub mod annotations;
mod cause;
mod census;
mod codes;
mod error;
mod ids;
mod kmers;
mod loaded;
mod pool;
mod prepared;
mod prose;
mod read;
mod record;
mod residues;
mod sequence;
mod source;
mod text;
mod warnings;

pub use alphabet::Alphabet;
pub use ambiguity::Ambiguity;
pub use codes::Codes;
pub use error::{Error, ErrorKind};
pub use ids::{file_id, renamings};
pub use kmers::{Kmers, PreparedKmers};
pub use loaded::{Loaded, load};
pub use pool::{Copies, Pool, PooledRecord};
pub use prepared::PreparedCodes;
pub use read::{Reader, decode};
pub use sequence::Sequence;
pub use source::Source;
pub use warnings::{Warning, WarningKind, Warnings};
