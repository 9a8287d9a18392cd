//! One query against many sequences, with one of them in each lane of a vector.

mod group;
mod guess;
mod layout;
mod pass;
mod plan;
mod profile;
mod proof;
mod region;
mod scanner;
mod trail;

pub use scanner::{Hit, Scanner};

use crate::{Options, Prepared, Workspace};
use profile::Profile;
use std::ops::Range;

/// Many sequences of bytes, laid out so that a query meets up to 512 of them at once.
///
/// A batch of any size and any mix of lengths is efficient: it is split into groups of similar
/// length, each in the layout that suits it. Threads can share a batch, each with a [`Scanner`] of
/// its own.
///
/// ```
/// use lcs_core::{Batch, Measure, Options, Threshold};
///
/// let batch = Batch::new([&b"GATTACA"[..], b"CCCC", b"GATACA"], &Options::new());
/// let mut scanner = batch.scanner();
/// assert_eq!(scanner.lengths(b"GATTAGA"), [6, 0, 5]);
///
/// let hits = scanner.at_least(b"GATTAGA", Threshold::parse(Measure::Dice, "0.8")?);
/// assert_eq!((hits.len(), hits[0].index, hits[0].length), (1, 0, 6));
/// # Ok::<(), lcs_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Batch<'a> {
    /// The members by rank, which is their place in order of length.
    members: Vec<&'a [u8]>,
    sizes: Vec<u32>,
    /// The caller's index of each rank, unless they are the same.
    order: Option<Vec<usize>>,
    groups: Vec<Group<'a>>,
    options: Options,
}

#[derive(Debug)]
struct Group<'a> {
    ranks: Range<usize>,
    engine: Engine<'a>,
}

#[derive(Debug)]
enum Engine<'a> {
    Together(Box<Profile>),
    Alone(Box<Prepared<'a>>),
}

impl<'a> Batch<'a> {
    /// Prepares `sequences`, in time and memory proportional to their total length.
    pub fn new(sequences: impl IntoIterator<Item = &'a [u8]>, options: &Options) -> Self {
        let mut members: Vec<&[u8]> = sequences.into_iter().collect();
        let order = (!members.is_sorted_by_key(|member| member.len())).then(|| {
            let mut order: Vec<usize> = (0..members.len()).collect();
            order.sort_by_key(|&index| members[index].len());
            members = order.iter().map(|&index| members[index]).collect();
            order
        });
        let lengths: Vec<usize> = members.iter().map(|member| member.len()).collect();
        crate::check_length(lengths.last().copied().unwrap_or(0));
        let groups = plan::divide(&lengths, options, |_| 1.0).into_iter().map(|(ranks, shape)| {
            let engine = match shape {
                Some(shape) => Engine::Together(Box::new(Profile::new(
                    &members[ranks.clone()],
                    shape,
                    options,
                ))),
                None => Engine::Alone(Box::new(Prepared::new(members[ranks.start], options))),
            };
            Group { ranks, engine }
        });
        let (groups, sizes) =
            (groups.collect(), lengths.iter().map(|&length| length as u32).collect());
        Self { members, sizes, order, groups, options: options.clone() }
    }

    /// Divides sequences of these ascending `lengths` into batches of one group each, for a caller
    /// that prepares and scans them on several threads.
    ///
    /// `queries(i)` says how much query length, in any unit, a batch that starts at `i` will meet.
    /// Where a set is compared with itself that falls with `i`; otherwise it is constant.
    pub fn partition(
        lengths: &[usize],
        options: &Options,
        queries: impl Fn(usize) -> f64,
    ) -> Vec<Range<usize>> {
        plan::divide(lengths, options, queries).into_iter().map(|(ranks, _)| ranks).collect()
    }

    /// The number of sequences.
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// A scanner that works on the calling thread.
    pub fn scanner(&self) -> Scanner<'_> {
        Scanner::with_workspace(self, Workspace::new())
    }
}
