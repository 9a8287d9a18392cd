//! Makes sets of sequences that are hard on an index.

use crate::metric::Difference;
use fastrand::Rng;

/// Makes sequences of one alphabet, and their relatives.
pub struct Breeder<'a> {
    pub rng: &'a mut Rng,
    pub letters: &'static [u8],
    /// The length of the seeds or pieces, and the differences that it takes to spoil one.
    pub word_length: usize,
    pub per_word: usize,
    pub difference: Difference,
}

impl Breeder<'_> {
    fn letter(&mut self) -> u8 {
        self.letters[self.rng.usize(..self.letters.len())]
    }

    fn random(&mut self, length: usize) -> Vec<u8> {
        (0..length).map(|_| self.letter()).collect()
    }

    /// `parent` with this many `differences`. They are spread evenly, to spoil the most words.
    fn spoilt(&mut self, parent: &[u8], mut differences: usize) -> Vec<u8> {
        let words = (parent.len() / self.word_length).max(1);
        let mut pieces: Vec<Vec<u8>> = (0..words)
            .map(|word| {
                parent[word * parent.len() / words..(word + 1) * parent.len() / words].into()
            })
            .collect();
        let mut order: Vec<usize> = (0..words).collect();
        self.rng.shuffle(&mut order);
        let insertions_in_four = self.rng.u8(..=4);
        let per_word = self.per_word;
        for word in order.into_iter().flat_map(|word| std::iter::repeat_n(word, per_word)) {
            let piece = &mut pieces[word];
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
    /// duplicates, repeats, ambiguous letters, and sequences too short for any word.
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
                14 | 15 => {
                    let letter = if self.letters.len() == 4 { b'N' } else { b'X' };
                    child.iter_mut().skip(at).take(3 * few).for_each(|one| *one = letter);
                }
                16 => child = child.split_off(few.min(at)),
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
