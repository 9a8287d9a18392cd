//! The matrix as a picture: [`figure`] lays out one [`scene`], which [`svg`] or [`raster`] draws.

mod colours;
mod figure;
mod raster;
mod scene;
mod svg;

use crate::metric::Quantity;
use crate::model::dendrogram::{Dendrogram, Linkage};
use crate::model::distances::Distances;
use clap::ValueEnum;

/// The bytes that each pair takes: its distance for the tree, and a shorter copy for the picture.
pub const BYTES_PER_PAIR: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Svg,
    Png,
}

/// What the colours stand for.
#[derive(Clone, Copy)]
pub struct Scale {
    /// Whether they are distances, and not similarities.
    pub as_distance: bool,
    /// The values at its two ends, unless they are to be the least and the greatest.
    pub range: Option<(f64, f64)>,
}

/// `warn` hears if the scale misses every value.
pub fn draw(
    distances: Distances,
    linkage: Linkage,
    scale: Scale,
    format: Format,
    warn: fn(&str),
) -> Vec<u8> {
    let Distances { labels, are_counts, condensed } = distances;
    let mut values =
        colours::Values::new(&labels, &condensed, Quantity::new(scale.as_distance, are_counts));
    let (least, greatest) = values.range;
    if scale.range.is_some_and(|(low, high)| high < least || greatest < low) {
        warn(&format!(
            "the values lie from about {least:.3} to {greatest:.3}, so all get one colour; change --range"
        ));
    }
    values.range = scale.range.unwrap_or(values.range);
    let tree = Dendrogram::new(condensed, labels.rows.len(), linkage);
    let scene = figure::compose(&labels, &values, &tree, linkage);
    match format {
        Format::Svg => svg::draw(&scene),
        Format::Png => raster::draw(&scene),
    }
}
