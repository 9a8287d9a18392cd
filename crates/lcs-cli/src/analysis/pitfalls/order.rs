//! Sequences that share much, but on opposite strands or in another order.

use super::shared_words::{Hit, unique_hits, word_count};
use crate::metric::Extent;
use crate::model::dataset::Dataset;
use crate::model::warning::Warning;
use lcs_seq::Sequence;

/// The sample has one item in this many, as reading an item through costs about a third of what
/// reading it from its file did.
const SAMPLE_ONE_IN: usize = 128;

/// It has at least this many. With fewer than that, all pairs of items cost far more than all items.
const LEAST_SAMPLE: usize = 24;
const LARGEST_SAMPLE: usize = 2048;

/// An item is read for at most this many times the length of all the others in the sample. Beyond
/// that, reading it would be a fair part of comparing it with them.
const REACH_PER_RESIDUE: usize = 512;

/// The same under a semi-global measure, which costs more, and has no way round a long item.
const SEMI_GLOBAL_REACH_PER_RESIDUE: usize = 16 * REACH_PER_RESIDUE;

/// Nor is it read for more than this, which holds any bacterial genome and bounds the time.
const LONGEST_REACH: usize = 1 << 24;

/// Two items share much if this many words, and this share of the shorter one's, are in the longer.
const LEAST_HITS: usize = 3;
const LEAST_SHARED: f64 = 0.1;

/// It takes this many hits to tell their order.
const LEAST_HITS_FOR_ORDER: usize = 8;

/// Most of what two items share: that much on one strand, or in one order, is the usual case.
const MOST: f64 = 0.8;

/// With this many hits, a stray few no longer pass for a rearrangement, so nearly all must be in order.
const MANY_HITS: usize = 100;
const NEARLY_ALL: f64 = 0.93;

/// A warning needs this share of the related pairs, so that one odd record does not raise it.
const LEAST_AFFECTED: f64 = 0.1;

/// Two items that share much.
struct Relation<'a> {
    ids: [&'a str; 2],
    is_opposite: bool,
    is_reordered: bool,
}

pub fn check(dataset: &Dataset) -> Vec<Warning> {
    let (sample, rows) = (sample(dataset), dataset.labels.rows.len());
    let sequence = |place: u32| dataset.sequences[sample[place as usize]];
    let codes: Vec<_> = sample.iter().map(|&item| dataset.sequences[item].coded()).collect();
    let lengths = codes.iter().map(|codes| codes.len());
    let others = lengths.clone().sum::<usize>() - lengths.max().unwrap_or(0);
    let per_residue = match dataset.labels.measure.traits().extent {
        Extent::Global => REACH_PER_RESIDUE,
        Extent::SemiGlobal => SEMI_GLOBAL_REACH_PER_RESIDUE,
    };
    let sets = if dataset.labels.is_symmetric() { 1 } else { 2 };
    let reach = others.saturating_mul(per_residue).min(LONGEST_REACH);
    let hits = unique_hits(&codes, sets * LEAST_SAMPLE, reach);

    let is_compared = |Hit { giver, holder, .. }: Hit| {
        let is_row = |place: u32| sample[place as usize] < rows;
        let is_shorter = (sequence(giver).len(), giver) < (sequence(holder).len(), holder);
        is_shorter && (dataset.labels.is_symmetric() || is_row(giver) != is_row(holder))
    };
    let relations: Vec<Relation> = hits
        .chunk_by(|x, y| (x.giver, x.holder) == (y.giver, y.holder))
        .filter(|hits| is_compared(hits[0]))
        .filter_map(|hits| relation(sequence(hits[0].giver), sequence(hits[0].holder), hits))
        .collect();
    let example = |is_affected: fn(&Relation) -> bool| {
        let mut affected = relations.iter().filter(|relation| is_affected(relation));
        let is_common = affected.clone().count() as f64 >= LEAST_AFFECTED * relations.len() as f64;
        affected.next().filter(|_| is_common).map(|relation| relation.ids.map(String::from))
    };
    let opposite =
        example(|relation| relation.is_opposite).filter(|_| !dataset.labels.has_strands());
    let reordered = example(|relation| relation.is_reordered);
    let opposite = opposite.map(|ids| Warning::OppositeStrands { ids });
    opposite.into_iter().chain(reordered.map(|ids| Warning::OtherOrder { ids })).collect()
}

/// Some items of each set, evenly spaced, in an order in which any first few are spread out too.
fn sample(dataset: &Dataset) -> Vec<usize> {
    let (rows, all) = (dataset.labels.rows.len(), dataset.sequences.len());
    let size = (all / SAMPLE_ONE_IN).clamp(LEAST_SAMPLE, LARGEST_SAMPLE);
    let mut sample = Vec::new();
    for set in [0..rows, rows..all] {
        let count = size.min(set.len());
        sample.extend(
            (0..count).map(|place| (place.reverse_bits(), set.start + place * set.len() / count)),
        );
    }
    sample.sort_unstable();
    sample.into_iter().map(|(_, item)| item).collect()
}

/// `hits` are those of the `shorter` one's words in the `longer`, in the order of the words.
fn relation<'a>(shorter: &'a Sequence, longer: &'a Sequence, hits: &[Hit]) -> Option<Relation<'a>> {
    let words = word_count(shorter.alphabet(), shorter.len());
    if hits.len() < LEAST_HITS || (hits.len() as f64) < LEAST_SHARED * words as f64 {
        return None;
    }
    let positions = |is_reverse| {
        hits.iter().filter(move |hit| hit.is_reverse == is_reverse).map(|hit| hit.position)
    };
    let in_order = longest_rise(positions(false)).max(longest_rise(positions(true).rev()));
    let share = |count: usize| count as f64 / hits.len() as f64;
    let usual_order = if hits.len() >= MANY_HITS { NEARLY_ALL } else { MOST };
    Some(Relation {
        ids: [shorter.id(), longer.id()],
        is_opposite: share(positions(true).count()) >= MOST,
        is_reordered: hits.len() >= LEAST_HITS_FOR_ORDER && share(in_order) < usual_order,
    })
}

/// The length of the longest increasing subsequence.
fn longest_rise(positions: impl Iterator<Item = u32>) -> usize {
    // The least last position of a subsequence of each length.
    let mut ends = Vec::new();
    for position in positions {
        match ends.partition_point(|&end| end < position) {
            length if length == ends.len() => ends.push(position),
            length => ends[length] = position,
        }
    }
    ends.len()
}
