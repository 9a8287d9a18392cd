//! The table of some members' pieces, and how a query is looked up in it.

use super::bound::Pieces;
use crate::engine::candidates::budgets::Budgets;
use crate::engine::candidates::per_member::PerMember;
use crate::engine::candidates::table::{Key, Table};
use crate::engine::candidates::words::{Words, strands_of_hit};
use crate::engine::job::{Candidate, Finder, Index};
use crate::engine::store::{Distinct, Store};
use crate::metric::Extent;
use crate::model::error::Result;
use crate::resources::progress::ProgressSpan;
use std::cmp::Reverse;

/// A query's repeats are counted again and again, which only weakens the bound. But in a bucket with
/// more entries than this it would cost too much, so there each word is counted once.
const LARGE_BUCKET: usize = 16;

/// What the bound needs to know of a member.
#[derive(Clone, Copy)]
struct Member {
    length: u32,
    pieces: u32,
    budget: u32,
    hidden: u32,
}

impl Member {
    /// The hits that it needs where all of it is aligned, if the query has no wildcards.
    fn hits_needed(self) -> i64 {
        i64::from(self.pieces) - i64::from(self.budget) - i64::from(self.hidden)
    }
}

pub struct PieceIndex<'a> {
    store: &'a Store<'a>,
    budgets: &'a Budgets,
    pieces: Pieces,
    words: &'a Words,
    table: Table,
    members: Vec<Member>,
    /// With wildcards, a pair may reach the cutoff without any hit. These two lists of all members
    /// have the likeliest such partners first: by the hits that they need, and by the pieces that
    /// their wildcards hide. Without wildcards both are empty.
    by_hits_needed: Vec<u32>,
    by_hidden: Vec<u32>,
}

impl<'a> PieceIndex<'a> {
    pub fn new(
        store: &'a Store,
        budgets: &'a Budgets,
        pieces: Pieces,
        words: &'a Words,
        sequences: &[Distinct],
        progress: ProgressSpan,
    ) -> Result<Self> {
        let member = |sequence: &Distinct| {
            let length = sequence.codes.len();
            Member {
                length: length as u32,
                pieces: (length / pieces.length) as u32,
                budget: budgets.of(length).differences as u32,
                hidden: pieces.hidden_by_wildcards(store, sequence.item()) as u32,
            }
        };
        let members: Vec<Member> = sequences.iter().map(member).collect();
        let keys_of = |member: usize, keys: &mut Vec<Key>| {
            let all = sequences[member].codes.chunks_exact(pieces.length);
            all.for_each(|piece| words.append_keys(piece, keys));
        };
        let entries = members.iter().map(|member| member.pieces as usize).sum();
        let table = Table::new(members.len(), entries, keys_of, progress)?;

        let listed = if store.has_any_wildcards() { members.len() as u32 } else { 0 };
        let [mut by_hits_needed, mut by_hidden] = [(); 2].map(|()| Vec::from_iter(0..listed));
        by_hits_needed.sort_unstable_by_key(|&member| members[member as usize].hits_needed());
        by_hidden.sort_unstable_by_key(|&member| Reverse(members[member as usize].hidden));
        Ok(Self { store, budgets, pieces, words, table, members, by_hits_needed, by_hidden })
    }
}

impl Index for PieceIndex<'_> {
    fn finder(&self) -> Box<dyn Finder + '_> {
        let counts = PerMember::new(self.members.len());
        Box::new(PieceFinder { index: self, keys: Vec::new(), common_keys: Vec::new(), counts })
    }
}

struct PieceFinder<'a> {
    index: &'a PieceIndex<'a>,
    keys: Vec<Key>,
    /// The keys of large buckets.
    common_keys: Vec<Key>,
    /// Each member's pieces that were found, on each strand.
    counts: PerMember,
}

impl PieceFinder<'_> {
    /// Counts the hits of `query` with the first `met` members, and returns their number.
    fn count_hits(&mut self, query: &[u8], met: usize) -> usize {
        let Self { index: PieceIndex { words, table, .. }, keys, common_keys, counts } = self;
        keys.clear();
        words.append_keys(query, keys);
        table.retain_likely(keys);
        common_keys.clear();
        common_keys.extend(keys.extract_if(.., |key| table.bucket(*key).len() > LARGE_BUCKET));
        common_keys.sort_unstable();
        common_keys.dedup();

        let mut hits = 0;
        for &key in keys.iter().chain(&*common_keys) {
            table.for_each(key, met, |member, tag| {
                let [same, opposite] = strands_of_hit(key.tag(), tag);
                let [forward, reverse] = counts.touch(member);
                *forward = forward.saturating_add(same.into());
                *reverse = reverse.saturating_add(opposite.into());
                hits += 1;
            });
        }
        hits
    }

    /// Touches the members that could reach the cutoff through wildcards alone. The query's
    /// wildcards hide this many pieces, and in a region of a member it needs that many hits.
    fn touch_unseen(&mut self, met: usize, hidden: usize, needed_in_region: isize) {
        let PieceIndex { members, by_hits_needed, by_hidden, pieces, .. } = self.index;
        let whole = by_hits_needed
            .iter()
            .take_while(|&&member| members[member as usize].hits_needed() <= hidden as i64);
        let in_region = by_hidden.iter().take_while(|&&member| {
            let both_hidden = hidden + members[member as usize].hidden as usize;
            pieces.extent == Extent::SemiGlobal && needed_in_region <= both_hidden as isize
        });
        for &member in whole.chain(in_region).filter(|&&member| (member as usize) < met) {
            // A hit too many can only lower the bound.
            let [forward, _] = self.counts.touch(member as usize);
            *forward = 1.max(*forward);
        }
    }
}

impl Finder for PieceFinder<'_> {
    fn find(&mut self, query: Distinct, met: usize, candidates: &mut Vec<Candidate>) -> usize {
        let PieceIndex { store, budgets, pieces, ref members, .. } = *self.index;
        let (m, hidden) = (query.codes.len(), pieces.hidden_by_wildcards(store, query.item()));
        let own_budget = budgets.of(m).differences;
        let needed_in_region = pieces.needed_in_region(m, own_budget);
        let hits = self.count_hits(query.codes, met);
        self.touch_unseen(met, hidden, needed_in_region);

        candidates.clear();
        for (place, counts) in self.counts.drain() {
            let member = members[place as usize];
            let found = counts.map(|count| count as usize + hidden + member.hidden as usize);
            let n = member.length as usize;
            let least = if pieces.extent == Extent::Global || n < m {
                if found[0].max(found[1]) + (member.budget as usize) < member.pieces as usize {
                    continue;
                }
                found.map(|found| pieces.least_in_whole(n, found))
            } else {
                if (found[0].max(found[1]) as isize) < needed_in_region {
                    continue;
                }
                found.map(|found| pieces.least_in_region(m, found))
            };
            let least_differences = least.map(|differences| differences as u32);
            candidates.push(Candidate { member: place, least_differences });
        }
        hits
    }
}
