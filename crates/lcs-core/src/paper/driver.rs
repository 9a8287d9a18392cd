//! The paper's driver for one pair, on any of the three ordered sets.

use super::links::{Links, Room};
use super::lists::MatchLists;
use super::set::OrderedSet;
use super::{red_black, veb, vector};
use crate::matching::Code;
use crate::{Alignment, Error, Workers};

/// The rows between two reports of progress, so that reporting costs next to nothing.
pub(super) const ROWS_PER_REPORT: usize = 1024;

/// The matches between two polls for cancellation. They are few because on the ordered vector one
/// match can move the cursor past millions of members.
pub(super) const MATCHES_PER_POLL: usize = 128;

/// Which ordered set the driver runs on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SetKind {
    VanEmdeBoas,
    RedBlack,
    Vector,
}

/// One set of each kind, kept between comparisons for their memory.
#[derive(Default)]
pub(crate) struct Sets {
    veb: veb::VebTree,
    red_black: red_black::RedBlackTree,
    vector: vector::OrderedVector,
}

/// One comparison.
pub(crate) struct Sparse<'a, C> {
    pub kind: SetKind,
    pub x: &'a [C],
    pub lists: &'a MatchLists,
    pub workers: &'a dyn Workers,
}

impl<C: Code> Sparse<'_, C> {
    pub fn length(&self, sets: &mut Sets) -> usize {
        self.run(sets, None).expect("only links can run out of room")
    }

    /// Aligns X, as `a`, with Y, as `b`, within the `room` for links.
    pub fn align(&self, sets: &mut Sets, room: Room) -> Result<Alignment, Error> {
        let mut links = Links::new(self.lists.len(), room);
        self.run(sets, Some(&mut links))?;
        Ok(Alignment::from_pairs(self.x.len(), self.lists.len(), links.into_chain()))
    }

    fn run(&self, sets: &mut Sets, links: Option<&mut Links>) -> Result<usize, Error> {
        match self.kind {
            SetKind::VanEmdeBoas => self.drive(&mut sets.veb, links),
            SetKind::RedBlack => self.drive(&mut sets.red_black, links),
            SetKind::Vector => self.drive(&mut sets.vector, links),
        }
    }

    fn drive(
        &self,
        set: &mut impl OrderedSet,
        mut links: Option<&mut Links>,
    ) -> Result<usize, Error> {
        set.reset(self.lists.len() as u32);
        let mut since_poll = 0;
        for (i, &symbol) in self.x.iter().enumerate() {
            set.start_row();
            for positions in self.lists.positions(symbol.into()).chunks(MATCHES_PER_POLL) {
                for &j in positions {
                    let replaced = set.update(j);
                    if let Some(links) = &mut links
                        && replaced != j
                    {
                        links.record(i as u32, j, set.pred(j), replaced)?;
                    }
                }
                since_poll += positions.len();
                if since_poll >= MATCHES_PER_POLL {
                    if self.workers.is_cancelled() {
                        return Ok(set.size());
                    }
                    since_poll = 0;
                }
            }
            if (i + 1) % ROWS_PER_REPORT == 0 {
                self.workers.advance(ROWS_PER_REPORT as f64 / self.x.len() as f64);
            }
        }
        Ok(set.size())
    }
}
