//! Clusters in VSEARCH's ten columns, which hold each member's alignment with its centroid.

use super::identity;
use super::writer::Writer;
use crate::format::Spool;
use crate::format::failure::Result;
use crate::format::text::put;
use crate::format::{Sink, pairs};
use crate::model::aligned::Aligned;
use crate::model::labels::{Labels, Pair};
use crate::model::placement::{Placement, cigar_text};

/// What uc shows of an item's alignment with its centroid.
pub struct UcHit {
    pair: Pair,
    /// The columns of an H line from the identity to the alignment.
    columns: String,
}

impl UcHit {
    pub fn new(labels: &Labels, aligned: &Aligned) -> Self {
        let (pair, placement) = (aligned.pair, Placement::new(aligned, labels.options.kmer));
        let (percent, strand) =
            (identity::as_in_vsearch(labels, pair, &placement), pairs::strand(pair));
        Self { pair, columns: format!("{percent:.1}\t{strand}\t0\t0\t{}", cigar(placement, pair)) }
    }
}

/// Writes a line for each record, as its item's hit arrives, and at the end one for each cluster.
pub struct UcWriter<'a, S> {
    writer: Writer<'a>,
    spool: Spool<'a, S>,
}

impl<'a, S: Sink> UcWriter<'a, S> {
    pub fn new(writer: Writer<'a>, output: &'a mut S) -> Self {
        Self { writer, spool: Spool::new(output) }
    }

    /// Writes the S line of a centroid, and the H line of each other record of the item.
    pub fn write(&mut self, UcHit { pair, columns }: UcHit) -> Result {
        let (Writer { clusters, records, .. }, spool) = (self.writer, &mut self.spool);
        let (number, length) = (clusters.cluster_of(pair.a()), records.sequences[pair.a()].len());
        let (centroid, is_centroid) = (records.id(pair.b()), pair.a() == pair.b());
        if is_centroid {
            put!(spool.text()?, "S\t{number}\t{length}\t*\t*\t*\t*\t*\t{centroid}\t*\n");
        }
        for record in records.of(pair.a()).skip(is_centroid.into()) {
            put!(spool.text()?, "H\t{number}\t{length}\t{columns}\t{}\t{centroid}\n", record.id);
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result {
        for (number, items) in self.writer.clusters.iter().enumerate() {
            let (size, id) = (self.writer.records.size(items), self.writer.centroid_id(items));
            put!(self.spool.text()?, "C\t{number}\t{size}\t*\t*\t*\t*\t*\t{id}\t*\n");
        }
        self.spool.finish()
    }
}

/// The steps along `b`, with the overhangs of a semi-global alignment as gaps: uc has no column for a start.
fn cigar(placement: Placement, pair: Pair) -> String {
    let Placement { lengths: [m, n], ranges: [in_a, in_b], matches, steps } = placement;
    if [m, n] == [matches; 2] {
        return "=".to_owned();
    }
    let mut a_overhangs = [in_a.start, m - in_a.end];
    if pair.reverse {
        a_overhangs.reverse();
    }
    let before = [(a_overhangs[0], 'I'), (in_b.start, 'D')];
    let after = [(a_overhangs[1], 'I'), (n - in_b.end, 'D')];
    // In uc, I and D mean the opposite of what they do in SAM and PAF.
    let letter = |step| match step {
        'I' => 'D',
        'D' => 'I',
        _ => 'M',
    };
    cigar_text([&before[..], &steps, &after].concat(), letter)
}
