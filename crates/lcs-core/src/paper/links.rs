//! The paper's B, C and D: enough of the driver's history to spell out the subsequence.

use crate::Error;

/// A match that changed the set. Matches are numbered from 1, and 0 means "none".
#[derive(Clone, Copy)]
struct Link {
    /// B: the number of the match before this one in its subsequence.
    previous: u32,
    /// The position in X, from 0.
    i: u32,
    /// C: the position in Y, from 1.
    j: u32,
}

/// The links that there is room for at first, to skip the smallest doublings.
const FIRST_LINKS: usize = 64;

/// How many links fit in `memory` bytes.
pub(crate) fn max_links(memory: usize) -> usize {
    (memory / size_of::<Link>()).min(u32::MAX as usize)
}

pub(super) struct Links {
    links: Vec<Link>,
    max_links: usize,
    /// D: for each member of the set, the number of the match that put it there.
    owner: Vec<u32>,
    /// The greatest member of the set.
    max: u32,
}

impl Links {
    pub fn new(n: usize, memory: usize) -> Self {
        let max_links = max_links(memory);
        Self { links: Vec::new(), max_links, owner: vec![0; n + 1], max: 0 }
    }

    /// Notes that the match (i, j) has put j in the set, after `pred` and in place of `replaced`.
    #[inline]
    pub fn record(&mut self, i: u32, j: u32, pred: u32, replaced: u32) -> Result<(), Error> {
        let link = Link { previous: self.owner[pred as usize], i, j };
        match self.links.last_mut() {
            // A match displaced within its own row has nothing pointing at it.
            Some(last) if last.i == i && last.j == replaced => *last = link,
            _ => {
                if self.links.len() == self.links.capacity() {
                    self.grow()?;
                }
                self.links.push(link);
            }
        }
        self.owner[j as usize] = self.links.len() as u32;
        if replaced == 0 || replaced == self.max {
            self.max = j;
        }
        Ok(())
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Error> {
        match self.links.len().max(FIRST_LINKS).min(self.max_links.saturating_sub(self.links.len()))
        {
            0 => Err(Error::TooManyLinks),
            more => self.links.try_reserve_exact(more).map_err(|_| Error::TooManyLinks),
        }
    }

    /// The matches of a longest common subsequence, in order, as positions from 0.
    pub fn into_chain(self) -> impl Iterator<Item = (usize, usize)> {
        let link = |number: u32| number.checked_sub(1).map(|index| self.links[index as usize]);
        let chain =
            std::iter::successors(link(self.owner[self.max as usize]), |l| link(l.previous));
        let chain: Vec<_> = chain.map(|link| (link.i, link.j - 1)).collect();
        chain.into_iter().rev().map(|(i, j)| (i as usize, j as usize))
    }
}
