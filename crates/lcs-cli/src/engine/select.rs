//! The pairs that `pairs` and `align` list, in their order, a bounded number at a time.

use super::{Engine, Slab, Span, Work};
use crate::format::failure::Result;
use crate::model::labels::{Labels, Pair};
use crate::resources::progress::Share;
use lcs_core::Threshold;
use rayon::prelude::*;
use std::sync::Mutex;

/// Holding more pairs than this at once is no faster.
const ENOUGH_PAIRS: usize = 6 << 20;

/// Nor is taking more rows at once, and the first output would be late.
const ENOUGH_ROWS: usize = 16_384;

#[derive(Clone, Copy)]
pub struct Selection {
    pub min: Option<Threshold>,
    pub top: Option<usize>,
    pub include_self: bool,
}

impl Selection {
    /// All the pairs that have to be looked at.
    pub fn slab(&self, labels: &Labels) -> Slab {
        Slab::whole(labels, if self.top.is_some() { Span::All } else { Span::Upper })
    }
}

impl Engine<'_> {
    /// Calls `take` with the selected pairs of `slab`, and the stretch of the bar that is theirs.
    /// Finding them fills the first `finding` of that stretch.
    ///
    /// With `finding` at 0, nothing is computed: every pair is listed, with an LCS length of 0.
    pub fn select(
        &self,
        selection: Selection,
        slab: &Slab,
        (share, finding): (Share, f64),
        mut take: impl FnMut(&[Pair], Share) -> Result,
    ) -> Result {
        let per_row = slab.columns.len().min(selection.top.unwrap_or(usize::MAX)) + 1;
        self.memory.reserve(4 * per_row * size_of::<Pair>(), "one item's pairs", "")?;
        let capacity = (self.memory.free() / 2 / size_of::<Pair>()).min(ENOUGH_PAIRS);
        let mut rows = match selection {
            Selection { top: Some(_), .. } => capacity / (3 * per_row + 8),
            Selection { min: Some(_), .. } => ENOUGH_ROWS / 2,
            _ => capacity / per_row,
        };
        let (work, min) = (Work::new(self.labels), selection.min.unwrap_or(Threshold::length(0)));
        let (total, mut done) = (work.of(slab).max(1) as f64, 0.0);
        let (mut start, mut pairs) = (slab.rows.start, Vec::new());
        while start < slab.rows.end {
            let part = slab.with_rows(start..slab.rows.end.min(start + rows.max(1)));
            let end = done + work.of(&part) as f64 / total;
            let share = share.begin(done, end);
            pairs.clear();
            if let Some(k) = selection.top {
                pairs = self.top(&part, k, min, share.between(0.0, finding));
            } else if finding == 0.0 {
                let row = |a: usize| {
                    part.columns_of(a).map(move |b| Pair {
                        a: a as u32,
                        b: b as u32,
                        lcs: 0,
                        reverse: false,
                    })
                };
                pairs.extend(part.rows.clone().flat_map(row));
            } else if self.gather(&part, min, share.between(0.0, finding), capacity, &mut pairs) {
                // Aim the next part at two thirds of the capacity.
                let fitting =
                    part.rows.len() as f64 * capacity as f64 / (1.5 * pairs.len() as f64 + 1.0);
                rows = (fitting as usize).min(ENOUGH_ROWS);
            } else {
                rows = part.rows.len() / 4;
                continue;
            }
            if selection.include_self {
                let rows = part.rows.clone().filter(|row| part.columns.contains(row));
                insert_selves(
                    &mut pairs,
                    rows.map(|row| Pair {
                        a: row as u32,
                        b: row as u32,
                        lcs: self.lengths[row],
                        reverse: false,
                    })
                    .collect(),
                );
            }
            take(&pairs, share.between(finding, 1.0))?;
            (start, done) = (part.rows.end, end);
        }
        Ok(())
    }

    /// Fills `pairs` with those of `slab` that reach `min`, in order. Returns false if they prove
    /// to be more than `capacity`, which one row's never are.
    fn gather(
        &self,
        slab: &Slab,
        min: Threshold,
        share: Share,
        capacity: usize,
        pairs: &mut Vec<Pair>,
    ) -> bool {
        let (offset, rows) = (self.first_column(), slab.rows.start as u32..slab.rows.end as u32);
        let capacity = capacity.max(slab.columns.len());
        pairs.reserve_exact(capacity.min(slab.cells() as usize) + rows.len());
        let found = Mutex::new((pairs, true));
        let sink = |more: &[Pair]| {
            let (pairs, fit) = &mut *found.lock().expect("no thread panics");
            *fit &= pairs.len() + more.len() <= capacity;
            if *fit {
                pairs.extend(more.iter().map(|&pair| Pair { b: pair.b - offset, ..pair }));
            }
            *fit
        };
        let later = slab.columns_of(slab.rows.end - 1);
        let mut within = 0.0;
        if self.labels.is_symmetric() {
            within = (rows.len() - 1) as f64 / (rows.len() + 2 * later.len()) as f64;
            self.similar_within(rows.clone(), min, share.between(0.0, within), sink);
        }
        if sink(&[]) {
            self.similar_between(
                (rows, offset + later.start as u32..offset + later.end as u32),
                min,
                share.between(within, 1.0),
                sink,
            );
        }
        let (pairs, fit) = found.into_inner().expect("no thread panics");
        if fit {
            pairs.par_sort_unstable_by_key(|pair| u64::from(pair.a) << 32 | u64::from(pair.b));
        }
        fit
    }
}

/// Puts each of `selves` before the other pairs of its row. It works from the back, in place.
fn insert_selves(pairs: &mut Vec<Pair>, selves: Vec<Pair>) {
    let mut end = pairs.len();
    pairs.extend(&selves);
    for (earlier, &own) in selves.iter().enumerate().rev() {
        let start = pairs[..end].partition_point(|pair| pair.a < own.a);
        pairs.copy_within(start..end, start + earlier + 1);
        pairs[start + earlier] = own;
        end = start;
    }
}
