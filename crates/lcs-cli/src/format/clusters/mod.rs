//! Clusters, in every format. A cluster's first record is its centroid.

mod fasta;
mod identity;
mod otus;
mod records;
mod uc;
mod writer;

pub use fasta::{write_centroids, write_records};
pub use identity::ClstrIdentity;
pub use otus::{Samples, TableFormat, write_otu_table};
pub use records::Records;
pub use uc::{UcHit, UcWriter};
pub use writer::{Recipe, Writer};

use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// One document, with each cluster's centroid and members
    Json,
    /// The centroid and the member, a line for every item
    Tsv,
    /// With a header, and each member's length, similarity, strand and size
    Table,
    /// VSEARCH's ten columns
    Uc,
    /// CD-HIT's cluster file
    Clstr,
}
