//! `lcs tree` and `lcs heatmap`: two views of the same whole matrix.

use crate::analysis::joining;
use crate::analysis::matrix;
use crate::cli::args::{self, Destination, Hierarchy};
use crate::cli::extensions;
use crate::cli::input::{Inputs, Text};
use crate::cli::output::{Output, Outputs};
use crate::cli::session::Session;
use crate::format;
use crate::format::failure::{Failure, Result, failure, usage};
use crate::format::saved;
use crate::format::{Sink, source};
use crate::format::{heatmap, newick};
use crate::model::block::Span;
use crate::model::distances::Distances;
use crate::model::labels::Labels;
use std::path::Path;

pub fn tree(args: &args::Tree) -> Result {
    let view = View::open(&args.hierarchy, &args.destination)?;
    extensions::choose::<newick::Format>(None, view.output.path())?;
    view.write("a tree", size_of::<f64>(), |Distances { labels, condensed, .. }| {
        // A branch is half a distance, which takes one more digit.
        let decimals = args.precision.unwrap_or_else(|| format::default_decimals(&labels) + 1);
        let tree = joining::tree(condensed, labels.rows.len(), args.linkage, decimals);
        let names = if args.bare_names { newick::bare_names } else { newick::quoted_names };
        newick::write(&tree, &names(&labels.rows), decimals)
    })
}

pub fn heatmap(args: &args::Heatmap) -> Result {
    let Hierarchy { matrix, comparison, count } = &args.hierarchy;
    let is_ratio = matrix.is_none() && !count && comparison.measure.is_ratio();
    if is_ratio && args.range.is_some_and(|(low, _)| low >= 1.0) {
        return Err(usage!("this measure runs from 0 to 1; write --range like 0.7,1"));
    }
    let view = View::open(&args.hierarchy, &args.destination)?;
    let format = extensions::choose(args.format, view.output.path())?;
    if format == heatmap::Format::Png {
        view.output.expect_binary("png")?;
    }
    view.write("a heatmap", heatmap::BYTES_PER_PAIR, |distances| {
        heatmap::draw(
            distances,
            args.linkage,
            heatmap::Scale { as_distance: args.distance, range: args.range },
            format,
            crate::cli::console::warning,
        )
    })
}

enum Source<'a> {
    Saved(&'a Path),
    Sequences(Inputs<'a>),
}

struct View<'a> {
    args: &'a Hierarchy,
    source: Source<'a>,
    output: Output,
}

impl<'a> View<'a> {
    fn open(args: &'a Hierarchy, destination: &Destination) -> Result<Self> {
        let source = match &args.matrix {
            Some(path) => Source::Saved(path),
            None => Source::Sequences(Inputs::new(&args.comparison, &[])?),
        };
        let mut outputs = match &source {
            Source::Saved(path) => Outputs::new([*path]),
            Source::Sequences(inputs) => Outputs::new(inputs.paths()),
        };
        Ok(Self { args, source, output: outputs.open(destination.path.as_deref())? })
    }

    fn write(
        mut self,
        what: &str,
        bytes_per_pair: usize,
        render: impl FnOnce(Distances) -> Vec<u8>,
    ) -> Result {
        let args = &self.args.comparison;
        let mut session = Session::new(&args.resources)?;
        let reserve = |labels: &Labels, resources| {
            let way_out = ", or first reduce the items with `lcs cluster --centroids`";
            matrix::reserve(labels, Span::Upper, bytes_per_pair, resources)
                .map_err(|error| Failure::from(error).and(way_out))
        };
        let distances = match &self.source {
            Source::Saved(path) => {
                let name = path.display().to_string();
                let text = source::open_text(path).map_err(|error| failure!("{name}: {error}"))?;
                let read = || saved::read(&name, text, session.resources.memory);
                let distances = session.timed("read the matrix", read)?;
                // Without ratios, a distance is the number of indels already.
                if self.args.count && !distances.are_counts && distances.labels.measure.is_ratio() {
                    return Err(usage!(
                        "{name} holds rounded ratios and no counts; save it with `lcs matrix --count`, or leave --count out"
                    ));
                }
                reserve(&distances.labels, session.resources)?;
                distances
            }
            Source::Sequences(inputs) => {
                let loaded = session.load(inputs, Text::Dropped)?;
                let comparison = session.comparison(&loaded, args)?;
                session.resources = reserve(&comparison.dataset.labels, session.resources)?;
                session.compare(
                    &comparison,
                    &crate::Selection::new(),
                    &mut self.output,
                    |engine, _, progress| Ok(matrix::distances(engine, self.args.count, progress)?),
                )?
            }
        };
        let labels = distances.labels.clone();
        self.output.write(&session.timed(&format!("made {what}"), || render(distances)))?;
        self.output.commit()?;
        session.finish(&labels, what);
        Ok(())
    }
}
