//! `lcs.length`, `lcs.edits`, `lcs.similarity` and `lcs.align`: one pair.

use super::call::Watch;
use super::direct;
use super::input::{self, Input};
use super::keywords::{self, Keywords};
use super::objects;
use super::plain::are_plain;
use super::symbols::Symbols;
use crate::metric::Quantity;
use crate::{Aligned, Comparison, Measure, Selection};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::borrow::Cow;

/// A pair of fewer cells takes microseconds, which is less than getting the GIL back can take.
const CELLS_WITH_GIL: u64 = 1 << 18;

/// The length of a longest common subsequence of a and b.
///
/// Each is a sequence, or both are lists of any hashable symbols. help(lcs) says
/// what a sequence is, and lists the settings.
///
/// >>> lcs.length("GATTACA", "attgac")
/// 5
/// >>> lcs.length(["lacI", "lacZ", "lacA"], ["lacZ", "insH", "lacA"])
/// 2
#[pyfunction]
#[pyo3(signature = (a, b, **settings))]
pub fn length<'py>(
    a: &Bound<'py, PyAny>,
    b: &Bound<'py, PyAny>,
    settings: Option<&Bound<PyDict>>,
) -> PyResult<u32> {
    Ok(score(a, b, Measure::Length, settings)?.score)
}

/// The Levenshtein distance of a and b, which are as for `length`.
///
/// That is the fewest insertions, deletions and substitutions between them.
///
/// >>> lcs.edits("GATTACA", "GATCACAT")
/// 2
/// >>> lcs.edits(["lacI", "lacZ", "lacA"], ["lacI", "insH", "lacA"])
/// 1
#[pyfunction]
#[pyo3(signature = (a, b, **settings))]
pub fn edits<'py>(
    a: &Bound<'py, PyAny>,
    b: &Bound<'py, PyAny>,
    settings: Option<&Bound<PyDict>>,
) -> PyResult<usize> {
    let Scored { score, lengths: [m, n] } = score(a, b, Measure::Edit, settings)?;
    Ok(Measure::Edit.differences(score, m, n))
}

/// The similarity of a and b, which are as for `length`.
///
/// measure: "dice", "shorter", "longer", "jaccard", "length", "fit", "edit" or
///     "identity"; see help(lcs).
/// distance: whether to give 1 - similarity, or m + n - 2L under "length".
/// count: whether to give the number of differences, as for `matrix`.
///
/// >>> lcs.similarity("ACGT", "TTACGTTT", "identity")
/// 1.0
#[pyfunction]
#[pyo3(signature = (a, b, measure="dice", *, distance=false, count=false, **settings))]
pub fn similarity<'py>(
    a: &Bound<'py, PyAny>,
    b: &Bound<'py, PyAny>,
    measure: &str,
    distance: bool,
    count: bool,
    settings: Option<&Bound<PyDict>>,
) -> PyResult<f64> {
    let measure = keywords::measure(measure)?;
    let Scored { score, lengths: [m, n] } = score(a, b, measure, settings)?;
    Ok(measure.value(Quantity::new(distance, count), score, m, n).to_f64())
}

/// An alignment of a and b, as an `Alignment`.
///
/// a and b are as for `length`. Under "edit" and "identity" the alignment has the
/// fewest edits, and may have mismatches. Under "fit" and "identity", all of the
/// shorter is aligned with its best region in the longer.
///
/// >>> found = lcs.align("GATTACA", "ATTGAC")
/// >>> found.length, found.subsequence, found.cigar
/// (5, 'ATTAC', '1I3=1D2=1I')
#[pyfunction]
#[pyo3(signature = (a, b, measure="dice", **settings))]
pub fn align<'py>(
    a: &Bound<'py, PyAny>,
    b: &Bound<'py, PyAny>,
    measure: &str,
    settings: Option<&Bound<PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, measure) = (a.py(), keywords::measure(measure)?);
    let (aligned, [m, n]) = match Operands::new(a, b, measure, settings)? {
        Operands::Direct([a, b]) => {
            (briefly(py, &a, &b, || direct::align(measure, &a, &b)), lengths(&a, &b))
        }
        Operands::Engine(pair, keywords) => {
            input::compare(py, vec![pair], keywords, |comparison| {
                Ok((comparison.alignments(&Selection::new())?.remove(0), lengths_in(comparison)))
            })?
        }
        Operands::Symbols(symbols) => {
            let lengths = symbols.lengths();
            let (aligned, matched) = symbols.align()?;
            return described(&aligned, lengths, measure, matched.into_bound_py_any(py)?);
        }
    };
    let subsequence = String::from_utf8_lossy(&aligned.subsequence()).into_bound_py_any(py)?;
    described(&aligned, [m, n], measure, subsequence)
}

