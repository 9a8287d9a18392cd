//! Which pairs are wanted.

use super::error::{Error, Result};
use super::labels::Labels;
use super::words::Spelling;
use crate::metric::{Cutoff, Difference, Measure};

/// Even unrelated proteins are more similar than this, so a lower `min` was meant as a distance.
const LOWEST_LIKELY_MIN: f64 = 0.3;

/// Which pairs to keep. The default is all of them, and the conditions combine.
///
/// ```
/// let nearest = lcs_cli::Selection::new().min(0.9).top(3);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Selection {
    pub(crate) min: Option<String>,
    pub(crate) max_indels: Option<usize>,
    pub(crate) max_edits: Option<usize>,
    pub(crate) min_ratio: Option<String>,
    pub(crate) min_cover: Option<String>,
    pub(crate) top: Option<usize>,
    pub(crate) with_ties: bool,
    pub(crate) include_self: bool,
    pub(crate) among: Option<Vec<(usize, usize)>>,
}

impl Selection {
    /// Every pair, once.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps the pairs whose similarity is this or more: a number such as `0.97`, or its text.
    ///
    /// The comparison is with the decimal as it is written, so a pair at exactly 97/100 is kept.
    pub fn min(self, similarity: impl ToString) -> Self {
        Self { min: Some(similarity.to_string()), ..self }
    }

    /// Keeps the pairs that are at most this many insertions and deletions apart: m + n − 2L, or
    /// d under [`Measure::Fit`]. A substitution counts two. It does not go with the measures that
    /// count edits.
    pub fn max_indels(self, indels: usize) -> Self {
        Self { max_indels: Some(indels), ..self }
    }

    /// Keeps the pairs that are at most this many insertions, deletions and substitutions apart.
    /// It needs [`Measure::Edit`] or [`Measure::Identity`].
    pub fn max_edits(self, edits: usize) -> Self {
        Self { max_edits: Some(edits), ..self }
    }

    /// Keeps the pairs whose shorter length is at least `ratio` times the longer. The ratio is
    /// taken as in [`min`](Self::min).
    pub fn min_ratio(self, ratio: impl ToString) -> Self {
        Self { min_ratio: Some(ratio.to_string()), ..self }
    }

    /// Between two sets, keeps the pairs whose column is at least `cover` times as long as their
    /// row, so that a stub cannot be a row's best partner. It is taken as in [`min`](Self::min),
    /// and must be less than 10.
    pub fn min_cover(self, cover: impl ToString) -> Self {
        Self { min_cover: Some(cover.to_string()), ..self }
    }

    /// Keeps each row's `k` best partners, best first, and of equal ones the earliest. Within one
    /// set, a pair can then come twice.
    pub fn top(self, k: usize) -> Self {
        Self { top: Some(k), ..self }
    }

    /// With [`top`](Self::top), also keeps every partner that is as good as the k-th.
    pub fn with_ties(self, with_ties: bool) -> Self {
        Self { with_ties, ..self }
    }

    /// Also lists each item of one set against itself, before its other pairs.
    pub fn include_self(self, include_self: bool) -> Self {
        Self { include_self, ..self }
    }

    /// Looks only at these candidates, each a row and a column, such as a prefilter has found.
    ///
    /// Their order does not matter, nor do repeats. Within one set, (a, b) is the same as (b, a).
    pub fn among(self, candidates: impl IntoIterator<Item = (usize, usize)>) -> Self {
        Self { among: Some(candidates.into_iter().collect()), ..self }
    }

