//! A tree with branch lengths, however it was made.

#[derive(Clone, Copy)]
pub struct Branch {
    pub node: usize,
    pub length: f64,
}

/// The leaves are the first nodes, and the root is the last.
pub struct Tree {
    pub children: Vec<Vec<Branch>>,
}
