//! One query against many sequences, with one of them in each lane of a vector.
//!
//! The sequences of a batch are its *members*, and a member's *place* is its number in order of
//! length. [`plan`] divides the places into *groups* that share vectors. For each query, the
//! [`scanner`] visits the groups, and [`group`] gets exact lengths from one or two [`pass`]es over
//! a [`region`] of the members' tables. [`fit_scan`] and [`fit_pass`] do the same for the fit, on the
//! same [`frontier`]. [`symbols`] has all this for symbols that are no bytes.

mod fit_pass;
mod fit_scan;
mod frontier;
mod group;
mod guess;
mod layout;
mod outliers;
mod pass;
mod plan;
mod profile;
mod proof;
mod region;
mod scanner;
mod symbols;
mod tile;
mod trail;

pub use scanner::{Hit, Scanner};
pub use symbols::{SymbolBatch, SymbolScanner};

use crate::{Options, Prepared, Workspace};
use plan::{Arrangement, Planned};
use profile::Profile;
use std::borrow::Cow;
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
    /// The length of the member in each place.
    sizes: Vec<u32>,
    /// The caller's index of the member in each place, unless the members came in order of length.
    order: Option<Vec<usize>>,
    groups: Vec<Group<'a>>,
    options: Options,
}

#[derive(Debug)]
struct Group<'a> {
    places: Range<usize>,
    members: Members<'a>,
}

#[derive(Debug)]
enum Members<'a> {
    /// A pass reads only the profile. The sequences are for members that are retried one by one.
    Together {
        profile: Box<Profile>,
        sequences: Vec<Cow<'a, [u8]>>,
    },
    Alone(Box<Prepared<'a>>),
}

impl<'a> Members<'a> {
    fn new(members: &[&'a [u8]], arrangement: Arrangement, options: &Options) -> Self {
        match arrangement {
            Arrangement::Together(shape) => Self::Together {
                profile: Box::new(Profile::new(members, shape, options)),
                sequences: members.iter().map(|&member| member.into()).collect(),
            },
            Arrangement::Alone => Self::Alone(Box::new(Prepared::new(members[0], options))),
        }
    }

    fn into_owned(self) -> Members<'static> {
        match self {
            Self::Together { profile, sequences } => {
                let owned = sequences.into_iter().map(|sequence| sequence.into_owned().into());
                Members::Together { profile, sequences: owned.collect() }
            }
            Self::Alone(prepared) => Members::Alone(Box::new(prepared.into_owned())),
        }
    }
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
        let build = |Planned { places, arrangement }| Group {
            members: Members::new(&members[places.clone()], arrangement, options),
            places,
        };
        Self {
            sizes: lengths.iter().map(|&length| length as u32).collect(),
            order,
            groups: plan::divide(&lengths, options, |_| 1.0).into_iter().map(build).collect(),
            options: options.clone(),
        }
    }

    /// Copies the sequences, unless they are owned already, so that nothing is borrowed. Nothing
    /// is prepared again.
    ///
    /// ```
    /// use lcs_core::{Batch, Options};
    ///
    /// fn database(text: String) -> Batch<'static> {
    ///     Batch::new(text.lines().map(str::as_bytes), &Options::new()).into_owned()
    /// }
    ///
    /// let batch = database("GATTACA\nCCCC".to_owned());
    /// let search = std::thread::spawn(move || batch.scanner().lengths(b"TACC").to_vec());
    /// assert_eq!(search.join().unwrap(), [3, 2]);
    /// ```
    #[must_use]
    pub fn into_owned(self) -> Batch<'static> {
        let Self { sizes, order, groups, options } = self;
        let owned =
            |Group { places, members }| Group { places, members: Members::into_owned(members) };
        Batch { sizes, order, groups: groups.into_iter().map(owned).collect(), options }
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
        plan::divide(lengths, options, queries).into_iter().map(|group| group.places).collect()
    }

    /// The caller's index of the member in a place.
    #[inline]
    fn index_of(&self, place: usize) -> usize {
        self.order.as_ref().map_or(place, |order| order[place])
    }

    /// The number of sequences.
    pub fn len(&self) -> usize {
        self.sizes.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.sizes.is_empty()
    }

    /// A scanner that works on the calling thread.
    pub fn scanner(&self) -> Scanner<'_> {
        Scanner::with_workspace(self, Workspace::new())
    }
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.max(b.start)..a.end.min(b.end)
}
