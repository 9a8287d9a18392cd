//! `lcs tree` and `lcs heatmap`: two views of the same whole matrix.

use crate::args::{self, Destination, Hierarchy};
use crate::dendrogram::Dendrogram;
use crate::distances::Distances;
use crate::error::{Result, failure};
use crate::input::{self, Inputs};
use crate::output::{Output, Outputs};
use crate::session::Session;
use crate::{format, heatmap, saved};

pub fn tree(args: &args::Tree) -> Result {
    let view = View { name: "a tree", binary: None, bytes_per_pair: size_of::<f64>() };
    view.run(&args.hierarchy, &args.destination, |Distances { labels, condensed }| {
        // A branch is half a distance, which takes one more digit.
        let decimals = args.precision.unwrap_or_else(|| format::default_decimals(&labels) + 1);
        format::newick::write(
            &Dendrogram::new(condensed, labels.rows.len(), args.hierarchy.linkage),
            &labels.rows,
            decimals,
        )
    })
}

pub fn heatmap(args: &args::Heatmap) -> Result {
    let format = format::choose(args.format, args.destination.path.as_deref())?;
    let binary = (format == heatmap::Format::Png).then_some("png");
    let view = View { name: "a heatmap", binary, bytes_per_pair: heatmap::BYTES_PER_PAIR };
    view.run(&args.hierarchy, &args.destination, |distances| {
        heatmap::draw(distances, args.hierarchy.linkage, args.distance, format)
    })
}

struct View {
    name: &'static str,
    /// The output's format, if it is not text.
    binary: Option<&'static str>,
    bytes_per_pair: usize,
}

impl View {
    fn run(
        &self,
        args: &Hierarchy,
        destination: &Destination,
        render: impl FnOnce(Distances) -> Vec<u8>,
    ) -> Result {
        let open = |mut outputs: Outputs| -> Result<Output> {
            let output = outputs.open(destination.path.as_deref())?;
            self.binary.map_or(Ok(()), |format| output.expect_binary(format))?;
            Ok(output)
        };
        let mut session = Session::new(&args.comparison.resources)?;
        let (mut output, distances);
        if let Some(path) = &args.matrix {
            output = open(Outputs::new([path.as_path()]))?;
            let name = path.display().to_string();
            let text = input::open_text(path).map_err(|error| failure!("{name}: {error}"))?;
            distances = saved::read(&name, text, session.memory)?;
            Distances::reserve(&distances.labels, self.bytes_per_pair, session.memory)?;
        } else {
            let inputs = Inputs::new(&args.comparison.input, &[])?;
            output = open(Outputs::new(inputs.paths()))?;
            let dataset = session.load(&inputs, &args.comparison, false)?;
            session.memory =
                Distances::reserve(&dataset.labels, self.bytes_per_pair, session.memory)?;
            distances =
                session.compare(&dataset, &args.comparison, &mut output, |engine, _, share| {
                    Distances::compute(engine, share)
                })?;
        }
        let labels = distances.labels.clone();
        output.write(&render(distances))?;
        Output::commit([output])?;
        session.finish(&labels, self.name);
        Ok(())
    }
}
