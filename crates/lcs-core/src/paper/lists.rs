//! The paper's L_Y: for each symbol, the positions of Y that it matches.

use crate::Matching;
use crate::matching::Code;

/// All lists, end to end. Positions count from 1 and decrease along each list.
#[derive(Debug)]
pub(crate) struct MatchLists {
    /// The list of code c is `positions[starts[c]..starts[c + 1]]`.
    starts: Vec<usize>,
    positions: Vec<u32>,
    len: usize,
}

impl MatchLists {
    /// Builds the lists by counting sort, in O(n) for codes that are dense.
    pub fn new<C: Code>(y: &[C], matching: &Matching) -> Self {
        let mut starts = Vec::new();
        for &symbol in y {
            matching.for_each_partner(symbol.into(), |code| {
                if starts.len() < code as usize + 2 {
                    starts.resize(code as usize + 2, 0);
                }
                starts[code as usize] += 1;
            });
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        // Each list fills from its end, which leaves `starts` pointing at the beginnings.
        let mut positions = vec![0; total];
        for (&symbol, j) in y.iter().zip(1..) {
            matching.for_each_partner(symbol.into(), |code| {
                starts[code as usize] -= 1;
                positions[starts[code as usize]] = j;
            });
        }
        Self { starts, positions, len: y.len() }
    }

    /// L_Y(code).
    #[inline]
    pub fn positions(&self, code: u32) -> &[u32] {
        match self.starts.get(code as usize..code as usize + 2) {
            Some(ends) => &self.positions[ends[0]..ends[1]],
            None => &[],
        }
    }

    /// The length of Y.
    pub fn len(&self) -> usize {
        self.len
    }
}
