//! Greedy clustering from stored pairs, which may be far more than memory holds.
//!
//! ```text
//! until it is settled of every item whether it is a centroid:
//!     read all pairs:
//!         offer each settled centroid to its partners
//!         keep the links among the unsettled items that are alone, of as many turns as fit
//!     settle the items of those turns
//! read all pairs once more, to offer the last centroids
//! ```
//!
//! If the links fit, that makes two readings. Otherwise each reading removes whole families from
//! the next, so they stay few.

use super::choices::Choices;
use super::links::{LINKS_ONE_IN, Links};
use crate::analysis::cluster::turns::{StoredPairs, Turns};
use crate::engine::{Hit, Store};
use crate::model::error::Error;
use crate::model::ids::ItemId;
use crate::model::words::counted;
use crate::resources::memory::Memory;
use crate::resources::progress::ProgressSpan;

/// Each item's centroid. One that has no turn is its own, and must be in none of the `pairs`.
pub fn centroids<E: From<Error>>(
    store: &Store,
    turns: Turns,
    pairs: &mut StoredPairs<E>,
    memory: Memory,
    progress: ProgressSpan,
) -> Result<Vec<ItemId>, E> {
    let choices = Choices::new(store, turns.order);
    let capacity = memory.free() / LINKS_ONE_IN / Links::BYTES_EACH;
    let (fixed, all) = (turns.fixed as u32, turns.order.len() as u32);
    let (mut settled, mut readings) = (fixed, 0);
    loop {
        let is_last = settled == all || turns.is_closed;
        let end = if is_last { settled } else { all };
        let mut window = Window { choices: &choices, end, links: Vec::new(), capacity };
        let mut take = |hit: Hit| {
            let link = if choices.turn(hit.a) < choices.turn(hit.b) { hit.swapped() } else { hit };
            if choices.turn(link.b) >= settled {
                window.add(link);
            } else if choices.turn(link.a) >= fixed && choices.is_alone(link.b) {
                choices.offer(link);
            }
        };
        // It is not known how many readings are to come, so each fills half of what is left.
        let left = 0.5f64.powi(readings);
        pairs(&mut take, progress.begin(1.0 - left, if is_last { 1.0 } else { 1.0 - left / 2.0 }))?;
        readings += 1;
        if is_last {
            progress
                .note(&format!("strategy: read the stored pairs {}", counted(readings, "time")));
            return Ok(choices.into_centroids());
        }
        choices.settle(&mut window.links);
        settled = window.end;
    }
}

/// The links among unsettled items that may yet be centroids, up to some turn.
struct Window<'a> {
    choices: &'a Choices<'a>,
    /// It has every such link whose later item, `a`, has its turn before this one.
    end: u32,
    links: Vec<Hit>,
    capacity: usize,
}

impl Window<'_> {
    fn add(&mut self, link: Hit) {
        if is_open(self.choices, link, self.end) {
            self.links.push(link);
            if self.links.len() > self.capacity {
                self.shrink();
            }
        }
    }

    /// Drops at least half of the links. The first unsettled item is the later one of no link, so
    /// it always stays within the window.
    fn shrink(&mut self) {
        let Self { choices, end, links, capacity } = self;
        links.retain(|&link| is_open(choices, link, *end));
        if links.len() > *capacity / 2 {
            let turn = |link: &Hit| choices.turn(link.a);
            *end = turn(links.select_nth_unstable_by_key(*capacity / 2, turn).1);
            links.retain(|link| turn(link) < *end);
        }
    }
}

fn is_open(choices: &Choices, link: Hit, end: u32) -> bool {
    choices.turn(link.a) < end && choices.is_alone(link.a) && choices.is_alone(link.b)
}
