//! A set of pairs, as the members of groups and the queries that are run against them.

use crate::engine::job::Roles;
use crate::model::ids::ItemId;

/// With this many members, nearly all of them lie in groups that are full.
const ENOUGH_MEMBERS: usize = 2048;

/// Two [sorted](crate::engine::store::Store::sorted) lists of items, and which of their pairs are wanted.
#[derive(Clone, Copy)]
pub struct Pairing<'p> {
    pub members: &'p [ItemId],
    pub queries: &'p [ItemId],
    pub roles: Roles,
}

impl<'p> Pairing<'p> {
    /// Every pair of two of `items`, once.
    pub fn triangle(items: &'p [ItemId]) -> Self {
        Self { members: items, queries: items, roles: Roles::Triangle }
    }

    /// Every pair of a row and a column, with the rows as the queries.
    pub fn by_row(rows: &'p [ItemId], columns: &'p [ItemId]) -> Self {
        Self { members: columns, queries: rows, roles: Roles::RowsAreQueries }
    }

    /// Every pair of a row and a column, whichever way round is faster.
    pub fn rectangle(rows: &'p [ItemId], columns: &'p [ItemId]) -> Self {
        let rows_are_members = if rows.len().min(columns.len()) >= ENOUGH_MEMBERS {
            // Either side would fill the vectors, and more queries have more prefixes to share.
            rows.len() <= columns.len()
        } else {
            rows.len() > columns.len()
        };
        match rows_are_members {
            true => Self { members: rows, queries: columns, roles: Roles::RowsAreMembers },
            false => Self::by_row(rows, columns),
        }
    }
}
