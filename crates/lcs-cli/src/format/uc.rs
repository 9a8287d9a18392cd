//! Clusters in VSEARCH's ten columns, which hold each member's alignment with its centroid.

use super::failure::Result;
use super::text::put;
use super::{Sink, pairs};
use crate::analysis::cluster::Clusters;
use crate::engine::{Aligned, Aligner, Engine};
use crate::model::labels::{Labels, Pair};
use crate::model::measure::Measure;
use crate::resources::progress::Share;
use rayon::prelude::*;

/// Writes a line for each item in `order`, and then one for each cluster.
pub fn write(
    engine: &Engine,
    order: &[u32],
    clusters: &Clusters,
    share: Share,
    output: &mut impl Sink,
) -> Result {
    let labels = engine.labels;
    let with_centroid = |&a: &u32| match clusters.centroid_of(a as usize) as u32 {
        b if a != b && labels.has_strands() => engine.compare(a, b, share),
        b => Ok(Pair::unscored(a, b)),
    };
    let pairs = order.par_iter().map(with_centroid).collect::<std::result::Result<Vec<_>, _>>()?;
    let aligner = Aligner::new(engine, &pairs, share);
    output.write_tasks(&aligner.tasks(), |task, text| {
        Ok(aligner.align(task, |aligned| item(labels, clusters, &aligned, text))?)
    })?;
    output.write(&totals(labels, clusters))
}

/// The S line of a centroid, or the H line of a member that is `aligned` with its centroid.
fn item(labels: &Labels, clusters: &Clusters, aligned: &Aligned, text: &mut Vec<u8>) {
    let (pair, (member, centroid)) = (aligned.pair, labels.items(aligned.pair));
    let (number, length) = (clusters.cluster_of(pair.a()), member.length);
    if pair.a == pair.b {
        return put!(text, "S\t{number}\t{length}\t*\t*\t*\t*\t*\t{}\t*\n", member.id);
    }
    let measure = if labels.measure == Measure::Length { Measure::Dice } else { labels.measure };
    let percent = 100.0 * measure.similarity(pair.score, length, centroid.length).to_f64();
    put!(text, "H\t{number}\t{length}\t{percent:.1}\t{}\t0\t0\t", pairs::strand(pair));
    if [length, centroid.length] == [aligned.alignment.len() as u32; 2] {
        text.push(b'=');
    } else {
        // In uc, I and D mean the opposite of what they do in SAM and PAF.
        let letter = |step| match step {
            'I' => 'D',
            'D' => 'I',
            _ => 'M',
        };
        for (count, step) in end_to_end(aligned, length as usize, centroid.length as usize) {
            put!(text, "{count}{}", letter(step));
        }
    }
    put!(text, "\t{}\t{}\n", member.id, centroid.id);
}

/// The steps along `b`, with the overhangs of a fit as gaps: uc has no column for a start.
fn end_to_end(aligned: &Aligned, m: usize, n: usize) -> Vec<(usize, char)> {
    let Aligned { a_range, b_range, pair, .. } = aligned;
    let mut a_overhangs = [a_range.start, m - a_range.end];
    if pair.reverse {
        a_overhangs.reverse();
    }
    let before = [(a_overhangs[0], 'I'), (b_range.start, 'D')];
    let after = [(a_overhangs[1], 'I'), (n - b_range.end, 'D')];
    let mut steps = [&before[..], &aligned.steps_along_b(), &after].concat();
    steps.retain(|&(count, _)| count > 0);
    let joined = |same: &[(usize, char)]| (same.iter().map(|(count, _)| count).sum(), same[0].1);
    steps.chunk_by(|x, y| x.1 == y.1).map(joined).collect()
}

/// The C lines, which close a uc file.
fn totals(labels: &Labels, clusters: &Clusters) -> Vec<u8> {
    let mut text = Vec::new();
    for (number, items) in clusters.iter().enumerate() {
        put!(
            &mut text,
            "C\t{number}\t{}\t*\t*\t*\t*\t*\t{}\t*\n",
            items.len(),
            labels.rows[items[0]].id
        );
    }
    text
}
