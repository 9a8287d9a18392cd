//! The layout: the legend on top, the dendrogram on the left, and the ids right and below.

use super::colours::{Values, viridis};
use super::scene::{self, Anchor, Frame, Grid, INK, Scene, Text, WHITE};
use crate::metric::{Difference, Measure, Quantity};
use crate::model::dendrogram::{Dendrogram, Linkage};
use crate::model::labels::Labels;
use crate::model::words::counted;

const MARGIN: f64 = 20.0;
const GAP: f64 = 6.0;
const LEGEND_HEIGHT: f64 = 76.0;

/// The greatest side of a cell and of the matrix.
const MAX_CELL: f64 = 56.0;
const MAX_SIDE: f64 = 1000.0;

/// The least cell that has room for an id beside it, and for its value within it.
const LABELLED_CELL: f64 = 8.0;
const NUMBERED_CELL: f64 = 44.0;

/// The side that the matrix aims at, which suits a page.
const AIMED_SIDE: f64 = 700.0;

/// The tree's width as a share of that side, and its least and greatest.
const TREE_SHARE: f64 = 0.2;
const MIN_TREE: f64 = 110.0;
const MAX_TREE: f64 = 180.0;

/// The least room below the matrix, where the tree's axis is.
const MIN_FOOT: f64 = 56.0;

/// Below this point of the colour scale, a cell is too dark for dark text.
const DARK_BELOW: f64 = 0.6;

/// A longer id loses its middle.
const MAX_LABEL: usize = 64;

pub fn compose(labels: &Labels, values: &Values, tree: &Dendrogram, linkage: Linkage) -> Scene {
    let (order, count) = (tree.leaves(), labels.rows.len() as f64);
    // Whole pixels for each cell, while there are enough.
    let cell = (AIMED_SIDE / count).floor().clamp(LABELLED_CELL, MAX_CELL);
    let side = if cell * count > MAX_SIDE { MAX_SIDE } else { cell * count };
    let (cell, tree_width) = (side / count, (side * TREE_SHARE).clamp(MIN_TREE, MAX_TREE).round());
    let matrix = Frame {
        x: MARGIN + tree_width + GAP,
        y: MARGIN + LEGEND_HEIGHT,
        width: side,
        height: side,
    };
    let line_width = if cell >= 4.0 { 1.0 } else { 0.5 };
    let grids = vec![(matrix, values.grid(&order))];
    let mut scene =
        Scene { width: 0.0, height: 0.0, grids, lines: Vec::new(), line_width, texts: Vec::new() };

    let label_width =
        if cell >= LABELLED_CELL { ids(&mut scene, labels, &order, matrix) } else { 0.0 };
    if cell >= NUMBERED_CELL {
        numbers(&mut scene, labels, values, &order, matrix);
    }
    dendrogram(&mut scene, tree, &order, Frame { x: MARGIN, width: tree_width, ..matrix }, linkage);
    let legend_width = legend(&mut scene, labels, values, matrix.x);
    scene.width = (matrix.x + legend_width.max(side + label_width) + MARGIN).ceil();
    scene.height = (matrix.y + side + label_width.max(MIN_FOOT) + MARGIN).ceil();
    scene
}

fn text(text: String, (x, y): (f64, f64), size: f64, anchor: Anchor) -> Text {
    Text { text, x, y, size, anchor, colour: INK }
}

/// Returns the room that the ids take.
fn ids(scene: &mut Scene, labels: &Labels, order: &[usize], matrix: Frame) -> f64 {
    let cell = matrix.width / order.len() as f64;
    let (size, mut widest) = ((0.8 * cell).min(13.0), 0.0f64);
    for (place, &item) in order.iter().enumerate() {
        let mut id: Vec<char> = labels.rows[item].id.chars().collect();
        if id.len() > MAX_LABEL {
            id.splice(MAX_LABEL * 2 / 3..id.len() - MAX_LABEL / 3, ['…']);
        }
        let (id, middle) = (String::from_iter(id), (place as f64 + 0.5) * cell);
        widest = widest.max(scene::set(&id, size).1);
        scene.texts.push(text(
            id.clone(),
            (matrix.x + matrix.width + GAP, matrix.y + middle),
            size,
            Anchor::Start,
        ));
        scene.texts.push(text(
            id,
            (matrix.x + middle, matrix.y + matrix.height + GAP),
            size,
            Anchor::UpwardsEnd,
        ));
    }
    GAP + widest
}

fn numbers(scene: &mut Scene, labels: &Labels, values: &Values, order: &[usize], matrix: Frame) {
    let cell = matrix.width / order.len() as f64;
    let decimals = if labels.measure.gives_ratios(values.quantity) {
        ticks(values.range).1.clamp(2, 5) + 1
    } else {
        0
    };
    let size =
        (1.3 * cell / format!("{:.decimals$}", values.range.1).len().max(5) as f64).min(12.0);
    for (row, column) in
        (0..order.len()).flat_map(|row| (0..order.len()).map(move |column| (row, column)))
    {
        let value = values.get(order[row], order[column]);
        let at = (matrix.x + (column as f64 + 0.5) * cell, matrix.y + (row as f64 + 0.5) * cell);
        let colour = if values.point(value) < DARK_BELOW { WHITE } else { INK };
        scene
            .texts
            .push(Text { colour, ..text(format!("{value:.decimals$}"), at, size, Anchor::Middle) });
    }
}

