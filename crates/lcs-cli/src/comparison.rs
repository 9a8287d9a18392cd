//! The library's way in: sequences and settings, and what can be asked of them.

use crate::analysis::cluster::{self, Clustering, Method, Order, Turns};
use crate::analysis::matrix::{self, Matrix};
use crate::analysis::pitfalls;
use crate::engine::{self, Engine, Listing, Purpose, Store};
use crate::model::aligned::Aligned;
use crate::model::block::{Block, Span};
use crate::model::clusters::Clusters;
use crate::model::dataset::Dataset;
use crate::model::error::{Error, Result};
use crate::model::labels::Pair;
use crate::model::selection::Selection;
use crate::model::settings::Settings;
use crate::model::words::counted;
use crate::resources::Resources;
use crate::resources::memory::Memory;
use crate::resources::progress::{ProgressSpan, Tracker};
use crate::resources::tally::Phase;
use lcs_seq::Sequence;
use std::fmt;
use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Sequences to be compared with each other, or with those of a second set.
///
/// Making one compares nothing. Each method does its work in parallel, on threads of its own and
/// within [`Settings::max_memory`]. No result depends on threads, memory or back end. Warnings about
/// the input come once, on making it or in the first call. One about a threshold comes in each call
/// that has it.
///
/// An *item* is named by its index: among the rows as `a`, and among the columns as `b`. Within
/// one set, the rows and the columns are the same.
///
/// # Errors
///
/// Every method can run out of memory or be cancelled. See [`Error`] for the rest.
///
/// # Panics
///
/// A method that takes a [`Pair`] may panic if that is from another comparison.
pub struct Comparison<'a> {
    pub(crate) dataset: Dataset<'a>,
    pub(crate) settings: Settings,
    /// Pitfalls are looked for in the first call only.
    warned: Once,
}

