//! A whole matrix in memory.

use crate::engine::Engine;
use crate::metric::{Measure, Quantity};
use crate::model::block::{Block, Span};
use crate::model::distances::{Distances, condensed_index};
use crate::model::error::{Error, Result};
use crate::model::labels::Labels;
use crate::model::words::counted;
use crate::resources::Resources;
use crate::resources::memory::zeroed;
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;

/// Every pair's value. It takes four bytes a pair, and holds a pair within one set only once.
#[derive(Clone, Debug)]
pub struct Matrix {
    measure: Measure,
    /// The lengths of the rows, and of the columns if they are other items.
    rows: Vec<u32>,
    against: Option<Vec<u32>>,
    /// Row by row; within one set, only those after the diagonal.
    scores: Vec<u32>,
}

impl Matrix {
    pub(crate) fn compute(engine: &Engine, progress: ProgressSpan) -> Result<Self> {
        let Labels { measure, rows, against, .. } = engine.labels;
        Ok(Self {
            measure: *measure,
            rows: rows.iter().map(|item| item.length).collect(),
            against: against.as_ref().map(|items| items.iter().map(|item| item.length).collect()),
            scores: collect(engine, Span::Upper, progress, |score, _, _| score)?,
        })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.against.as_ref().unwrap_or(&self.rows).len()
    }

    /// The similarity of a row and a column.
    ///
    /// # Panics
    ///
    /// There is no such row or column.
    pub fn similarity(&self, row: usize, column: usize) -> f64 {
        let (m, n) = self.lengths(row, column);
        self.measure.similarity(self.score(row, column), m, n).to_f64()
    }

    /// The distance of a row and a column; see [`Measure`].
    ///
    /// # Panics
    ///
    /// There is no such row or column.
    pub fn distance(&self, row: usize, column: usize) -> f64 {
        let (m, n) = self.lengths(row, column);
        self.measure.distance(self.score(row, column), m, n).to_f64()
    }

    /// The number of differences between a row and a column, as
    /// [`Comparison::differences`](crate::Comparison::differences) counts them.
    ///
    /// # Panics
    ///
    /// There is no such row or column.
    pub fn differences(&self, row: usize, column: usize) -> usize {
        let (m, n) = self.lengths(row, column);
        self.measure.differences(self.score(row, column), m, n)
    }

    fn lengths(&self, row: usize, column: usize) -> (u32, u32) {
        (self.rows[row], self.against.as_ref().unwrap_or(&self.rows)[column])
    }

    fn score(&self, row: usize, column: usize) -> u32 {
        match &self.against {
            Some(columns) => self.scores[row * columns.len() + column],
            None if row == column => self.rows[row],
            None => self.scores[condensed_index(self.rows(), row.min(column), row.max(column))],
        }
    }
}

/// All distances within one set.
pub fn distances(engine: &Engine, are_counts: bool, progress: ProgressSpan) -> Result<Distances> {
    let measure = engine.labels.measure;
    let quantity = Quantity::new(true, are_counts);
    let distance = |score, m, n| measure.value(quantity, score, m, n).to_f64();
    let condensed = collect(engine, Span::Upper, progress, distance)?;
    Ok(Distances { labels: engine.labels.clone(), are_counts, condensed })
}

/// What is left of `resources` once `bytes` are set aside for each cell in `span`.
pub fn reserve(
    labels: &Labels,
    span: Span,
    bytes: usize,
    resources: Resources,
) -> Result<Resources> {
    let what = format!("the whole matrix of {}", counted(labels.rows.len(), "item"));
    let cells = usize::try_from(Block::whole(labels, span).cells()).unwrap_or(usize::MAX);
    resources.reserve(cells.saturating_mul(bytes), &what)
}

/// What `value` makes of the score and the two lengths of each cell in `span`, row by row.
pub fn collect<T: bytemuck::Zeroable + Send>(
    engine: &Engine,
    span: Span,
    progress: ProgressSpan,
    value: impl Fn(u32, u32, u32) -> T + Sync,
) -> Result<Vec<T>> {
    let (labels, whole) = (engine.labels, Block::whole(engine.labels, span));
    let mut values = zeroed(whole.cells() as usize)?;
    let mut rest = &mut values[..];
    engine.for_each_block(&whole, progress, |scores| {
        let with_room = |row| {
            (row, rest.split_off_mut(..whole.columns_of(row).len()).expect("the rows add up"))
        };
        let rows: Vec<_> = scores.block.rows.clone().map(with_room).collect();
        rows.into_par_iter().try_for_each_init(Vec::new, |line, (row, values)| {
            scores.read(row, line);
            let (m, columns) = (labels.rows[row].length, &labels.columns()[whole.columns_of(row)]);
            for ((cell, &score), column) in values.iter_mut().zip(&*line).zip(columns) {
                *cell = value(score, m, column.length);
            }
            progress.check()
        })?;
        Ok::<_, Error>(())
    })?;
    Ok(values)
}
