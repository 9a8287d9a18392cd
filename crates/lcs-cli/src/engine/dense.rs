//! Every LCS length, a block of rows at a time.

use super::grid::Grid;
use super::{Block, Cells, Engine, Slab, Span, Work};
use crate::format::failure::Result;
use crate::resources::progress::Share;
use rayon::prelude::*;

/// Queries whose results are stored together: one cache line of each member's row.
const LINES: usize = 32;

/// Where a grid's results go: the cell of (query, member), of (member, query), or both.
#[derive(Clone, Copy)]
struct Placement {
    stride: usize,
    first_column: usize,
    queries_are_rows: bool,
    members_are_rows: bool,
}

impl Engine<'_> {
    /// Calls `take` with blocks that cover `slab`, in order of their rows.
    pub fn for_each_block(
        &self,
        slab: &Slab,
        share: Share,
        mut take: impl FnMut(&Block) -> Result,
    ) -> Result {
        // A square computes a pair twice if its two rows fall in different blocks.
        let is_square = self.labels.is_symmetric() && slab.span == Span::All;
        let (slabs, cells) = Cells::plan(self.labels, slab, self.memory, is_square)?;
        for (slab, (from, to)) in slabs.iter().zip(Work::new(self.labels).fractions(&slabs)) {
            take(&self.block(slab, &cells, share.begin(from, to)))?;
        }
        Ok(())
    }

    /// A row's cells are those of the rows' own sequences, if they are among the columns, and
    /// then those of the other columns. Equal sequences are computed once.
    fn block<'b>(&'b self, slab: &'b Slab, cells: &'b Cells, share: Share) -> Block<'b> {
        let distinct = |mut items: Vec<u32>| {
            items.dedup_by_key(|item| self.rank(*item));
            items
        };
        let find = |items: &[u32], item: u32| {
            items.binary_search_by_key(&self.rank(item), |&other| self.rank(other)).ok()
        };
        let row_items = slab.rows.start as u32..slab.rows.end as u32;
        let column_items = self.first_column() + slab.columns.start as u32
            ..self.first_column() + slab.columns.end as u32;
        let rows = distinct(self.sorted(row_items.clone()));
        let own = if column_items.contains(&row_items.start) { &rows[..] } else { &[] };
        let others =
            distinct(self.sorted(column_items.clone().filter(|&item| find(own, item).is_none())));

        let stride = own.len() + others.len();
        let slot = |item| {
            find(own, item)
                .or_else(|| Some(own.len() + find(&others, item)?))
                .expect("every column has a cell") as u32
        };
        let column_slots: Vec<u32> = column_items.into_par_iter().map(slot).collect();
        let row_starts = row_items
            .map(|item| stride * find(&rows, item).expect("every row has cells"))
            .collect();

        let within = own.len() as f64 / (own.len() + 2 * others.len()).max(1) as f64;
        let both =
            Placement { stride, first_column: 0, queries_are_rows: true, members_are_rows: true };
        self.fill(Grid::triangle(own), cells, both, share.between(0.0, within));
        let (grid, members_are_rows) = Grid::rectangle(&rows, &others);
        let one = Placement {
            stride,
            first_column: own.len(),
            queries_are_rows: !members_are_rows,
            members_are_rows,
        };
        self.fill(grid, cells, one, share.between(within, 1.0));

        // Two copies of a sequence need not match all along: `--ambiguity mismatch` sees to that.
        let mut copies = vec![0u32; stride];
        column_slots.iter().for_each(|&slot| copies[slot as usize] += 1);
        own.par_iter().enumerate().filter(|&(slot, _)| copies[slot] > 1).for_each(
            |(slot, &item)| {
                cells.store(slot * stride + slot, [self.compare(item, item).lcs].into_iter());
            },
        );
        Block { labels: self.labels, slab, cells, row_starts, column_slots }
    }

    fn fill(&self, grid: Grid, cells: &Cells, placement: Placement, share: Share) {
        let Placement { stride, first_column, .. } = placement;
        self.scan(grid, &self.stripes(grid), share, |tile| {
            let (members, queries) = (tile.members.clone(), tile.queries.clone());
            let mut buffer = vec![0; LINES * members.len()];
            for first in queries.clone().step_by(LINES) {
                let lines = &mut buffer[..LINES.min(queries.end - first) * members.len()];
                for (line, query) in lines.chunks_exact_mut(members.len()).zip(first..) {
                    tile.lengths(query, line);
                    if placement.queries_are_rows {
                        cells.store(
                            query * stride + first_column + members.start,
                            line[..tile.met(query)].iter().copied(),
                        );
                    }
                }
                if placement.members_are_rows {
                    let unmet = |member: usize| {
                        if grid.is_triangle {
                            (members.start + member + 1).saturating_sub(first)
                        } else {
                            0
                        }
                    };
                    cells.store_transposed(
                        members.start * stride + first_column + first,
                        stride,
                        lines,
                        members.len(),
                        unmet,
                    );
                }
            }
        });
    }
}
