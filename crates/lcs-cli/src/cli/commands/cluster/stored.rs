//! `--parts`: checks that the parts are of this run's job, and reads their pairs as its items.

use crate::Selection;
use crate::cli::args;
use crate::engine::Hit;
use crate::format::clusters::Records;
use crate::format::failure::{Result, failure};
use crate::format::shard::{Job, Kind, Parts};
use crate::model::ids::ItemId;
use crate::model::labels::{self, Labels};
use crate::resources::memory::Memory;
use crate::resources::progress::ProgressSpan;

pub struct Stored {
    parts: Parts,
    /// The item of each record: the fixed centroids, and then the inputs. These are the parts'
    /// columns, unless those are the fixed centroids alone.
    items: Vec<ItemId>,
    /// Where the parts' rows start among them.
    first_row: usize,
}

impl Stored {
    /// Refuses `parts` that are of another job than this `selection` of these `records`.
    pub fn new(
        parts: Parts,
        args: &args::Cluster,
        selection: &Selection,
        labels: &Labels,
        records: &Records,
        memory: &mut Memory,
    ) -> Result<Self> {
        let items: Vec<ItemId> = records.all().map(|record| ItemId::new(record.item)).collect();
        *memory = memory.reserve(size_of_val(&items[..]), "the list of records")?;
        let first_row = if parts.labels.is_symmetric() { 0 } else { records.fixed };
        let in_their_order = items[first_row..].iter().chain(&items[..first_row]);
        let sequences = in_their_order.map(|item| &records.sequences[item.index()]);
        // Ids that two sets share are made distinct in other ways, so then only the letters tell.
        let has_own_ids =
            || labels::ids(&parts.labels.rows).eq(records.all().map(|record| record.read_id));
        let is_own_input = || {
            parts.labels.rows.len() == items.len() - first_row
                && (records.fixed > 0 || has_own_ids())
                && parts.are_of(sequences)
        };
        let cause = if parts.kind != Kind::Pairs {
            "it is from `lcs matrix`; write the parts with `lcs pairs`".to_owned()
        } else if let Some(flag) = differing_flag(&parts, selection, labels) {
            format!("its {flag} differs; give `lcs pairs` the options of this run, and no others")
        } else if !parts.labels.is_symmetric() && !args.closed {
            "it has no pairs among the inputs, which only --closed does without; give `lcs pairs` \
             any centroids and then the inputs, without --against"
                .to_owned()
        } else if !is_own_input() {
            "its input differs; give `lcs pairs` the same files in the same order, with any \
             centroids first"
                .to_owned()
        } else {
            return Ok(Self { parts, items, first_row });
        };
        Err(failure!("{} is from another job: {cause}", parts.name().display()))
    }

    /// Calls `take` with every pair.
    pub fn read(&self, take: &mut dyn FnMut(Hit), progress: ProgressSpan) -> Result {
        self.parts.for_each_pairs(progress, |pairs| {
            for pair in pairs {
                let (a, b) = (self.items[self.first_row + pair.a()], self.items[pair.b()]);
                take(Hit { a, b, score: pair.score, reverse: pair.reverse });
            }
            Ok(progress.check()?)
        })
    }
}

/// The first option with which the `parts` chose or scored their pairs otherwise than this run.
fn differing_flag(parts: &Parts, selection: &Selection, labels: &Labels) -> Option<&'static str> {
    // No field is left out with `..`, so that a new one cannot be overlooked.
    let Job {
        min,
        max_indels,
        max_edits,
        min_ratio,
        min_cover,
        top,
        command: _,
        with_ties: _,
        include_self: _,
    } = parts.job();
    let exact = |text: &String| {
        let parse = |measure| lcs_core::Threshold::parse(measure, text).ok();
        parse(lcs_core::Measure::Longer).or_else(|| parse(lcs_core::Measure::Length))
    };
    let number = |text: &Option<String>| text.as_ref().map(exact);
    let (theirs, ours) = (&parts.labels.options, &labels.options);
    let differences = [
        ("--measure", parts.labels.measure != labels.measure),
        ("--min", number(min) != number(&selection.min)),
        ("--max-indels", *max_indels != selection.max_indels),
        ("--max-edits", *max_edits != selection.max_edits),
        ("--min-ratio", number(min_ratio) != number(&selection.min_ratio)),
        ("--min-cover", min_cover.is_some()),
        ("--top", top.is_some()),
        ("--alphabet", theirs.alphabet != ours.alphabet),
        ("--ambiguity", theirs.ambiguity != ours.ambiguity),
        ("--strand", theirs.strand != ours.strand),
        ("--kmer", theirs.kmer != ours.kmer),
    ];
    differences.into_iter().find_map(|(flag, differs)| differs.then_some(flag))
}
