//! What was odd about the input, counted by kind.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Oddity {
    TitleLine,
    EmptyRecord,
    RepeatedId,
    MissingId,
    MixedAlphabets,
}

/// Things that did not stop the reading, but that the user should hear of.
#[derive(Debug, Default)]
pub struct Warnings(Vec<(Oddity, usize, String)>);

impl Warnings {
    pub(crate) fn add(&mut self, oddity: Oddity, count: usize, example: impl FnOnce() -> String) {
        match self.0.iter_mut().find(|(kind, ..)| *kind == oddity) {
            Some((_, total, _)) => *total += count,
            None => self.0.push((oddity, count, example())),
        }
    }

    /// One line for each kind, with its count and its first case.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|(oddity, count, example)| {
            let (one, many, what) = match oddity {
                Oddity::TitleLine => ("line", "lines", "of text skipped before the first record"),
                Oddity::EmptyRecord => ("empty record", "empty records", "kept"),
                Oddity::RepeatedId => ("repeated id", "repeated ids", "given a suffix"),
                Oddity::MissingId => ("missing id", "missing ids", "made up"),
                Oddity::MixedAlphabets => (
                    "record looks",
                    "records look",
                    "like DNA among proteins; the mixed input is all read as protein",
                ),
            };
            match count {
                1 => format!("1 {one} {what} ({example})"),
                _ => format!("{count} {many} {what} (first: {example})"),
            }
        })
    }
}
