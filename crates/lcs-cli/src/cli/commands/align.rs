//! `lcs align`.

use crate::cli::args;
use crate::cli::input::{Inputs, Text};
use crate::cli::output::Outputs;
use crate::cli::session::Session;
use crate::engine::{Aligner, Block, Purpose};
use crate::format::failure::Result;
use crate::format::{self, Sink, Style};
use crate::model::words::counted;

pub fn run(args: &args::Align) -> Result {
    let selection = args.selection.resolve(args.comparison.measure, &args.numbers)?;
    let inputs = Inputs::new(&args.comparison, &args.selection.against.files)?;
    let mut output = Outputs::new(inputs.paths()).open(args.destination.path.as_deref())?;
    let format = format::choose(args.format, output.path())?;
    let mut session = Session::new(&args.comparison.resources)?;
    let loaded = session.load(&inputs, Text::Dropped)?;
    let comparison = session.comparison(&loaded, &args.comparison)?;

    let (labels, mut count) = (&comparison.dataset.labels, 0);
    let (whole, style) =
        (Block::of_selection(&selection, labels), Style::new(labels, args.numbers.request()));
    session.compare(&comparison, &selection, &mut output, |engine, output, share| {
        engine.select(&selection, Purpose::Aligning, &whole, share, |pairs, share| {
            count += pairs.len();
            let aligner = Aligner::new(engine, pairs, share);
            output.write_tasks(&aligner.tasks(), |task, text| {
                let write =
                    |aligned| format::alignment::write(format, labels, style, &aligned, text);
                Ok(aligner.align(task, write)?)
            })
        })
    })?;
    output.commit()?;
    session.finish(labels, &format!("{} aligned", counted(count, "pair")));
    Ok(())
}
