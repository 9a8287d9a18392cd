//! The matrix as a picture: [`figure`] lays out one [`scene`], which [`svg`] or [`raster`] draws.

mod colours;
mod figure;
mod raster;
mod scene;
mod svg;

use crate::analysis::dendrogram::{Dendrogram, Linkage};
use crate::analysis::distances::Distances;
use clap::ValueEnum;

/// The bytes that each pair takes: its distance for the tree, and a shorter copy for the picture.
pub const BYTES_PER_PAIR: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Svg,
    Png,
}

/// Draws the distances, or if not `as_distance` the similarities.
pub fn draw(distances: Distances, linkage: Linkage, as_distance: bool, format: Format) -> Vec<u8> {
    let Distances { labels, condensed } = distances;
    let values = colours::Values::new(&labels, &condensed, as_distance);
    let tree = Dendrogram::new(condensed, labels.rows.len(), linkage);
    let scene = figure::compose(&labels, &values, &tree, linkage);
    match format {
        Format::Svg => svg::draw(&scene),
        Format::Png => raster::draw(&scene),
    }
}
