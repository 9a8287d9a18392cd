//! A tree as Newick.

use super::names::Naming;
use super::text::put;
use crate::model::labels::{Item, ids};
use crate::model::tree::{Branch, Tree};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Newick,
}

/// The ids, in quotes where needed. Readers turn an underscore outside quotes into a space, so that
/// too calls for them.
pub fn quoted_names(items: &[Item]) -> Vec<String> {
    let quoted = |id: &str| match id.contains(|c| c == '_' || Naming::Newick.refuses(c)) {
        true => format!("'{}'", id.replace('\'', "''")),
        false => id.to_owned(),
    };
    ids(items).map(quoted).collect()
}

pub fn bare_names(items: &[Item]) -> Vec<String> {
    Naming::Newick.names(ids(items))
}

/// `names` are those of the leaves. No length is written below 0.
pub fn write(tree: &Tree, names: &[String], decimals: u32) -> Vec<u8> {
    enum Next {
        Node(usize),
        Length(f64),
        Text(&'static str),
    }
    let (mut text, mut stack) =
        (Vec::new(), vec![Next::Text(";\n"), Next::Node(tree.children.len() - 1)]);
    while let Some(next) = stack.pop() {
        match next {
            Next::Node(leaf) if leaf < names.len() => put!(&mut text, "{}", names[leaf]),
            Next::Node(parent) => {
                stack.push(Next::Text(")"));
                for (place, &Branch { node, length }) in
                    tree.children[parent].iter().enumerate().rev()
                {
                    let before = Next::Text(if place == 0 { "(" } else { "," });
                    stack.extend([Next::Length(length), Next::Node(node), before]);
                }
            }
            Next::Length(length) => put!(&mut text, ":{:.*}", decimals as usize, length.max(0.0)),
            Next::Text(more) => put!(&mut text, "{more}"),
        }
    }
    text
}
