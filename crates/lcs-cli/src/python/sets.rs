//! `lcs.matrix`, `lcs.pairs` and `lcs.cluster`: sets of sequences.

use super::errors::{as_keyword, warn};
use super::input::{self, Input};
use super::keywords::{self, Keywords, decimal, lenient_decimal, one_of};
use super::objects;
use crate::metric::Quantity;
use crate::model::block::Span;
use crate::resources::memory::Memory;
use crate::{Clustering, Comparison, Measure, Method, Order, Pair, Selection};
use numpy::{Element, IntoPyArray, PyArrayMethods};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

type Object<'py> = Bound<'py, PyAny>;

/// Every pair's value, as a NumPy array of float32, or of uint32 if the values are whole.
///
/// seqs: an iterable of sequences, or a file as an os.PathLike. They are the rows.
/// against: the same, for the columns. By default those are seqs too.
/// measure: "dice", "shorter", "longer", "jaccard", "length", "fit", "edit" or "identity".
/// distance: whether to give 1 - similarity, or m + n - 2L under "length".
/// count: whether to give the whole number of differences: edits under "edit" and
///     "identity", and otherwise indels.
/// layout: "square", or "condensed" for the flat upper triangle that SciPy takes.
///
/// help(lcs) says what a sequence is, and explains the measures and the settings.
///
/// >>> lcs.matrix(["GATTACA", "ATTGAC"], measure="length").tolist()
/// [[7, 5], [5, 6]]
#[pyfunction]
#[pyo3(signature = (
    seqs, against=None, measure="dice", distance=false, layout="square", threads=None, *,
    count=false, **settings
))]
#[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
pub fn matrix<'py>(
    seqs: &Object<'py>,
    against: Option<&Object<'py>>,
    measure: &str,
    distance: bool,
    layout: &str,
    threads: Option<&Object<'py>>,
    count: bool,
    settings: Option<&Bound<PyDict>>,
) -> PyResult<Object<'py>> {
    let measure = keywords::measure(measure)?;
    let mut keywords = Keywords::new(measure, settings)?;
    threads.map_or(Ok(()), |threads| keywords.set("threads", threads))?;
    let span = one_of("layout", layout, [("square", Span::All), ("condensed", Span::Upper)])?;
    if span == Span::Upper && against.is_some() {
        return Err(PyValueError::new_err(
            "layout=\"condensed\" needs a symmetric matrix, and `against` gives a rectangle; \
             leave one out",
        ));
    }
    let (py, inputs) = (seqs.py(), inputs(seqs, against, &keywords)?);
    let quantity = Quantity::new(distance, count);
    let value = move |score, m, n| measure.value(quantity, score, m, n);
    match measure.gives_ratios(quantity) {
        false => array(py, inputs, keywords, span, move |score, m, n| {
            value(score, m, n).numerator() as u32
        }),
        true => {
            array(py, inputs, keywords, span, move |score, m, n| value(score, m, n).to_f64() as f32)
        }
    }
}

fn array<T: Element + bytemuck::Zeroable + 'static>(
    py: Python,
    inputs: Vec<Input>,
    keywords: Keywords,
    span: Span,
    value: impl Fn(u32, u32, u32) -> T + Send + Sync + 'static,
) -> PyResult<Object> {
    let (cells, shape) = input::compare(py, inputs, keywords, move |comparison| {
        Ok((comparison.cells(span, value)?, shape(comparison)))
    })?;
    let flat = cells.into_pyarray(py);
    Ok(if span == Span::All { flat.reshape(shape)?.into_any() } else { flat.into_any() })
}