/// An `lcs.Alignment`.
fn described<'py>(
    aligned: &Aligned,
    [m, n]: [u32; 2],
    measure: Measure,
    subsequence: Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let Aligned { pair, alignment, a_range, b_range, .. } = aligned;
    let count = |steps: &[char]| -> usize {
        alignment.steps().filter(|(_, step)| steps.contains(step)).map(|(count, _)| count).sum()
    };
    super::results::class(subsequence.py(), "Alignment")?.call1((
        alignment.len(),
        subsequence,
        alignment.cigar(),
        measure.similarity(pair.score, m, n).to_f64(),
        count(&['I', 'D']),
        pair.is_reverse(),
        a_range.start,
        a_range.end,
        b_range.start,
        b_range.end,
        count(&['X']),
    ))
}

struct Scored {
    score: u32,
    lengths: [u32; 2],
}

fn score<'py>(
    a: &Bound<'py, PyAny>,
    b: &Bound<'py, PyAny>,
    measure: Measure,
    settings: Option<&Bound<PyDict>>,
) -> PyResult<Scored> {
    let py = a.py();
    match Operands::new(a, b, measure, settings)? {
        Operands::Direct([a, b]) => Ok(Scored {
            score: briefly(py, &a, &b, || measure.recurrence().score(&a, &b)),
            lengths: lengths(&a, &b),
        }),
        Operands::Engine(pair, keywords) => {
            input::compare(py, vec![pair], keywords, |comparison| {
                let score = comparison.pairs(&Selection::new())?[0].score;
                Ok(Scored { score, lengths: lengths_in(comparison) })
            })
        }
        Operands::Symbols(symbols) => {
            Ok(Scored { lengths: symbols.lengths(), score: symbols.score()? })
        }
    }
}

/// Two arguments, sorted by what compares them.
enum Operands<'a, 'py> {
    /// Letters for [`direct`].
    Direct([Cow<'a, [u8]>; 2]),
    /// A pair that is long, or has settings that only an engine knows.
    Engine(Input, Keywords),
    Symbols(Symbols<'py>),
}

impl<'a, 'py> Operands<'a, 'py> {
    /// The usual call has two plain texts and no setting. It is checked for first, and copies nothing.
    #[inline(always)]
    fn new(
        a: &'a Bound<'py, PyAny>,
        b: &'a Bound<'py, PyAny>,
        measure: Measure,
        settings: Option<&Bound<PyDict>>,
    ) -> PyResult<Self> {
        match (objects::borrowed(a), objects::borrowed(b), settings) {
            (Some(a), Some(b), None) if direct::is_short(a, b) && are_plain(a, b) => {
                Ok(Self::Direct([a.into(), b.into()]))
            }
            _ => Self::read(a, b, measure, settings),
        }
    }

    fn read(
        a: &'a Bound<'py, PyAny>,
        b: &'a Bound<'py, PyAny>,
        measure: Measure,
        settings: Option<&Bound<PyDict>>,
    ) -> PyResult<Self> {
        let keywords = Keywords::new(measure, settings)?;
        match (objects::text(a, "a")?, objects::text(b, "b")?) {
            (Some(first), Some(second)) => {
                let is_direct = direct::is_short(&first.letters, &second.letters)
                    && direct::serves(&keywords.settings);
                let pair = Input::Texts { name: "the pair", texts: vec![first, second] };
                if !is_direct {
                    return Ok(Self::Engine(pair, keywords));
                }
                let watch = Watch::default();
                let sets = input::load(vec![pair], &keywords, &watch)?;
                watch.deliver(a.py())?;
                Ok(Self::Direct([0, 1].map(|item| sets[0][item].coded().letters().into())))
            }
            (None, None) => {
                let refused = |what: &str| {
                    let message =
                        format!("{what} is for residues, not for lists of symbols; leave it out");
                    PyValueError::new_err(message)
                };
                let kernels = measure.recurrence().for_symbols();
                let kernels =
                    kernels.ok_or_else(|| refused(&format!("measure={:?}", measure.name())))?;
                let symbols = Symbols::new(a, b, kernels)?;
                match settings.and_then(|given| given.keys().iter().next()) {
                    Some(setting) => Err(refused(&format!("`{setting}`"))),
                    None => Ok(Self::Symbols(symbols)),
                }
            }
            (None, Some(_)) => Err(mismatched(a, "a")),
            (Some(_), None) => Err(mismatched(b, "b")),
        }
    }
}

/// The error for an argument that is no sequence, where the other is one.
fn mismatched(object: &Bound<PyAny>, name: &str) -> PyErr {
    match object.try_iter() {
        Ok(_) => PyTypeError::new_err(format!(
            "{name} is a list and the other is one sequence; give two of a kind, or use \
             lcs.matrix to compare many"
        )),
        Err(_) => objects::not_a_sequence(object, name),
    }
}

/// Runs `work` on a short pair, without the GIL unless it is tiny.
fn briefly<T: Send>(py: Python, a: &[u8], b: &[u8], work: impl FnOnce() -> T + Send) -> T {
    if direct::cells(a, b) <= CELLS_WITH_GIL { work() } else { py.detach(work) }
}

fn lengths(a: &[u8], b: &[u8]) -> [u32; 2] {
    [a.len() as u32, b.len() as u32]
}

fn lengths_in(comparison: &Comparison) -> [u32; 2] {
    [0, 1].map(|item| comparison.dataset.labels.rows[item].length)
}
