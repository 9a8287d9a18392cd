//! Cuts the pairs, in output order, into stretches of equal work.

use crate::model::block::{Block, Work};
use crate::model::labels::Labels;
use serde::{Deserialize, Serialize};

const MAX_SHARDS: u32 = 1_000_000;

/// Part `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Shard {
    pub index: u32,
    pub count: u32,
}

/// A cell of the matrix. The start of a row is always column 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "[usize; 2]", into = "[usize; 2]")]
pub struct Position {
    pub row: usize,
    pub column: usize,
}

impl Position {
    pub fn start_of(row: usize) -> Self {
        Self { row, column: 0 }
    }
}

impl From<[usize; 2]> for Position {
    fn from([row, column]: [usize; 2]) -> Self {
        Self { row, column }
    }
}

impl From<Position> for [usize; 2] {
    fn from(position: Position) -> Self {
        [position.row, position.column]
    }
}

impl std::str::FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parsed = text.split_once('/').and_then(|(index, count)| {
            Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
        });
        parsed.filter(|shard| shard.is_valid()).ok_or_else(|| {
            format!("expected I/N, such as 3/16, with I from 1 to N and N up to {MAX_SHARDS}")
        })
    }
}

impl std::fmt::Display for Shard {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl Shard {
    pub fn is_valid(self) -> bool {
        (1..=self.count).contains(&self.index) && self.count <= MAX_SHARDS
    }

    /// Where this shard starts and ends in `whole`. A row is divided only if `within_rows`.
    pub fn bounds(self, labels: &Labels, whole: &Block, within_rows: bool) -> [Position; 2] {
        let work = Work::new(labels);
        let total = work.of(whole);
        let cut = |shards: u32| {
            let mut left = total * u128::from(shards) / u128::from(self.count);
            for row in whole.rows.clone().filter(|_| shards < self.count) {
                let columns = whole.columns_of(row);
                let in_row = work.of_row(row, columns.clone());
                if left < in_row || left == 0 {
                    // The cut falls at the nearest edge of a pair, or of a row.
                    let step = if within_rows { 1 } else { columns.len().max(1) };
                    let edges = (columns.start..=columns.end).step_by(step);
                    return match edges
                        .min_by_key(|&edge| work.of_row(row, columns.start..edge).abs_diff(left))
                    {
                        Some(edge) if edge > columns.start && edge < columns.end => {
                            Position { row, column: edge }
                        }
                        Some(edge) if edge > columns.start => Position::start_of(row + 1),
                        _ => Position::start_of(row),
                    };
                }
                left -= in_row;
            }
            Position::start_of(whole.rows.end)
        };
        [cut(self.index - 1), cut(self.index)]
    }
}

/// The cells of `whole` between two positions: the end of a row, whole rows, the start of a row.
pub fn blocks(whole: &Block, [start, end]: [Position; 2]) -> Vec<Block> {
    let block = |rows, columns| Block { rows, columns, span: whole.span };
    let all = whole.columns.end;
    let blocks = match start.column {
        _ if start.row == end.row => {
            vec![block(start.row..start.row + 1, start.column..end.column)]
        }
        0 => vec![block(start.row..end.row, 0..all), block(end.row..end.row + 1, 0..end.column)],
        _ => vec![
            block(start.row..start.row + 1, start.column..all),
            block(start.row + 1..end.row, 0..all),
            block(end.row..end.row + 1, 0..end.column),
        ],
    };
    blocks.into_iter().filter(|block| !block.rows.is_empty() && !block.columns.is_empty()).collect()
}