/// The pairs that meet every condition given, as `Pairs`. By default that is every pair, once.
///
/// seqs, against, measure, distance and count are as for `matrix`. The default
/// measure is "dice", or "edit" if max_edits is given.
/// min: the least similarity, such as 0.97. It is a similarity even with distance=True.
/// top: how many of its best partners each of seqs keeps, best first.
/// with_ties: with top, whether to keep every partner as good as the last.
/// max_indels: the most insertions and deletions. A substitution counts two.
/// max_edits: the most insertions, deletions and substitutions, under "edit" or "identity".
/// min_ratio: the least ratio of the shorter length to the longer.
/// min_cover: with against, the least length of its sequence over that of the one in seqs.
/// include_self: whether to list each of seqs against itself too.
///
/// >>> near = lcs.pairs(["GATTACA", "CCCC", "GATTACC"], min=0.8)
/// >>> near.a.tolist(), near.b.tolist(), near.value.round(3).tolist()
/// ([0], [2], [0.857])
#[pyfunction]
#[pyo3(signature = (
    seqs, against=None, min=None, top=None, *, measure=None, distance=false, count=false,
    with_ties=false,
    max_indels=None, max_edits=None, min_ratio=None, min_cover=None, include_self=false, **settings
))]
#[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
pub fn pairs<'py>(
    seqs: &Object<'py>,
    against: Option<&Object<'py>>,
    min: Option<&Object<'py>>,
    top: Option<&Object<'py>>,
    measure: Option<&str>,
    distance: bool,
    count: bool,
    with_ties: bool,
    max_indels: Option<&Object<'py>>,
    max_edits: Option<&Object<'py>>,
    min_ratio: Option<&Object<'py>>,
    min_cover: Option<&Object<'py>>,
    include_self: bool,
    settings: Option<&Bound<PyDict>>,
) -> PyResult<Object<'py>> {
    let limits = Limits { min, max_indels, max_edits, min_ratio };
    let (py, measure) = (seqs.py(), limits.measure(measure)?);
    let keywords = Keywords::new(measure, settings)?;
    let top = top.map_or(Ok(None), |top| keywords::count("top", top, 1..=usize::MAX))?;
    if with_ties && top.is_none() {
        return Err(PyValueError::new_err("`with_ties` needs `top`; add that, or leave it out"));
    }
    if include_self && against.is_some() {
        let message = "`include_self` does not go with `against`; leave one out";
        return Err(PyValueError::new_err(message));
    }
    if min_cover.is_some() && against.is_none() {
        let message = "`min_cover` needs `against`; within one set, use `min_ratio`";
        return Err(PyValueError::new_err(message));
    }
    let quantity = Quantity::new(distance, count);
    let limits = limits.resolve(py, measure, quantity.is_distance())?;
    // A refusal should show the cover as it was given, and not as it is lowered.
    Selection { min_cover: decimal(min_cover)?, ..Selection::new() }.cutoff(measure)?;
    let min_cover = lenient_decimal(min_cover)?;
    let selection = Selection { min_cover, top, with_ties, include_self, ..limits };
    let (listed, shape) =
        input::compare(py, inputs(seqs, against, &keywords)?, keywords, move |comparison| {
            Ok((
                Listed::new(comparison, &comparison.pairs(&selection)?, quantity),
                shape(comparison),
            ))
        })?;
    super::results::class(py, "Pairs")?.call1((
        listed.a.into_pyarray(py),
        listed.b.into_pyarray(py),
        listed.value.into_pyarray(py),
        listed.reverse.into_pyarray(py),
        <(usize, usize)>::from(shape),
        against.is_none() && top.is_none(),
    ))
}

/// Pairs as columns. The list of pairs takes at most half of the budget, and these fit in the rest.
struct Listed {
    a: Vec<i64>,
    b: Vec<i64>,
    value: Vec<f64>,
    reverse: Vec<bool>,
}

impl Listed {
    fn new(comparison: &Comparison, pairs: &[Pair], quantity: Quantity) -> Self {
        let labels = &comparison.dataset.labels;
        Self {
            a: pairs.iter().map(|pair| pair.a() as i64).collect(),
            b: pairs.iter().map(|pair| pair.b() as i64).collect(),
            value: pairs.iter().map(|&pair| labels.value(quantity, pair).to_f64()).collect(),
            reverse: pairs.iter().map(|pair| pair.is_reverse()).collect(),
        }
    }
}

/// For each of seqs, the index of its cluster's centroid, as a NumPy array of int64.
///
/// seqs and measure are as for `pairs`. So are min, max_edits, max_indels and min_ratio,
/// which say which pairs may join. One of the first three is needed.
/// method: "greedy", where an item joins its most similar centroid or else becomes
///     one, or "single" for the connected components.
/// order: in which items are taken: "length" for the longest first, "size" for the
///     most abundant first, or "input".
/// sizes: for order="size", the abundance of each of seqs. Equal sequences go by the sum
///     of theirs. By default it is the ;size=N in each id.
/// against: fixed centroids, which come first and never join each other. The indices then
///     count those first, so that len(against) + i stands for seqs[i].
/// closed: with against, whether to make no new centroid. An item that joins none gets -1.
///
/// >>> lcs.cluster(["GATTAC", "CCCC", "GATTACA"], min=0.9).tolist()
/// [2, 1, 2]
/// >>> lcs.cluster(["GATTAC", "CCCC"], against=["GATTACA"], min=0.9).tolist()
/// [0, 2]
#[pyfunction]
#[pyo3(signature = (
    seqs, min=None, method="greedy", order="length", *, measure=None, max_indels=None, max_edits=None,
    min_ratio=None, sizes=None, against=None, closed=false, **settings
))]
#[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
pub fn cluster<'py>(
    seqs: &Object<'py>,
    min: Option<&Object<'py>>,
    method: &str,
    order: &str,
    measure: Option<&str>,
    max_indels: Option<&Object<'py>>,
    max_edits: Option<&Object<'py>>,
    min_ratio: Option<&Object<'py>>,
    sizes: Option<&Object<'py>>,
    against: Option<&Object<'py>>,
    closed: bool,
    settings: Option<&Bound<PyDict>>,
) -> PyResult<Object<'py>> {
    let limits = Limits { min, max_indels, max_edits, min_ratio };
    let (py, measure) = (seqs.py(), limits.measure(measure)?);
    let keywords = Keywords::new(measure, settings)?;
    let method =
        one_of("method", method, [Method::Greedy, Method::Single].map(|one| (one.name(), one)))?;
    let order = one_of(
        "order",
        order,
        [Order::Length, Order::Size, Order::Input].map(|one| (one.name(), one)),
    )?;
    if min.is_none() && max_indels.is_none() && max_edits.is_none() {
        let message =
            "clusters need a threshold; give `min`, such as min=0.97, `max_edits` or `max_indels`";
        return Err(PyValueError::new_err(message));
    }
    if closed && against.is_none() {
        return Err(PyValueError::new_err("`closed` needs `against`; add that, or leave it out"));
    }
    if against.is_some() && method != Method::Greedy {
        let message = "`against` gives fixed centroids, which only method=\"greedy\" has";
        return Err(PyValueError::new_err(message));
    }
    if sizes.is_some() && order != Order::Size {
        warn(py, "`sizes` changes only the order; add order=\"size\"")?;
    }
    let selection = limits.resolve(py, measure, false)?;
    let sizes = sizes.map(abundances).transpose()?;
    let inputs = inputs(seqs, against, &keywords)?;
    let centroids = input::with_sets(py, inputs, keywords, move |sets, settings| {
        let fixed = sets.get(1).map_or(0, Vec::len);
        let all: Vec<_> = sets.into_iter().rev().flatten().collect();
        let clustering = Clustering { method, order, fixed, is_closed: closed, sizes };
        let clusters = Comparison::new(&all, settings)?.clusters_by(&selection, &clustering)?;
        let centroid = |item| clusters.find_centroid(item).map_or(-1, |centroid| centroid as i64);
        Ok((fixed..all.len()).map(centroid).collect::<Vec<_>>())
    })?;
    Ok(centroids.into_pyarray(py).into_any())
}

