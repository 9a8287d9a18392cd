//! Clusters in VSEARCH's ten columns, which hold each member's alignment with its centroid.

use super::{Spool, Writer, percent};
use crate::engine::Aligner;
use crate::format::failure::Result;
use crate::format::text::put;
use crate::format::{Sink, pairs};
use crate::model::aligned::Aligned;
use crate::model::labels::Pair;
use crate::model::placement::Placement;
use rayon::prelude::*;

/// The tasks that are aligned before their lines are written: enough to keep all threads busy.
const TASKS_PER_THREAD: usize = 16;

impl Writer<'_> {
    /// Writes a line for each record, in the order taken, and then one for each cluster.
    pub(super) fn uc(&self, spool: &mut Spool<impl Sink>) -> Result {
        let Self { engine, clusters, records, order, progress } = *self;
        // An alignment gives its own score, but has to be told its strand.
        let scored =
            engine.labels.has_strands().then(|| clusters.pairs(engine, progress)).transpose()?;
        let with_centroid = |&a: &u32| match &scored {
            Some(pairs) => pairs[a as usize],
            None => Pair::unscored(a, clusters.centroid_of(a as usize) as u32),
        };
        let pairs: Vec<Pair> = order.iter().map(with_centroid).collect();
        let aligner = Aligner::new(engine, &pairs, progress);
        for tasks in aligner.tasks().chunks(TASKS_PER_THREAD * rayon::current_num_threads()) {
            let hits_of = |task: &&[Pair]| {
                let mut hits = Vec::new();
                aligner.align(task, |aligned| hits.push(self.hit(&aligned))).map(|()| hits)
            };
            let hits: Vec<_> =
                tasks.par_iter().map(hits_of).collect::<std::result::Result<_, _>>()?;
            hits.iter().flatten().try_for_each(|(pair, hit)| self.item(*pair, hit, spool))?;
        }
        for (number, items) in clusters.iter().enumerate() {
            let (size, id) = (records.size(items), self.centroid_id(items));
            put!(spool.text()?, "C\t{number}\t{size}\t*\t*\t*\t*\t*\t{id}\t*\n");
        }
        Ok(())
    }

    /// The pair, and the columns of its H line from the identity to the alignment.
    fn hit(&self, aligned: &Aligned) -> (Pair, String) {
        let (pair, placement) =
            (aligned.pair, Placement::new(aligned, self.engine.labels.options.kmer));
        let (percent, strand) = (percent(self.engine.labels, pair), pairs::strand(pair));
        (pair, format!("{percent:.1}\t{strand}\t0\t0\t{}", cigar(placement, pair)))
    }

    /// The S line of a centroid, and the H line of each other record of the item.
    fn item(&self, pair: Pair, hit: &str, spool: &mut Spool<impl Sink>) -> Result {
        let (number, length) =
            (self.clusters.cluster_of(pair.a()), self.engine.residue_count(pair.a));
        let (centroid, is_centroid) = (&self.engine.labels.rows[pair.b()].id, pair.a == pair.b);
        if is_centroid {
            put!(spool.text()?, "S\t{number}\t{length}\t*\t*\t*\t*\t*\t{centroid}\t*\n");
        }
        for record in self.records.of(pair.a()).skip(is_centroid.into()) {
            put!(spool.text()?, "H\t{number}\t{length}\t{hit}\t{}\t{centroid}\n", record.id);
        }
        Ok(())
    }
}

/// The steps along `b`, with the overhangs of a fit as gaps: uc has no column for a start.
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
    let mut steps = [&before[..], &steps, &after].concat();
    steps.retain(|&(count, _)| count > 0);
    // In uc, I and D mean the opposite of what they do in SAM and PAF.
    let letter = |step| match step {
        'I' => 'D',
        'D' => 'I',
        _ => 'M',
    };
    let joined = |same: &[(usize, char)]| {
        format!("{}{}", same.iter().map(|(count, _)| count).sum::<usize>(), letter(same[0].1))
    };
    steps.chunk_by(|x, y| x.1 == y.1).map(joined).collect()
}
