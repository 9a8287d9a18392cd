//! Every score, a block of rows at a time.

use super::Engine;
use super::pairing::{Pairing, Roles};
use crate::model::block::{Block, Span, Work};
use crate::model::error::{Error, Result};
use crate::model::scores::{Cells, Scores};
use crate::resources::cells::{self, BlockSize};
use crate::resources::progress::ProgressSpan;
use rayon::prelude::*;

/// Queries whose scores are stored together: one cache line of each member's row.
const LINES: usize = 32;

/// Where a pairing's scores go among the cells.
#[derive(Clone, Copy)]
struct Destination<'a> {
    cells: &'a Cells,
    /// The cells in a row.
    stride: usize,
    /// The cell, within a row, of the pairing's first column.
    first_column: usize,
}

impl Engine<'_> {
    /// Calls `take` with the scores of blocks that cover `whole`, in order of their rows.
    pub fn for_each_block<E: From<Error>>(
        &self,
        whole: &Block,
        progress: ProgressSpan,
        mut take: impl FnMut(&Scores) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        // A square computes a pair twice if its two rows fall in different blocks.
        let is_square = self.labels.is_symmetric() && whole.span == Span::All;
        let size = if is_square { BlockSize::Largest } else { BlockSize::Enough };
        let (blocks, cells) = cells::allocate(self.labels, whole, self.memory, size)?;
        for (block, fractions) in blocks.iter().zip(Work::new(self.labels).fractions(&blocks)) {
            take(&self.scores(block, &cells, progress.begin(fractions.start, fractions.end))?)?;
        }
        Ok(())
    }

    /// Equal sequences are computed once, and share their cells. A row's cells are first those of
    /// the block's *own* rows, if they are among its columns, and then those of the *others*.
    fn scores<'b>(
        &'b self,
        block: &'b Block,
        cells: &'b Cells,
        progress: ProgressSpan,
    ) -> Result<Scores<'b>> {
        let find = |items: &[u32], item: u32| {
            items.binary_search_by_key(&self.seq_id(item), |&other| self.seq_id(other)).ok()
        };
        let row_items = block.rows.start as u32..block.rows.end as u32;
        let column_items = self.first_column() + block.columns.start as u32
            ..self.first_column() + block.columns.end as u32;
        let rows = self.distinct(self.rows(block.rows.clone()));
        let own = if column_items.contains(&row_items.start) { &rows[..] } else { &[] };
        let others =
            self.distinct(column_items.clone().filter(|&item| find(own, item).is_none()).collect());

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

        let triangle = own.len() as f64 / (own.len() + 2 * others.len()).max(1) as f64;
        let at = |first_column| Destination { cells, stride, first_column };
        self.fill(Pairing::triangle(own), at(0), progress.between(0.0, triangle))?;
        self.fill(
            Pairing::rectangle(&rows, &others),
            at(own.len()),
            progress.between(triangle, 1.0),
        )?;

        // Two copies of a sequence need not match all along, as an ambiguity code may match nothing.
        let mut copies = vec![0u32; stride];
        column_slots.iter().for_each(|&slot| copies[slot as usize] += 1);
        let copied = own.par_iter().enumerate().filter(|&(slot, _)| copies[slot] > 1);
        copied.try_for_each(|(slot, &item)| -> Result {
            cells.store(
                slot * stride + slot,
                [self.compare(item, item, progress)?.score].into_iter(),
            );
            Ok(())
        })?;
        Ok(Scores { labels: self.labels, block, cells, stride, row_starts, column_slots })
    }

    fn fill(&self, pairing: Pairing, destination: Destination, progress: ProgressSpan) -> Result {
        let Destination { cells, stride, first_column } = destination;
        let cell = |row: usize, column: usize| row * stride + first_column + column;
        // A triangle is stored both ways round.
        let queries_are_rows = pairing.roles != Roles::RowsAreMembers;
        let members_are_rows = pairing.roles != Roles::RowsAreQueries;
        self.scan(pairing, progress, |task| {
            let (members, end) = (task.members.clone(), task.queries.end);
            let width = members.len();
            let mut buffer = vec![0; LINES * width];
            for first in task.live_queries().step_by(LINES) {
                let lines = &mut buffer[..LINES.min(end - first) * width];
                for (line, query) in lines.chunks_exact_mut(width).zip(first..) {
                    task.scores(query, line);
                    if queries_are_rows {
                        let scores = line[..task.met(query)].iter().copied();
                        cells.store(cell(query, members.start), scores);
                    }
                }
                if members_are_rows {
                    let unmet = |member: usize| match pairing.roles {
                        Roles::Triangle => (members.start + member + 1).saturating_sub(first),
                        _ => 0,
                    };
                    for member in 0..width {
                        let unmet = unmet(member);
                        if unmet * width < lines.len() {
                            cells.store(
                                cell(members.start + member, first) + unmet,
                                lines[unmet * width..].chunks_exact(width).map(|line| line[member]),
                            );
                        }
                    }
                }
            }
        })
    }
}
