//! `--unmatched` for `pairs` and `align`: the inputs that are in no listed pair.

use super::args;
use super::input::Text;
use super::output::{Output, Outputs};
use crate::Pair;
use crate::format::failure::Result;
use crate::format::{Sink, Spool};
use crate::model::words::grouped;
use lcs_seq::Sequence;

pub struct Unmatched {
    /// Without the option there is none, and nothing is noted.
    file: Option<Output>,
    /// For each input up to the last that was in a pair, whether it was.
    is_matched: Vec<bool>,
}

impl Unmatched {
    pub fn open(args: &args::Selection, outputs: &mut Outputs) -> Result<Self> {
        Ok(Self { file: outputs.open_if_named(args.unmatched.as_deref())?, is_matched: Vec::new() })
    }

    /// What must be kept of the records.
    pub fn text(&self) -> Text {
        if self.file.is_some() { Text::KeptOfInputs } else { Text::Dropped }
    }

    /// Notes some listed `pairs`. All must come in order of their inputs.
    pub fn note(&mut self, pairs: &[Pair]) {
        if let Some(last) = pairs.last().filter(|_| self.file.is_some()) {
            self.is_matched.resize(last.a() + 1, false);
            pairs.iter().for_each(|pair| self.is_matched[pair.a()] = true);
        }
    }

    /// Writes the file and completes it with the main `output`, if the `listing` has succeeded.
    /// Returns what the summary should add.
    pub fn commit(self, output: Output, inputs: &[Sequence], listing: Result) -> Result<String> {
        let Self { file, mut is_matched } = self;
        let Some(mut file) = file else {
            return output.commit_with([], listing).map(|()| String::new());
        };
        listing.map_err(|failure| file.cut_short(failure))?;
        is_matched.resize(inputs.len(), false);
        let unmatched = inputs.iter().zip(&is_matched).filter(|(_, is_matched)| !**is_matched);
        let mut spool = Spool::new(&mut file);
        let written = unmatched.clone().try_for_each(|(input, _)| spool.write(input.text()));
        let written = written.and_then(|()| spool.finish());
        output.commit_with([file], written)?;
        Ok(format!(", {} unmatched", grouped(unmatched.count())))
    }
}
