//! An alignment on the residues, which is how the readers of PAF and uc take it.

use super::aligned::Aligned;
use lcs_core::Alignment;
use std::ops::Range;

pub struct Placement {
    /// The lengths of the whole sequences, `a`'s first.
    pub lengths: [usize; 2],
    /// The aligned stretches, on the forward strands.
    pub ranges: [Range<usize>; 2],
    pub matches: usize,
    /// As in a CIGAR, along `b`'s forward strand.
    pub steps: Vec<(usize, char)>,
}

impl Placement {
    /// `kmer` is the length of the k-mers that are aligned, unless residues are.
    pub fn new(aligned: &Aligned, kmer: Option<usize>) -> Self {
        let Aligned { pair, alignment, a_range, b_range, .. } = aligned;
        let lengths = aligned.residues;
        let (ranges, mut steps): (_, Vec<_>) = match kmer {
            None => ([a_range.clone(), b_range.clone()], alignment.steps().collect()),
            Some(k) => (lengths.map(|length| 0..length), steps_of_residues(alignment, k, lengths)),
        };
        if pair.reverse {
            steps.reverse();
        }
        let matches = steps.iter().filter(|&&(_, step)| step == '=').map(|(count, _)| count).sum();
        Self { lengths, ranges, matches, steps }
    }
}

/// The CIGAR of some `steps`, each written as its `letter`. Neighbours with one letter are joined.
pub fn cigar_text(mut steps: Vec<(usize, char)>, letter: impl Fn(char) -> char) -> String {
    steps.retain(|&(count, _)| count > 0);
    let joined = |run: &[(usize, char)]| {
        format!("{}{}", run.iter().map(|(count, _)| count).sum::<usize>(), letter(run[0].1))
    };
    steps.chunk_by(|x, y| letter(x.1) == letter(y.1)).map(joined).collect()
}

/// A run of k-mers covers k − 1 residues more. Where two runs then overlap, the later gives way.
fn steps_of_residues(alignment: &Alignment, k: usize, [m, n]: [usize; 2]) -> Vec<(usize, char)> {
    let (mut steps, mut done) = (Vec::new(), (0, 0));
    let mut push = |count: usize, step: char| match steps.last_mut() {
        Some((before, last)) if *last == step => *before += count,
        _ if count > 0 => steps.push((count, step)),
        _ => {}
    };
    for run in alignment.runs() {
        let overlap =
            usize::saturating_sub(done.0, run.a).max(usize::saturating_sub(done.1, run.b));
        let (a, b, length) = (run.a + overlap, run.b + overlap, run.len + k - 1 - overlap);
        push(a - done.0, 'I');
        push(b - done.1, 'D');
        push(length, '=');
        done = (a + length, b + length);
    }
    push(m - done.0, 'I');
    push(n - done.1, 'D');
    steps
}