/// The argument `sizes`: whole numbers, which pandas may have turned into floats.
fn abundances(sizes: &Object) -> PyResult<Vec<u64>> {
    objects::refuse_table(sizes, "sizes")?;
    let items = objects::items(sizes)?
        .ok_or_else(|| PyTypeError::new_err("sizes: expected a whole number for each of seqs"))?;
    let size = |(place, item): (usize, PyResult<Object>)| {
        let item = item?;
        let whole = item.extract::<f64>().ok().filter(|size| *size >= 0.0 && size.fract() == 0.0);
        item.extract().ok().or(whole.map(|size| size as u64)).ok_or_else(|| {
            PyValueError::new_err(format!(
                "sizes[{place}] is {item}; expected a whole number, 0 or more"
            ))
        })
    };
    items.enumerate().map(size).collect()
}

/// What each pair must meet on its own.
struct Limits<'a, 'py> {
    min: Option<&'a Object<'py>>,
    max_indels: Option<&'a Object<'py>>,
    max_edits: Option<&'a Object<'py>>,
    min_ratio: Option<&'a Object<'py>>,
}

impl Limits<'_, '_> {
    /// The measure of this name. Without one, a limit on edits chooses the edit distance.
    fn measure(&self, name: Option<&str>) -> PyResult<Measure> {
        let default = if self.max_edits.is_some() { Measure::Edit } else { Measure::default() };
        name.map_or(Ok(default), keywords::measure)
    }

    /// Checks them, before any input is read. `distance` is whether values are given as such.
    fn resolve(self, py: Python, measure: Measure, distance: bool) -> PyResult<Selection> {
        let (min, min_ratio) = (decimal(self.min)?, decimal(self.min_ratio)?);
        let whole = |name, given: Option<&Object>| {
            given.map_or(Ok(None), |most| keywords::count(name, most, 0..=usize::MAX))
        };
        let (max_indels, max_edits) =
            (whole("max_indels", self.max_indels)?, whole("max_edits", self.max_edits)?);
        let selection = Selection { min, max_indels, max_edits, min_ratio, ..Selection::new() };
        selection.cutoff(measure)?;
        selection.doubt(measure, distance, as_keyword).map_or(Ok(()), |doubt| warn(py, &doubt))?;
        let (min, min_ratio) = (lenient_decimal(self.min)?, lenient_decimal(self.min_ratio)?);
        Ok(Selection { min, min_ratio, ..selection })
    }
}

fn inputs(seqs: &Object, against: Option<&Object>, keywords: &Keywords) -> PyResult<Vec<Input>> {
    // A missing NumPy should raise now, and not once the work is done.
    seqs.py().import("numpy")?;
    let mut memory = Memory::new(keywords.settings.max_memory);
    let given = [("seqs", Some(seqs)), ("against", against)];
    given
        .into_iter()
        .filter_map(|(name, object)| Some(objects::set(object?, name, &mut memory)))
        .collect()
}

/// The rows and the columns.
fn shape(comparison: &Comparison) -> [usize; 2] {
    let labels = &comparison.dataset.labels;
    [labels.rows.len(), labels.columns().len()]
}