impl<'a> Comparison<'a> {
    /// Compares `sequences` with each other. The examples of the other methods go on from this one.
    ///
    /// ```
    /// use lcs_cli::{Comparison, Settings, lcs_seq::Sequence};
    ///
    /// let texts = [("a", "GATTACA"), ("b", "GATACA"), ("c", "CCCCGG")];
    /// let sequences = Sequence::from_texts(texts, None, &mut Default::default())?;
    /// let comparison = Comparison::new(&sequences, &Settings::new())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(sequences: &'a [Sequence], settings: &Settings) -> Result<Self> {
        Ok(Self::of(Dataset::new(sequences, None, settings)?, settings))
    }

    /// Compares each of `rows` with each of `columns`.
    ///
    /// ```
    /// # use lcs_cli::*;
    /// # let texts = [("a", "GATTACA"), ("b", "GATACA"), ("c", "CCCCGG")];
    /// # let sequences = lcs_seq::Sequence::from_texts(texts, None, &mut Default::default())?;
    /// # let comparison = Comparison::new(&sequences, &Settings::new())?;
    /// let (queries, references) = sequences.split_at(1);
    /// let comparison = Comparison::between(queries, references, &Settings::new())?;
    /// let best = comparison.pairs(&Selection::new().top(1))?[0];
    /// assert_eq!(references[best.b()].id(), "b");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn between(
        rows: &'a [Sequence],
        columns: &'a [Sequence],
        settings: &Settings,
    ) -> Result<Self> {
        Ok(Self::of(Dataset::new(rows, Some(columns), settings)?, settings))
    }

    fn of(dataset: Dataset<'a>, settings: &Settings) -> Self {
        Self { dataset, settings: settings.clone(), warned: Once::new() }
    }

    /// Every pair's value.
    ///
    /// ```
    /// # use lcs_cli::*;
    /// # let texts = [("a", "GATTACA"), ("b", "GATACA"), ("c", "CCCCGG")];
    /// # let sequences = lcs_seq::Sequence::from_texts(texts, None, &mut Default::default())?;
    /// # let comparison = Comparison::new(&sequences, &Settings::new())?;
    /// let matrix = comparison.matrix()?;
    /// assert_eq!(matrix.similarity(0, 1), 12.0 / 13.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn matrix(&self) -> Result<Matrix> {
        let resources =
            matrix::reserve(&self.dataset.labels, Span::Upper, size_of::<u32>(), self.resources())?;
        self.run(&Selection::new(), resources, 0, Matrix::compute)
    }

    /// What `value` makes of the score and the two lengths of each cell in `span`, row by row.
    #[cfg(feature = "python")]
    pub(crate) fn cells<T: bytemuck::Zeroable + Send>(
        &self,
        span: Span,
        value: impl Fn(u32, u32, u32) -> T + Send + Sync,
    ) -> Result<Vec<T>> {
        let resources =
            matrix::reserve(&self.dataset.labels, span, size_of::<T>(), self.resources())?;
        self.run(&Selection::new(), resources, 0, |engine, progress| {
            matrix::collect(engine, span, progress, value)
        })
    }

    /// The selected pairs, in order of `a`, and then of `b` or with [`Selection::top`] best first.
    ///
    /// ```
    /// # use lcs_cli::*;
    /// # let texts = [("a", "GATTACA"), ("b", "GATACA"), ("c", "CCCCGG")];
    /// # let sequences = lcs_seq::Sequence::from_texts(texts, None, &mut Default::default())?;
    /// # let comparison = Comparison::new(&sequences, &Settings::new())?;
    /// let pairs = comparison.pairs(&Selection::new().min(0.9))?;
    /// assert_eq!(pairs.iter().map(|pair| (pair.a(), pair.b())).collect::<Vec<_>>(), [(0, 1)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn pairs(&self, selection: &Selection) -> Result<Vec<Pair>> {
        let (resources, room) = self.halves()?;
        // A growing `Vec` may hold twice its length.
        const BYTES_PER_PAIR: usize = 2 * size_of::<Pair>();
        let certain = selection.certain_pairs(&self.dataset.labels);
        room.check(
            certain.saturating_mul(BYTES_PER_PAIR),
            &format!("the list of {}", counted(certain, "pair")),
        )?;
        let mut pairs = Vec::new();
        self.select(resources, selection, Purpose::Scores, |_, more, _| {
            room.take(more.len() * BYTES_PER_PAIR, "the list of pairs")?;
            pairs.extend_from_slice(more);
            Ok(())
        })?;
        Ok(pairs)
    }

    /// Calls `take` with each of the [`pairs`](Self::pairs), in memory that does not grow with
    /// their number.
    ///
    /// ```
    /// # use lcs_cli::*;
    /// # let texts = [("a", "GATTACA"), ("b", "GATACA"), ("c", "CCCCGG")];
    /// # let sequences = lcs_seq::Sequence::from_texts(texts, None, &mut Default::default())?;
    /// # let comparison = Comparison::new(&sequences, &Settings::new())?;
    /// let mut neighbours = [0; 3];
    /// comparison.for_each_pair(&Selection::new().min(0.9), |pair| {
    ///     neighbours[pair.a()] += 1;
    ///     neighbours[pair.b()] += 1;
    /// })?;
    /// assert_eq!(neighbours, [1, 1, 0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn for_each_pair(
        &self,
        selection: &Selection,
        mut take: impl FnMut(Pair) + Send,
    ) -> Result {
        self.select(self.resources(), selection, Purpose::Scores, |_, pairs, progress| {
            pairs.iter().try_for_each(|&pair| progress.check().map(|()| take(pair)))
        })
    }

    /// The alignment of each of the [`pairs`](Self::pairs).
    ///
    /// ```
    /// # use lcs_cli::*;
    /// # let texts = [("a", "GATTACA"), ("b", "GATACA"), ("c", "CCCCGG")];
    /// # let sequences = lcs_seq::Sequence::from_texts(texts, None, &mut Default::default())?;
    /// # let comparison = Comparison::new(&sequences, &Settings::new())?;
    /// let alignments = comparison.alignments(&Selection::new().min(0.9))?;
    /// assert_eq!(alignments[0].subsequence(), b"GATACA");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn alignments(&self, selection: &Selection) -> Result<Vec<Aligned>> {
        let (resources, room) = self.halves()?;
        let mut alignments = Vec::new();
        self.select(resources, selection, Purpose::Alignments, |engine, pairs, progress| {
            let counted = |aligned: Aligned| {
                room.take(aligned.bytes(), "the list of alignments").map(|()| aligned)
            };
            engine.aligner(pairs, progress).for_each(counted, |aligned| {
                alignments.push(aligned);
                Ok(())
            })
        })?;
        Ok(alignments)
    }

    /// The clusters of one set, where only the selected pairs may join.
    ///
    /// ```
    /// # use lcs_cli::*;
    /// # let texts = [("a", "GATTACA"), ("b", "GATACA"), ("c", "CCCCGG")];
    /// # let sequences = lcs_seq::Sequence::from_texts(texts, None, &mut Default::default())?;
    /// # let comparison = Comparison::new(&sequences, &Settings::new())?;
    /// let near = Selection::new().min(0.9);
    /// let clusters = comparison.clusters(&near, Method::Greedy, Order::Length)?;
    /// assert_eq!(clusters.iter().collect::<Vec<_>>(), [&[0, 1][..], &[2]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn clusters(
        &self,
        selection: &Selection,
        method: Method,
        order: Order,
    ) -> Result<Clusters> {
        self.clusters_by(selection, &Clustering::new().method(method).order(order))
    }

    /// The same, with fixed centroids or abundances. This adds "b" and "c" to a catalogue of "a":
    ///
    /// ```
    /// # use lcs_cli::*;
    /// # let texts = [("a", "GATTACA"), ("b", "GATACA"), ("c", "CCCCGG")];
    /// # let sequences = lcs_seq::Sequence::from_texts(texts, None, &mut Default::default())?;
    /// # let comparison = Comparison::new(&sequences, &Settings::new())?;
    /// let closed = Clustering::new().fixed(1).closed(true);
    /// let clusters = comparison.clusters_by(&Selection::new().min(0.9), &closed)?;
    /// assert_eq!([1, 2].map(|item| clusters.find_centroid(item)), [Some(0), None]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn clusters_by(&self, selection: &Selection, clustering: &Clustering) -> Result<Clusters> {
        let order = clustering.order_of(&self.dataset, &*self.settings.monitor)?;
        let turns =
            Turns { order: &order, fixed: clustering.fixed, is_closed: clustering.is_closed };
        self.run(selection, self.resources(), 0, |engine, progress| {
            cluster::compute(engine, selection, clustering.method, turns, progress)
        })
    }

    /// The similarity of a pair that this comparison has given.
    ///
    /// ```
    /// # use lcs_cli::*;
    /// # let texts = [("a", "GATTACA"), ("b", "GATACA"), ("c", "CCCCGG")];
    /// # let sequences = lcs_seq::Sequence::from_texts(texts, None, &mut Default::default())?;
    /// # let comparison = Comparison::new(&sequences, &Settings::new())?;
    /// let pair = comparison.pairs(&Selection::new())?[0];
    /// assert_eq!(comparison.similarity(pair), 12.0 / 13.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn similarity(&self, pair: Pair) -> f64 {
        self.dataset.labels.similarity(pair).to_f64()
    }

    /// The distance of a pair that this comparison has given; see [`Measure`](crate::Measure).
    ///
    /// ```
    /// # use lcs_cli::*;
    /// # let texts = [("a", "GATTACA"), ("b", "GATACA"), ("c", "CCCCGG")];
    /// # let sequences = lcs_seq::Sequence::from_texts(texts, None, &mut Default::default())?;
    /// # let comparison = Comparison::new(&sequences, &Settings::new())?;
    /// let pair = comparison.pairs(&Selection::new())?[0];
    /// assert_eq!(comparison.distance(pair), 1.0 / 13.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn distance(&self, pair: Pair) -> f64 {
        self.dataset.labels.distance(pair).to_f64()
    }

    /// The number of differences between a pair that this comparison has given. They are edits
    /// under the measures that go with [`Selection::max_edits`], and otherwise indels.
    ///
    /// ```
    /// # use lcs_cli::*;
    /// # let texts = [("a", "GATTACA"), ("b", "GATACA"), ("c", "CCCCGG")];
    /// # let sequences = lcs_seq::Sequence::from_texts(texts, None, &mut Default::default())?;
    /// # let comparison = Comparison::new(&sequences, &Settings::new())?;
    /// let pair = comparison.pairs(&Selection::new())?[0];
    /// assert_eq!(comparison.differences(pair), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn differences(&self, pair: Pair) -> usize {
        self.dataset.labels.differences(pair)
    }

    /// The insertions and deletions between a pair that this comparison has given, as
    /// [`Selection::max_indels`] counts them. Under a measure that counts edits, it gives those.
    ///
    /// ```
    /// # use lcs_cli::*;
    /// # let texts = [("a", "GATTACA"), ("b", "GATACA"), ("c", "CCCCGG")];
    /// # let sequences = lcs_seq::Sequence::from_texts(texts, None, &mut Default::default())?;
    /// # let comparison = Comparison::new(&sequences, &Settings::new())?;
    /// let pair = comparison.pairs(&Selection::new())?[0];
    /// assert_eq!(comparison.indels(pair), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn indels(&self, pair: Pair) -> usize {
        self.differences(pair)
    }

    /// The LCS length of a pair that this comparison has given. There is none under a
    /// measure that is not a formula of that length.
    ///
    /// ```
    /// # use lcs_cli::*;
    /// # let texts = [("a", "GATTACA"), ("b", "GATACA"), ("c", "CCCCGG")];
    /// # let sequences = lcs_seq::Sequence::from_texts(texts, None, &mut Default::default())?;
    /// # let comparison = Comparison::new(&sequences, &Settings::new())?;
    /// let pair = comparison.pairs(&Selection::new())?[0];
    /// assert_eq!(comparison.lcs(pair), Some(6));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn lcs(&self, pair: Pair) -> Option<usize> {
        self.settings.measure.traits().is_lcs.then_some(pair.score as usize)
    }

    fn resources(&self) -> Resources {
        Resources::new(self.settings.threads, self.settings.max_memory)
    }

    /// Half of the memory for the engine, and half for a result whose size is not known ahead.
    fn halves(&self) -> Result<(Resources, Room)> {
        let whole = self.resources();
        let rest = whole.reserve(whole.memory.free() / 2, "the result")?;
        Ok((rest, Room { memory: whole.memory, taken: 0.into() }))
    }

    fn select(
        &self,
        resources: Resources,
        selection: &Selection,
        purpose: Purpose,
        mut take: impl FnMut(&Engine, &[Pair], ProgressSpan) -> Result + Send,
    ) -> Result {
        self.run(selection, resources, 0, |engine, progress| {
            let block = &Block::of_selection(selection, engine.labels);
            engine.select(Listing { selection, block, purpose }, progress, |pairs, progress| {
                take(engine, pairs, progress)
            })
        })
    }

    /// Runs `work` on `selection` with an engine, on as many threads as fit when `work` itself needs
    /// `bytes_per_thread`. Every front end gets its engine here.
    pub(crate) fn run<T: Send, E: From<Error> + Send>(
        &self,
        selection: &Selection,
        resources: Resources,
        bytes_per_thread: usize,
        work: impl FnOnce(&Engine, ProgressSpan) -> std::result::Result<T, E> + Send,
    ) -> std::result::Result<T, E> {
        let Self { dataset, settings, warned } = self;
        let cutoff = selection.cutoff(settings.measure)?;
        if cutoff.has_min_cover() && dataset.labels.is_symmetric() {
            return Err(Error::Conflict { setting: "min_cover", with: "one set" }.into());
        }
        let mut demand = engine::demand(dataset);
        demand.bytes_per_thread += bytes_per_thread;
        let resources = resources.reserve(engine::copied_bytes(dataset), "the input")?;
        let resources = resources.meet(demand)?;
        let tracker = Tracker::new(&*settings.monitor);
        let warn = || {
            let mut warnings = Vec::new();
            warned.call_once(|| warnings = pitfalls::find(dataset, &cutoff, settings.algorithm));
            warnings.extend(pitfalls::of_threshold(dataset, selection, &cutoff));
            warnings.iter().for_each(|warning| settings.monitor.warning(warning));
        };
        let result = resources.install(|| {
            let prepare = || Store::new(dataset, tracker.whole());
            let both = || rayon::join(prepare, warn);
            let (store, ()) = tracker.tally.time(Phase::Preparing, both);
            work(&Engine::new(&store?, settings, resources.memory)?, tracker.whole())
        })??;
        settings.monitor.progress(1.0);
        let (scored, all) = (tracker.tally.scored_pairs(), dataset.labels.pairs());
        settings.monitor.note(&format!(
            "scored: {}, for {}",
            counted(scored, "comparison"),
            counted(all, "pair")
        ));
        settings.monitor.note(&format!("time: {}", tracker.tally.describe_times()));
        Ok(result)
    }
}

impl fmt::Debug for Comparison<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Comparison").field("settings", &self.settings).finish_non_exhaustive()
    }
}

/// Counts a growing result against half of the memory.
struct Room {
    memory: Memory,
    taken: AtomicUsize,
}

impl Room {
    fn take(&self, bytes: usize, what: &str) -> Result {
        self.check(self.taken.fetch_add(bytes, Relaxed) + bytes, what)
    }

    fn check(&self, bytes: usize, what: &str) -> Result {
        self.memory.reserve(bytes.saturating_mul(2), what).map(drop)
    }
}
