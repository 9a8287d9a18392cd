//! A scene as a PNG.

use super::scene::{self, Anchor, Colour, FONT, Frame, Grid, INK, Scene, Text, WHITE};
use ab_glyph::{Font, point};
use std::collections::HashMap;

/// Device pixels in a CSS pixel. The largest matrix then prints 17 cm wide at 300 dpi.
const SCALE: f64 = 2.0;

/// A grid of colours as a PNG, one pixel each.
pub fn encode(grid: &Grid) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, grid.columns as u32, grid.rows() as u32);
    // With few colours, whole pixels repeat far more often than their differences do.
    encoder.set_filter(png::Filter::NoFilter);
    let indexed = index(&grid.colours);
    let data = match &indexed {
        Some((palette, indices)) => {
            encoder.set_color(png::ColorType::Indexed);
            encoder.set_palette(palette.as_flattened());
            indices
        }
        None => {
            encoder.set_color(png::ColorType::Rgb);
            grid.colours.as_flattened()
        }
    };
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(data));
    written.expect("the grid is whole, and writing to memory cannot fail");
    bytes
}

/// A palette and each colour's place in it, if there are no more than 256.
fn index(colours: &[Colour]) -> Option<(Vec<Colour>, Vec<u8>)> {
    let (mut palette, mut places) = (Vec::new(), HashMap::new());
    let place = |&colour: &Colour| {
        let add = || {
            palette.push(colour);
            palette.len() - 1
        };
        u8::try_from(*places.entry(colour).or_insert_with(add)).ok()
    };
    let indices = colours.iter().map(place).collect::<Option<_>>()?;
    Some((palette, indices))
}

pub fn draw(scene: &Scene) -> Vec<u8> {
    let (columns, rows) = ((scene.width * SCALE) as usize, (scene.height * SCALE) as usize);
    let mut canvas = Canvas(Grid { columns, colours: vec![WHITE; columns * rows] });
    for (frame, grid) in &scene.grids {
        let cell = |fraction: f64, cells: usize| (fraction * cells as f64) as usize;
        canvas.fill(*frame, |x, y| {
            grid.colours[cell(y, grid.rows()) * grid.columns + cell(x, grid.columns)]
        });
    }
    let pen = scene.line_width;
    for &Frame { x, y, width, height } in &scene.lines {
        canvas.fill(
            Frame { x: x - pen / 2.0, y: y - pen / 2.0, width: width + pen, height: height + pen },
            |_, _| INK,
        );
    }
    scene.texts.iter().for_each(|text| canvas.write(text));
    encode(&canvas.0)
}

struct Canvas(Grid);

impl Canvas {
    fn blend(&mut self, x: i64, y: i64, colour: Colour, opacity: f32) {
        let Grid { columns, colours } = &mut self.0;
        if (0..*columns as i64).contains(&x)
            && let Some(pixel) =
                usize::try_from(y).ok().and_then(|y| colours.get_mut(y * *columns + x as usize))
        {
            *pixel = std::array::from_fn(|i| {
                (f32::from(pixel[i]) * (1.0 - opacity) + f32::from(colour[i]) * opacity).round()
                    as u8
            });
        }
    }

    /// Fills whole pixels, each with the colour at its centre's fractions of the frame.
    fn fill(&mut self, frame: Frame, colour: impl Fn(f64, f64) -> Colour) {
        let pixels = |start: f64, size: f64| {
            let (start, end) =
                ((start * SCALE).round() as i64, ((start + size) * SCALE).round() as i64);
            (start..end)
                .map(move |pixel| (pixel, ((pixel - start) as f64 + 0.5) / (end - start) as f64))
        };
        for (y, down) in pixels(frame.y, frame.height) {
            pixels(frame.x, frame.width)
                .for_each(|(x, across)| self.blend(x, y, colour(across, down), 1.0));
        }
    }

    fn write(&mut self, text: &Text) {
        let (glyphs, width) = scene::set(&text.text, text.size * SCALE);
        let start = match text.anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => -width / 2.0,
            Anchor::UpwardsEnd => -width,
        };
        // ab_glyph scales by the height of a line, not by the em.
        let scale = (text.size * SCALE) as f32 * FONT.height_unscaled()
            / FONT.units_per_em().unwrap_or(2048.0);
        let (x, y) = ((text.x * SCALE).round() as i64, (text.y * SCALE).round() as i64);
        for (glyph, offset) in glyphs {
            let origin = point((start + offset) as f32, (text.drop() * SCALE).round() as f32);
            let Some(outline) = FONT.outline_glyph(glyph.with_scale_and_position(scale, origin))
            else {
                continue;
            };
            let corner = outline.px_bounds().min;
            outline.draw(|along, down, coverage| {
                let (along, down) =
                    (corner.x as i64 + i64::from(along), corner.y as i64 + i64::from(down));
                let (dx, dy) =
                    if text.anchor == Anchor::UpwardsEnd { (down, -along) } else { (along, down) };
                self.blend(x + dx, y + dy, text.colour, coverage.min(1.0));
            });
        }
    }
}
