//! A scene as SVG, with its text as text.

use super::raster;
use super::scene::{Anchor, Colour, Frame, Grid, INK, Scene, Text};
use base64::prelude::{BASE64_STANDARD, Engine};

/// A grid of more cells is embedded as an image, to keep the file small.
const MAX_RECTANGLES: usize = 128 * 128;

pub fn draw(scene: &Scene) -> Vec<u8> {
    let Scene { width, height, line_width, .. } = scene;
    let mut lines = vec![
        r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned(),
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="DejaVu Sans, Verdana, sans-serif">"#
        ),
        format!(r#"<rect width="{width}" height="{height}" fill="white"/>"#),
    ];
    lines.extend(scene.grids.iter().map(|(frame, cells)| grid(*frame, cells)));
    let stroke =
        |&Frame { x, y, width, height }: &Frame| format!("M{x:.2} {y:.2}l{width:.2} {height:.2}");
    // One path for a huge tree would pass what XML parsers allow in an attribute.
    lines.extend(scene.lines.chunks(1000).map(|strokes| {
        let path: String = strokes.iter().map(stroke).collect();
        format!(r#"<path d="{path}" fill="none" stroke="{}" stroke-width="{line_width}" stroke-linecap="square"/>"#, hex(INK))
    }));
    lines.extend(scene.texts.iter().map(text));
    lines.push("</svg>\n".into());
    lines.join("\n").into_bytes()
}

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn grid(Frame { x, y, width, height }: Frame, grid: &Grid) -> String {
    if grid.colours.len() > MAX_RECTANGLES {
        let png = BASE64_STANDARD.encode(raster::encode(grid));
        return format!(
            r#"<image x="{x}" y="{y}" width="{width}" height="{height}" preserveAspectRatio="none" image-rendering="optimizeSpeed" style="image-rendering:pixelated" xlink:href="data:image/png;base64,{png}"/>"#
        );
    }
    let rectangle = |(cell, &colour): (usize, &Colour)| {
        format!(
            r#"<rect x="{}" y="{}" width="1" height="1" fill="{}"/>"#,
            cell % grid.columns,
            cell / grid.columns,
            hex(colour)
        )
    };
    let cells: Vec<String> = grid.colours.iter().enumerate().map(rectangle).collect();
    let (across, down) = (width / grid.columns as f64, height / grid.rows() as f64);
    format!(
        "<g transform=\"translate({x} {y}) scale({across} {down})\" shape-rendering=\"crispEdges\">\n{}\n</g>",
        cells.join("\n")
    )
}

fn text(text: &Text) -> String {
    let Text { x, y, size, .. } = text;
    let (anchor, turn) = match text.anchor {
        Anchor::Start => ("start", String::new()),
        Anchor::Middle => ("middle", String::new()),
        Anchor::UpwardsEnd => ("end", format!(r#" transform="rotate(-90 {x:.2} {y:.2})""#)),
    };
    // XML cannot hold these characters in any form.
    let content = text
        .text
        .replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
    let content = content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let (y, colour) = (y + text.drop(), hex(text.colour));
    format!(
        r#"<text x="{x:.2}" y="{y:.2}" font-size="{size:.1}" text-anchor="{anchor}" fill="{colour}"{turn}>{content}</text>"#
    )
}
