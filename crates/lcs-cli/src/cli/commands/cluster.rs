//! `lcs cluster`.

use crate::Clusters;
use crate::cli::args;
use crate::cli::input::{Inputs, Text};
use crate::cli::output::Outputs;
use crate::cli::session::Session;
use crate::format::clusters::{self, Format, Recipe};
use crate::format::failure::Result;
use crate::format::{self, Sink};
use crate::model::words::counted;

pub fn run(args: &args::Cluster) -> Result {
    let selection = args.limits.resolve(args.comparison.measure)?;
    let inputs = Inputs::new(&args.comparison, &[])?;
    let mut outputs = Outputs::new(inputs.paths());
    let mut output = outputs.open(args.destination.path.as_deref())?;
    let mut centroids =
        args.centroids.as_deref().map(|path| outputs.open(Some(path))).transpose()?;
    let format = format::choose(args.format, output.path())?;
    let mut session = Session::new(&args.comparison.resources)?;
    let loaded =
        session.load(&inputs, if centroids.is_some() { Text::Kept } else { Text::Dropped })?;
    let comparison = session.comparison(&loaded, &args.comparison)?;

    let labels = &comparison.dataset.labels;
    let order = args.order.of(&labels.rows, &*comparison.settings.monitor);
    let number = |text: &Option<String>| text.as_ref()?.parse().ok();
    let recipe = Recipe {
        measure: labels.measure,
        min: number(&selection.min),
        max_indels: selection.max_indels,
        min_ratio: number(&selection.min_ratio),
        method: args.method.name(),
        order: args.order.name(),
        options: &labels.options,
    };
    let count = session.compare(&comparison, &selection, &mut output, |engine, output, share| {
        let clusters = Clusters::compute(engine, &selection, args.method, &order, share)?;
        if let Some(file) = &mut centroids {
            clusters.iter().try_for_each(|items| file.write(loaded.rows[items[0]].text()))?;
        }
        match format {
            Format::Json => output.write(&clusters::json(labels, &recipe, &clusters))?,
            Format::Tsv => output.write(&clusters::tsv(labels, &clusters))?,
            Format::Uc => format::uc::write(engine, &order, &clusters, share.unseen(), output)?,
        }
        Ok(clusters.iter().len())
    });
    let count = output.commit_with(centroids, count)?;
    session.finish(labels, &counted(count, "cluster"));
    Ok(())
}
