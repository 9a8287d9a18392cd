//! Every score, a block of rows at a time. There is nothing to plan, as every pair is wanted.

use super::job::ScoreSink;
use super::sink::DenseRows;
use super::verify::{Verifier, score_pair, score_rectangle, score_triangle};
use crate::metric::Cutoff;
use crate::model::block::{Block, Span, Work};
use crate::model::error::{Error, Result};
use crate::model::scores::{Cells, Scores};
use crate::resources::cells::{self, BlockSize};
use crate::resources::memory::Memory;
use crate::resources::progress::ProgressSpan;
use crate::resources::tally::Phase;
use rayon::prelude::*;

/// Calls `take` with the scores of blocks that cover `whole`, in order of their rows.
pub fn for_each_block<E: From<Error>>(
    verifier: &Verifier,
    whole: &Block,
    memory: Memory,
    progress: ProgressSpan,
    mut take: impl FnMut(&Scores) -> std::result::Result<(), E>,
) -> std::result::Result<(), E> {
    let labels = verifier.store.labels;
    // A square computes a pair twice if its two rows fall in different blocks.
    let is_square = labels.is_symmetric() && whole.span == Span::All;
    let size = if is_square { BlockSize::Largest } else { BlockSize::Enough };
    let (blocks, cells) = cells::allocate(labels, whole, memory, size)?;
    for (block, fractions) in blocks.iter().zip(Work::new(labels).fractions(&blocks)) {
        let progress = progress.begin(fractions.start, fractions.end);
        let score = || score_block(verifier, block, &cells, progress);
        take(&progress.tally().time(Phase::Scoring, score)?)?;
    }
    Ok(())
}

fn score_block<'a>(
    verifier: &'a Verifier,
    block: &'a Block,
    cells: &'a Cells,
    progress: ProgressSpan,
) -> Result<Scores<'a>> {
    let dense = DenseRows::new(verifier.store, block, cells);
    let (square, others) = (dense.square(), &dense.other_columns);
    let triangle = square.len() as f64 / (square.len() + 2 * others.len()).max(1) as f64;
    let (first, second) = (progress.between(0.0, triangle), progress.between(triangle, 1.0));
    score_triangle(verifier, square, &dense.square_sink(), first)?;
    score_rectangle(verifier, &dense.rows, others, &dense.other_columns_sink(), second)?;

    // Two duplicates need not match all along, because an ambiguity code may match nothing.
    let no_cutoff = Cutoff::none(verifier.store.labels.measure);
    dense.duplicated_in_square().into_par_iter().try_for_each(|place| -> Result {
        let hit = score_pair(verifier, [square[place]; 2], no_cutoff, progress)?;
        dense.square_sink().store(place, place, hit.iter().map(|hit| hit.score));
        Ok(())
    })?;
    Ok(dense.into_scores())
}
