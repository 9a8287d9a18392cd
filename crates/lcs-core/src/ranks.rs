//! Numbers the codes that a sequence really uses, so that tables need no row for the others.

/// Ranks count from 1 in order of first sight. Rank 0 stands for every code not seen.
#[derive(Debug, Default)]
pub(crate) struct Ranks {
    rank: Vec<u32>,
    codes: Vec<u32>,
}

impl Ranks {
    /// Forgets all codes, in time proportional to their number.
    pub fn clear(&mut self) {
        for code in self.codes.drain(..) {
            self.rank[code as usize] = 0;
        }
    }

    #[inline(always)]
    pub fn get(&self, code: u32) -> usize {
        self.rank.get(code as usize).map_or(0, |&rank| rank as usize)
    }

    /// The rank of `code`, which gets the next one if it has none.
    #[inline(always)]
    pub fn insert(&mut self, code: u32) -> usize {
        match self.get(code) {
            0 => self.push(code),
            rank => rank,
        }
    }

    #[cold]
    fn push(&mut self, code: u32) -> usize {
        if self.rank.len() <= code as usize {
            self.rank.resize((code as usize + 1).max(256), 0);
        }
        self.codes.push(code);
        self.rank[code as usize] = self.codes.len() as u32;
        self.codes.len()
    }

    /// The number of codes seen, which is also the highest rank.
    pub fn count(&self) -> usize {
        self.codes.len()
    }
}
