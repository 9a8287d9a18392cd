//! `lcs align`.

use crate::cli::args;
use crate::cli::console::counted;
use crate::cli::input::Inputs;
use crate::cli::output::Outputs;
use crate::cli::session::Session;
use crate::engine::Aligner;
use crate::format::failure::Result;
use crate::format::{self, Style};

pub fn run(args: &args::Align) -> Result {
    let args::Align { comparison, destination, .. } = args;
    let selection = args.selection.resolve(comparison.measure, &args.numbers)?;
    let inputs = Inputs::new(&comparison.input, &args.selection.against.files)?;
    let mut output = Outputs::new(inputs.paths()).open(destination.path.as_deref())?;
    let format = format::choose(args.format, &output)?;
    let mut session = Session::new(&comparison.resources)?;
    let dataset = session.load(&inputs, comparison, false)?;

    let (labels, mut aligned) = (&dataset.labels, 0);
    let style = Style::new(labels, args.numbers.request());
    // An alignment gives its own length, so lengths come first only to select pairs or strands.
    let finding = if selection.min.is_some() || selection.top.is_some() || labels.has_strands() {
        0.5
    } else {
        0.0
    };
    session.compare(&dataset, comparison, &mut output, |engine, output, share| {
        engine.select(selection, &selection.slab(labels), (share, finding), |pairs, share| {
            aligned += pairs.len();
            let aligner = Aligner::new(engine, pairs, share);
            output.write_all(&aligner.runs(), |run, text| {
                aligner.align(run.clone(), |aligned| {
                    format::alignment::write(format, labels, style, &aligned, text)
                })
            })
        })
    })?;
    output.commit()?;
    session.finish(labels, &format!("{} aligned", counted(aligned, "pair")));
    Ok(())
}
