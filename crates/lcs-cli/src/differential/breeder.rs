//! Makes sets of sequences that are hard on an index.

use crate::metric::Difference;
use fastrand::Rng;

/// Makes sequences of one alphabet, and their relatives.
pub struct Breeder<'a> {
    pub rng: &'a mut Rng,
    pub letters: &'static [u8],
    /// The length of the seeds, which its differences aim at.
    pub seed_length: usize,
    pub difference: Difference,
}

impl Breeder<'_> {
    fn letter(&mut self) -> u8 {
        self.letters[self.rng.usize(..self.letters.len())]
    }

    fn random(&mut self, length: usize) -> Vec<u8> {
        (0..length).map(|_| self.letter()).collect()
    }

    /// `parent` with this many `differences`. Each seed gets one edit or two indels, which spoils
    /// the most seeds.
    fn spoilt(&mut self, parent: &[u8], mut differences: usize) -> Vec<u8> {
        let seeds = (parent.len() / self.seed_length).max(1);
        let mut pieces: Vec<Vec<u8>> = (0..seeds)
            .map(|seed| {
                parent[seed * parent.len() / seeds..(seed + 1) * parent.len() / seeds].into()
            })
            .collect();
        let mut order: Vec<usize> = (0..seeds).collect();
        self.rng.shuffle(&mut order);
        let insertions_in_four = self.rng.u8(..=4);
        let per_seed = 2 / self.difference.in_indels();
        for seed in order.into_iter().flat_map(|seed| std::iter::repeat_n(seed, per_seed)) {
            let piece = &mut pieces[seed];
            if differences > 0 && piece.len() > 1 {
                differences -= 1;
                if self.difference == Difference::Edit && self.rng.bool() {
                    let at = self.rng.usize(..piece.len());
                    piece[at] = self.letter();
                    continue;
                }
                match self.rng.u8(..4) < insertions_in_four {
                    true => piece.insert(self.rng.usize(1..piece.len()), self.letter()),
                    false => drop(piece.remove(self.rng.usize(..piece.len()))),
                }
            }
        }
        pieces.concat()
    }

    /// Families whose members have about this many `differences` with parents of this `length`, among
    /// duplicates, repeats, ambiguous letters, and sequences too short for any seed.
    pub fn set(&mut self, length: usize, differences: usize) -> Vec<Vec<u8>> {
        let mut all = vec![self.random(length)];
        while all.len() < 40 {
            let parent = all[self.rng.usize(..all.len())].clone();
            let about = (differences + 1).saturating_sub(self.rng.usize(..4));
            let mut child = self.spoilt(&parent, about);
            let (at, few) = (self.rng.usize(..=child.len()), self.rng.usize(..12));
            match self.rng.u8(..24) {
                0..3 => child = self.random(length + few % 3),
                3 => child = parent,
                4 => child.truncate(few),
                5 => child.truncate(at),
                6 | 7 => child = [self.random(few), child, self.random(at)].concat(),
                8 => child = self.random(1 + few).into_iter().cycle().take(length).collect(),
                9 | 10 => {
                    let letter = if self.letters.len() == 4 { b'N' } else { b'X' };
                    child = parent;
                    child.iter_mut().skip(few).step_by(2 + few).for_each(|one| *one = letter);
                }
                11..14 if self.letters.len() == 4 => {
                    let complement =
                        |&base| b"TGCAN"[b"ACGTN".iter().take_while(|&&one| one != base).count()];
                    child = child.iter().rev().map(complement).collect();
                }
                _ => {}
            }
            all.push(child);
        }
        all
    }
}
