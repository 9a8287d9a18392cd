//! A batch: its members in order of length, divided into groups.

use super::plan::{self, Arrangement, Planned};
use super::profile::Profile;
use crate::limit::check_length;
use crate::{Options, Prepared};
use std::borrow::Cow;
use std::ops::Range;

/// Many sequences of bytes, laid out so that a query meets up to 512 of them at once.
///
/// A batch of any size and any mix of lengths is efficient: it is split into groups of similar
/// length, each in the layout that suits it. Threads can share a batch, each with a [`Scanner`](crate::Scanner)
/// of its own.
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
    pub(super) sizes: Vec<u32>,
    /// The caller's index of the member in each place, unless the members came in order of length.
    pub(super) order: Option<Vec<usize>>,
    pub(super) groups: Vec<Group<'a>>,
    pub(super) options: Options,
}

#[derive(Debug)]
pub(super) struct Group<'a> {
    pub(super) places: Range<usize>,
    pub(super) members: Members<'a>,
}

#[derive(Debug)]
pub(super) enum Members<'a> {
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
        check_length(lengths.last().copied().unwrap_or(0));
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
    pub(super) fn index_of(&self, place: usize) -> usize {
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
}

pub(super) fn overlap(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.max(b.start)..a.end.min(b.end)
}
