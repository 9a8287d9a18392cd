//! From keyword arguments to settings.

use crate::model::{choices, words};
use crate::{Measure, Settings};
use lcs_seq::Alphabet;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyString};

/// Other tools' keywords, and ours for each.
const SYNONYMS: [(&[&str], &str); 4] = [
    (&["workers", "n_jobs", "processes", "cpus"], "threads"),
    (&["score_cutoff", "threshold", "cutoff", "id", "identity", "min"], "min, in pairs or cluster"),
    (&["limit", "k", "top"], "top, in pairs"),
    (&["scorer", "metric"], "measure"),
];

/// A message shows at most this many characters of a value.
const MOST_SHOWN: usize = 40;

/// What every function that compares takes as `**settings`.
pub struct Keywords {
    pub settings: Settings,
    /// `None` is to detect it.
    pub alphabet: Option<Alphabet>,
}

impl Keywords {
    /// Checks them, before any input is read.
    pub fn new(measure: Measure, given: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let mut keywords = Self { settings: Settings::new().measure(measure), alphabet: None };
        for (name, value) in given.into_iter().flatten() {
            keywords.set(name.extract()?, &value)?;
        }
        keywords.settings.check()?;
        Ok(keywords)
    }

    pub fn set(&mut self, name: &str, value: &Bound<PyAny>) -> PyResult<()> {
        let settings = &mut self.settings;
        let text = || shown(value);
        match name {
            "kmer" => settings.kmer = count(name, value, 1..=usize::MAX)?,
            "threads" => settings.threads = count(name, value, 1..=choices::MAX_THREADS)?,
            "max_memory" => settings.max_memory = bytes(value)?,
            "alphabet" => self.alphabet = one_of(name, &text()?, choices::ALPHABETS)?,
            "ambiguity" => settings.ambiguity = one_of(name, &text()?, choices::ambiguities())?,
            "strand" => settings.strand = one_of(name, &text()?, choices::STRANDS)?,
            "algorithm" => settings.algorithm = one_of(name, &text()?, choices::ALGORITHMS)?,
            "simd" => {
                let known = one_of(name, &text()?, choices::BACK_ENDS.map(|one| (one, one)))?;
                settings.simd =
                    choices::back_end(known).map_err(|why| refused(name, value, &why))?;
            }
            _ => {
                let hint = match SYNONYMS.iter().find(|(others, _)| others.contains(&name)) {
                    Some((_, ours)) => format!("use {ours}"),
                    None => {
                        "help() on the function lists its own, and help(lcs) the settings".into()
                    }
                };
                let message = format!("unexpected keyword argument '{name}'; {hint}");
                return Err(PyTypeError::new_err(message));
            }
        }
        Ok(())
    }
}

fn refused(name: &str, value: &Bound<PyAny>, why: &str) -> PyErr {
    match value.repr() {
        Ok(text) => PyValueError::new_err(format!("{name}={}: {why}", cut_short(text.to_string()))),
        Err(error) => error,
    }
}

/// A value as Python prints it.
fn shown(value: &Bound<PyAny>) -> PyResult<String> {
    Ok(cut_short(value.str()?.to_string()))
}

/// Ends a text that is too long to be any keyword's value.
fn cut_short(mut text: String) -> String {
    if let Some((end, _)) = text.char_indices().nth(MOST_SHOWN) {
        text.replace_range(end.., "...");
    }
    text
}

/// The value of the choice that is `given` for the keyword `name`.
pub fn one_of<T>(
    name: &str,
    given: &str,
    choices: impl IntoIterator<Item = (&'static str, T)> + Clone,
) -> PyResult<T> {
    let found = choices.clone().into_iter().find(|(known, _)| *known == given);
    found.map(|(_, value)| value).ok_or_else(|| {
        let known: Vec<_> = choices.into_iter().map(|(known, _)| format!("{known:?}")).collect();
        PyValueError::new_err(format!("{name}={given:?}: expected one of {}", known.join(", ")))
    })
}

pub fn measure(name: &str) -> PyResult<Measure> {
    one_of("measure", name, choices::measures())
}

/// A whole number within `range`, or `None`.
pub fn count(
    name: &str,
    value: &Bound<PyAny>,
    range: std::ops::RangeInclusive<usize>,
) -> PyResult<Option<usize>> {
    match (value.extract::<Option<usize>>(), range.start(), *range.end()) {
        (Ok(count), ..) if count.is_none_or(|count| range.contains(&count)) => Ok(count),
        (_, least, usize::MAX) => {
            Err(refused(name, value, &format!("expected a whole number, {least} or more")))
        }
        (_, least, most) => Err(refused(
            name,
            value,
            &format!("expected a whole number from {least} to {most}, or None for the default"),
        )),
    }
}

/// A number, or a size such as `"4G"`.
pub fn bytes(value: &Bound<PyAny>) -> PyResult<Option<usize>> {
    if value.is_none() {
        return Ok(None);
    }
    let text = match value.extract::<f64>() {
        Ok(number) if !value.is_instance_of::<PyString>() => number.to_string(),
        _ => shown(value)?,
    };
    words::parse_size(&text).map(Some).map_err(|why| refused("max_memory", value, &why))
}

/// A threshold as Python prints it, so that `0.97` is exactly 97/100, as a `float32` too.
pub fn decimal(value: Option<&Bound<PyAny>>) -> PyResult<Option<String>> {
    value.map(shown).transpose()
}

/// The same, but a `float` is lowered by more than its rounding. So `min=x` keeps the pairs whose
/// `value >= x`, also where x is one of those values, or `1 - 0.18`.
pub fn lenient_decimal(value: Option<&Bound<PyAny>>) -> PyResult<Option<String>> {
    match value.and_then(|value| value.cast::<PyFloat>().ok()).map(|float| float.value()) {
        Some(ratio @ 0.0..1.0) => {
            Ok(Some(format!("{:.20}", ratio.abs() * (1.0 - 4.0 * f64::EPSILON))))
        }
        _ => decimal(value),
    }
}
