//! `lcs cluster`.

use crate::Order;
use crate::analysis::cluster;
use crate::cli::extensions;
use crate::cli::input::{Inputs, Text};
use crate::cli::output::Outputs;
use crate::cli::session::Session;
use crate::cli::{args, console};
use crate::engine::Engine;
use crate::format::clusters::{
    self, ClstrIdentity, Format, Recipe, Records, UcHit, UcWriter, Writer,
};
use crate::format::failure::{Result, usage};
use crate::model::clusters::Clusters;
use crate::model::ids::ItemId;
use crate::model::words::counted;
use crate::resources::progress::ProgressSpan;
use lcs_seq::annotations;
use std::path::{Path, PathBuf};

pub fn run(args: &args::Cluster) -> Result {
    let selection = args.limits.resolve(args.comparison.measure, false)?;
    warn_of_distance(args);
    check_otu_table(args)?;
    let mut inputs = Inputs::new(&args.comparison, &[])?;
    inputs.reads_sizes = args.order == Order::Size;
    let inputs = if args.sizes || args.otu_table.is_some() { inputs.pooled()? } else { inputs };
    let mut outputs = Outputs::new(inputs.paths());
    let mut output = outputs.open(args.destination.path.as_deref())?;
    let mut open =
        |path: &Option<PathBuf>| path.as_deref().map(|path| outputs.open(Some(path))).transpose();
    let (mut centroids, mut otu_table) = (open(&args.centroids)?, open(&args.otu_table)?);
    let format = extensions::choose(args.format, output.path())?;
    let mut session = Session::new(&args.comparison.resources)?;
    let loaded =
        session.load(&inputs, if centroids.is_some() { Text::Kept } else { Text::Dropped })?;
    let comparison = session.comparison(&loaded, &args.comparison)?;

    let labels = &comparison.dataset.labels;
    let records = Records { items: &labels.rows, copies: loaded.copies.as_ref() };
    let order = if records.have_sizes() {
        warn_of_missing_sizes(records);
        let sizes = || (0..labels.rows.len()).map(|item| records.size(&[item])).collect();
        args.order.by(&labels.rows, sizes)
    } else {
        args.order.of(&labels.rows, &*comparison.settings.monitor)
    };
    let number = |text: &Option<String>| text.as_ref()?.parse().ok();
    let recipe = Recipe {
        measure: labels.measure,
        min: number(&selection.min),
        max_indels: selection.max_indels,
        max_edits: selection.max_edits,
        min_ratio: number(&selection.min_ratio),
        method: args.method.name(),
        order: args.order.name(),
        options: &labels.options,
    };
    let count =
        session.compare(&comparison, &selection, &mut output, |engine, output, progress| {
            let clusters = cluster::compute(engine, &selection, args.method, &order, progress)?;
            if let Some(file) = &mut centroids {
                clusters::write_centroids(&clusters, records, &loaded.rows, file)?;
            }
            if let Some(file) = &mut otu_table {
                clusters::write_otu_table(&clusters, records, &inputs.samples(), file)?;
            }
            let writer = Writer { labels, sequences: &loaded.rows, clusters: &clusters, records };
            let progress = progress.silent();
            let scored = || cluster::pairs_with_centroids(engine, &clusters, progress);
            match format {
                Format::Json => writer.json(&recipe, output)?,
                Format::Tsv => writer.tsv(output)?,
                Format::Table => writer.table(&scored()?, output)?,
                Format::Clstr => {
                    writer.clstr(&clstr_identities(engine, &clusters, progress)?, output)?
                }
                Format::Uc => {
                    let pairs = cluster::pairs_to_align(engine, &clusters, &order, progress)?;
                    let mut uc = UcWriter::new(writer, output);
                    let aligner = engine.aligner(&pairs, progress);
                    aligner.for_each(
                        |aligned| Ok(UcHit::new(labels, &aligned)),
                        |hit| uc.write(hit),
                    )?;
                    uc.finish()?;
                }
            }
            Ok(clusters.iter().len())
        });
    let count = output.commit_with(centroids.into_iter().chain(otu_table), count)?;
    let mut result = counted(count, "cluster");
    if records.have_sizes() {
        let all: Vec<usize> = (0..labels.rows.len()).collect();
        result += &format!(" of {}", counted(records.size(&all) as usize, "read"));
    }
    session.finish(labels, &result);
    Ok(())
}

/// The identity of each item with its centroid.
fn clstr_identities(
    engine: &Engine,
    clusters: &Clusters,
    progress: ProgressSpan,
) -> Result<Vec<ClstrIdentity>> {
    let labels = engine.labels;
    if !ClstrIdentity::needs_alignment(labels) {
        let pairs = cluster::pairs_with_centroids(engine, clusters, progress)?;
        return Ok(pairs.into_iter().map(|pair| ClstrIdentity::of_scored(labels, pair)).collect());
    }
    let items: Vec<ItemId> = (0..labels.rows.len()).map(ItemId::new).collect();
    let pairs = cluster::pairs_to_align(engine, clusters, &items, progress)?;
    let mut identities = Vec::with_capacity(pairs.len());
    engine.aligner(&pairs, progress).for_each(
        |aligned| Ok(ClstrIdentity::of_aligned(labels, &aligned)),
        |identity| -> Result {
            identities.push(identity);
            Ok(())
        },
    )?;
    Ok(identities)
}

/// mothur takes a distance, such as 0.03. As a similarity of residues, that joins everything.
fn warn_of_distance(args: &args::Cluster) {
    const LIKELY_DISTANCES: std::ops::RangeInclusive<f64> = 0.001..=0.1;
    let min = args.limits.min.as_ref().and_then(|min| min.parse().ok());
    if args.comparison.input.kmer.is_none()
        && args.comparison.measure.is_ratio()
        && min.is_some_and(|min| LIKELY_DISTANCES.contains(&min))
    {
        console::warning("--min is a similarity; for distances up to 0.03, write --min 0.97");
    }
}

/// Raw reads have no size, and dereplicated ones all have. A mixture may be a mistake.
fn warn_of_missing_sizes(records: Records) {
    let ids = || (0..records.items.len()).flat_map(|item| records.of(item)).map(|record| record.id);
    let mut missing = ids().filter(|id| annotations::size(id).is_none());
    if let Some(first) = missing.next().filter(|_| ids().any(annotations::mentions_size)) {
        let count = counted(1 + missing.count(), "id");
        console::warning(&format!(
            "{count} without a whole ';size=N' counted as size 1 (first: '{first}')"
        ));
    }
}

fn check_otu_table(args: &args::Cluster) -> Result {
    let Some(path) = args.otu_table.as_deref() else { return Ok(()) };
    let is_biom = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("biom"));
    if is_biom || extensions::choose::<clusters::TableFormat>(None, Some(path)).is_err() {
        return Err(usage!(
            "the OTU table is TSV, which {} does not promise; name it .tsv",
            path.display()
        ));
    }
    let is_stdout = |path: &Path| path == Path::new("-");
    if is_stdout(path) && args.destination.path.as_deref().is_none_or(is_stdout) {
        return Err(usage!("the OTU table and the clusters would both go to stdout; add -o FILE"));
    }
    Ok(())
}
