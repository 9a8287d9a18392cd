//! The values that a heatmap shows, and their colours.

use super::scene::{Colour, Grid};
use crate::metric::Quantity;
use crate::model::distances::condensed_index;
use crate::model::labels::Labels;

/// The most cells along a side. Beyond it, a cell is the mean of several pairs.
const MAX_CELLS: usize = 1000;

/// Viridis, which is perceptually uniform and prints well in grey, at a point from 0 to 1.
pub fn viridis(point: f64) -> Colour {
    // The map has 256 colours. Keeping to them keeps the PNG small.
    colorous::VIRIDIS
        .eval_rational((point.clamp(0.0, 1.0) * 255.0).round() as usize, 256)
        .as_array()
}

pub struct Values {
    pub quantity: Quantity,
    condensed: Vec<f32>,
    diagonal: Vec<f32>,
    /// The least and the greatest value off the diagonal, moved apart if they are equal.
    pub range: (f64, f64),
}

impl Values {
    pub fn new(labels: &Labels, distances: &[f64], quantity: Quantity) -> Self {
        let (count, Labels { measure, rows, .. }) = (labels.rows.len(), labels);
        let value = |a: usize, b: usize, distance: f64| match quantity.is_distance() {
            true => distance as f32,
            false => measure.similarity_from(distance, rows[a].length, rows[b].length) as f32,
        };
        let mut condensed = Vec::with_capacity(distances.len());
        let pairs = (0..count).flat_map(|a| (a + 1..count).map(move |b| (a, b)));
        condensed.extend(pairs.zip(distances).map(|((a, b), &distance)| value(a, b, distance)));
        let diagonal: Vec<f32> = (0..count).map(|item| value(item, item, 0.0)).collect();

        let fitted = if condensed.is_empty() { &diagonal } else { &condensed }
            .iter()
            .map(|&value| f64::from(value));
        let (low, high) =
            fitted.fold((f64::MAX, 0.0f64), |(low, high), value| (low.min(value), high.max(value)));
        let (margin, most) = if measure.gives_ratios(quantity) {
            (0.01, 1.0)
        } else {
            (1.0 + high / 100.0, f64::MAX)
        };
        let range = if low < high {
            (low, high)
        } else {
            ((low - margin).max(0.0), (high + margin).min(most))
        };
        Self { quantity, condensed, diagonal, range }
    }

    pub fn get(&self, a: usize, b: usize) -> f64 {
        let count = self.diagonal.len();
        f64::from(if a == b {
            self.diagonal[a]
        } else {
            self.condensed[condensed_index(count, a.min(b), a.max(b))]
        })
    }

    /// Where a value lies on the colour scale, from 0 to 1.
    pub fn point(&self, value: f64) -> f64 {
        ((value - self.range.0) / (self.range.1 - self.range.0)).clamp(0.0, 1.0)
    }

    /// The matrix with its items in `order`.
    pub fn grid(&self, order: &[usize]) -> Grid {
        let (count, side) = (order.len(), order.len().min(MAX_CELLS));
        let mut cell_of = vec![0; count];
        order.iter().enumerate().for_each(|(place, &item)| cell_of[item] = place * side / count);
        let mut sums = vec![(0.0f32, 0.0f32); side * side];
        for (a, b) in (0..count).flat_map(|a| (a..count).map(move |b| (a, b))) {
            let (sum, pairs) = &mut sums[cell_of[a] * side + cell_of[b]];
            (*sum, *pairs) = (*sum + self.point(self.get(a, b)) as f32, *pairs + 1.0);
        }
        let colour = |cell: usize| {
            let (one, other) = (sums[cell], sums[cell % side * side + cell / side]);
            viridis(f64::from((one.0 + other.0) / (one.1 + other.1)))
        };
        Grid { columns: side, colours: (0..side * side).map(colour).collect() }
    }
}
