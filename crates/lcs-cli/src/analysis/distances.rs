//! The distances within one set, for a tree or a picture.

use super::matrix;
use crate::engine::Engine;
use crate::model::block::Span;
use crate::model::error::Result;
use crate::model::labels::Labels;
use crate::resources::progress::ProgressSpan;

pub struct Distances {
    pub labels: Labels,
    /// The upper triangle, row by row.
    pub condensed: Vec<f64>,
}

impl Distances {
    pub fn compute(engine: &Engine, progress: ProgressSpan) -> Result<Self> {
        let measure = engine.labels.measure;
        let distance = |score, m, n| measure.distance(score, m, n).to_f64();
        let condensed = matrix::collect(engine, Span::Upper, progress, distance)?;
        Ok(Self { labels: engine.labels.clone(), condensed })
    }
}
