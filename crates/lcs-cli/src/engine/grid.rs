//! A set of pairs, as the members of groups and the queries that are run against them.

/// Two lists of items in order of rank.
#[derive(Clone, Copy)]
pub struct Grid<'g> {
    pub members: &'g [u32],
    pub queries: &'g [u32],
    /// The lists are the same, and a query meets only the members before it.
    pub is_triangle: bool,
}

impl<'g> Grid<'g> {
    pub fn triangle(items: &'g [u32]) -> Self {
        Self { members: items, queries: items, is_triangle: true }
    }

    /// Every pair of an `a` and a `b`, and whether the `a`s became the members.
    ///
    /// Members fill their vectors best when they are many. Once both sides have enough for that,
    /// the larger one does better as the queries, where it has more prefixes to share.
    pub fn rectangle(a: &'g [u32], b: &'g [u32]) -> (Self, bool) {
        let a_are_members = (a.len() <= b.len()) == (a.len().min(b.len()) >= 2048);
        let (members, queries) = if a_are_members { (a, b) } else { (b, a) };
        (Self { members, queries, is_triangle: false }, a_are_members)
    }
}
