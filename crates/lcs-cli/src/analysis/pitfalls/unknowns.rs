//! Runs of unknown residues, whose k-mers match each other when letters match literally.

use crate::model::dataset::Dataset;
use crate::model::warning::Warning;
use lcs_seq::{Alphabet, Ambiguity, Sequence};

/// So many items are looked at, each in so many places.
const ITEMS: usize = 128;
const PLACES: usize = 512;

/// An item counts if one of its k-mers in so many is all unknown.
const UNKNOWN_ONE_IN: usize = 100;

pub fn check(dataset: &Dataset) -> Option<Warning> {
    let kmers = dataset.kmers.filter(|_| dataset.ambiguity == Ambiguity::Literal)?;
    let alphabet = dataset.sequences[0].alphabet();
    let unknown = alphabet.encode(if alphabet == Alphabet::Dna { "N" } else { "X" }).ok()?;
    let has_runs = |sequence: &&&Sequence| {
        let codes = sequence.coded();
        let sample = codes.as_bytes().windows(kmers.k()).step_by(1 + codes.len() / PLACES);
        let is_unknown = |kmer: &&[u8]| kmer.iter().all(|code| unknown.as_bytes() == [*code]);
        sample.clone().filter(is_unknown).count() * UNKNOWN_ONE_IN > sample.len()
    };
    let sample = dataset.sequences.iter().step_by(dataset.sequences.len().div_ceil(ITEMS));
    let mut ids = sample.filter(has_runs).map(|sequence| sequence.id().to_owned());
    Some(Warning::UnknownRuns { ids: [ids.next()?, ids.next()?] })
}
