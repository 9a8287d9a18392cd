//! Whether an input's dots are the gaps of an alignment. Some tools write one for a stop, for a
//! base that could not be called, or for "the same as in the first record".

use super::cleaner::Format;
use crate::warnings::Cases;

/// Between dots that stand for matches, the differences come in runs shorter than this. A fragment
/// that is padded with dots is longer.
const SHORTEST_FRAGMENT: usize = 10;

#[derive(Default)]
pub(super) struct Dots {
    records: usize,
    /// That of the first record, gaps included, and whether another's differs.
    width: usize,
    is_ragged: bool,
    is_first_dotted: bool,
    dotted: Cases,
    /// The records that are nearly all dots, and those that end in a single one.
    like_matches: Cases,
    like_stops: Cases,
}

impl Dots {
    /// `given` is a record's sequence with its gaps.
    pub fn add(&mut self, id: &str, given: &[u8]) {
        let has_dots = memchr::memchr(b'.', given).is_some();
        if self.records == 0 {
            (self.width, self.is_first_dotted) = (given.len(), has_dots);
        }
        self.records += 1;
        self.is_ragged |= given.len() != self.width;
        if has_dots {
            let runs = given.split(|&byte| byte == b'.').map(<[u8]>::len);
            let is_mostly_dots = 2 * runs.clone().sum::<usize>() < given.len();
            self.dotted.add_if(true, id);
            self.like_matches.add_if(is_mostly_dots && runs.max() < Some(SHORTEST_FRAGMENT), id);
            self.like_stops
                .add_if(matches!(given, [.., last, b'.'] if last.is_ascii_alphabetic()), id);
        }
    }

    /// The records whose dots are doubtful.
    pub fn doubtful(self, format: Format) -> Cases {
        if self.is_ragged || matches!(format, Format::Fastq) {
            self.dotted
        } else if self.like_stops.count == self.records {
            // No alignment has a column of nothing but gaps.
            self.like_stops
        } else if self.is_first_dotted {
            Cases::default()
        } else {
            self.like_matches
        }
    }
}
