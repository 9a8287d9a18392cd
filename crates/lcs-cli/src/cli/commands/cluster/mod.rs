//! `lcs cluster`.

mod advice;
mod files;
mod stored;

use crate::analysis::cluster::{self, Turns};
use crate::cli::input::{Inputs, Loaded};
use crate::cli::output::Outputs;
use crate::cli::session::Session;
use crate::cli::{args, console};
use crate::engine::Hit;
use crate::format::clusters::{Recipe, Records, Writer};
use crate::format::failure::{Result, usage};
use crate::format::shard::Parts;
use crate::model::clusters::Clusters;
use crate::model::labels::Labels;
use crate::model::words::{counted, grouped};
use crate::resources::progress::ProgressSpan;
use crate::{Method, Order, Selection};
use files::Files;
use lcs_seq::Warnings;
use std::path::PathBuf;
use stored::Stored;

pub fn run(args: &args::Cluster) -> Result {
    let selection = args.limits.resolve(args.comparison.measure, false)?;
    if !args.against.is_empty() && args.method != Method::Greedy {
        return Err(usage!(
            "--against gives fixed centroids, which only --method greedy has; for single linkage, \
             give both files as inputs"
        ));
    }
    advice::on_options(args);
    let mut inputs = Inputs::new(&args.comparison, &args.against)?;
    inputs.reads_sizes = args.order == Order::Size;
    let inputs = if args.counts_sizes() { inputs.pooled()? } else { inputs };
    let read = inputs.paths().chain(args.parts.iter().map(PathBuf::as_path));
    let (mut output, mut files) = Files::open(args, inputs.samples(), &mut Outputs::new(read))?;
    let mut session = Session::new(&args.comparison.resources)?;
    let open_parts = |memory: &mut _| Parts::open(&args.parts, memory);
    let parts = (!args.parts.is_empty())
        .then(|| session.read_files(args.parts.len(), open_parts))
        .transpose()?;
    let (loaded, fixed) = as_one_set(session.load(&inputs, files.text())?);
    let comparison = session.comparison(&loaded, &args.comparison)?;

    let labels = &comparison.dataset.labels;
    let records = records(args, &loaded, fixed, &mut session)?;
    advice::on_ids(args, &records, files.format, &session);
    let stored = parts.map(|parts| {
        Stored::new(parts, args, &selection, labels, &records, &mut session.resources.memory)
    });
    let stored = stored.transpose()?;
    let sizes = || match records.have_sizes() {
        true => (fixed..labels.rows.len()).map(|item| records.size(&[item])).collect(),
        false => cluster::sizes_in_ids(&labels.rows[fixed..], &*comparison.settings.monitor),
    };
    let order = args.order.of(&labels.rows, fixed, sizes);
    let turns = Turns { order: &order, fixed, is_closed: args.closed };

    let summary =
        session.compare(&comparison, &selection, &mut output, |engine, output, progress| {
            let mut clusters = match &stored {
                None => cluster::compute(engine, &selection, args.method, turns, progress)?,
                Some(stored) => {
                    let read = &mut |take: &mut dyn FnMut(Hit), progress: ProgressSpan| {
                        stored.read(take, progress)
                    };
                    cluster::compute_from_stored(
                        engine,
                        &selection,
                        args.method,
                        turns,
                        read,
                        progress,
                    )?
                }
            };
            files.write_unmatched(&clusters, &records)?;
            let all = clusters.iter().len();
            let unmatched = args.closed.then(|| {
                records.unmatched(&clusters).map(|record| record.size).fold(0, u64::saturating_add)
            });
            if let Some(least) = args.min_size {
                clusters.retain(|items| records.size(items) >= least as u64);
            }
            let summary = summary(args, &clusters, &records, all, unmatched);
            files.write_beside(&clusters, &records)?;
            let recipe = recipe(args, &selection, labels);
            let writer = Writer { labels, clusters: &clusters, records: &records };
            files.write_clusters(engine, writer, &recipe, &order, output, progress.silent())?;
            Ok(summary)
        });
    let summary = files.commit(output, summary)?;
    session.finish_sets(labels, labels.rows.len() - fixed, (fixed > 0).then_some(fixed), &summary);
    Ok(())
}

/// The fixed centroids and then the inputs as one set, with the number of the former.
fn as_one_set(Loaded { mut rows, against, copies }: Loaded) -> (Loaded, usize) {
    let fixed = against.as_ref().map_or(0, Vec::len);
    rows.splice(..0, against.into_iter().flatten());
    (Loaded { rows, against: None, copies }, fixed)
}

/// The records, under the ids that the outputs are to give them.
fn records<'a>(
    args: &args::Cluster,
    loaded: &'a Loaded,
    fixed: usize,
    session: &mut Session,
) -> Result<Records<'a>> {
    let mut records = Records::new(&loaded.rows, fixed, loaded.copies.as_ref());
    if fixed > 0 || args.strip_sizes {
        let bytes = records.all().map(|record| record.id.len() + Records::BYTES_PER_NEW_ID).sum();
        session.resources = session.resources.reserve(bytes, "the list of ids")?;
        let mut warnings = Warnings::default();
        records.make_distinct(args.strip_sizes, &mut warnings);
        warnings.lines().for_each(|line| console::warning(&line));
    }
    Ok(records)
}

/// `clusters` are those that are kept of `all`. Only a closed clustering has `unmatched` inputs.
fn summary(
    args: &args::Cluster,
    clusters: &Clusters,
    records: &Records,
    all: usize,
    unmatched: Option<u64>,
) -> String {
    let mut summary = counted(clusters.iter().len(), "cluster");
    if records.have_sizes() {
        let reads =
            clusters.iter().fold(0u64, |sum, items| sum.saturating_add(records.size(items)));
        summary += &format!(" of {}", counted(reads, "read"));
    }
    if let Some(unmatched) = unmatched {
        summary += &format!(", {} unmatched", grouped(unmatched));
    } else if records.fixed > 0 {
        let new = clusters.iter().filter(|items| items[0] >= records.fixed).count();
        summary += &format!(", {} new", grouped(new));
    }
    if args.min_size.is_some() {
        summary += &format!(", {} left out", counted(all - clusters.iter().len(), "small cluster"));
    }
    summary
}

fn recipe<'a>(args: &args::Cluster, selection: &Selection, labels: &'a Labels) -> Recipe<'a> {
    let number = |text: &Option<String>| text.as_ref()?.parse().ok();
    Recipe {
        measure: labels.measure,
        min: number(&selection.min),
        max_indels: selection.max_indels,
        max_edits: selection.max_edits,
        min_ratio: number(&selection.min_ratio),
        method: args.method.name(),
        order: args.order.name(),
        closed: args.closed,
        min_size: args.min_size,
        options: &labels.options,
    }
}
