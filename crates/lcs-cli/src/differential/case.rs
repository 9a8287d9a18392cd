//! Draws a set and a cutoff that lie on the very edge of what an index can serve.

use super::breeder::Breeder;
use super::forced::Kind;
use crate::engine::candidates::pieces::Pieces;
use crate::engine::candidates::seeds::Shape;
use crate::metric::{Difference, Extent};
use crate::{Measure, Selection, Settings, Strand};
use fastrand::Rng;
use lcs_seq::{Alphabet, Ambiguity, Sequence};

pub struct Case {
    pub sequences: Vec<Sequence>,
    pub settings: Settings,
    pub selection: Selection,
    /// The length of the seeds or pieces that its differences aim at.
    pub word_length: usize,
}

impl Case {
    pub fn new(rng: &mut Rng, kind: Kind) -> Self {
        let (alphabet, letters) = match rng.u8(..3) {
            0 => (Alphabet::Protein, &b"ACDEFGHIKLMNPQRSTVWY"[..]),
            _ => (Alphabet::Dna, &b"ACGT"[..]),
        };
        let measure = measure(rng, kind);
        let difference = measure.traits().difference;
        let (word_length, per_word) = match kind {
            Kind::Seeds => {
                let shapes: Vec<usize> = Shape::all(alphabet).map(|shape| shape.length).collect();
                (shapes[rng.usize(..shapes.len())], 2 / difference.in_indels())
            }
            Kind::Pieces => (*rng.choice(Pieces::lengths(alphabet)).expect("there are some"), 1),
            Kind::Deletions => (rng.usize(2..6), 1),
        };
        // The longest cross a batch of a lookup. With one difference more, the index would be of no use.
        let is_long = kind != Kind::Deletions && rng.u8(..8) == 0;
        let words = if is_long { rng.usize(1..40) } else { rng.usize(1..7) };
        let length = words * word_length + if rng.bool() { 0 } else { rng.usize(..word_length) };
        let lost_in_region =
            if kind == Kind::Pieces && measure.traits().extent == Extent::SemiGlobal {
                2
            } else {
                0
            };
        let most = if kind == Kind::Deletions { rng.usize(1..5) } else { per_word * words - 1 };
        let differences =
            most.saturating_sub(lost_in_region + rng.choice([0, 0, 0, 1, 3]).unwrap_or(0));
        let texts =
            Breeder { rng, letters, word_length, per_word, difference }.set(length, differences);
        let records = texts.iter().enumerate().map(|(id, text)| (id.to_string(), text));
        let sequences = Sequence::from_texts(records, Some(alphabet), &mut Default::default())
            .expect("the letters are valid");

        let strand =
            if alphabet == Alphabet::Dna && rng.bool() { Strand::Both } else { Strand::Forward };
        let ambiguity = Ambiguity::ALL[rng.usize(..Ambiguity::ALL.len())];
        let settings = Settings::new().measure(measure).strand(strand).ambiguity(ambiguity);
        let selection = match rng.u8(..12) {
            0 => Selection::new().top(rng.usize(1..4)),
            1 | 2 => selection(rng, measure, length, differences).top(2).with_ties(rng.bool()),
            _ => selection(rng, measure, length, differences),
        };
        Self { sequences, settings, selection, word_length }
    }
}

/// Half of the cases are of the LCS, whose measures share their kernels, and half of the others.
fn measure(rng: &mut Rng, kind: Kind) -> Measure {
    let is_lcs = rng.bool();
    let suits = |measure: &&Measure| {
        let traits = measure.traits();
        traits.is_lcs == is_lcs && (kind != Kind::Deletions || traits.extent == Extent::Global)
    };
    *rng.choice(Measure::ALL.iter().filter(suits).collect::<Vec<_>>())
        .expect("there are both kinds")
}

/// A cutoff that allows about this many `differences` at this `length`.
fn selection(rng: &mut Rng, measure: Measure, length: usize, differences: usize) -> Selection {
    let difference = measure.traits().difference;
    let indels = differences * difference.in_indels();
    let share = (indels as f64 / (2 * length) as f64).min(0.9);
    let selection = match measure {
        _ if rng.u8(..3) == 0 => match difference {
            Difference::Indel => Selection::new().max_indels(differences),
            Difference::Edit => Selection::new().max_edits(differences),
        },
        Measure::Length => Selection::new().min(length.saturating_sub(indels / 2)),
        Measure::Jaccard => Selection::new().min(format!("{:.6}", (1.0 - share) / (1.0 + share))),
        Measure::Dice
        | Measure::Shorter
        | Measure::Longer
        | Measure::Fit
        | Measure::Edit
        | Measure::Identity => Selection::new().min(format!("{:.6}", 1.0 - share - 1e-6)),
    };
    let has_ratio = rng.u8(..4) == 0 || (measure == Measure::Shorter && rng.bool());
    if has_ratio { selection.min_ratio(0.97) } else { selection }
}
