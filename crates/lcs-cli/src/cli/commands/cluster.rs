//! `lcs cluster`.

use crate::analysis::cluster::Clustering;
use crate::cli::args;
use crate::cli::console::counted;
use crate::cli::input::Inputs;
use crate::cli::output::{Output, Outputs};
use crate::cli::session::Session;
use crate::engine::{Aligner, Engine};
use crate::format;
use crate::format::clusters::{self, Format, Recipe};
use crate::format::failure::Result;
use crate::model::labels::Pair;
use crate::resources::progress::Share;
use rayon::prelude::*;

pub fn run(args: &args::Cluster) -> Result {
    let args::Cluster { comparison, destination, .. } = args;
    let threshold = args::threshold(comparison.measure, &args.min)?;
    let inputs = Inputs::new(&comparison.input, &[])?;
    let mut outputs = Outputs::new(inputs.paths());
    let mut output = outputs.open(destination.path.as_deref())?;
    let mut centroids =
        args.centroids.as_deref().map(|path| outputs.open(Some(path))).transpose()?;
    let format = format::choose(args.format, &output)?;
    let mut session = Session::new(&comparison.resources)?;
    let dataset = session.load(&inputs, comparison, centroids.is_some())?;

    let labels = &dataset.labels;
    let order = args.order.of(&labels.rows);
    let count = session.compare(&dataset, comparison, &mut output, |engine, output, share| {
        let clustering = Clustering::new(engine, args.method, &order, threshold, share);
        if let Some(centroids) = &mut centroids {
            clustering.clusters.iter().try_for_each(|items| {
                centroids.write(dataset.sequences[items[0] as usize].text())
            })?;
        }
        let (method, min) = (format::name(&args.method), args.min.parse().unwrap_or_default());
        let recipe = Recipe {
            measure: labels.measure.name(),
            min,
            method,
            order: format::name(&args.order),
            options: &labels.options,
        };
        match format {
            Format::Json => output.write(&clusters::json(labels, &recipe, &clustering))?,
            Format::Tsv => output.write(&clusters::tsv(labels, &clustering))?,
            Format::Uc => write_uc(engine, &order, &clustering, output)?,
        }
        Ok(clustering.clusters.len())
    });
    let count = output.commit_with(centroids, count)?;
    session.finish(labels, &counted(count, "cluster"));
    Ok(())
}

fn write_uc(
    engine: &Engine,
    order: &[u32],
    clustering: &Clustering,
    output: &mut Output,
) -> Result {
    let with_centroid = |&a: &u32| match clustering.centroid_of(a) {
        b if a != b && engine.labels.has_strands() => engine.compare(a, b),
        b => Pair { a, b, lcs: 0, reverse: false },
    };
    let pairs: Vec<Pair> = order.par_iter().map(with_centroid).collect();
    let aligner = Aligner::new(engine, &pairs, Share::NONE);
    output.write_all(&aligner.runs(), |run, text| {
        aligner.align(run.clone(), |aligned| {
            clusters::uc_item(engine.labels, clustering, &aligned, text)
        })
    })?;
    output.write(&clusters::uc_totals(engine.labels, clustering))
}