fn dendrogram(
    scene: &mut Scene,
    tree: &Dendrogram,
    order: &[usize],
    frame: Frame,
    linkage: Linkage,
) {
    let depth = tree.distance(tree.root());
    let x = |distance: f64| {
        frame.x + frame.width * (1.0 - if depth > 0.0 { distance / depth } else { 0.0 })
    };
    let mut ys = vec![0.0; tree.root() + 1];
    for (place, &leaf) in order.iter().enumerate() {
        ys[leaf] = frame.y + frame.height * (place as f64 + 0.5) / order.len() as f64;
    }
    for (node, children) in (0..ys.len()).filter_map(|node| Some((node, tree.children(node)?))) {
        let (left, [top, bottom]) = (x(tree.distance(node)), children.map(|child| ys[child]));
        ys[node] = top.midpoint(bottom);
        scene.lines.push(Frame { x: left, y: top, width: 0.0, height: bottom - top });
        scene.lines.extend(children.map(|child| Frame {
            x: left,
            y: ys[child],
            width: x(tree.distance(child)) - left,
            height: 0.0,
        }));
    }
    if depth > 0.0 {
        let y = frame.y + frame.height + GAP;
        scene.lines.push(Frame { y, height: 0.0, ..frame });
        // The tree is narrow, so it gets every other tick.
        let (ticks, decimals) = ticks((0.0, depth));
        axis(scene, ticks.into_iter().step_by(2).map(|tick| (x(tick), tick)), y, decimals);
        for (line, offset) in
            [("distance".to_owned(), 30.0), (format!("({} linkage)", linkage.name()), 43.0)]
        {
            scene.texts.push(text(
                line,
                (frame.x + frame.width / 2.0, y + offset),
                11.0,
                Anchor::Middle,
            ));
        }
    }
}

/// What the colours stand for.
fn legend_title(measure: Measure, quantity: Quantity) -> String {
    let name = measure.name();
    match (quantity, measure.traits().difference) {
        (Quantity::Similarity, _) if !measure.is_ratio() => "LCS length".to_owned(),
        (Quantity::Distance, _) if !measure.is_ratio() => "Indel distance".to_owned(),
        (Quantity::Similarity, Difference::Indel) => format!("LCS similarity ({name})"),
        (Quantity::Distance, Difference::Indel) => format!("LCS distance (1 − {name})"),
        (Quantity::Count, Difference::Indel) => format!("Number of indels ({name})"),
        (Quantity::Similarity, Difference::Edit) => format!("Similarity ({name})"),
        (Quantity::Distance, Difference::Edit) => format!("Distance (1 − {name})"),
        (Quantity::Count, Difference::Edit) => format!("Number of edits ({name})"),
    }
}

/// Returns the legend's width.
fn legend(scene: &mut Scene, labels: &Labels, values: &Values, x: f64) -> f64 {
    let what = legend_title(labels.measure, values.quantity);
    let kmers = labels.options.kmer.map_or(String::new(), |k| format!(" of {k}-mers"));
    let title = format!("{what}{kmers}, {}", counted(labels.rows.len(), "sequence"));
    let bar = Frame { x, y: MARGIN + 24.0, width: 280.0, height: 14.0 };
    let width = scene::set(&title, 14.0).1.max(bar.width + MARGIN);
    scene.texts.push(text(title, (x, MARGIN + 7.0), 14.0, Anchor::Start));
    scene.grids.push((
        bar,
        Grid {
            columns: 140,
            colours: (0..140).map(|step| viridis(f64::from(step) / 139.0)).collect(),
        },
    ));
    let (ticks, decimals) = ticks(values.range);
    axis(
        scene,
        ticks.into_iter().map(|tick| (x + bar.width * values.point(tick), tick)),
        bar.y + bar.height,
        decimals,
    );
    width
}

/// Marks and numbers below `y`, for ticks given as a position and a value.
fn axis(scene: &mut Scene, ticks: impl Iterator<Item = (f64, f64)>, y: f64, decimals: usize) {
    for (x, value) in ticks {
        scene.lines.push(Frame { x, y, width: 0.0, height: 4.0 });
        let decimals = if value == 0.0 { 0 } else { decimals };
        scene.texts.push(text(format!("{value:.decimals$}"), (x, y + 13.0), 11.0, Anchor::Middle));
    }
}

/// Up to six round numbers within a range, and the decimals that they need.
fn ticks((low, high): (f64, f64)) -> (Vec<f64>, usize) {
    let span = (high - low).max(1e-9);
    let power = 10f64.powf((span / 5.0).log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|factor| factor * power)
        .into_iter()
        .find(|step| span / step <= 5.5)
        .unwrap_or(10.0 * power);
    // The slack keeps an end that is round but for the rounding of a float.
    let multiples = (low / step - 1e-3).ceil() as i64..=(high / step + 1e-3).floor() as i64;
    (
        multiples.map(|multiple| multiple as f64 * step).collect(),
        (-step.log10() - 1e-9).ceil().max(0.0) as usize,
    )
}
