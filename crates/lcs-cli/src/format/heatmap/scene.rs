//! A picture as a list of shapes, in CSS pixels from the top left, and the font that it is set in.

use ab_glyph::{Font, FontRef, GlyphId};
use std::sync::LazyLock;

pub type Colour = [u8; 3];

pub const INK: Colour = [0x22; 3];
pub const WHITE: Colour = [0xff; 3];

/// DejaVu Sans. It is part of the binary, so that a PNG needs no installed font.
pub static FONT: LazyLock<FontRef> =
    LazyLock::new(|| FontRef::try_from_slice(dejavu::sans::regular()).expect("the font is valid"));

pub struct Scene {
    pub width: f64,
    pub height: f64,
    pub grids: Vec<(Frame, Grid)>,
    /// Horizontal and vertical strokes of ink, each a frame with no height or no width.
    pub lines: Vec<Frame>,
    pub line_width: f64,
    pub texts: Vec<Text>,
}

#[derive(Clone, Copy)]
pub struct Frame {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

/// Equal cells that fill a frame, row by row.
pub struct Grid {
    pub columns: usize,
    pub colours: Vec<Colour>,
}

impl Grid {
    pub fn rows(&self) -> usize {
        self.colours.len() / self.columns
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    /// The text reads upwards, and ends at the point.
    UpwardsEnd,
}

/// A line of text, whose capitals are centred on the point.
pub struct Text {
    pub text: String,
    pub x: f64,
    pub y: f64,
    pub size: f64,
    pub anchor: Anchor,
    pub colour: Colour,
}

impl Text {
    /// How far the baseline lies below the point.
    pub fn drop(&self) -> f64 {
        0.36 * self.size
    }
}

/// Each glyph of `text` with its offset along the line, and the line's width.
pub fn set(text: &str, size: f64) -> (Vec<(GlyphId, f64)>, f64) {
    let scale = size / f64::from(FONT.units_per_em().unwrap_or(2048.0));
    let mut width = 0.0;
    let place = |glyph: GlyphId| {
        let offset = width;
        width += f64::from(FONT.h_advance_unscaled(glyph)) * scale;
        (glyph, offset)
    };
    (text.chars().map(|character| FONT.glyph_id(character)).map(place).collect(), width)
}
