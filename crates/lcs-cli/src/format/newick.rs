//! A dendrogram as Newick.

use super::text::put;
use crate::analysis::dendrogram::Dendrogram;
use crate::model::labels::Item;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Newick,
}

/// A node lies at half the distance of its merge, so the path between two leaves is that distance.
pub fn write(tree: &Dendrogram, items: &[Item], decimals: u32) -> Vec<u8> {
    enum Next {
        Open { node: usize, parent: Option<usize> },
        Comma,
        Close { node: usize, parent: Option<usize> },
    }
    // Heights are rounded before they are subtracted, so that errors do not add up along a path.
    let scale = 10f64.powi(decimals as i32);
    let height = |node| (tree.distance(node) / 2.0 * scale).round() / scale;
    let (mut newick, mut stack) =
        (Vec::new(), vec![Next::Open { node: tree.root(), parent: None }]);
    let text = &mut newick;
    while let Some(next) = stack.pop() {
        match next {
            Next::Open { node, parent } => {
                stack.push(Next::Close { node, parent });
                if let Some(children) = tree.children(node) {
                    text.push(b'(');
                    let [first, second] =
                        children.map(|child| Next::Open { node: child, parent: Some(node) });
                    stack.extend([second, Next::Comma, first]);
                }
            }
            Next::Comma => text.push(b','),
            Next::Close { node, parent } => {
                match items.get(node) {
                    Some(item) => label(&item.id, text),
                    None => text.push(b')'),
                }
                if let Some(parent) = parent {
                    put!(
                        text,
                        ":{:.*}",
                        decimals as usize,
                        (height(parent) - height(node)).max(0.0)
                    );
                }
            }
        }
    }
    put!(text, ";\n");
    newick
}

/// Readers turn an underscore outside quotes into a space, so that too calls for them.
fn label(id: &str, text: &mut Vec<u8>) {
    match id.chars().all(|c| c.is_ascii_alphanumeric() || ".-|/+".contains(c)) {
        true => put!(text, "{id}"),
        false => put!(text, "'{}'", id.replace('\'', "''")),
    }
}
