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

/// How much room the links have.
#[derive(Clone, Copy)]
pub(crate) struct Room {
    pub bytes: usize,
    /// Whether the links that no member of the set leads back to are dropped, to make more.
    pub is_reused: bool,
}

pub(super) struct Links {
    is_reused: bool,
    links: Vec<Link>,
    max_links: usize,
    /// D: for each member of the set, the number of the match that put it there.
    owner: Vec<u32>,
    /// The greatest member of the set.
    max: u32,
}

impl Links {
    pub fn new(n: usize, room: Room) -> Self {
        let (max_links, is_reused) = (max_links(room.bytes), room.is_reused);
        Self { is_reused, links: Vec::new(), max_links, owner: vec![0; n + 1], max: 0 }
    }

    /// Notes that the match (i, j) has put j in the set, after `pred` and in place of `replaced`.
    #[inline]
    pub fn record(&mut self, i: u32, j: u32, pred: u32, replaced: u32) -> Result<(), Error> {
        let link = |owner: &[u32]| Link { previous: owner[pred as usize], i, j };
        self.owner[replaced as usize] = 0;
        match self.links.last_mut() {
            // A match displaced within its own row has nothing pointing at it.
            Some(last) if last.i == i && last.j == replaced => *last = link(&self.owner),
            _ => {
                if self.links.len() == self.links.capacity() {
                    self.grow()?;
                }
                self.links.push(link(&self.owner));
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
        // Dropping takes time for every position of Y, so it waits until there are as many links.
        if self.is_reused && self.links.len() >= self.owner.len() {
            self.drop_dead();
            // With less than a third of the room gained, it would soon have to be done again.
            let spare = self.links.capacity() - self.links.len();
            if 3 * spare >= self.links.capacity() {
                return Ok(());
            }
        }
        let held = self.links.capacity();
        match held.max(FIRST_LINKS).min(self.max_links.saturating_sub(held)) {
            0 => Err(Error::TooManyLinks),
            more => self
                .links
                .try_reserve_exact(held + more - self.links.len())
                .map_err(|_| Error::TooManyLinks),
        }
    }

    /// Keeps only the links that some member leads back to, and numbers them anew.
    fn drop_dead(&mut self) {
        // For each link, first whether it is alive, and then its new number. 0 stays "none".
        let mut numbers = vec![0u32; self.links.len() + 1];
        self.owner.iter().for_each(|&owner| numbers[owner as usize] = 1);
        for (index, link) in self.links.iter().enumerate().rev() {
            numbers[link.previous as usize] |= numbers[index + 1];
        }
        numbers[0] = 0;
        let (mut old, mut kept) = (0, 0);
        self.links.retain_mut(|link| {
            old += 1;
            let is_alive = numbers[old] == 1;
            kept += u32::from(is_alive);
            (numbers[old], link.previous) = (kept, numbers[link.previous as usize]);
            is_alive
        });
        self.owner.iter_mut().for_each(|owner| *owner = numbers[*owner as usize]);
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