    pub(crate) fn cutoff(&self, measure: Measure) -> Result<Cutoff> {
        // No field is left out with `..`, here or below, so that a new one cannot be overlooked.
        let Self {
            min,
            max_indels,
            max_edits,
            min_ratio,
            min_cover,
            top: _,
            with_ties: _,
            include_self: _,
            among: _,
        } = self;
        let refused = |setting, text: &str, source| Error::Threshold {
            setting,
            text: text.to_owned(),
            measure,
            source,
        };
        let conflict = |setting| Err(Error::Conflict { setting, with: measure.name() });
        let max_differences = match measure.traits().difference {
            _ if max_edits.is_some() && max_indels.is_some() => {
                return Err(Error::Conflict { setting: "max_indels", with: "max_edits" });
            }
            Difference::Indel if max_edits.is_some() => return conflict("max_edits"),
            Difference::Edit if max_indels.is_some() => return conflict("max_indels"),
            Difference::Indel => max_indels,
            Difference::Edit => max_edits,
        };
        let mut cutoff =
            Cutoff::none(measure).with_max_differences(max_differences.unwrap_or(usize::MAX));
        if let Some(min) = min {
            cutoff = cutoff.with_min(min).map_err(|source| refused("min", min, source))?;
        }
        if let Some(ratio) = min_ratio {
            cutoff = cutoff
                .with_min_ratio(ratio)
                .map_err(|source| refused("min_ratio", ratio, source))?;
        }
        if let Some(cover) = min_cover {
            cutoff = cutoff
                .with_min_cover(cover)
                .map_err(|source| refused("min_cover", cover, source))?;
        }
        Ok(cutoff)
    }

    /// A warning if `min` is valid but seems meant as something else, where the values are shown
    /// as a `distance` or not.
    pub(crate) fn doubt(
        &self,
        measure: Measure,
        distance: bool,
        spell: Spelling,
    ) -> Option<String> {
        let min: f64 = self.min.as_ref()?.parse().ok()?;
        let name = spell("min", "");
        if !measure.is_ratio() && 0.0 < min && min < 1.0 {
            let length = spell("measure", measure.name());
            Some(format!("with {length}, {name} counts residues and is not a ratio"))
        } else if !measure.is_ratio() && distance && min >= 1.0 && self.max_indels.is_none() {
            Some(format!(
                "{name} is a least LCS length, even where distances are shown; for distances up to {min}, \
                 write {}",
                spell("max_indels", &min.floor().to_string())
            ))
        } else if distance && 0.0 < min && min < LOWEST_LIKELY_MIN {
            Some(format!(
                "{name} is a similarity, even where distances are shown; for distances up to 0.03, write {}",
                spell("min", "0.97")
            ))
        } else {
            None
        }
    }

    /// Whether it bounds how much two sequences may differ, which is what an index needs.
    pub(crate) fn limits_differences(&self) -> bool {
        self.min.is_some() || self.max_indels.is_some() || self.max_edits.is_some()
    }

    /// The least similarity, if nothing else limits a pair.
    pub(crate) fn sole_min(&self) -> Option<f64> {
        let is_sole = self.max_indels.or(self.max_edits).is_none()
            && self.min_ratio.is_none()
            && self.min_cover.is_none();
        self.min.as_ref().filter(|_| is_sole)?.parse().ok()
    }

    /// The name of the setting that bounds it. Of several, that is the first.
    pub(crate) fn threshold_setting(&self) -> &'static str {
        match (&self.min, self.max_edits) {
            (Some(_), _) => "min",
            (None, Some(_)) => "max_edits",
            (None, None) => "max_indels",
        }
    }

    /// How many pairs are known to be kept before any is scored.
    pub(crate) fn certain_pairs(&self, labels: &Labels) -> usize {
        let partners = labels.columns().len() - usize::from(labels.is_symmetric());
        match self.top {
            _ if !self.admits_all() => 0,
            Some(k) => labels.rows.len().saturating_mul(k.min(partners)),
            None => usize::try_from(labels.pairs()).unwrap_or(usize::MAX),
        }
    }

    /// Whether it is known, without any score, that every pair is kept.
    pub(crate) fn keeps_all(&self) -> bool {
        self.top.is_none() && self.admits_all()
    }

    /// Whether nothing but `top` can leave a pair out.
    fn admits_all(&self) -> bool {
        matches!(
            self,
            Self {
                min: None,
                max_indels: None,
                max_edits: None,
                min_ratio: None,
                min_cover: None,
                among: None,
                top: _,
                with_ties: _,
                include_self: _
            }
        )
    }
}
